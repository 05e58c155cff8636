"""The gas basis of each group of wells in each window month, from the table `basis`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.prices.deck import fill_by_season
from refrac_pipeline.base.months import year_of
from refrac_pipeline.base.wording import counted, usd_to_the_cent
from refrac_pipeline.steps.scenarios.decks import span_text
from refrac_pipeline.steps.scenarios.quotes import GAS, Issues, issue
from refrac_pipeline.steps.step import Given

WINDOW_BASIS = "window_basis"
"""A row for each series: its `group`, or `EVERY_GROUP`; its `basis` over the window; and whether it is `binding`."""
EVERY_GROUP = ""
_SETTING, _FOLDER = "basis_usd_per_mmbtu", "basis/"


class WindowBasis:
    """Each well's monthly basis. A step that uses it reads `WINDOW_BASIS`."""

    def __init__(self, given: Given) -> None:
        table = given[WINDOW_BASIS]
        self._series = {row.group.casefold(): np.array(row.basis) for row in table.itertuples()}
        self._is_binding = bool(table.binding.any())

    def of(self, group: object, overrides: Mapping[str, Any]) -> Floats | None:
        """The basis by window month of a well in `group` with these `overrides`; None where a flat basis applies.

        The first that exists is used: the well's own value in wells.csv, its group's series, the series with no group,
        and the flat setting. They are never added. Gas with no price has no basis.
        """
        if _SETTING in overrides and not self._is_binding:
            return None
        own = self._series.get(group.casefold()) if isinstance(group, str) else None
        return self._series.get(EVERY_GROUP) if own is None else own


def tabulate_basis(basis: pd.DataFrame, window: Ints, issues: Issues, *, has_gas_price: bool) -> pd.DataFrame:
    """The table `WINDOW_BASIS`, from the table `basis`."""
    if not has_gas_price:
        if len(basis):
            issues.append(issue(_FOLDER, "There is a basis, but no gas price to add it to.", "It was not used."))
        return pd.DataFrame([{"group": EVERY_GROUP, "basis": np.zeros(window.size), "binding": True}])
    rows = []
    for group, own in basis.sort_values("month").groupby(basis.group.fillna(EVERY_GROUP)):
        months = own.month.to_numpy("int64")
        issues += _extensions(str(group), months, window)
        rows.append((group, fill_by_season(months, own[_SETTING].to_numpy(), window), False))
    return pd.DataFrame(rows, columns=["group", "basis", "binding"])


def _extensions(group: str, months: Ints, window: Ints) -> Issues:
    missing = np.setdiff1d(window, months)
    has_season = np.isin(missing % 12, months % 12)
    series = "The basis" if group == EVERY_GROUP else f'The basis of group "{group}"'
    repairs = [
        (missing[has_season], "Each takes the same calendar month of the nearest year that has one."),
        (missing[~has_season], "No year has these calendar months, so they take the mean of the series."),
    ]
    return [issue(_FOLDER, f"{series} has no value for {span_text(m)}.", action) for m, action in repairs if m.size]


def basis_notes(table: pd.DataFrame, start: int) -> list[dict[str, object]]:
    """The line of `assumptions` that says what the monthly basis comes to, if there is one."""
    if table.empty or table.binding.any():
        return []
    means = np.array([series[:12].mean() for series in table.basis])
    level = GAS.price(means.max())
    if len(table) > 1:
        level = f"{usd_to_the_cent(means.min())} to {level} across its {counted(len(table), 'group')}"
    text = (
        f"The monthly basis in {_FOLDER} averages {level} in {year_of(start)}. It takes the place of the flat basis "
        "under [economics] for the wells that it covers, unless a well has its own in wells.csv."
    )
    return [{"topic": "Basis", "text": text, "warning": False}]
