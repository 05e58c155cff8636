import datetime as dt
import io
import subprocess

import openpyxl
import pandas as pd
import pytest
import xlsxwriter

from refrac_pipeline.base.schema import Column, Table
from refrac_pipeline.report.contents import Contents
from refrac_pipeline.report.workbook import rows, write
from refrac_pipeline.report.workbook.sheets import Book
from tests.pipeline.report.odd import ODD_IDS


def read(file, sheet, **options):
    return pd.read_excel(file, sheet, engine="calamine", **options)


def test_ids_and_names_stay_text(odd):
    book = openpyxl.load_workbook(odd / "out/plan-2025.xlsx")
    columns = {cells[0].value: cells[1:] for cells in book["decisions"].columns}
    sheet = read(odd / "out/plan-2025.xlsx", "decisions", dtype=str)
    for name in ("well_id", "name", "group"):
        assert {(cell.data_type, cell.hyperlink) for cell in columns[name]} == {("s", None)}
        assert set(sheet[name]) == set(ODD_IDS)
    assert columns["best_month"][0].value == dt.datetime(2025, 1, 1) and columns["cost_usd"][0].value == 1_650_000
    cells = [cell for each in book if each.title != "audit" for row in each for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]


def test_rows_of_every_kind_read_back_whole(monkeypatch):
    monkeypatch.setattr(rows, "ROWS_AT_A_TIME", 2)
    kinds = ("text", "month", "number", "integer", "flag")
    table = Table("all", "", tuple(Column(kind, kind, "", nullable=True) for kind in kinds))
    cells = [(" a\x07<&>é_x0041_", 0, 1.5e21, -3, True), (None,) * 5, ("1", 684, 1 / 3, 0, False)]
    with xlsxwriter.Workbook(empty := io.BytesIO(), {"constant_memory": True}) as workbook:
        (book := Book(workbook)).add_table(table, table.frame(pd.DataFrame(cells, columns=list(kinds))))
    rows.copy_with_rows(empty.getvalue(), book.rows, whole := io.BytesIO())
    first, blank, last = list(openpyxl.load_workbook(whole)["all"].values)[1:]
    assert first[1:] == (dt.datetime(1970, 1, 1), 1.5e21, -3, True) and blank == (None,) * 5
    assert last == ("1", dt.datetime(2027, 1, 1), 1 / 3, 0, False)
    assert read(whole, "all").text[0] == cells[0][0]


def test_the_sheets_hold_the_stored_money_and_say_what_it_is(demo):
    folder, results = demo
    sheets = read(folder / "out/plan-2027.xlsx", None)
    for name, column in (("cash_flow", "net_gas_mcf"), ("budget", "capex_usd"), ("reserves", "net_remaining_oil_bbl")):
        assert sheets[name][column].tolist() == results[name][column].tolist()
    assert sheets["summary"].columns[0] == Contents(results).screen.headline
    assert "not booked reserves" in sheets["totals"].columns[0] and "audit" in sheets
    totals = sheets["totals"].iloc[4:].set_axis(sheets["totals"].iloc[3], axis=1)
    assert totals[totals.Part == "Total"]["Net cash"].sum() == pytest.approx(results["budget"].net_cash_usd.sum())
    jobs = read(folder / "out/plan-2027.xlsx", "jobs", header=2)
    assert jobs.Capex.sum() == pytest.approx(results["field_plan"].cost_usd.sum())
    assert jobs[["IRR", "Profit-to-investment"]].notna().all(axis=None)


def test_a_long_cash_flow_keeps_the_planned_wells_whole_and_says_so(demo, monkeypatch):
    _, results = demo
    planned = results["cash_flow"][results["cash_flow"].well_id.isin(results["field_plan"].well_id)]
    monkeypatch.setattr(write, "MOST_CASH_FLOW_ROWS", len(planned) + 1)
    write.write_workbook(Contents(results), file := io.BytesIO())
    assert read(file, "cash_flow").well_id.tolist() == planned.well_id.tolist()
    assert read(file, "summary").iloc[:, 1].str.startswith(f"The sheet holds {len(planned):,} of").sum() == 1


@pytest.mark.spreadsheet
def test_a_spreadsheet_program_opens_it_and_recalculates_the_audit(demo, tmp_path):
    folder, results = demo
    openpyxl.load_workbook(folder / "out/plan-2027.xlsx").save(tmp_path / "no-values.xlsx")
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless", "--convert-to"]
    files = [folder / "out/plan-2027.xlsx", "no-values.xlsx"]
    subprocess.run(
        [*command, "xlsx", "--outdir", "saved", *files], cwd=tmp_path, check=True, capture_output=True, timeout=300
    )
    saved = read(tmp_path / "saved/plan-2027.xlsx", "decisions").set_index("well_id")
    stored = results["decisions"].set_index("well_id")
    assert saved.npv_mean_usd.dropna().to_dict() == pytest.approx(stored.npv_mean_usd.dropna().to_dict())
    for file in (files[0], tmp_path / "saved/no-values.xlsx"):
        audit = read(file, "audit", header=None, usecols=[0, 1], index_col=0)[1]
        assert audit["NPV from this sheet, $"] == pytest.approx(results["audit_terms"].npv_usd[0], abs=1)
