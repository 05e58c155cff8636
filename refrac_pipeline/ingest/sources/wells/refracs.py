"""The list of past refracs."""

import numpy as np
import pandas as pd

from refrac_pipeline.ingest.files.rows import drop_furniture, drop_notes
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import ALWAYS, Finding, quoted
from refrac_pipeline.ingest.tables import REFRACS
from refrac_pipeline.ingest.values.ids import read_ids

COLUMNS = ["file", "row", "well", "well_id", "month", "fault"]
ONE_JOB_MONTHS = 1


def read_refracs(table: Table) -> pd.DataFrame:
    """A table's refracs, in COLUMNS. One with no usable date has the month ALWAYS, and is its well's `fault`."""
    drop_furniture(table)
    drop_notes(table, table.cells["month"].is_missing() & table.cells["well_id"].matches(r"^#|:|( \S+){4}"))
    is_nameless = table.cells["well_id"].is_missing()
    table.refuse(is_nameless, "month", "the refrac of {} has no well id.", "Fill the id in, or remove the row.")
    periods = table.periods()
    wells, spellings = read_ids(table)
    is_month = periods.span == 1
    table.count(periods.month[is_month])
    faults = [
        None if is_read else f"{table.where(at)}: its refrac is dated {quoted(text)}, which is not a month"
        for at, (is_read, text) in enumerate(zip(is_month, table.cells["month"].texts(), strict=True))
    ]
    month = np.where(is_month, periods.month, ALWAYS)
    table.first_known = min(month, default=ALWAYS)
    columns = [table.file, table.rows, wells.astype("str"), spellings.astype("str"), month, faults]
    return pd.DataFrame(dict(zip(COLUMNS, columns, strict=True)))


def done_before(refracs: pd.DataFrame, start: int, ids: dict[str, str]) -> tuple[pd.DataFrame, list[Finding]]:
    """The table `refracs` of a plan, for the wells that `ids` spells."""
    rows = refracs[refracs.month < start].assign(known=ALWAYS).reset_index(drop=True)
    is_matched, is_dated = rows.well.isin(list(ids)), rows.month != ALWAYS
    is_copy = rows.sort_values("month").groupby("well").month.diff().le(ONE_JOB_MONTHS).reindex(rows.index) & is_dated
    file = next(iter(rows.file), None)
    strays = rows.loc[~is_matched, ["known"]].assign(well=rows.well_id[~is_matched].astype("str"))
    findings = [
        Finding(file, "The id matches no well known before the plan", "Its refrac is left out. Check the id.", strays),
        Finding(
            file,
            "The same refrac twice, or in two months running",
            "Counted once, from the first.",
            rows.loc[is_matched & is_copy, ["known", "well", "month"]],
        ),
    ]
    kept = rows[is_matched & is_dated & ~is_copy]
    done = REFRACS.frame({"well_id": [ids[key] for key in kept.well], "month": kept.month.to_numpy()})
    return done.sort_values(["well_id", "month"], ignore_index=True), findings
