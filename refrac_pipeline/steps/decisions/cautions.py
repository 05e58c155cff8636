"""What to settle before a job is funded, and the order in which the wells deserve attention."""

import numpy as np
import pandas as pd

from refrac_models.well import Well
from refrac_pipeline.steps.decisions.figures import Cells

MAY_BE_TOO_YOUNG = "may be too young to refracture"
SHUT_IN = "shut in"
GASSY = "gassy now"
"""These are flags of the `curves` table."""
CAUTIONS = {
    SHUT_IN: "The well is shut in now. Find out why before funding a job, because its forecast takes it to restart.",
    MAY_BE_TOO_YOUNG: "Its age is only estimated, so it may be too young to refracture. Give first_month in wells.csv.",
    GASSY: "Much of its value is gas, because the added oil is taken to bring gas at the well's present, high ratio.",
}
_COST_DOUBTS = {
    "default": "its capex is a published default and not your own",
    "share_of_well": "its completion cost is only a typical share of a new well's",
}


def screening_reason(well: Well, cells: Cells) -> str | None:
    """Why the job's figures are fit only for screening wells, as a clause; None if they can support a commitment."""
    doubts = [doubt for doubt in (_response_doubt(well, cells), _COST_DOUBTS.get(cells["cost_source"])) if doubt]
    return ", and ".join(doubts) or None


def _response_doubt(well: Well, cells: Cells) -> str | None:
    if well.is_prospect:
        needs_refracs = cells["npv_mean_usd"] <= 0 < cells["job_value_usd"]
        return "it pays only if later refracs work as expected" if needs_refracs else None
    if well.outcomes is None or not well.outcomes.is_measured:
        return "too few past refracs have been measured to confirm its uplift"
    if cells["npv_low_response_usd"] <= 0:
        return "it would lose money if the field's refracs turn out at the low end of what is still plausible"
    return None


def with_cautions(rows: pd.DataFrame, flags: pd.Series, is_forbidden: pd.Series) -> pd.DataFrame:
    """Rows of `decisions` with `caution` and `screening_only`, and with each recommendation's doubts noted."""
    acts, is_refrac = rows.month.notna(), rows.best_month.notna() & rows.model.eq("refracturing")
    caution = pd.Series("", index=rows.index, dtype="str")
    for flag, sentence in CAUTIONS.items():
        caution = caution.mask(is_refrac & flags.str.contains(flag, regex=False, na=False), caution + " " + sentence)
    screening = acts & rows.screening_reason.notna()
    note = rows.note + caution
    note = note.mask(screening, note + " This is for screening only, because " + rows.screening_reason + ".")
    note = note.mask(acts & flags.notna(), note + " Check its forecast, which is flagged: " + flags + ".")
    note = note.mask(acts & is_forbidden, note + " wells.csv forbids this job, so the field plan leaves it out.")
    return rows.assign(note=note, caution=caution.str.strip().where(caution != ""), screening_only=screening)


def has_caution(rows: pd.DataFrame, flag: str) -> pd.Series:
    """Which rows of `decisions` carry the caution of this flag."""
    return rows.caution.str.contains(CAUTIONS[flag], regex=False, na=False).astype(bool)


def ranked(rows: pd.DataFrame) -> pd.DataFrame:
    """Rows of `decisions` in order: recommended jobs, other jobs, wells with no job to weigh, and skipped wells.

    Each class goes by the job's value, except that wells which may be too young to refracture come last in it.
    """
    classes = rows.decision == "skipped", rows.best_month.isna(), rows.month.isna()
    keys = -rows.job_value_usd, has_caution(rows, MAY_BE_TOO_YOUNG), *classes
    return rows.iloc[np.lexsort([key.to_numpy() for key in keys])]
