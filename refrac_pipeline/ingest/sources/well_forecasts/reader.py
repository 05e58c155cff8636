"""The user's own forecasts of wells, as their reserves software exports them: volumes or daily rates, by date."""

import dataclasses
import re

import numpy as np
import pandas as pd

from refrac_models.arrays import Ints
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.headers import Names
from refrac_pipeline.ingest.files.rows import DATE_REMEDY, drop_furniture, drop_notes
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import ALWAYS, quoted
from refrac_pipeline.ingest.sources.issued import ISSUED_HEADERS, issue_dates
from refrac_pipeline.ingest.sources.production.columns import PRODUCTION, STREAMS
from refrac_pipeline.ingest.sources.production.products import split_products
from refrac_pipeline.ingest.sources.production.spans import days_in
from refrac_pipeline.ingest.sources.production.stream_units import MEASURES
from refrac_pipeline.ingest.sources.production.volumes import to_streams
from refrac_pipeline.ingest.sources.wells.directory import ID_HEADERS, Directory
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.ids import read_ids
from refrac_pipeline.ingest.values.numbers import read_numbers

COLUMNS = {"gas": "gas_mcf", "oil": "oil_bbl", "water": "water_bbl"}
TYPES = dict.fromkeys(("file", "well", "well_id"), "category") | dict.fromkeys(("issued", "month"), "int32")
TYPES |= dict.fromkeys(COLUMNS, "float64")
_FORECAST_WORDS = re.compile(r"(?i)forecast(ed)?|fcst|projected|(?<![a-z])p50(?![0-9])|8/8(ths)?")
_APART = 2**13
_KEY = ["well", "issued", "issued_day"]


def _rank(header: str, role: str, names: Names) -> float | None:
    """The headers are those of production, which may also say that they are a forecast."""
    return PRODUCTION.rank(header if role == "issued" else _FORECAST_WORDS.sub(" ", header), role, names)


LAYOUT = dataclasses.replace(
    PRODUCTION,
    names={"well_id": ID_HEADERS, "issued": ISSUED_HEADERS[:1]}
    | {role: PRODUCTION.names[role] for role in ("year", "quarter", *STREAMS, "product", "volume", "unit")}
    | {"month": (*PRODUCTION.names["month"], "outdate|enddate")},
    rank=_rank,
    spare=(),
    last_year=2089,
)


def read_well_forecasts(table: Table, directory: Directory) -> pd.DataFrame | None:
    """A table's gross `gas`, `oil` and `water` by well, month and month of issue. None if it has no rows."""
    directory.use_known_ids(table)
    drop_furniture(table)
    if len(table.rows):
        split_products(table)
    roles = [role for role in STREAMS if role in table.cells]
    _keep_dated_rows(table, roles)
    if not len(table.rows):
        return None
    for role in roles:
        _check_header(table, role)
    rows = _dated_amounts(table, roles)
    rows = _by_month(table, to_streams(table, rows), is_rate=all(_is_rate(table, role) for role in roles))
    table.first_known = rows.issued.min()
    table.count(rows.month.to_numpy())
    table.facts["totals"] = ", ".join(
        f"{rows[stream].sum():,.0f} {MEASURES[stream].base} of {stream}" for stream in COLUMNS if stream in rows
    )
    file = pd.Categorical.from_codes(np.zeros(len(rows), np.int8), [table.file])
    return rows.assign(file=file).reindex(columns=list(TYPES)).astype(TYPES)


def _keep_dated_rows(table: Table, roles: list[str]) -> None:
    is_dated = table.periods().is_read
    has_number = np.any([table.cells[role].matches("^[-+ ]*[0-9.]") for role in roles], axis=0)
    is_sum = ~is_dated & has_number & table.cells["month"].matches(r"total|^(rem|after|thereafter|cum|ult|prior)")
    table.flag_rows("A row holds a total or a remainder, with no date", "Left out.", is_sum, "month")
    table.refuse(~is_dated & has_number & ~is_sum, "month", "{} is not a date.", DATE_REMEDY)
    drop_notes(table, is_note := ~is_dated & ~has_number)
    table.keep(is_dated[~is_note])
    is_nameless = table.cells["well_id"].is_missing() | table.cells["well_id"].is_error()
    table.refuse(is_nameless, "month", "the forecast for {} has no well id.", "Fill the id in on every row.")


def _setting_of(table: Table, role: str) -> str | None:
    return table.options.gas_per if STREAMS[role] == "gas" else table.options.oil_per or table.options.gas_per


def _is_rate(table: Table, role: str) -> bool:
    label, setting = table.labels[role], _setting_of(table, role)
    says_daily = units.is_rate(label) or MEASURES[STREAMS[role]].is_per_day(label)
    return setting != "period" if setting else says_daily and "month" not in units.words(label).split()


def _check_header(table: Table, role: str) -> None:
    """Volumes must be the whole well's, and a rate must say what it is per."""
    label = table.labels[role]
    words = set(units.words(label).split())
    if "net" in words:
        remedy = "Export the gross (8/8ths) volumes, since the plan applies your interests itself."
        raise InputError(table.file, f"the column {quoted(label)} holds net volumes.", remedy)
    if words & {"sales", "sold"} and STREAMS[role] == "gas":
        action = "It is read as wellhead gas. Set shrink to 0 for these wells, or export the wellhead volumes."
        table.note(f"The column {quoted(label)} is sales gas, which has already been shrunk.", action, warning=True)
    is_daily = MEASURES[STREAMS[role]].is_per_day(label) or words & {"day", "daily", "d", "cd", "pd"}
    if "rate" in words and not (is_daily or words & {"month", "monthly"} or _setting_of(table, role)):
        cause = f"the column {quoted(label)} does not say whether its rate is per day or per month."
        remedy = 'Add the unit to its header, as "(Mcf/d)", "(bbl/d)" or "(Mcf/month)".'
        raise InputError(table.file, cause, remedy)


def _dated_amounts(table: Table, roles: list[str]) -> pd.DataFrame:
    """Each row's well, period and numbers, in the file's own units. It has a `day` only if the rows are daily."""
    periods, (wells, spellings) = table.periods(), read_ids(table)
    mark = table.mark(table.cells[role] for role in roles)
    amounts = {role: read_numbers(table.cells[role], mark) for role in roles}
    for role, numbers in amounts.items():
        is_bad = ~table.cells[role].is_missing() & ~(numbers >= 0)
        table.refuse(is_bad, role, f"the {STREAMS[role]} {{}} is not a volume.", "Write a number, zero or more.")
    dates = {"month": periods.month, "day": periods.day, "span": periods.span, **issue_dates(table)}
    rows = pd.DataFrame({"well": wells, "well_id": spellings, **dates, **amounts})
    key = np.sort(_month_key(rows))
    repeated = rows[np.isin(_month_key(rows), key[1:][key[1:] == key[:-1]])]
    _refuse_second_cases(table, repeated, roles)
    has_days = repeated[repeated.span == 1].groupby([*_KEY, "month"], observed=True).day.nunique().max() > 1
    rows["day"] = rows.day * bool(has_days)
    if table.options.period == "quarter":
        rows["month"], rows["span"] = rows.month - rows.month % 3, 3
    return rows.assign(known=ALWAYS, days=np.nan)


def _month_key(rows: pd.DataFrame) -> Ints:
    """A number that sorts rows by well, issue and month. The months of one forecast differ by less than _APART."""
    issue = pd.factorize(rows.issued.to_numpy(np.int64) * 32 + rows.issued_day.to_numpy(), sort=True)[0]
    series = rows.well.cat.codes.to_numpy(np.int64) * (issue.max() + 1) + issue
    return series * 2 * _APART + rows.month.to_numpy()


def _refuse_second_cases(table: Table, rows: pd.DataFrame, roles: list[str]) -> None:
    """Rows of production add up, but a second forecast of one month is another case, such as a P10."""
    key = [*_KEY, "month", "day", "span"]
    for role in roles:
        given = rows.dropna(subset=role).drop_duplicates([*key, role])
        is_second = np.isin(np.arange(len(table.rows)), given.index[given.duplicated(key)])
        remedy = "Keep one case for each well, such as the P50 or the approved one."
        table.refuse(is_second, "month", f"its well has two different forecasts of {STREAMS[role]} for {{}}.", remedy)


def _by_month(table: Table, rows: pd.DataFrame, *, is_rate: bool) -> pd.DataFrame:
    """One row for each well, issue and month. Longer periods are spread over their months, and days are gathered."""
    streams = [stream for stream in COLUMNS if stream in rows]
    values = dict.fromkeys(["well_id", *streams], "first")
    if not (np.diff(_month_key(rows)) > 0).all():
        rows = rows.iloc[np.argsort(_month_key(rows), kind="stable")].reset_index(drop=True)
        if not np.diff(_month_key(rows)).all():
            rows = rows.groupby([*_KEY, "month", "day", "span"], observed=True, as_index=False).agg(values)
    if not is_rate and not table.options.period:
        _refuse_sparse_volumes(table, rows)
    if rows.day.any():
        table.facts["a row covers"] = "a day"
        rows = rows.groupby([*_KEY, "month"], observed=True, as_index=False).agg(
            values | dict.fromkeys(streams, "mean")
        )
        rows[streams] = rows[streams].mul(days_in(rows.month.to_numpy(), 1), axis=0)
        return rows
    return _spread(table, rows, streams) if rows.span.max() > 1 else rows


def _refuse_sparse_volumes(table: Table, rows: pd.DataFrame) -> None:
    """A volume dated a year after the last may be that of a month or of the year."""
    key, day = _month_key(rows), rows.day.to_numpy()
    gaps = np.diff((key * 2 * _APART + day if day.any() else key)[rows.span.to_numpy() == 1])
    is_wide = (gaps >= 3) & (gaps < _APART)
    if (is_wide[1:] & is_wide[:-1]).any():
        cause = "its dates are not every day or every month, so it is not clear what time a volume covers."
        remedy = 'Export a row a month, or daily rates. Or date each row by its whole period, as "2027" or "2027 Q1".'
        raise InputError(table.file, cause, remedy)


def _spread(table: Table, rows: pd.DataFrame, streams: list[str]) -> pd.DataFrame:
    """A year that is also given in shorter periods is their total, and is left out."""
    table.note("Rows that cover a quarter or a year.", "Each is spread over its months at an even daily rate.")
    months = rows.loc[rows.index.repeat(rows.span)]
    month = months.month.to_numpy() + months.groupby(level=0).cumcount().to_numpy()
    share = days_in(month, 1) / days_in(months.month.to_numpy(), months.span.to_numpy())
    months = months.assign(month=month, **{stream: months[stream] * share for stream in streams})
    shortest = months.groupby([*_KEY, "month"], observed=True).span.transform("min")
    return months.drop(index=months.index[months.span.to_numpy() > shortest.to_numpy()]).reset_index(drop=True)
