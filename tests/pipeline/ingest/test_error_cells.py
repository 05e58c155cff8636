import openpyxl
import pytest
import xlsxwriter
import xlwt

from refrac_pipeline.ingest.files.kinds import open_sheets
from refrac_pipeline.ingest.settings import FileSettings


def cells(path):
    (sheet,) = open_sheets(path, path.name, FileSettings())
    return sheet.head


def saved(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book.save


def test_errors_and_bare_formulas_keep_their_text_even_past_the_last_value(tmp_path):
    saved([["a", "#N/A"], [1, "#DIV/0!", '=IF(A2<1,"x",2)'], [None, "#REF!"]])(tmp_path / "a.xlsx")
    assert cells(tmp_path / "a.xlsx") == [["a", "#N/A", ""], ["1", "#DIV/0!", '=IF(A2<1,"x",2)'], ["", "#REF!", ""]]


@pytest.mark.parametrize(("stored", "read"), [((0, 0), ["=1+1", "=2-2"]), ((2, 0), ["2", "0"])])
def test_a_stored_zero_counts_only_if_the_formulas_were_calculated(tmp_path, stored, read):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_formula(0, 0, "=1+1", None, stored[0])
        sheet.write_formula(0, 1, "=2-2", None, stored[1])
    assert cells(tmp_path / "a.xlsx") == [read]


def test_errors_of_an_old_workbook(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    sheet.write(0, 0, "a")
    sheet.row(1).set_cell_error(1, "#REF!")
    book.save(tmp_path / "a.xls")
    assert cells(tmp_path / "a.xls") == [["a", ""], ["", "#REF!"]]


@pytest.mark.parametrize("text", ["#REF!", "#N/A", "=B9*2"])
def test_a_wells_royalty_is_never_lost_to_an_error(projects, text):
    rows = [["well_id", "status", "royalty"], ["A", "prospect", text], ["B", "prospect", 0.2]]
    as_text = projects.inputs({"wells.csv": "\n".join(",".join(map(str, row)) for row in rows)}).wells
    as_book = projects.inputs({"wells.xlsx": saved(rows)}).wells
    assert as_text.fault.notna().tolist() == as_book.fault.notna().tolist() == [True, False]
    assert text in as_book.fault[0]


def test_an_id_that_looks_like_a_formula_stays_a_well_and_is_warned_of(projects):
    inputs = projects.inputs({"wells.csv": "well_id,status,group\n=A2,prospect,=north\n#REF!,prospect,x\nB,prospect,x"})
    assert inputs.wells.set_index("well_id").group.to_dict() == {"=A2": "=north", "B": "x"}
    assert any("formula" in line for line in inputs.warnings["Your files"])
