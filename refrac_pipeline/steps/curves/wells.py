"""Each well as the planning models see it, built when it is asked for."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import Columns
from refrac_models.curves.ratios import Ratios
from refrac_models.curves.type_curves import USUAL_SIGMA, TypeCurve, unrecorded_mcf
from refrac_models.parameters import Response
from refrac_models.uplift import retained_share
from refrac_models.well import Performance, Well
from refrac_pipeline.ingest.overrides import with_overrides
from refrac_pipeline.steps.curves.own_forecasts import OwnForecast
from refrac_pipeline.steps.curves.products import Streams
from refrac_pipeline.steps.curves.prospects import FIELD, TypeWell, performances
from refrac_pipeline.steps.curves.sheet import Sheet
from refrac_pipeline.steps.settings.sections import Settings


@dataclass(frozen=True, kw_only=True)
class Recorded(Columns):
    """What the files hold of each well: a `total` of its product, made after `months_before` and up to `last_age`."""

    months_before: Ints
    last_age: Ints
    total: Floats


@dataclass(frozen=True, kw_only=True)
class WellMaker:
    """Everything is indexed by the well's row in the sheet.

    `refrac_ages` and `own_forecasts` hold only the wells that have some. `ratios` are of the byproduct and water.
    """

    settings: Settings
    streams: Streams
    sheet: Sheet
    ages: Ints
    groups: Ints
    lateral_ft: Floats
    forecast_sigma: Floats
    overrides: list[dict[str, Any]]
    refrac_ages: dict[int, tuple[int, ...]]
    type_wells: dict[int, TypeWell]
    own_forecasts: dict[int, OwnForecast]
    ratios: list[Ratios]
    recorded: Recorded
    is_duc: Bools

    @property
    def life_months(self) -> int:
        """The length of every curve."""
        return self.settings.horizon.well_life_months

    def well(self, row: int) -> Well:
        """The well, with its volumes to the end of life."""
        return self._prospect(row) if self.sheet.is_prospect[row] else self._producer(row)

    def own_first_month(self, row: int) -> int:
        """The month that is age 1 in the well's own forecast. A prospect's is moved to whenever it is drilled."""
        return int(self.own_forecasts[row].months[0] if self.sheet.is_prospect[row] else self.sheet.first_month[row])

    def ratio_by_age(self, row: int, stream: int) -> Floats | None:
        """The well's byproduct (0) or water (1) for a unit of its product; None if it makes none."""
        if row in self.own_forecasts:
            own = self.own_forecasts[row].ratio_by_age(stream, self.own_first_month(row), self.life_months)
            if own is not None:
                return own
        ratios = self.ratios[stream]
        return ratios[row].at(np.arange(1, self.life_months + 1)) if ratios.level[row] > 0 else None

    def _streams(self, row: int) -> dict[str, Any]:
        byproduct, water = self.ratio_by_age(row, 0), self.ratio_by_age(row, 1)
        return {"product": self.streams.product, "byproduct_ratio": byproduct, "water_ratio": water}

    def _own_by_age(self, row: int) -> Floats:
        otherwise = self.sheet.curves[row].standing_mcf(1, self.life_months)
        terminal = self.settings.curves.terminal_decline_per_year
        return self.own_forecasts[row].by_age(self.own_first_month(row), otherwise, terminal)

    def response(self, row: int) -> Response:
        """The assumed response: the settings, with the well's own values."""
        return with_overrides(self.settings.refrac, self.overrides[row])

    def type_well(self, row: int) -> TypeWell | None:
        """That of the well's group, else the field's."""
        return self.type_wells.get(int(self.groups[row]), self.type_wells.get(FIELD))

    def type_curve(self, row: int) -> TypeCurve | None:
        """Its type well's curve, scaled to the well's length where lengths are known."""
        peers = self.type_well(row)
        return peers.for_length(self.lateral_ft[row]) if peers else None

    def base_mcf(self, row: int) -> Floats:
        """The well's curve by age. Before its record begins, a fitted one falls from k to the first rate on record."""
        base, before = self.sheet.curves[row].base_mcf(1, self.life_months), self.recorded.months_before[row]
        if 0 < before < base.size and not self.sheet.is_given[row]:
            base[:before] = unrecorded_mcf(self.sheet.k_mcf[row], base[before], before, np.arange(before))
        return base

    def standing_mcf(self, row: int) -> Floats:
        """The product by age with no further refrac."""
        well, rules = self._producer(row), with_overrides(self.settings.refrac, self.overrides[row])
        return well.standing_by_age_mcf(well.performances[0], rules.downtime_months)

    def _prospect(self, row: int) -> Well:
        peers = self.type_curve(row)
        if peers and not self.sheet.is_given[row]:
            base, k, error = peers.gas_mcf, peers.k_mcf, peers.mean_sigma
        else:
            has_own = row in self.own_forecasts
            base = self._own_by_age(row) if has_own else self.sheet.curves[row].base_mcf(1, self.life_months)
            k, error = float(self.sheet.k_mcf[row]), 0.0
        sigma = peers.sigma if peers else USUAL_SIGMA
        cases = performances(base, k, sigma, self.response(row), self.settings.performance)
        is_duc = bool(self.is_duc[row])
        return Well(performances=cases, is_prospect=True, is_duc=is_duc, forecast_sigma=error, **self._streams(row))

    def _producer(self, row: int) -> Well:
        """A curve that stands after the latest refrac, measured or given, already holds that refrac's effect."""
        curve, response, past = self.sheet.curves[row], self.response(row), self.refrac_ages.get(row, ())
        life = self.life_months
        base, standing = self.base_mcf(row), None
        if row in self.own_forecasts:
            standing = self._own_by_age(row)
            base = standing / max(retained_share(response, len(past)), 0.01)
        elif curve.uplift_mcf > 0 or (past and curve.flat_months + 1 >= past[-1]):
            standing = base + curve.extra_mcf(1, life)
            base = base / max(retained_share(response, len(past)), 0.01)
            if curve.back_age > 1 + self.ages[row]:
                standing = np.where(np.arange(1, life + 1) < curve.back_age, 0, standing)
        return Well(
            performances=(Performance(k_mcf=float(self.sheet.k_mcf[row]), base_mcf=base, response=response),),
            age_months=int(self.ages[row]),
            refrac_ages=past,
            standing_mcf=standing,
            forecast_sigma=float(self.forecast_sigma[row]),
            k_sigma=float(self.sheet.k_sigma[row]),
            **self._streams(row),
        )
