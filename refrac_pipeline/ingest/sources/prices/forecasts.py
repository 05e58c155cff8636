"""Price forecasts, and which of them serve a plan."""

from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.ingest.files.limits import MAX_SCENARIOS, ROUNDING
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import ALWAYS, Finding, quoted, remark
from refrac_pipeline.ingest.sources.issued import issue_dates
from refrac_pipeline.ingest.sources.prices.quotes import monthly_forecast, read_quotes
from refrac_pipeline.ingest.sources.prices.series import choose_series, is_extra, without_extras
from refrac_pipeline.ingest.sources.prices.thereafter import carried_on
from refrac_pipeline.ingest.sources.prices.units import check_sizes, refuse_wrong_folder
from refrac_pipeline.ingest.tables import FORECASTS, OIL_PRICE_FORECASTS, PRICE_COLUMNS
from refrac_pipeline.ingest.values.numbers import decimal_mark, read_numbers

_SERIES = ["product", "is_extra", "issued", "issued_day", "scenario"]
COLUMNS = ["file", *_SERIES, "probability", "month", "span", "price", "growth"]


def read_forecasts(table: Table, mmbtu_per_mcf: float) -> pd.DataFrame | None:
    """A table's monthly prices, in COLUMNS. `issued` is ALWAYS for an undated forecast."""
    choose_series(table, is_forecast=True)
    if not len(table.rows):
        return None
    quotes = read_quotes(table, mmbtu_per_mcf, is_forecast=True)
    refuse_wrong_folder(table, quotes)
    quotes = quotes.assign(scenario=_scenarios(table), probability=_probabilities(table), **issue_dates(table))
    quotes["is_extra"], table.first_known = is_extra(table, quotes), quotes.issued.min()
    table.facts["scenarios"] = f"{quotes.scenario.nunique():,}"
    months = monthly_forecast(table, quotes, _SERIES)
    given = quotes.dropna(subset="probability").drop_duplicates([*_SERIES, "probability"])
    is_second = quotes.index.isin(given.index[given.duplicated(_SERIES)])
    table.refuse(is_second, "probability", "its scenario already has a probability other than {}.", "Give each one.")
    return months.merge(given[[*_SERIES, "probability"]], "left", _SERIES).assign(file=table.file)[COLUMNS]


def _scenarios(table: Table) -> list[str] | str:
    """A file with no scenarios is one scenario, named after the file. Case does not tell scenarios apart."""
    if "scenario" not in table.cells or table.cells["scenario"].matches("^$").all():
        return PurePosixPath(table.file).stem
    is_blank = table.cells["scenario"].matches("^$") | table.cells["scenario"].is_error()
    table.refuse(is_blank, "scenario", "it names no scenario.", "Fill the scenario in on every row.")
    names = table.cells["scenario"].used().mapped(lambda text: " ".join(text.split()))
    spellings = {name.casefold(): name for name in sorted(names.values.to_pylist())}
    return names.mapped(lambda name: spellings[name.casefold()]).texts()


def _probabilities(table: Table) -> Floats | float:
    if (cells := table.cells.get("probability")) is None:
        return np.nan
    numbers = read_numbers(cells, decimal_mark(table.file, [cells], table.sheet.delimiter, are_small=True))
    is_bad = ~(numbers >= 0) & ~cells.is_missing()
    table.refuse(is_bad, "probability", "{} is not a probability.", "Write it as 0.25 or 25%.")
    return numbers


def serving(decks: pd.DataFrame, start: int, product: str) -> tuple[pd.DataFrame, list[Finding]]:
    """The table `forecasts` of a plan: the latest issue before `start`, and the undated scenarios that cover it."""
    schema = OIL_PRICE_FORECASTS if product == "oil" else FORECASTS
    decks = without_extras(decks[(decks.issued < start) & (decks["product"] == product)])
    if decks.empty:
        return schema.frame([]), []
    date = decks.issued * 32 + decks.issued_day
    is_current = (decks.issued == ALWAYS) | (date == date.max())
    findings = _remarks(decks[~decks.file.isin(decks.file[is_current])], "is older than another", "Not used.")
    decks = carried_on(decks[is_current], start)
    series = [decks.file, decks.issued, decks.scenario]
    first, last = (decks.month.groupby(series).transform(end) for end in ("min", "max"))
    serves = (last >= start) & ((first <= start) | (decks.issued != ALWAYS))
    ended, late = decks[~serves & (first < start)], decks[~serves & (first > start)]
    findings += _remarks(ended, f"ends before {month_text(start)}", "Not used.", warning=not serves.any())
    action = "Not used. To use it, give it a price for that month, or a date of issue."
    is_missed = not serves.any() or bool((late.month < start + 12).any())
    findings += _remarks(late, f"is undated and begins after {month_text(start)}", action, warning=is_missed)
    deck = decks[serves & (decks.month >= start)]
    if deck.empty:
        return schema.frame([]), findings
    is_restated = deck.duplicated(["scenario", "month"], keep="last")
    findings += _remarks(deck[is_restated], "is also in another forecast", "The file later by name is used.")
    deck = deck[~is_restated]
    findings += check_sizes(deck[deck.growth.fillna(0) == 0], product)
    findings += _remarks(deck[deck.growth.notna()], "ends with a row for all later years", "It prices each of them.")
    findings += _remarks(deck[deck.span > 1], "has one price for a year or a quarter", "It fills each of its months.")
    probabilities, rescaled = _weights(deck)
    rows = deck[["scenario", "month"]].assign(
        probability=deck.scenario.map(probabilities),
        **{PRICE_COLUMNS[product]: deck.price},
        issued=deck.issued.where(deck.issued != ALWAYS),
    )
    return schema.frame(rows.sort_values(["scenario", "month"])), findings + rescaled


def _remarks(rows: pd.DataFrame, found: str, action: str, *, warning: bool = False) -> list[Finding]:
    remarks = []
    for file, scenarios in rows.groupby("file").scenario:
        first, *others = sorted(scenarios.unique())
        more = f", like {len(others):,} more," if others else ""
        remarks.append(remark(file, f"The forecast {quoted(first)}{more} {found}.", action, warning=warning))
    return remarks


def _weights(deck: pd.DataFrame) -> tuple[pd.Series, list[Finding]]:
    """Each scenario's probability: equal if none is given, and rescaled if they sum to about 1 or 100."""
    given, files = deck.groupby("scenario").probability.last(), ", ".join(deck.file.unique())
    if len(given) > MAX_SCENARIOS:
        raise InputError(files, f"there are {len(given):,} scenarios; the limit is {MAX_SCENARIOS:,}.", "Use fewer.")
    if given.isna().all():
        return given.fillna(1 / len(given)), []
    if given.isna().any():
        cause = f"the scenario {quoted(given.isna().idxmax())} has no probability, and others have."
        raise InputError(files, cause, "Give one for every scenario, or for none.")
    total = given.sum()
    if min(abs(total - 1), abs(total / 100 - 1)) > ROUNDING + 1e-9:
        cause = f"the probabilities of the {len(given)} scenarios that serve this plan sum to {total:g}."
        raise InputError(files, cause, "Make them sum to 1 or to 100, and remove any deck that is out of date.")
    if abs(total - 1) < 1e-9:
        return given, []
    return given / total, [remark(deck.file.iloc[-1], f"The probabilities sum to {total:g}.", "Rescaled to sum to 1.")]
