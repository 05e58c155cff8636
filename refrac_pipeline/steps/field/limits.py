"""From [field], wells.csv and the gas forecast to the limits of the programme."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_models.field import limits
from refrac_models.field.limits import Limit, RiskCap, Visits
from refrac_models.field.options import Options
from refrac_models.field.programme import Programme
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.steps.field.jobs import Candidates
from refrac_pipeline.steps.field.periods import budget_periods, monthly_periods
from refrac_pipeline.steps.settings.load import SETTINGS_FILE
from refrac_pipeline.steps.settings.sections import Settings

NAMES_SHOWN = 20


def limit_key(name: str, group: str | None) -> str:
    """A limit as it is written in [field]."""
    return name if group is None else f"{name}.{group}"


def listed(names: list[str]) -> str:
    """Names for a message."""
    more = f" and {len(names) - NAMES_SHOWN} more" if len(names) > NAMES_SHOWN else ""
    return ", ".join(names[:NAMES_SHOWN]) + more


@dataclass(frozen=True)
class Field:
    """Everything that the limits are made from."""

    candidates: Candidates
    inputs: Inputs
    settings: Settings
    gas_forecast: pd.DataFrame
    probabilities: Floats

    @cached_property
    def programme(self) -> Programme:
        """The problem to solve."""
        in_force = tuple(limit for limit, _ in self._limits if limit.room.size)
        return Programme(options=self.candidates.options, limits=in_force, visits=self._visits, risk=self._risk())

    def with_options(self, options: Options, **changes: Any) -> "Field":
        """The same field with other options, and any other `changes` to its candidates."""
        return replace(self, candidates=replace(self.candidates, options=options, **changes))

    def issues(self) -> list[dict[str, Any]]:
        """What the user should know of the limits."""
        notes = [note for limit, months in self._limits for note in _notes(limit, months, self.inputs.start)]
        rows = [{"file": SETTINGS_FILE, "found": found, "action": action} for found, action in notes]
        return rows + self._uncounted_wells()

    @property
    def span(self) -> int:
        """Jobs begin in window months 1 to this."""
        return self.settings.field.span_months(self.settings.horizon)

    @cached_property
    def _limits(self) -> list[tuple[Limit, int]]:
        """Each limit, and the months that it is to cover."""
        return [*self._work_limits(), *self._takeaways()]

    def _work_limits(self) -> Iterator[tuple[Limit, int]]:
        given, options, start = self.settings.field, self.candidates.options, self.inputs.start
        frac_months = int(options.frac_month.max(initial=self.span))
        if given.budget_usd is not None:
            periods = budget_periods(given.budget_usd, start, self.span)
            yield limits.budget(options, periods, self._visits, self.span), self.span
        if given.frac_jobs_per_month is not None:
            yield limits.crews(options, monthly_periods(given.frac_jobs_per_month, start, frac_months)), frac_months
        if given.rigs is not None:
            months = self.span + int(np.ceil(given.rig_days_per_well / limits.RIG_DAYS_PER_MONTH)) - 1
            yield limits.rigs(options, monthly_periods(given.rigs, start, months), given.rig_days_per_well), months
        if given.water_bbl_per_month is not None:
            periods = monthly_periods(given.water_bbl_per_month, start, frac_months)
            yield limits.water(options, periods, self._water_bbl(), given.flowback_reuse_share), frac_months

    def _takeaways(self) -> Iterator[tuple[Limit, int]]:
        given, options = self.settings.field, self.candidates.options
        if not given.needs_gas:
            return
        months = given.gas_months(self.settings.horizon)
        added_mcf = options.stack([offer.added_mcf for offer in self.candidates.offers], months)
        for group, amount in [(None, given.takeaway_mcf_per_day), *sorted(given.group_takeaway_mcf_per_day.items())]:
            if amount is not None:
                well_ids = self._members(group)
                members = self.candidates.wells.well_id.isin(well_ids).to_numpy()[options.well]
                periods = monthly_periods(amount, self.inputs.start, months)
                yield limits.takeaway(added_mcf, periods, self._existing_mcf(well_ids, months), members, group), months

    def _members(self, group: str | None) -> pd.Series:
        wells = self.inputs.wells
        if group is None:
            return wells.well_id
        if not (wells.group == group).any():
            raise InputError(
                f"{SETTINGS_FILE}, [field] {limits.GROUP_TAKEAWAY}",
                f'no well is in the group "{group}".',
                f"Name one of the wells' groups ({listed(sorted(wells.group.dropna().unique())) or 'none has one'}), "
                "or give its wells that group in wells.csv.",
            )
        return wells.well_id[wells.group == group]

    def _existing_mcf(self, well_ids: pd.Series, months: int) -> Floats:
        """Gas with no job. After the window it stays at the window's last month."""
        rows = self.gas_forecast[self.gas_forecast.well_id.isin(well_ids)]
        window = self.settings.horizon.months
        totals = np.bincount(rows.month.to_numpy("int64") - self.inputs.start, rows.gas_mcf.to_numpy(float), window)
        return totals[np.minimum(np.arange(months), window - 1)].astype(float)

    def _uncounted_wells(self) -> list[dict[str, Any]]:
        """Wells that made gas in the newest month of data, but have no forecast to count against takeaway."""
        if not self.settings.field.needs_gas:
            return []
        rows = self.inputs.production
        flowing = rows.well_id[(rows.month == rows.month.max()) & (rows.gas_mcf > 0)]
        found, action = "It is producing, but has no forecast.", "Its gas is not counted against takeaway."
        uncounted = flowing[~flowing.isin(self.gas_forecast.well_id.unique())]
        return [{"well_id": well_id, "found": found, "action": action} for well_id in uncounted]

    def _water_bbl(self) -> Floats:
        given, options, wells = self.settings.field, self.candidates.options, self.candidates.wells
        usual = np.array([given.refrac_water_bbl, given.new_well_water_bbl], dtype=float)
        own = wells.water_bbl.to_numpy(float)[options.well]
        water_bbl = np.where(np.isnan(own), usual[options.is_drilling.astype(int)], own)
        if (unknown := np.isnan(water_bbl)).any():
            keys = ["new_well_water_bbl" if new else "refrac_water_bbl" for new in set(options.is_drilling[unknown])]
            names = listed(wells.well_id.iloc[np.unique(options.well[unknown])].tolist())
            raise InputError(
                f"{SETTINGS_FILE}, [field] {limits.WATER}",
                f"water is limited, but nothing says how much these jobs take: {names}.",
                f"Set {' and '.join(sorted(keys))} in [field], or give each well's water_bbl in wells.csv.",
            )
        return water_bbl

    @cached_property
    def _visits(self) -> Visits | None:
        if not (cost_usd := self.settings.field.mobilisation_usd):
            return None
        pads, names = pd.factorize(self.candidates.wells["pad"])
        pads = np.where(pads < 0, len(names) + np.cumsum(pads < 0) - 1, pads)
        interest = np.bincount(pads, [offer.working_interest for offer in self.candidates.offers]) / np.bincount(pads)
        return limits.pad_visits(self.candidates.options, pads, cost_usd * interest, self.settings.economics)

    def _risk(self) -> RiskCap | None:
        given, weights = self.settings.field, np.asarray(self.probabilities, dtype=float)
        if given.max_cvar_loss_usd is None:
            return None
        npv_usd = self.candidates.options.stack([offer.npv_usd for offer in self.candidates.offers], weights.size)
        cap_usd = given.max_cvar_loss_usd
        return RiskCap(npv_usd=npv_usd, probabilities=weights, share=given.cvar_share, max_loss_usd=cap_usd)


def _notes(limit: Limit, months: int, start: int) -> Iterator[tuple[str, str]]:
    key, periods = limit_key(limit.name, limit.group), limit.periods
    every = np.arange(1, months + 1)
    if (free := every[periods.holding(every, 1.0).sum(axis=0) == 0]).size:
        yield f"{key} gives no amount for {_months_text(free, start)}.", "No limit there. Add default to its table."
    excess = limit.existing - periods.available
    if (over := periods.first[excess > 0]).size:
        found = f"Existing production is over {key} in {_months_text(over, start)}, by up to {excess.max():,.0f}."
        yield found, "No job adds gas there in those months."
    if limit.name == limits.BUDGET and start % 12:
        found = f"The plan starts in {month_text(start)}, within a year of {key}."
        yield found, "Earlier spending is not deducted. Give the amount that is left."


def _months_text(months: np.ndarray, start: int) -> str:
    first, last = (month_text(start + month - 1) for month in (months[0], months[-1]))
    return first if months.size == 1 else f"{months.size} months between {first} and {last}"
