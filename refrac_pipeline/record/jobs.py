"""What became of one plan's jobs in another. Only the user's files say that a job is done."""

from typing import Any, NamedTuple

import pandas as pd

from refrac_pipeline.base.months import month_text
from refrac_pipeline.record.premises import given_settings
from refrac_pipeline.record.side import Side
from refrac_pipeline.record.tables import STATUSES, VARIANCE_JOBS
from refrac_pipeline.steps.inputs.tables import wells_from

Key = tuple[str, str]
"""A well's id, and the kind of job."""
_HOW_TO_REPORT = {
    "refrac": "If it was done, list it in refracs.csv.",
    "drill": "If it has begun, give its spud date in wells.csv.",
}


class _Job(NamedTuple):
    month: int | None = None
    cost_usd: float | None = None
    npv_usd: float | None = None
    note: str | None = None


def tabulate_jobs(before: Side, after: Side) -> pd.DataFrame:
    """The table `variance_jobs`."""
    old, new, newest = _planned(before), _planned(after), after.newest_month
    done, reasons = _refracs_done(before, after) | _wells_begun(before, after), _reasons(after)
    rows = []
    for key, job in old.items():
        if key in done:
            is_late = (done[key].month or 0) > (job.month or 0)
            rows.append(_row(key, "done_late" if is_late else "done", job, done[key]))
        else:
            status = _status(job, new.get(key), after.start, newest)
            notes = [reasons.get(key[0], "The well is no longer in your files.")] * (key not in new)
            notes += [_HOW_TO_REPORT[key[1]]] * ((job.month or 0) < after.start)
            rows.append(_row(key, status, job, new.get(key, _Job())._replace(note=" ".join(notes) or None)))
    rows += [_row(key, "done_unplanned", _Job(), job) for key, job in done.items() if key not in old]
    # A well can be refractured again, but one that is spudded and still to be completed is no new job.
    is_new = {key: key[1] == "refrac" if key in done else key not in old for key in new}
    rows += [_row(key, "added", _Job(), job) for key, job in new.items() if is_new[key]]
    jobs = VARIANCE_JOBS.frame(rows)
    names = pd.concat([after["wells"], before["wells"]]).drop_duplicates("well_id").set_index("well_id")["name"]
    jobs = jobs.assign(name=jobs.well_id.map(names), rank=pd.Index(list(STATUSES)).get_indexer(jobs.status))
    return VARIANCE_JOBS.frame(
        jobs.sort_values(["rank", "month_before", "month_after", "well_id"]).drop(columns="rank")
    )


def _status(job: _Job, now: _Job | None, start: int, newest_month: int) -> str:
    """Of a job that is not known to be done."""
    assert job.month is not None
    if newest_month < job.month < start:
        return "not_reported"
    if now is None or now.month is None:
        return "dropped"
    return "unchanged" if now.month == job.month else "late" if now.month > job.month else "earlier"


def _row(key: Key, status: str, before: _Job, after: _Job) -> dict[str, Any]:
    row: dict[str, Any] = {"well_id": key[0], "decision": key[1], "status": status, "note": after.note}
    for when, job in (("before", before), ("after", after)):
        row |= {f"month_{when}": job.month, f"cost_{when}_usd": job.cost_usd, f"npv_{when}_usd": job.npv_usd}
    return row


def _planned(side: Side) -> dict[Key, _Job]:
    jobs = side["field_plan"].itertuples()
    return {(job.well_id, job.decision): _Job(int(job.month), job.cost_usd, job.npv_usd) for job in jobs}


def _reasons(side: Side) -> dict[str, str]:
    """Why each well has no job in the plan."""
    decisions, left_out = side["decisions"], side["field_left_out"]
    reasons = dict(zip(decisions.well_id.tolist(), decisions.note.tolist(), strict=True))
    return reasons | dict(zip(left_out.well_id.tolist(), left_out.reason.tolist(), strict=True))


def _refracs_done(before: Side, after: Side) -> dict[Key, _Job]:
    """Each well's first refrac that `before` could not have known of. Its cost becomes the user's share."""
    refracs = after["refracs"].merge(before["refracs"][["well_id", "month"]], how="left_anti")
    refracs = refracs[refracs.month > before.newest_month].sort_values("month").drop_duplicates("well_id")
    wells = wells_from(after["wells"][after["wells"].well_id.isin(refracs.well_id)]).set_index("well_id")
    usual = given_settings(after["settings"]).get("economics.working_interest", 1.0)
    return {
        (job.well_id, "refrac"): _Job(
            int(job.month), job.cost_usd * wells.overrides.get(job.well_id, {}).get("working_interest", usual)
        )
        for job in refracs.itertuples()
    }


def _wells_begun(before: Side, after: Side) -> dict[Key, _Job]:
    """The prospects of `before` that have since been spudded or have produced."""
    prospects = before["wells"][before["wells"].status == "prospect"]
    wells = after["wells"].merge(prospects[["well_id", "spud"]], on="well_id", suffixes=("", "_before"))
    rows = after["production"][after["production"].well_id.isin(wells.well_id)]
    first_flow = rows[(rows.gas_mcf > 0) | (rows.oil_bbl > 0)].groupby("well_id").month.min()
    begun = {}
    for well in wells.itertuples():
        if pd.notna(well.spud) and pd.isna(well.spud_before) and well.spud > before.newest_month:
            begun[well.well_id, "drill"] = _Job(int(well.spud))
        elif well.status == "producing":
            month = first_flow.get(well.well_id, well.first_month)
            since = "" if pd.isna(month) else f" since {month_text(month)}"
            begun[well.well_id, "drill"] = _Job(note=f"It is producing{since}. No file says when the job began.")
    return begun
