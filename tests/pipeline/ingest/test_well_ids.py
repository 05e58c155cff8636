import tomllib

import pytest

from tests.pipeline.ingest.test_files import workbook

TABLE = "Date,Gas (MCF)\nJan 2024,900\nFeb 2024,800\n"


def ids(projects, content, name="a.csv", **settings):
    return projects.inputs({f"production/{name}": content}, **settings).wells.well_id.tolist()


@pytest.mark.parametrize(
    ("header", "first", "second", "wells"),
    [
        ("Well Name,Well Serial Num", "ELK 1,901", "ELK 1,902", ["901", "902"]),
        ("Well,API County,API Seq No,Sidetrack", "F,45,417,0", "F,045,00417,1", ["045-00417-00", "045-00417-01"]),
        ("State Code,County Code,Unique Well No", "42,1,7", "42,3,7", ["42-001-00007", "42-003-00007"]),
        ("Lease Name,Well No", "ELK,1H", "OAK,1H", ["ELK 1H", "OAK 1H"]),
        ("API,Sidetrack", "0504500001,0", "0504500001,1", ["0504500001-00", "0504500001-01"]),
    ],
)
def test_an_id_is_taken_from_the_columns_that_tell_wells_apart(projects, header, first, second, wells):
    assert ids(projects, f"{header},Month,Gas\n{first},2024-01,900\n{second},2024-01,800\n") == wells


@pytest.mark.parametrize(
    ("header", "first", "second", "wells"),
    [
        ("County", "Lee", "Polk", ["ELK Lee", "ELK Polk"]),
        ("Operator", "X", "Y", ["ELK X", "ELK Y"]),
        ("WA Num", "901", "902", ["901", "902"]),
    ],
)
def test_namesakes_are_refused_with_a_setting_that_parts_them(projects, header, first, second, wells):
    rows = "".join(f"ELK,{own},2024-0{month},900\n" for own in (first, second) for month in (1, 2, 3))
    content = f"Well Name,{header},Month,Gas\n{rows}"
    message = projects.refusal({"production/a.csv": content})
    assert ids(projects, content, **tomllib.loads(message[message.index("[columns]") :])) == wells
    assert ids(projects, content, columns={"well_id_parts": ["Well Name"]}) == ["ELK"]


def test_a_sale_or_a_second_completion_makes_no_second_well(projects):
    content = "Well,API,Operator,Month,Gas\nELK,42001000010000,X,2024-01,900\nELK,42001000010001,Y,2024-01,50\n"
    assert projects.gas(content, columns={"well_id": "Well"}) == {("ELK", "2024-01"): 950}


@pytest.mark.parametrize(
    ("title", "well"),
    [
        ('Search Criteria:\n"Lease Name: ELK, Well No.: 1H"\nGas Well ID: 990418\nDistrict: 09', "990418"),
        ("Well Name:,ELK 1H\nAPI Number:,42-001-00001", "42-001-00001"),
        ("NDIC File No: 99999 Field: ELK", "99999"),
        ("Production of ELK 1H (42-001-00001)", "42-001-00001"),
        ("Well: ELK 1H", "ELK 1H"),
        ("History of well 990417", "990417"),
        ('"Lease Name: ELK, Well No.: 1H"', "ELK 1H"),
    ],
)
def test_one_wells_id_is_read_from_its_title(projects, title, well):
    assert ids(projects, f"{title}\n\n{TABLE}") == [well]


def test_a_name_of_a_file_or_sheet_is_an_id_if_it_is_an_api_number_or_a_setting_says_so(projects):
    assert ids(projects, TABLE, "prod_42-001-00001.csv") == ["42-001-00001"]
    assert "well_id_from" in projects.refusal({"production/ELK.csv": TABLE})
    assert ids(projects, TABLE, "ELK.csv", well_id_from="file_name") == ["ELK"]
    rows = [["Month", "Gas"], ["2024-01", 900]]
    assert ids(projects, workbook(ELK=rows, OAK=rows).save, well_id_from="sheet_name") == ["ELK", "OAK"]


@pytest.mark.parametrize(
    "content",
    [f"API: 901\n{TABLE}\nAPI: 902\nDate,Gas (MCF)\nMar 2024,5\n", f"Lease No: 901\n{TABLE}Feb 2024,70\n"],
    ids=["a second title", "two rows a month"],
)
def test_several_wells_under_one_title_are_refused(projects, content):
    assert "Keep one well to a file" in projects.refusal({"production/a.csv": content})


def test_an_error_cell_is_no_wells_id(projects):
    rows = "".join(f"A,2024-0{month},900\n" for month in range(1, 7))
    inputs = projects.inputs({"production/a.csv": f"Well,Month,Gas\n{rows}#N/A,2024-01,5\n"})
    assert inputs.wells.well_id.tolist() == ["A"]
    assert "no well id" in projects.warned(inputs)


@pytest.mark.parametrize(
    "content",
    ["Well,Lease No,Month,Gas\nELK,{},2024-01,900\n", "API: 42-001-0000{}\nWell,Month,Gas\nELK,2024-01,900\n"],
)
def test_a_namesake_in_another_file_is_no_restatement(projects, content):
    first = {"production/a.csv": content.format(1)}
    assert "seems to be two wells" in projects.refusal(first | {"production/b.csv": content.format(2)})
    assert len(projects.inputs(first | {"production/b.csv": content.format(1)}).wells) == 1
