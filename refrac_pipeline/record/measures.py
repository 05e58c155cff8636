"""Two plans' volumes, prices, capital and NPV over the same months."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from refrac_pipeline.base.months import month_of, year_of
from refrac_pipeline.base.wording import counted
from refrac_pipeline.record.causes import Value
from refrac_pipeline.record.side import Side
from refrac_pipeline.record.tables import AHEAD, TO_DATE, VARIANCE, WHOLE
from refrac_pipeline.steps.economics.tables import BASE

_FORECASTS = {"gas_mcf": "gas_forecast", "oil_bbl": "oil_forecast"}
_PRICE_HISTORIES = {"price_usd_per_mmbtu": "prices", "price_usd_per_bbl": "oil_prices"}


class _Line(NamedTuple):
    measure: str
    before: float
    after: float
    first_month: int | None = None
    last_month: int | None = None
    note: str | None = None


def tabulate_variance(before: Side, after: Side, jobs: pd.DataFrame) -> pd.DataFrame:
    """The table `variance`. A stream or price that neither plan has gets no row."""
    periods = {TO_DATE: _to_date(before, after, jobs), AHEAD: _ahead(before, after), WHOLE: _whole(before, after)}
    rows = VARIANCE.frame(
        [
            line._asdict() | {"period": period}
            for period, lines in periods.items()
            for line in lines
            if line.before or line.after or line.measure not in (*_FORECASTS, *_PRICE_HISTORIES)
        ]
    ).dropna(subset=["before", "after"])
    return VARIANCE.frame(rows.assign(change=rows.after - rows.before, before_plan=before.name, after_plan=after.name))


def _whole(before: Side, after: Side) -> Iterator[_Line]:
    old, new = Value.of(before.__getitem__), Value.of(after.__getitem__)
    yield _Line("jobs", len(before["field_plan"]), len(after["field_plan"]))
    yield _Line("capex_usd", old.capex_usd, new.capex_usd)
    yield _Line("jobs_npv_usd", old.jobs_npv_usd, new.jobs_npv_usd)
    yield _Line("base_npv_usd", old.base_npv_usd, new.base_npv_usd)
    yield _Line("npv_usd", old.base_npv_usd + old.jobs_npv_usd, new.base_npv_usd + new.jobs_npv_usd)


def _ahead(before: Side, after: Side) -> Iterator[_Line]:
    """The rest of the later plan's year, as far as both plans reach."""
    first, year_end = after.start, month_of(year_of(after.start), 12)
    if (last := _reach(year_end, before["budget"], after["budget"])) >= first:
        old, new = (_within(side["budget"], first, last) for side in (before, after))
        for column in _FORECASTS:
            yield _Line(column, old[column].sum(), new[column].sum(), first, last)
        # A plan holds no jobs beyond its span, so its capital says nothing of those months.
        if last < before.start + before["field_summary"].span_months.iloc[0]:
            spent = [(rows.capex_usd - rows.plugging_usd).sum() for rows in (old, new)]
            yield _Line("capex_usd", spent[0], spent[1], first, last)
            yield _Line("net_cash_usd", old.net_cash_usd.sum(), new.net_cash_usd.sum(), first, last)
    if (last := _reach(year_end, before["price_scenarios"], after["price_scenarios"])) >= first:
        for column in _PRICE_HISTORIES:
            old, new = (_expected_prices(side, column).loc[first:last].mean() for side in (before, after))
            yield _Line(column, old, new, first, last)


def _to_date(before: Side, after: Side, jobs: pd.DataFrame) -> Iterator[_Line]:
    """What the files report of the months since `before` began."""
    first = before.start
    if (last := _reach(after.newest_month, before["budget"], after["production"])) >= first:
        for column in _FORECASTS:
            yield _produced(before, after, column, last)
    for column, history in _PRICE_HISTORIES.items():
        actual = after[history].set_index("month")[column]
        both = pd.concat([_expected_prices(before, column), actual], axis=1, join="inner", keys=["old", "new"])
        if len(both):
            yield _Line(column, both.old.mean(), both.new.mean(), both.index.min(), both.index.max())
    if (last := after.newest_month) >= first:
        due, done = jobs[jobs.month_before <= last], jobs[jobs.status.str.startswith("done")]
        done = done[(done.month_after <= last).fillna(True)]
        yield _Line("jobs", len(due), len(done), first, last, "The jobs that were due, and those that were done.")
        yield _spent(before, due, done, last)


def _produced(before: Side, after: Side, column: str, last: int) -> _Line:
    """Like with like: a well-month counts only if it was both forecast and reported, or is a former prospect's."""
    first, wells = before.start, before["wells"]
    reported = _within(after["production"], first, last)[["well_id", "month", column]].dropna()
    forecast = _within(before[_FORECASTS[column]], first, last)[["well_id", "month", column]]
    both = forecast.merge(reported, on=["well_id", "month"], suffixes=("_forecast", ""))
    of_prospects = reported[column][reported.well_id.isin(wells.well_id[wells.status == "prospect"])].sum()
    budget = _within(before["budget"], first, last)
    expected = both[f"{column}_forecast"].sum() + budget[column][budget.category != BASE].sum()
    unreported, note = len(forecast) - len(both), "Wells that the earlier plan did not know or forecast are left out."
    if unreported:
        note += f" So are months with no report: {unreported:,} of {counted(len(forecast), 'well-month')}."
    return _Line(column, expected, both[column].sum() + of_prospects, first, last, note)


def _spent(before: Side, due: pd.DataFrame, done: pd.DataFrame, last: int) -> _Line:
    estimates = done.cost_before_usd.fillna(done.well_id.map(before["decisions"].set_index("well_id").cost_usd))
    costs = done.cost_after_usd.fillna(estimates)
    note = "Mobilisation is left out."
    if unknown := int(done.cost_after_usd.isna().sum()):
        note += f" No cost is given for {counted(unknown, 'job')}, so the earlier plan's estimate stands in."
    return _Line("capex_usd", due.cost_before_usd.sum(), costs.sum(), before.start, last, note)


def _expected_prices(side: Side, column: str) -> pd.Series:
    """By month; null if the plan had no such price."""
    rows = side["price_scenarios"]
    prices = (rows[column] * rows.probability).groupby(rows.month).sum(min_count=1)
    return prices.where(pd.Series(prices.any(), prices.index))


def _within(rows: pd.DataFrame, first: int, last: int) -> pd.DataFrame:
    return rows[rows.month.between(first, last)]


def _reach(last: int, *tables: pd.DataFrame) -> int:
    """The last month, up to `last`, that every table has; -1 if one is empty."""
    return min(last, *(int(rows.month.max()) if len(rows) else -1 for rows in tables))
