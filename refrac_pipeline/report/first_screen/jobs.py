"""The field plan's jobs, in the order in which a reader needs them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from refrac_pipeline.report.forms import PRODUCTS, written
from refrac_pipeline.report.listing import WELL, Listing, Shown
from refrac_pipeline.report.results import Results
from refrac_pipeline.report.wells import TOSS_UP

JOB = Shown("Job", "job")
WHEN_AND_COST = (Shown("Month", "plan_month", "month"), Shown("Capex", "plan_cost_usd", "usd"))
RETURNS = (Shown("NPV", "plan_npv_usd", "usd"), Shown("IRR", "irr", "irr"), Shown("Payout", "payback_months", "months"))
_OUTLINE = ("stage", "job", "outcome", "plan_month", "plan_cost_usd", "plan_mobilisation_usd", "screening_reason")
FIGURES_NOTE = (
    "Month is when the job starts and is paid for. Capex and NPV are your share, for the job alone in that month. The "
    "other figures are for the month that suits the well best, and volumes are gross."
)
AFTER_PILOT_NOTE = " A job after the pilot is valued at today's expected uplift, and is worth more after a good one."


@dataclass(frozen=True)
class Jobs:
    """The rows of `gather_wells` that are in the field plan."""

    results: Results
    wells: pd.DataFrame

    @cached_property
    def all(self) -> pd.DataFrame:
        """The pilot, the other committed jobs, the jobs after the pilot, and then the rest, each by NPV."""
        jobs = self.wells[self.wells.plan_month.notna()]
        alone = self.results["sensitivity"].groupby("well_id").base_npv_usd.first()
        stage = jobs.plan_stage.fillna("firm")
        stage = stage.mask(stage.eq("firm") & ~jobs.plan_committed.astype(bool), "later")
        jobs = jobs.assign(stage=stage, plan_npv_usd=jobs.plan_npv_usd.fillna(jobs.well_id.map(alone).astype(float)))
        order = pd.Index(["pilot", "firm", "after_pilot", "later"]).get_indexer(stage)
        return jobs.iloc[np.lexsort([-jobs.plan_npv_usd.to_numpy(), order])]

    def at(self, *stages: str) -> pd.DataFrame:
        """The main columns of some stages' jobs: pilot, firm, after_pilot, or later for those only pencilled in."""
        return self._outline[self._outline.stage.isin(stages)]

    @cached_property
    def _outline(self) -> pd.DataFrame:
        return self.all[list(_OUTLINE)]

    @cached_property
    def summary(self) -> pd.Series:
        """The row of `field_summary`."""
        return self.results["field_summary"].iloc[0]

    @cached_property
    def pilot(self) -> pd.Series | None:
        """The chosen row of `pilot`, if the plan has a pilot or waits for the reading of an earlier one."""
        return None if self.at("pilot", "after_pilot").empty else self.results["pilot"].query("chosen").iloc[0]

    @property
    def note(self) -> str:
        """What the figures of a table of these jobs mean."""
        return FIGURES_NOTE + AFTER_PILOT_NOTE * bool(len(self.at("after_pilot")))

    def first(self, count: int) -> Listing:
        """The first jobs that are committed or follow the pilot, with oil and gas in the same columns."""
        jobs = self.all[self.all.stage != "later"]
        rows = with_remarks(jobs.head(count))
        rows = rows.assign(
            uplift=_by_product(rows, "uplift_{unit}_per_day", "{name}_rate"),
            added=_by_product(rows, "added_{name}_{unit}", "{name}"),
            breakeven=_by_product(rows, "breakeven_price_{price}", "{name}_price"),
        )
        columns = (
            *(WELL, JOB, *WHEN_AND_COST),
            *(Shown("Uplift, year 1", "uplift", "figure"), Shown("Added EUR", "added", "figure"), *RETURNS),
            *(Shown("Break-even", "breakeven", "figure"), Shown("Note", "remarks")),
        )
        more = f"These are the first {count} of {len(jobs):,} jobs. " if len(jobs) > count else ""
        return Listing("The jobs", rows, columns, more + self.note)


def capex_usd(jobs: pd.DataFrame) -> float:
    """What some of the jobs cost, with their share of moving crews to their pads."""
    return float(jobs.plan_cost_usd.sum() + jobs.plan_mobilisation_usd.sum())


def _by_product(rows: pd.DataFrame, key: str, form: str) -> list[str | None]:
    names = [PRODUCTS[product]._asdict() for product in rows["product"].tolist()]
    return [written(form.format(**own), rows[key.format(**own)].iloc[row]) or None for row, own in enumerate(names)]


def with_remarks(jobs: pd.DataFrame) -> pd.DataFrame:
    """Rows of `Jobs.all`, with the few words that qualify each as `remarks`."""
    is_firm = jobs.stage.isin(["firm", "later"])
    remarks = {
        "pilot": jobs.stage.eq("pilot"),
        "after the pilot": jobs.stage.eq("after_pilot"),
        "pencilled in": jobs.stage.eq("later"),
        "forced": jobs.plan_forced.astype(bool),
        "toss-up": is_firm & jobs.verdict.eq(TOSS_UP),
        "screening only": is_firm & jobs.screening_reason.notna(),
        "shut in now": jobs.plan_shut_in.fillna(False),
    }
    flags = zip(*(holds.tolist() for holds in remarks.values()), strict=True)
    words = [", ".join(word for word, holds in zip(remarks, row, strict=True) if holds) or None for row in flags]
    return jobs.assign(remarks=pd.Series(words, index=jobs.index, dtype="str"))
