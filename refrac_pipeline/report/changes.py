"""What changed since the previous plan."""

from dataclasses import dataclass

import pandas as pd

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted, usd
from refrac_pipeline.report.listing import WELL, Listing, Shown
from refrac_pipeline.report.results import Results

PREVIOUS_TABLES = ("decisions", "field_plan", "settings")
_WAS_AND_IS = (Shown("Was", "before"), Shown("Is", "now"))


@dataclass(frozen=True)
class Changes:
    """A sentence, and the settings and the wells that changed, each with what it was and what it is."""

    sentence: str
    listings: tuple[Listing, ...] = ()


def changes_since(previous: Results | None, results: Results) -> Changes:
    """Compare `results` with the `PREVIOUS_TABLES` of an earlier plan."""
    if previous is None:
        return Changes("There is no earlier plan to compare with.")
    is_rerun = previous.year == results.year and not results.branch
    name = f"the {'last run' if is_rerun else 'plan'} for {previous.year}"
    wells = _differences(_choices(previous), _choices(results), "not known").reset_index(names="well_id")
    if previous.fingerprint == results.fingerprint and wells.empty:
        return Changes(f"The inputs and settings are the same as in {name}.")
    before, now = (usd(plan["decisions"].enpv_usd.sum()) for plan in (previous, results))
    settings = _differences(previous.settings, results.settings, "unset").reset_index(names="setting")
    return Changes(
        f"Since {name}, the choice has changed for {counted(len(wells), 'well')}. The expected NPV of all the wells, "
        f"with their present production, was {before} and is now {now}.",
        (
            Listing("Settings that changed", settings, (Shown("Setting", "setting"), *_WAS_AND_IS)),
            Listing("Wells that changed", wells, (WELL, *_WAS_AND_IS)),
        ),
    )


def _words(jobs: pd.DataFrame) -> pd.Series:
    rows = jobs.set_index("well_id")
    months = {month: f" {month_text(month)}" for month in rows.month.dropna().unique()}
    return rows.decision + rows.month.map(months).astype("str").fillna("")


def _choices(plan: Results) -> pd.Series:
    """Each well's own decision, and its place in the field plan where that differs."""
    decisions = plan["decisions"]
    alone = _words(decisions)
    planned = _words(plan["field_plan"].query("committed")).reindex(alone.index)
    planned = planned.fillna(alone.mask(decisions.month.notna().to_numpy(), "left out"))
    choices = alone.where(alone == planned, alone + " (field plan: " + planned + ")")
    return choices.mask(decisions.confidence.eq("toss_up").to_numpy(), "toss-up: " + choices)


def _differences(before: pd.Series, now: pd.Series, absent: str) -> pd.DataFrame:
    both = pd.DataFrame({"before": before, "now": now}).fillna(absent).sort_index()
    return both[both.before != both.now]
