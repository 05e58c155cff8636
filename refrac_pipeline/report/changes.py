"""What changed since the previous plan."""

from dataclasses import dataclass

import pandas as pd

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted, usd
from refrac_pipeline.report.results import Results

PREVIOUS_TABLES = ("decisions", "field_plan", "settings")


@dataclass(frozen=True)
class Changes:
    """A sentence, and rows of what changed, what it was and what it is."""

    sentence: str
    settings: list[tuple[str, str, str]]
    wells: list[tuple[str, str, str]]


def changes_since(previous: Results | None, results: Results) -> Changes:
    """Compare `results` with the `PREVIOUS_TABLES` of an earlier plan."""
    if previous is None:
        return Changes("There is no earlier plan to compare with.", [], [])
    if previous.year != results.year:
        name = f"the plan for {previous.year}"
    else:
        name = "the plan of record" if results.branch else f"the last run for {previous.year}"
    wells = _differences(_stances(previous), _stances(results), "not known")
    if previous.fingerprint == results.fingerprint and not wells:
        return Changes(f"The inputs and settings are the same as in {name}.", [], [])
    before, now = (usd(plan.tables["decisions"].enpv_usd.sum()) for plan in (previous, results))
    values = (plan.tables["settings"].set_index("setting").value.fillna("unset") for plan in (previous, results))
    sentence = (
        f"Since {name}, {counted(len(wells), 'well')} changed. The wells' expected NPV was {before}; it is {now}."
    )
    return Changes(sentence, _differences(next(values), next(values), "unset"), wells)


def _stances(plan: Results) -> pd.Series:
    """Each well's own decision, and its place in the programme where that differs."""

    def words(frame: pd.DataFrame) -> pd.Series:
        rows = frame.set_index("well_id")
        return rows.decision + rows.month.astype(object).map(
            lambda m: "" if pd.isna(m) else f" {month_text(m)}"
        ).astype(str)

    alone = words(plan.tables["decisions"])
    planned = words(plan.tables["field_plan"].query("committed")).reindex(alone.index)
    planned = planned.fillna(alone.mask(alone.str.contains(" "), "left out"))
    return alone.where(alone == planned, alone + " (programme: " + planned + ")")


def _differences(before: pd.Series, now: pd.Series, absent: str) -> list[tuple[str, str, str]]:
    both = pd.DataFrame({"before": before, "now": now}).fillna(absent).sort_index()
    return list(both[both.before != both.now].itertuples(name=None))
