"""The sheet that rebuilds one job's NPV with live formulas.

Each formula is written once, over names. It goes to the sheet as an Excel formula, and pandas works out the value that
is stored beside it for viewers that do not calculate.
"""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from refrac_pipeline.base.months import first_day, month_text
from refrac_pipeline.steps.economics.audit import AUDIT_MONTHS, AUDIT_TERMS

SHEET = "audit"
_WHOLE, _CENTS, _SHARE = "#,##0", "#,##0.00", "0.0000"
_TERMS = {
    "job_capex_usd": ("Capex of the job, gross, $", _WHOLE),
    "job_month": ("Month of the job (1 is the plan's first)", _WHOLE),
    "is_new_well": ("1 if capex is paid as that month opens", _WHOLE),
    "discount_rate": ("Discount rate, a year", _SHARE),
    "working_interest": ("Working interest", _SHARE),
    "revenue_share": ("Net revenue interest", _SHARE),
    "production_tax": ("Production tax on gas and NGL", _SHARE),
    "oil_tax": ("Production tax on oil", _SHARE),
    "shrink": ("Shrink", _SHARE),
    "mmbtu_per_mcf": ("Heat content, MMBtu/Mcf", _SHARE),
    "ngl_bbl_per_mmcf": ("NGL yield, bbl/MMcf", _CENTS),
    "ngl_share_of_oil": ("NGL price as a share of oil's", _SHARE),
    "oil_differential_usd_per_bbl": ("Oil differential, $/bbl", _CENTS),
    "opex_usd_per_mcf": ("Opex on gas, $/Mcf", _CENTS),
    "opex_usd_per_bbl": ("Opex on oil, $/bbl", _CENTS),
    "water_usd_per_bbl": ("Water disposal, $/bbl", _CENTS),
    "opex_usd_per_month": ("Fixed opex, $/month", _WHOLE),
    "plugging_cost_usd": ("Plugging, $", _WHOLE),
    "cost_escalation": ("Cost escalation, a year", _SHARE),
}
_OF_CASE = {
    "gas": ("Gas, Mcf", _WHOLE),
    "oil": ("Oil, bbl", _WHOLE),
    "water": ("Water, bbl", _WHOLE),
    "gas_price": ("Gas price, $/MMBtu", _CENTS),
    "oil_price": ("Oil price, $/bbl", _CENTS),
    "running": ("Chance that it is running", _SHARE),
    "plugged": ("Chance that it is plugged now", _SHARE),
}
_GIVEN = {"number": ("Month number", _WHOLE), "basis": ("Gas basis, $/MMBtu", _CENTS)} | {
    f"{name}_{case}": (f"{case.title()} the job: {label[0].lower()}{label[1:]}", form)
    for case in ("with", "without")
    for name, (label, form) in _OF_CASE.items()
}


def _added(amount: str) -> str:
    """An amount with the job less that without it; # marks the names that have both cases."""
    return f"{amount.replace('#', '_with')}-{amount.replace('#', '_without')}"


_GAS_SALES = "gas#*((1-shrink)*mmbtu_per_mcf*(gas_price#+basis)+ngl_bbl_per_mmcf/1000*ngl_share_of_oil*oil_price#)"
_OPEX = "(gas#*opex_usd_per_mcf+oil#*opex_usd_per_bbl+water#*water_usd_per_bbl+running#*opex_usd_per_month)"
_FORMULAS = {
    "gas_sales": ("Added gas and NGL sales, gross, $", _WHOLE, _added(_GAS_SALES)),
    "oil_sales": ("Added oil sales, gross, $", _WHOLE, _added("oil#*(oil_price#+oil_differential_usd_per_bbl)")),
    "cost_share": ("Your share of costs, escalated", _SHARE, "working_interest*(1+cost_escalation)^((number-1)/12)"),
    "revenue": ("Revenue, $", _WHOLE, "revenue_share*(gas_sales+oil_sales)"),
    "tax": ("Production tax, $", _WHOLE, "revenue_share*(gas_sales*production_tax+oil_sales*oil_tax)"),
    "opex": ("Opex, $", _WHOLE, f"cost_share*({_added(_OPEX)})"),
    "plugging": ("Plugging, $", _WHOLE, f"cost_share*plugging_cost_usd*({_added('plugged#')})"),
    "capex": ("Capex, $", _WHOLE, "cost_share*job_capex_usd*(number=job_month)"),
    "net_cash": ("Net cash, $", _WHOLE, "revenue-tax-opex-plugging-capex"),
    "discounted": (
        "Discounted, $",
        _WHOLE,
        "(net_cash+capex)/(1+discount_rate)^(number/12)-capex/(1+discount_rate)^((number-is_new_well)/12)",
    ),
}
_LETTERS = {name: xl_col_to_name(column) for column, name in enumerate([*_GIVEN, *_FORMULAS], start=1)}
_EXPLANATION = (
    "Blue cells are inputs, and the rest are formulas: change an input and the NPV follows. To audit another job, "
    "set well under [audit] in refrac.toml and plan again.",
    "Volumes are gross. They and the prices are means over the price scenarios in which the well is still running, "
    "and changing an input here does not move its economic limit.",
)
_FIRST_RESULT_ROW, _FIRST_TERM_ROW = 4, 8
_HEADER_ROW = _FIRST_TERM_ROW + len(_TERMS) + 1


def write_audit_sheet(book: Any, tables: Mapping[str, pd.DataFrame]) -> None:
    """Add the sheet to an XlsxWriter workbook, if any well may have a job."""
    if tables[AUDIT_TERMS].empty:
        return
    job, sheet = tables[AUDIT_TERMS].iloc[0], book.add_worksheet(SHEET)
    terms = {name: float(job[name]) for name in _TERMS}
    months = _worked_out(tables[AUDIT_MONTHS], terms)
    sheet.set_column(0, 0, 42)
    sheet.set_column(1, len(_LETTERS), 14)
    kind, month = "new well" if job.is_new_well else "refrac", month_text(months.month[job.job_month - 1])
    sheet.write_string(0, 0, f"NPV of the {kind} {job.well_id} in {month}", book.add_format({"bold": True}))
    for row, line in enumerate(_EXPLANATION, start=1):
        sheet.write_string(row, 0, line)
    _write_npv(book, sheet, months, job.npv_usd)
    for row, (name, (label, form)) in enumerate(_TERMS.items(), start=_FIRST_TERM_ROW):
        sheet.write_string(row, 0, label)
        sheet.write_number(row, 1, terms[name], _input_format(book, form))
        book.define_name(name, f"={SHEET}!$B${row + 1}")
    _write_months(book, sheet, months)


def _worked_out(months: pd.DataFrame, terms: Mapping[str, float]) -> pd.DataFrame:
    columns = dict(months.assign(number=months.index + 1).items())
    for name, (_, _, formula) in _FORMULAS.items():
        expression = formula.replace("^", "**").replace("=", "==")
        columns[name] = pd.eval(expression, engine="python", resolvers=(columns, terms))
    return pd.DataFrame(columns)


def _input_format(book: Any, form: str) -> Any:
    return book.add_format({"num_format": form, "font_color": "blue"})


def _write_npv(book: Any, sheet: Any, months: pd.DataFrame, planned_usd: float) -> None:
    row, form, npv_usd = (
        _FIRST_RESULT_ROW,
        book.add_format({"num_format": _WHOLE, "bold": True}),
        months.discounted.sum(),
    )
    cells = "{0}{1}:{0}{2}".format(_LETTERS["discounted"], _HEADER_ROW + 2, _HEADER_ROW + 1 + len(months))
    sheet.write_string(row, 0, "NPV from this sheet, $")
    sheet.write_formula(row, 1, f"=SUM({cells})", form, npv_usd)
    sheet.write_string(row + 1, 0, "NPV in the plan, $")
    sheet.write_number(row + 1, 1, planned_usd, form)
    sheet.write_string(row + 2, 0, "Difference, $")
    sheet.write_formula(row + 2, 1, f"=ROUND(B{row + 1}-B{row + 2},0)", form, round(npv_usd - planned_usd))


def _write_months(book: Any, sheet: Any, months: pd.DataFrame) -> None:
    labels = ["Month", *(column[0] for column in (*_GIVEN.values(), *_FORMULAS.values()))]
    sheet.set_row(_HEADER_ROW, 62)
    sheet.write_row(_HEADER_ROW, 0, labels, book.add_format({"bold": True, "text_wrap": True, "valign": "top"}))
    date = book.add_format({"num_format": "yyyy-mm", "align": "left"})
    inputs = [_input_format(book, form) for _, form in _GIVEN.values()]
    formulas = [(book.add_format({"num_format": form}), _with_cells(text)) for _, form, text in _FORMULAS.values()]
    rows = zip(months.month, months[list(_GIVEN)].to_numpy(), months[list(_FORMULAS)].to_numpy(), strict=True)
    for row, (month, given, worked_out) in enumerate(rows, start=_HEADER_ROW + 1):
        sheet.write_datetime(row, 0, first_day(month), date)
        for column, (value, form) in enumerate(zip(given.tolist(), inputs, strict=True), start=1):
            sheet.write_number(row, column, value, form)
        for column, (value, (form, text)) in enumerate(
            zip(worked_out.tolist(), formulas, strict=True), 1 + len(inputs)
        ):
            sheet.write_formula(row, column, text.format(row + 1), form, value)


def _with_cells(formula: str) -> str:
    """The formula with each column's name as a cell, whose row is still to be filled in."""
    return "=" + re.sub(
        r"[a-z_]+", lambda name: f"{_LETTERS[name[0]]}{{0}}" if name[0] in _LETTERS else name[0], formula
    )
