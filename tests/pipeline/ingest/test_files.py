import datetime as dt
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
from rich.console import Console

from refrac_pipeline.ingest.describe import print_readings
from refrac_pipeline.ingest.files import limits
from refrac_pipeline.ingest.project import input_files

CLEAN = "well_id,month,gas_mcf\nPeña 1,2024-01,1234.5\nPeña 1,2024-02,987\n"
GAS = {("Peña 1", "2024-01"): 1234.5, ("Peña 1", "2024-02"): 987}
ROWS = [["well_id", "month", "gas_mcf"], ["Peña 1", dt.date(2024, 1, 15), 1234.5], ["Peña 1", "Feb 2024", 987]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


SAME_AS_CLEAN = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "windows-1252": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace("1234.5", "1.234,5"),
    "thousands": CLEAN.replace("1234.5", '"1,234.50"'),
    "spaces in thousands": CLEAN.replace("1234.5", "1\xa0234.5"),
    "padded quotes": CLEAN.replace("Peña 1,", '"Peña 1", "').replace(",1234", '",1234').replace(",987", '",987'),
    "titles": 'Monthly report, all wells\n"Run on\n2024-05-01"\n\n' + CLEAN,
    "units row": CLEAN.replace("gas_mcf\n", "gas\n,,(MMcf)\n").replace("1234.5", "1.2345").replace("987", "0.987"),
    "unit in the title": "Gas in MMcf\n" + CLEAN.replace("_mcf", "").replace("1234.5", "1.2345").replace("987", ".987"),
    "blank rows": CLEAN.replace("\n", "\n\n,,\n"),
    "totals": CLEAN + "Total,,2221.5\n",
    "unlabelled totals": CLEAN + ",,2221.5\n",
    "monthly subtotals": CLEAN + "Subtotal,2024-02,987\n",
    "footer": CLEAN + "\nSource: our own books, unaudited, as kept, by us\n",
    "repeated header": CLEAN.replace("5\n", "5\nwell_id,month,gas_mcf\n"),
    "padded headers": CLEAN.replace("well_id,month,gas_mcf", " Well ID , MONTH,Gas  (MCF) "),
    "trailing commas": CLEAN.replace("5\n", "5,\n").replace("7\n", "7,,\n"),
    "workbook": workbook(Notes=[["About"]], Data=[["Report"], [], *ROWS]).save,
    "a sheet a month": workbook(Jan=ROWS[:2], Feb=ROWS[::2]).save,
    "parquet": pd.read_csv(io.StringIO(CLEAN), parse_dates=["month"]).to_parquet,
    "parquet periods": pd.read_csv(io.StringIO(CLEAN), dtype={"month": "period[M]"}).to_parquet,
}


@pytest.mark.parametrize("content", SAME_AS_CLEAN.values(), ids=SAME_AS_CLEAN)
def test_a_dressed_file_is_the_same_as_the_clean_one(projects, content):
    assert projects.gas(content) == GAS


def test_a_clean_file_has_no_issues_and_a_total_has_one(projects):
    assert projects.inputs({"production/a.csv": CLEAN}).issues.empty
    assert "totals" in projects.said(projects.inputs({"production/a.csv": SAME_AS_CLEAN["totals"]}))


def test_lock_hidden_partial_and_empty_files_are_ignored(projects):
    junk = ["~$book.xlsx", ".DS_Store", "b.csv.part", ".~lock.a.csv#", "README.txt", ".git/c.csv"]
    files = {f"production/{name}": b"\0\1junk" for name in junk}
    files |= {"production/a.csv": CLEAN, "production/empty.csv": "", "production/head.csv": "well_id,month,gas_mcf"}
    files |= {"prices/p.csv": "month,price\n", "refracs.csv": "well_id,month\n", "wells.csv": "well_id\n\n"}
    files |= {"forecasts/f.csv": "month,low,high\n\n", "refrac.toml": "", "out/production/x.parquet": ""}
    names = [path.name for path in input_files(projects.write(files))]
    assert names == ["f.csv", "p.csv", "a.csv", "empty.csv", "head.csv", "refracs.csv", "wells.csv"]
    inputs = projects.inputs(files)
    assert (len(inputs.production), len(inputs.issues)) == (2, 0)


def test_a_file_of_another_kind_and_a_setting_for_no_file_are_reported(projects):
    inputs = projects.inputs({"production/a.csv": CLEAN, "production/b.pdf": "%PDF"}, files={"c*": {"sheet": "1"}})
    assert inputs.issues.file.tolist() == ["production/b.pdf", "refrac.toml"]


def test_a_row_cut_short_by_copying_gives_no_number(projects):
    inputs = projects.inputs({"production/a.csv": "well_id,month,gas_mcf,days\nA,2024-01,5000,31\nA,2024-02,49"})
    assert inputs.production.gas_mcf.tolist() == [5000]
    assert "stops in the middle" in projects.said(inputs)


def half_of(write):
    def cut(path):
        write(path)
        path.write_bytes(path.read_bytes()[:400])

    return cut


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("1234.5", "1,234"), "row 2: it has 4 cells under a header of 3"),
        (CLEAN.replace("1234.5", '"1234.5'), "row 2: a quote is opened and not closed"),
        ("well_id;month;gas_mcf\nA;2024-01;1.234\n", '"1.234" may have a decimal mark or a thousands mark'),
        ("well_id,month,gas,gas\nA,2024-01,1,2\n", 'gas_mcf could be any of the columns "gas", "gas"'),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "it is not text"),
        (half_of(SAME_AS_CLEAN["workbook"]), "cannot be opened as a workbook"),
        (half_of(SAME_AS_CLEAN["parquet"]), "cannot be read as Parquet"),
        ("x" * 3_000_000, "characters in one line"),
    ],
    ids=["unquoted thousands", "open quote", "mark", "two columns", "picture", "cut xlsx", "cut parquet", "long line"],
)
def test_what_is_ambiguous_or_damaged_is_refused_with_its_cause(projects, content, cause):
    assert cause in projects.refusal({"production/a.csv": content})


def test_settings_settle_the_decimal_mark_and_the_code_page(projects):
    content = "well_id;month;gas_mcf\nŁeba;2024-01;1.234\n".encode("cp1250")
    assert projects.gas(content, decimal="comma", encoding="cp1250") == {("Łeba", "2024-01"): 1234}


def test_a_workbook_with_a_far_cell_is_refused_unopened(projects):
    book = workbook(Data=ROWS)
    book["Data"]["XFD1048576"] = 1
    assert "the limit is 50,000,000" in projects.refusal({"production/a.xlsx": book.save})


def test_a_workbook_that_unpacks_past_the_limit_is_refused(projects, monkeypatch):
    def swollen(path):
        workbook(Data=ROWS).save(path)
        with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/padding.xml", " " * 2_000_000)

    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 1_000_000)
    assert "bytes once unpacked" in projects.refusal({"production/a.xlsx": swollen})


@pytest.mark.parametrize("content", [CLEAN, SAME_AS_CLEAN["parquet"]], ids=["text", "parquet"])
def test_too_many_rows_are_refused(projects, monkeypatch, content):
    monkeypatch.setattr(limits, "MAX_ROWS", 1)
    assert "rows; the limit is 1" in projects.refusal({"production/a.csv": content})


def test_lists_are_read_from_workbooks_and_parquet_with_their_ids_whole(projects):
    files = {
        "wells.xlsx": workbook(W=[["API", "Status", "royalty"], [42501200011234, "Producing", 0.125]]).save,
        "refracs.parquet": pd.DataFrame({"well_id": [42501200011234.0], "month": [dt.date(2020, 3, 9)]}).to_parquet,
    }
    inputs = projects.inputs(files)
    assert inputs.wells.overrides.tolist() == [{"royalty": 0.125}]
    assert inputs.refracs[["well_id", "month"]].to_numpy().tolist() == [["42501200011234", 602]]
    assert "Keep one" in projects.refusal(files | {"wells.csv": "well_id\nA\n"})


def test_check_shows_how_a_file_was_understood_and_never_as_markup(projects):
    content = "Title\nAPI;Date;Gas [mmcf]\nA;13/01/2024;1,5\nA;13/02/2024;1\n".encode("utf-16")
    console = Console(width=200, record=True, file=io.StringIO())
    print_readings(projects.sources({"production/[red]a.csv": content}), console)
    shown = " ".join(console.export_text().split())
    for fact in ("[red]a.csv", "utf-16", "row 2", 'gas_mcf "Gas [mmcf]"', "MMcf, from the header", "day first"):
        assert fact in shown
    assert "wells 1" in shown
    assert "rows 2 months 2024-01 to 2024-02" in shown


def test_one_stray_byte_does_not_garble_every_other_line(projects):
    assert "line 4: it is not in UTF-8" in projects.refusal({"production/a.csv": CLEAN.encode() + b"\xe9,2024-01,5\n"})
