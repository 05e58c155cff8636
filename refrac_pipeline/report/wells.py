"""One row for each well, gathered from the stored tables, from which every view takes its figures."""

import numpy as np
import pandas as pd

from refrac_pipeline.report.forms import month_name
from refrac_pipeline.report.results import Results
from refrac_pipeline.steps.decisions.cautions import ranked

TABLES = ("decisions", "wells", "curves", "reserves", "refrac_response", "field_plan", "field_left_out")
TOSS_UP = "Toss-up"
_WORDS = {"drill": "Drill", "refrac": "Refracture", "hold": "Hold", "wait": "Wait", "skipped": "Skipped"}
_OF_THE_PLAN = ("month", "cost_usd", "mobilisation_usd", "npv_usd", "committed", "stage", "forced", "shut_in", "note")


def gather_wells(results: Results) -> pd.DataFrame:
    """The ranked `decisions`, with each well's columns of the other `TABLES`. Those of `field_plan` begin `plan_`.

    `label` is the well's name, or else its id, and `job` its possible job as a verb. `verdict` is its decision on its
    own, and `outcome` what the field plan makes of it.
    """
    plan = results["field_plan"].set_index("well_id")[list(_OF_THE_PLAN)].add_prefix("plan_").reset_index()
    left_out = results["field_left_out"][["well_id", "reason"]].rename(columns={"reason": "left_out_reason"})
    others = [results[name] for name in ("curves", "wells", "reserves", "refrac_response")]
    wells = _side_by_side(ranked(results["decisions"]), [*others, plan, left_out])
    is_duc = wells.own_values.str.contains('"is_duc" = true', regex=False, na=False).to_numpy(bool)
    job = np.select([is_duc, wells.model.eq("development").to_numpy(bool)], ["Complete", "Drill"], "Refracture")
    verdict = wells.decision.map(_WORDS).mask(wells.month.notna(), job).mask(wells.confidence.eq("toss_up"), TOSS_UP)
    wells = wells.assign(label=wells["name"].fillna(wells.well_id), job=job, verdict=verdict.astype("str"))
    return wells.assign(outcome=_outcome(wells))


def _side_by_side(wells: pd.DataFrame, tables: list[pd.DataFrame]) -> pd.DataFrame:
    """A column that several tables have is taken from the first."""
    columns = {name: cells.array for name, cells in wells.items()}
    for table in tables:
        rows = pd.Index(table.well_id).get_indexer(wells.well_id)
        columns |= {name: table[name].array.take(rows, allow_fill=True) for name in table if name not in columns}
    return pd.DataFrame(columns)


def _outcome(wells: pd.DataFrame) -> np.ndarray:
    cases = (
        (wells.plan_stage.eq("pilot"), "Pilot"),
        (wells.plan_stage.eq("after_pilot"), "After the pilot"),
        (~wells.plan_committed.fillna(True), "Pencilled in"),
        (wells.left_out_reason.notna(), "Left out"),
        (wells.verdict.eq(TOSS_UP) & ~wells.plan_forced.fillna(False), TOSS_UP),
        (wells.plan_month.notna(), wells.job),
        (wells.decision.eq("skipped"), "Skipped"),
    )
    return np.select([holds.to_numpy(bool) for holds, _ in cases], [word for _, word in cases], "No job")


def full_name(well: pd.Series) -> str:
    """A well's name with its id, or its id alone."""
    return well.well_id if well.label == well.well_id else f"{well.label} ({well.well_id})"


def places_in_the_plan(wells: pd.DataFrame) -> pd.Series:
    """For each well that the field plan takes or leaves out, a sentence that says so."""
    planned = wells[wells.plan_month.notna()]
    sentences = [
        f"{_place(well).format(job=well.job.lower(), month=month_name(well.plan_month))} {note}".strip()
        for well, note in zip(
            planned[["job", "plan_month", "plan_stage", "plan_committed"]].itertuples(),
            planned.plan_note.fillna("").tolist(),
            strict=True,
        )
    ]
    left_out = "The field plan leaves this job out. " + wells.left_out_reason
    return pd.Series(sentences, index=planned.index, dtype="str").reindex(wells.index).fillna(left_out)


def _place(well: pd.Series) -> str:
    if well.plan_stage == "pilot":
        return "It is in the pilot: {job} it in {month}, and measure its uplift before more refracs are committed."
    if well.plan_stage == "after_pilot":
        return "The field plan has room to {job} it in {month}, but only if the pilot goes well."
    if well.plan_committed:
        return "The field plan is to {job} it in {month}."
    return "It is pencilled in for {month}, which is not a commitment."
