"""The list of past refracs, which may be a list of every frac job, as FracFocus gives."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_pipeline.ingest.files.headers import YEAR, Layout
from refrac_pipeline.ingest.files.rows import drop_furniture, drop_notes
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import ALWAYS, Finding, quoted
from refrac_pipeline.ingest.sources.wells.amounts import Amounts
from refrac_pipeline.ingest.sources.wells.directory import ID_HEADERS, Directory, keys_and_ids
from refrac_pipeline.ingest.sources.wells.headers import Understood, matter_of
from refrac_pipeline.ingest.sources.wells.trade import MONEY, Trade, factor_under
from refrac_pipeline.ingest.tables import REFRACS
from refrac_pipeline.ingest.values.cells import squashed

LAYOUT = Layout(
    {
        "well_id": ID_HEADERS,
        "month": (
            "month",
            "(refrac|refracture|restimulation|restim|recompletion)(start)?(month|date)",
            "(job|treatment|frac|stimulation|stim)(start)?(month|date)",
            "(start)?date",
            "(job|treatment|frac)enddate",
        ),
        "year": YEAR,
        "job_type": ("(job|treatment|frac|stimulation)type",),
    },
    required=("well_id", "month"),
)
COLUMNS = ["file", "row", "well", "well_id", "month", "cost_usd", "lists_every_job", "fault"]
ONE_JOB_MONTHS = 1
MONTHS_TO_SALES = 12
"""A completion is usually on line within a year. Half of that is allowed where the well may be older than its rows."""
MONTHS_TO_COMPLETION = 36
"""A job within this long of the spud is taken for the completion, if the well is not known to have produced by then."""
_COST = Trade("cost_usd", "((refrac|job|actual) )?(costs?|capex|capital|afe)|afe (costs?|amount)", MONEY)
_NO_REFRAC = r"^(initial|original|new|first|primary|workover|acid|clean)"
_CASE = ["known", "well", "month"]


def read_refracs(table: Table, directory: Directory) -> pd.DataFrame:
    """A table's jobs, in COLUMNS. One with no usable date has the month ALWAYS, and is its well's `fault`."""
    directory.use_known_ids(table)
    _keep_jobs(table)
    lists_every_job = squashed(table.labels.get("month", "")).startswith(("jobstart", "jobend", "frac", "stim"))
    periods, (keys, spellings) = table.periods(), keys_and_ids(table)
    is_month = periods.span == 1
    table.count(periods.month[is_month])
    faults = np.full(len(keys), None)
    for at in np.flatnonzero(~is_month).tolist():
        faults[at] = (
            f"{table.where(at)}: its refrac is dated {quoted(table.cells['month'].at(at))}, which is not a month"
        )
    month = np.where(is_month, periods.month, ALWAYS)
    table.first_known = min(month, default=ALWAYS)
    columns = [table.file, table.rows, keys, spellings, month, _costs(table, keys, month), lists_every_job, faults]
    return pd.DataFrame(dict(zip(COLUMNS, columns, strict=True)))


def _keep_jobs(table: Table) -> None:
    drop_furniture(table)
    drop_notes(table, table.cells["month"].is_missing() & table.cells["well_id"].matches(r"^# |:|( \S+){4}"))
    is_nameless = table.cells["well_id"].is_missing() | table.cells["well_id"].is_error()
    table.refuse(is_nameless, "month", "the refrac of {} has no well id.", "Fill the id in, or remove the row.")
    if "job_type" in table.cells and (is_other := table.cells["job_type"].matches(_NO_REFRAC)).any():
        table.note("By its type, a job is an original completion or a workover.", "It is not counted as a refrac.")
        table.keep(~is_other)


def _costs(table: Table, keys: pd.Index, month: np.ndarray) -> Floats | float:
    """The cost of each job in dollars. What was spent is preferred to what was authorised (the AFE)."""
    labels = {at: table.header.label(at) for at in table.header.others}
    factors = {at: factor for at, label in labels.items() if (factor := factor_under(_COST, label)) is not None}
    at = min(factors, key=lambda at: "afe" in labels[at].casefold(), default=None)
    if at is None:
        for label in (label for label in labels.values() if matter_of(label) == "money"):
            action = "It has no part in the plan. Head the whole cost of each job cost_usd."
            table.note(f"The column {quoted(label)} looks like money, but is not understood.", action, warning=True)
        return np.nan
    (cells,) = table.read_columns([at])
    table.cells["cost_usd"], table.labels["cost_usd"], table.facts["cost_usd"] = cells, labels[at], quoted(labels[at])
    amounts = Amounts(table, table.mark([cells]), Understood({"cost_usd": factors[at]}, by_trade={"cost_usd"}))
    amounts.settle_units("cost_usd")
    costs = amounts.read("cost_usd", cells)
    cases = pd.DataFrame({"known": month, "well": keys, "text": cells.texts()})[~cells.is_missing() & ~(costs > 0)]
    table.flag("The cost of a refrac is not an amount above zero", "It is left blank.", cases, warning=True)
    return np.where(costs > 0, costs, np.nan)


def done_before(
    jobs: pd.DataFrame, start: int, wells: pd.DataFrame, first_flow: pd.Series
) -> tuple[pd.DataFrame, list[Finding]]:
    """The table `refracs` of a plan. `wells` and `first_flow`, each well's first month with a volume, are by key."""
    rows = jobs[jobs.month < start].assign(known=ALWAYS).sort_values(["well", "month", "cost_usd"], ignore_index=True)
    if rows.empty:
        return REFRACS.frame([]), []
    file, is_matched = rows.file.iloc[0], wells.index.get_indexer(rows.well) >= 0
    strays = pd.DataFrame({"known": ALWAYS, "well": rows.well_id[~is_matched].astype("str")})
    rows = rows[is_matched & (rows.month != ALWAYS)]
    is_copy = rows.groupby("well").month.diff().le(ONE_JOB_MONTHS)
    distinct = rows.assign(cost_usd=rows.cost_usd.groupby((~is_copy).cumsum()).transform("max"))[~is_copy]
    is_completion, is_presumed = _completions(distinct, wells, first_flow)
    completion = "It is taken as the original completion. If it was a refrac, give the well's first_month in wells.csv."
    findings = [
        Finding(file, "The id matches no well known before the plan", "Its refrac is left out. Check the id.", strays),
        Finding(
            file,
            "The same refrac twice, or in two months running",
            "Counted once, from the first.",
            rows.loc[is_copy, _CASE],
        ),
        Finding(
            file, "A job comes just before the well's first production", completion, distinct.loc[is_completion, _CASE]
        ),
        Finding(
            file,
            "A well's first listed job comes long before its first row of production",
            completion,
            distinct.loc[is_presumed, _CASE],
            warning=True,
        ),
    ]
    kept = distinct[~(is_completion | is_presumed)]
    done = REFRACS.frame(kept[["month", "cost_usd"]].assign(well_id=kept.well.map(wells.well_id)))
    return done.sort_values(["well_id", "month"], ignore_index=True), findings


def _completions(jobs: pd.DataFrame, wells: pd.DataFrame, first_flow: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Which jobs are original completions, and which more are presumed to be, as the first in a list of every job."""
    given, spud, flow = (jobs.well.map(months).astype(float) for months in (wells.first_month, wells.spud, first_flow))
    lead, age = flow - jobs.month, jobs.month - spud
    is_start_seen = flow > first_flow.min() + 1
    is_first_job = jobs.month - jobs.groupby("well").month.transform("min") <= MONTHS_TO_SALES
    is_early = given.isna() & is_first_job & (lead >= -ONE_JOB_MONTHS)
    is_old = age > MONTHS_TO_COMPLETION
    is_close = (is_start_seen & (lead <= MONTHS_TO_SALES)) | (~is_old & (lead <= MONTHS_TO_SALES / 2))
    is_completion = (jobs.month <= given + ONE_JOB_MONTHS) | (is_early & (is_close | (age <= MONTHS_TO_COMPLETION)))
    is_completion |= (jobs.well.map(wells.status) == "prospect") & jobs.lists_every_job.astype(bool)
    return is_completion, is_early & ~is_completion & ~is_old & jobs.lists_every_job.astype(bool)
