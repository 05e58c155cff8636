import datetime as dt

import openpyxl
import pytest

GAS, OIL = "price_usd_per_mmbtu", "price_usd_per_bbl"
OIL_WELL = {"wells.csv": "well_id,status,product\nP,prospect,oil\n"}
EXCHANGE = """\
PRODUCT SYMBOL,CONTRACT MONTH,CONTRACT YEAR,CONTRACT DAY,CONTRACT,PRODUCT DESCRIPTION,LAST,SETTLE,PRIOR SETTLE,TRADEDATE
CL,01,2025,,CLF25,Crude Oil Futures,1,70,1,12/17/2024
HO,01,2025,,HOF25,Ny Harbor Ulsd Futures,1,2.4,1,12/17/2024
HB,01,2025,,HBF25,Henry Hub Natural Gas Basis Futures,1,-.02,1,12/17/2024
HP,01,2025,,HPF25,Henry Hub Natural Gas Penultimate Futures,1,3.01,1,12/17/2024
NG,01,2025,,NGF25,Henry Hub Natural Gas Futures,1,3,1,12/17/2024
"""
BANK = """Commodity prices
,"Crude oil, Brent","Crude oil, WTI","Natural gas, Europe","Natural gas, US",Natural gas index,Palm oil
,($/bbl),($/bbl),($/mmbtu),($/mmbtu),(2010=100),($/mt)
,CRUDE_BRENT,CRUDE_WTI,NGAS_EUR,NGAS_US,iNATGAS,PALM_OIL
2024M01,75,70,11,3,93,…
2024M02,75,70,11,3,93,800
"""


def both(projects, file, content, **settings):
    inputs = projects.inputs(OIL_WELL | {file: content}, **settings)
    gas, oil = (inputs.prices, inputs.oil_prices)
    if file.startswith("forecasts"):
        gas, oil = (inputs.forecasts, inputs.oil_price_forecasts)
    return set(gas[GAS]), set(oil[OIL].round(6))


@pytest.mark.parametrize(
    "content",
    [
        EXCHANGE,
        "Contract,Settle\nCLF25,70\nHOF25,2.4\nNGF25,3\n",
        "Commodity,Month,Price\nWaha Basis,2025,-1\nHenry Hub,2025,3\nAECO,2025,2\nWTI,2025,70\nBrent,2025,75\n",
        "Year,WTI ($/bbl),Brent ($/bbl),Henry Hub ($/MMBtu),NGL ($/bbl)\n2025E,70,75,3,25\n",
        "Year,Oil,Gas\n2025,70,3\n",
        ",2025,2026\nOil ($/bbl),70,70\nGas ($/MMBtu),3,3\nPropane,0.8,0.8\n",
    ],
)
def test_henry_hub_and_wti_are_found_among_other_products(projects, content):
    assert both(projects, "forecasts/f.csv", content) == ({3}, {70})


def test_the_world_banks_sheet_has_dates_under_a_blank_header(projects):
    assert both(projects, "prices/p.csv", BANK) == ({3}, {70})


def test_a_plan_of_dry_gas_takes_no_oil_price_from_a_file_of_both(projects):
    assert projects.inputs({"forecasts/f.csv": EXCHANGE}).oil_price_forecasts.empty


def test_a_file_of_oil_is_preferred_to_a_column_beside_gas(projects):
    files = {"prices/z.csv": "month,Gas,Oil\n2024-01,3,70\n", "prices/oil/a.csv": "month,price\n2024-01,60\n"}
    assert projects.inputs(files).oil_prices[OIL].tolist() == [60]


def test_the_cases_of_both_products_pair_by_name(projects):
    content = "Year,HH Low,HH High,WTI Low ($/bbl),WTI High ($/bbl)\nProbability,.3,.7,.3,.7\n2025,2,4,50,80\n"
    inputs = projects.inputs(OIL_WELL | {"forecasts/f.csv": content})
    for deck in (inputs.forecasts, inputs.oil_price_forecasts):
        assert dict(zip(deck.scenario, deck.probability, strict=True)) == {"Low": 0.3, "High": 0.7}


def test_a_gas_case_that_is_named_for_oil_is_gas(projects):
    assert both(projects, "forecasts/f.csv", "Year,Reference,High Oil Price\n2025,3,4\n") == ({3, 4}, set())


@pytest.mark.parametrize(
    ("file", "content"),
    [
        ("prices/p.csv", 'Date,"Cushing, OK WTI Spot Price FOB (Dollars per Barrel)"\n2024-01,70\n'),
        ("prices/p.csv", "DATE,DCOILWTICO\n2024-01-02,70\n"),
        ("prices/p.csv", "month,Price ($/bbl)\n2024-01,70\n"),
        ("prices/p.csv", "month,price_usd_per_bbl\n2024-01,70\n"),
        ("prices/p.csv", "Crude oil spot price\nmonth,price\n2024-01,70\n"),
        ("prices/wti-monthly.csv", "month,price\n2024-01,70\n"),
        ("prices/oil/p.csv", "month,Price (USD/m3)\n2024-01,440.2867539\n"),
    ],
)
def test_oil_prices_are_known_by_header_title_name_or_folder(projects, file, content):
    assert both(projects, file, content) == (set(), {70})
    assert ("read as oil" in projects.said(projects.inputs({file: content}))) == ("/oil/" not in file)


@pytest.mark.parametrize(
    ("file", "content", "said"),
    [
        ("prices/p.csv", "month,price\n2024-01,70\n", "move the file to prices/oil/"),
        ("forecasts/oil/p.csv", "month,price\n2025-01,3\n", "move the file to forecasts/."),
        ("prices/oil/p.csv", "month,WTI (C$/bbl)\n2024-01,95\n", "not all in US dollars"),
        ("forecasts/f.csv", "product,month,settle\nWaha Basis,2025-01,-1\n", "A basis belongs in basis/"),
        ("forecasts/f.csv", "month,Waha,AECO\n2025-01,1,2\n", 'price = "Waha"'),
    ],
)
def test_prices_that_may_be_of_something_else_are_refused(projects, file, content, said):
    assert said in projects.refusal({file: content})


@pytest.mark.parametrize(
    ("file", "header", "price", "likely"),
    [
        ("prices/p.csv", "price", 310, "cents per MMBtu"),
        ("prices/p.csv", "Price ($/MMBtu)", 70, "$/bbl of oil"),
        ("prices/p.csv", "price", 0.31, "$/therm"),
        ("forecasts/f.csv", "price", 310, "cents per MMBtu"),
        ("prices/oil/p.csv", "price", 440, "dollars per m³"),
        ("prices/oil/p.csv", "WTI ($/bbl)", 1.7, "per gallon"),
    ],
)
def test_a_price_that_is_impossible_for_its_unit_is_a_warning(projects, file, header, price, likely):
    inputs = projects.inputs({file: f"month,{header}\n2024-12,{price}\n2025-01,{price}\n"})
    (warning,) = inputs.warnings["Your files"]
    assert warning.startswith(file)
    assert likely in warning


def test_a_spreadsheets_error_is_no_price_and_only_a_holidays_passes_quietly(projects):
    content = "month,price\n2024-01,3\n2024-02,#N/A\n"
    assert projects.inputs({"prices/p.csv": content}).warnings["Your files"] == []
    inputs = projects.inputs({"prices/p.csv": content + "2024-03,#DIV/0!\n"})
    assert len(inputs.prices) == 1
    assert '"#DIV/0!", in 2024-03' in inputs.warnings["Your files"][0]


def outlook(date, *prices):
    book = openpyxl.Workbook()
    book.active.title = "1tab"
    for sheet in (book.active, book.create_sheet("2tab")):
        sheet.append(["Table of Contents", "Energy Prices"])
        sheet.append(["Forecast date:", None, 2025])
        sheet.append([date, None, "Jan", "Feb"])
        sheet.append(["WTIPUUS", "West Texas Intermediate Spot Average", 70, 70])
        sheet.append(["NGHHMCF", "Henry Hub Spot (dollars per thousand cubic feet)", 9, 9])
        sheet.append(["NGHHUUS", "Henry Hub Spot (dollars per million Btu)", *prices])
    return book.save


@pytest.mark.parametrize("date", ["Thursday, December 5, 2024", dt.datetime(2024, 12, 5)])
def test_the_short_term_outlook_needs_no_setting(projects, date):
    assert both(projects, "forecasts/steo.xlsx", outlook(date, 3, 4)) == ({3, 4}, {70})


def test_a_plan_takes_the_last_outlook_issued_before_it(projects):
    issues = {"a": "December 5, 2024", "b": "November 7, 2024", "c": "January 9, 2025"}
    files = {f"forecasts/{name}.xlsx": outlook(date, 3, 4) for name, date in issues.items()}
    assert set(projects.inputs(files, sheet="2tab", row="NGHHUUS").forecasts.scenario) == {"a"}


@pytest.mark.parametrize(
    ("content", "later"),
    [
        ("Year,Gas\n2025,3\nThereafter,4\n", [4, 4]),
        ("Year,Gas\n2025,3\n2026+,4\n", [4, 4]),
        ("Year,Gas\n2025,3\n2026 and beyond,4\n", [4, 4]),
        ("Year,Gas\n2025,3\nAfter 2025,4\n", [4, 4]),
        ("Year,Month,Gas\n2025,1,3\nLong-term,,4\n", [4, 4]),
        ("Case,2024,2025,Thereafter\nbase,2,3,4\n", [4, 4]),
        ("Year,Gas\n2025,3\nThereafter,flat\n", [3, 3]),
        ("Year,Gas\n2025,3\nThereafter,+2%/yr\n", [3 * 1.02, 3 * 1.02**30]),
    ],
)
def test_a_last_row_prices_every_later_year(projects, content, later):
    prices = list(projects.by_month(projects.inputs({"forecasts/f.csv": content}).forecasts, GAS).values())
    assert [prices[0], prices[12], prices[360]] == pytest.approx([3, *later])


def test_each_case_has_its_own_last_row_which_also_serves_a_much_later_plan(projects):
    deck = projects.inputs({"forecasts/f.csv": "Year,Low,High\n2020,1,2\nThereafter,3,4\n"}).forecasts
    assert set(zip(deck.scenario, deck[GAS], strict=True)) == {("Low", 3), ("High", 4)}
