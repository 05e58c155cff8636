"""What every view of a plan says first: what to do, what it costs and what it is worth."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted, usd
from refrac_pipeline.report.results import Results
from refrac_pipeline.steps.decisions.cautions import ranked
from refrac_pipeline.steps.decisions.notes import NOTABLE_SHARE

DECISION_WORDS = ("drill", "refrac", "hold", "wait", "skipped")
_OF_THE_WELL = ["well_id", "name", "loss_probability", "breakeven_price_usd_per_mmbtu"]


@dataclass(frozen=True)
class Headline:
    """A plan in brief."""

    results: Results

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """The decisions: jobs to do, then the rest, each by what the job is worth."""
        return ranked(self.results.tables["decisions"]).reset_index(drop=True)

    @cached_property
    def jobs(self) -> pd.DataFrame:
        """The programme's committed jobs, most valuable first, each valued in its planned month.

        `npv_usd` is the job alone, `value_usd` adds the later refracs that it allows, and `gain_usd` is over waiting.
        """
        tables = self.results.tables
        decisions = tables["decisions"]
        wells = decisions[_OF_THE_WELL].assign(
            never_usd=decisions.enpv_act_usd - decisions.job_value_usd,
            screening_only=decisions.screening_reason.notna(),
        )
        alone = tables["sensitivity"].groupby("well_id", as_index=False).agg(npv_usd=("base_npv_usd", "first"))
        jobs = tables["field_plan"].query("committed").drop(columns=["gain_usd", "npv_usd"]).merge(wells).merge(alone)
        jobs = jobs.merge(tables["job_values"], on=["well_id", "month"])
        jobs = jobs.assign(value_usd=jobs.enpv_usd - jobs.never_usd)
        return jobs.sort_values("npv_usd", ascending=False, kind="stable", ignore_index=True)

    @property
    def field(self) -> pd.Series:
        """The row of `field_summary`."""
        return self.results.tables["field_summary"].iloc[0]

    @property
    def action(self) -> str:
        """What to do."""
        counts = self.jobs.decision.value_counts()
        verbs = {"drill": "drill", "refrac": "refracture"}
        parts = [f"{verb} {counted(counts[word], 'well')}" for word, verb in verbs.items() if word in counts]
        return " and ".join(parts).capitalize() or "Do no job yet"

    @property
    def cost_usd(self) -> float:
        """The committed capital, with mobilisation."""
        return float(self.field.committed_cost_usd)

    def net_usd(self, column: str) -> float:
        """The total of a column of `jobs`, less their mobilisation."""
        return float(self.jobs[column].sum()) - (self.cost_usd - float(self.jobs.cost_usd.sum()))

    @property
    def sentence(self) -> str:
        """The action, its cost and its worth."""
        if self.jobs.empty:
            return f"{self.action}."
        return f"{self.action}, for {usd(self.cost_usd)}. Expected NPV: {usd(self.net_usd('npv_usd'))}{self.later}."

    @property
    def later(self) -> str:
        """The worth with later refracs, if they add much."""
        alone, whole = self.net_usd("npv_usd"), self.net_usd("value_usd")
        return f", or {usd(whole)} with later refracs" if whole - alone > NOTABLE_SHARE * abs(whole) else ""

    @property
    def tally(self) -> str:
        """How many wells got each decision."""
        counts = self.results.tables["decisions"].decision.value_counts()
        words = ", ".join(f"{counts[word]:,} {word}" for word in DECISION_WORDS if word in counts)
        return f"{counted(counts.sum(), 'well')}, each on its own: {words}. {self.waiting}".strip()

    @property
    def waiting(self) -> str:
        """The jobs that pay today and are worth more later, and the lowest spot that would bring one forward."""
        decisions = self.results.tables["decisions"]
        held = decisions[decisions.month.isna() & (decisions.job_value_usd > 0)]
        held = held[~held.well_id.isin(self.jobs.well_id)]
        if held.empty:
            return ""
        spot = held.trigger_price_usd_per_mmbtu.min()
        trigger = "" if pd.isna(spot) else f" The lowest spot at which one flips is ${spot:.2f}/MMBtu."
        return f"Paying today, but worth more later: {counted(len(held), 'job')}.{trigger}"

    @property
    def next_in_line(self) -> list[tuple[str, str]]:
        """Each job that the programme left out, and then each other well with a job to weigh, with the reason."""
        left_out = self.results.tables["field_left_out"].sort_values("gain_usd", ascending=False, kind="stable")
        rest = self.ranking[self.ranking.best_month.notna() & ~self.ranking.well_id.isin(left_out.well_id)]
        rest = rest[~rest.well_id.isin(self.results.tables["field_plan"].well_id)]
        lines = [(job.well_id, f"left out: {job.reason}") for job in left_out.itertuples()]
        return lines + [(well.well_id, f"{well.decision}: {well.note}") for well in rest.itertuples()]

    @property
    def limits(self) -> str:
        """What the shared limits did to the programme."""
        field, left_out = self.field, len(self.results.tables["field_left_out"])
        parts = []
        if field.status != "no_limits":
            parts.append(f"Shared limits cost {usd(max(field.unlimited_gain_usd - field.gain_usd, 0))} of gain.")
        if left_out:
            parts.append(f"Left out: {counted(left_out, 'job')}.")
        if later := field.jobs - field.committed_jobs:
            parts.append(f"Outlined after the committed months, and not a commitment: {counted(later, 'job')}.")
        if field.forced_jobs_missing:
            parts.append(f"Forced in wells.csv but not possible: {counted(field.forced_jobs_missing, 'job')}.")
        if field.status == "time_limit":
            parts.append(
                f"The solver ran out of time: this is the best plan found, within {field.gap:.1%} of the bound."
            )
        return " ".join(parts)


def programme_places(results: Results) -> dict[str, str]:
    """For each well that the programme takes or leaves out, a sentence that says so."""
    places = {
        job.well_id: f"Left out of the programme. {job.reason}" for job in results.tables["field_left_out"].itertuples()
    }
    for job in results.tables["field_plan"].itertuples():
        kind, note = "In the programme" if job.committed else "Outlined", job.note if pd.notna(job.note) else ""
        places[job.well_id] = f"{kind}: {job.decision} in {month_text(job.month)}. {note}".strip()
    return places
