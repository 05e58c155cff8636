"""The budget, the cash flow and the reserves, summed for a reader."""

import pandas as pd

from refrac_pipeline.report.listing import WELL, Listing, Shown
from refrac_pipeline.report.results import Results

NOT_BOOKED = (
    "These are planning volumes, not booked reserves. They are means at the plan's prices, and follow no reporting "
    "rules. Gross is the whole well; net is your revenue interest, with gas after shrink. Money is your share, before "
    "income tax."
)
LINES = (
    *(Shown("Gross gas", "gas_mcf", "gas"), Shown("Net gas", "net_gas_mcf", "gas")),
    *(Shown("Gross oil", "oil_bbl", "oil"), Shown("Net oil", "net_oil_bbl", "oil")),
    *(Shown("Gross NGL", "ngl_bbl", "oil"), Shown("Net NGL", "net_ngl_bbl", "oil")),
    *(Shown("Revenue", "revenue_usd", "usd"), Shown("Tax", "tax_usd", "usd"), Shown("Opex", "opex_usd", "usd")),
    *(Shown("Capex", "capex_usd", "usd"), Shown("Net cash", "net_cash_usd", "usd")),
)
DISCOUNTED = Shown("Discounted", "discounted_usd", "usd")
CATEGORIES = {"base": "Producing wells", "refrac": "Refracs", "new well": "New wells"}
_YEAR = Shown("Year", "year", "year")
_RESERVES = (
    *(
        Shown(label.format(name), f"{period}_{stream}", form)
        for name, stream, form in (("gas", "gas_mcf", "gas"), ("oil", "oil_bbl", "oil"))
        for label, period in (
            ("Produced {}, gross", "cumulative"),
            ("Remaining {}, gross", "remaining"),
            ("Remaining {}, net", "net_remaining"),
            ("EUR {}, gross", "ultimate"),
        )
    ),
    Shown("Remaining NGL, net", "net_remaining_ngl_bbl", "oil"),
    Shown("PV10", "pv10_usd", "usd"),
)


def _keys(columns: tuple[Shown, ...]) -> list[str]:
    return [column.key for column in columns]


def _listing(
    title: str, rows: pd.DataFrame, labels: tuple[Shown, ...], amounts: tuple[Shown, ...], note: str
) -> Listing:
    """Without the amounts that are 0 throughout, such as oil in a dry gas field."""
    return Listing(title, rows, (*labels, *(column for column in amounts if rows[column.key].any())), note)


def budget_by_year(results: Results) -> Listing:
    """Each year's categories and their total."""
    amounts = (*LINES, Shown("Capex that waits on the pilot", "contingent_capex_usd", "usd"))
    months = results["budget"].assign(year=1970 + results["budget"].month // 12)
    parts = months.groupby(["year", "category"], sort=False, as_index=False)[_keys(amounts)].sum()
    parts = parts[parts[_keys(amounts)].any(axis=1)]
    totals = months.groupby("year", as_index=False)[_keys(amounts)].sum().assign(category="Total")
    rows = pd.concat([parts.assign(category=parts.category.map(CATEGORIES)), totals]).sort_values("year", kind="stable")
    note = "The producing wells with no further job, and what the plan's jobs add if all of them go ahead."
    return _listing("The budget by year", rows, (_YEAR, Shown("Part", "category")), amounts, note)


def cash_by_year(results: Results) -> list[Listing]:
    """The producing wells' cash flow to the end of their lives, and what the planned jobs add to it."""
    cash, amounts = results["cash_flow"], (*LINES, DISCOUNTED)
    is_base = cash.case.eq("base")
    parts = (
        ("Cash flow of the producing wells", is_base, "With no further job, each to its economic limit."),
        (
            "Cash flow that this year's jobs add, if all go ahead",
            ~is_base & cash.well_id.isin(results["field_plan"].query("committed").well_id),
            "Each job is dated in the month that suits its well best, so yearly totals can differ from the budget's.",
        ),
    )
    return [
        _listing(
            title, cash[_keys(amounts)].groupby(cash.year.where(kept)).sum().reset_index(), (_YEAR,), amounts, note
        )
        for title, kept, note in parts
    ]


def reserves(wells: pd.DataFrame) -> list[Listing]:
    """By group with their total, and by well."""
    rows = wells.loc[wells.pv10_usd.notna(), ["well_id", "group", *_keys(_RESERVES)]].assign(wells=1)
    amounts = (Shown("Wells", "wells", "count"), *_RESERVES)
    groups = rows.groupby(rows.group.fillna("No group"))[_keys(amounts)].sum().reset_index()
    total = groups[_keys(amounts)].sum().to_frame().T.assign(group="All wells").head(len(rows))
    groups = pd.concat([total, groups]) if len(groups) > 1 else total
    note = "Producing wells with no further job. EUR is what has been produced plus what remains."
    return [
        _listing("Reserves by group", groups, (Shown("Group", "group"),), amounts, note),
        _listing(
            "Reserves by well", rows.sort_values("pv10_usd", ascending=False, kind="stable"), (WELL,), _RESERVES, ""
        ),
    ]
