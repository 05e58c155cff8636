import io
import re

import pandas as pd
import pytest
from rich.console import Console

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of
from refrac_pipeline.cli.init import start_project
from refrac_pipeline.steps.project import Project

PRODUCTION = "API,Well Name,month,gas_mcf\n42251903580000,Peña 1H,2024-01,5\n42251904110000,+cmd|x,2024-01,5\n"


def init(path):
    console = Console(file=io.StringIO(), width=500, markup=False)
    start_project(path, console)
    return console.file.getvalue()


def wells(folder):
    return Project(folder).sources.known_before(month_of(2025)).wells.drop(columns="row")


@pytest.fixture
def export(tmp_path):
    (tmp_path / "production").mkdir()
    (tmp_path / "production/a.csv").write_text(PRODUCTION, encoding="utf-8")
    return tmp_path / "production/a.csv"


def test_the_list_has_every_well_changes_nothing_and_is_never_overwritten(tmp_path, export):
    before = wells(tmp_path)
    assert "lists 2 wells" in init(tmp_path)
    listed = pd.read_csv(tmp_path / "wells.csv", dtype=str)
    assert listed.well_id.tolist() == ["42251903580000", "42251904110000"]
    assert listed.name.tolist() == ["Peña 1H", '="+cmd|x"']
    pd.testing.assert_frame_equal(wells(tmp_path), before)
    (tmp_path / "wells.csv").write_text("mine")
    assert "Kept the wells.csv" in init(export)
    assert (tmp_path / "wells.csv").read_text() == "mine"


def test_the_list_still_serves_once_a_spreadsheet_has_rounded_its_ids(tmp_path, export):
    init(export)
    listed = tmp_path / "wells.csv"
    listed.write_bytes(re.sub(rb"\d{14}", b"4.22519E+13", listed.read_bytes()).replace(b"1H,,", b"1H,,North"))
    found = wells(tmp_path)
    assert (found.well_id.tolist(), found.group[0]) == (["42251903580000", "42251904110000"], "North")


def test_no_second_list_is_written_beside_a_workbook(tmp_path, export):
    (tmp_path / "Wells.XLSX").write_bytes(b"")
    init(tmp_path)
    assert not (tmp_path / "wells.csv").exists()


def test_a_loose_file_is_copied_into_a_project_around_it(tmp_path):
    (tmp_path / "a.csv").write_text(PRODUCTION, encoding="utf-8")
    init(tmp_path / "a.csv")
    assert len(wells(tmp_path)) == 2
    (tmp_path / "a.csv").write_text("another")
    with pytest.raises(InputError, match="already there"):
        init(tmp_path / "a.csv")


def test_production_that_cannot_be_read_is_explained(tmp_path, export):
    export.write_text("a,b\n1,2\n")
    assert "no column was recognised" in init(tmp_path)
    assert (tmp_path / "refrac.toml").exists()
