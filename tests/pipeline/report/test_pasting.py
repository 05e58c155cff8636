"""What the report offers for pasting is read back by the next plan."""

import csv
import io
import shutil

import pandas as pd
import pytest

from refrac_pipeline.report.contents import Contents
from refrac_pipeline.report.overrides import override_header, override_lines
from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.report.results import Results
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.project import Project
from tests.pipeline.projects import plan_of, prices, production, write

ODD = '=SUM(1,"2")'


def five_years(work, name, column):
    forecast = work.table(name)
    return forecast[forecast.month < work.start + 60].groupby("well_id")[column].sum()


def test_cells_put_on_the_rows_of_wells_csv_restate_every_forecast(demo, tmp_path):
    folder, results = demo
    shutil.copytree(folder, tmp_path / "copy", ignore=shutil.ignore_patterns("out", ".refrac"))
    wells = Contents(results).wells
    lines = pd.read_csv(io.StringIO("\n".join([override_header(wells), *override_lines(results, wells).dropna()])))
    pd.read_csv(folder / "wells.csv").merge(lines, "left").to_csv(tmp_path / "copy/wells.csv", index=False)
    ours, theirs = (Plan(Project(each), 2027).work for each in (folder, tmp_path / "copy"))
    curves = theirs.table("curves").set_index("well_id")
    assert len(lines) == len(results["reserves"]) and set(curves.curve_source[lines.well_id]) == {"given"}
    for name, column in (("gas_forecast", "gas_mcf"), ("oil_forecast", "oil_bbl")):
        ratios = five_years(theirs, name, column) / five_years(ours, name, column)
        assert ratios.between(0.97, 1.03).all(), ratios.agg(["min", "max"])
    before = results["curves"].set_index("well_id")
    assert curves.k_mcf.dropna().to_dict() == pytest.approx(before.k_mcf.dropna().to_dict())


@pytest.fixture
def doubtful(tmp_path):
    """F0 has an odd id and a rise that is not listed, and F2 and the three times smaller F3 have stopped."""
    rows = production()
    rows.loc[rows.well_id.eq("F0") & (rows.month >= "2022-06"), "gas_mcf"] *= 6
    rows.loc[rows.well_id.eq("F0") & rows.month.eq("2022-05"), ["gas_mcf", "days_on"]] = 0
    rows.loc[rows.well_id.isin(["F2", "F3"]) & (rows.month >= "2024-09"), ["gas_mcf", "days_on"]] = 0
    files = {"production/all.csv": rows.replace({"F0": ODD}), "prices/history.csv": prices()}
    return write(tmp_path, {name: frame.to_csv(index=False) for name, frame in files.items()})


def test_the_review_list_is_a_wells_csv_whose_edits_take_effect(doubtful):
    plan = plan_of(doubtful)
    review = Contents(Results.of(plan)).review
    listed = review.rows.well_id.tolist()
    assert set(listed) == {ODD, "F2", "F3"} and listed.index("F2") < listed.index("F3")
    rows = list(csv.reader([review.columns[-1].label, *review.rows.override]))
    assert not any(row[0].startswith("=") for row in rows)
    for row in rows[1:]:
        row[2] = float(row[2]) / 2
    with (doubtful / "wells.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    ratios = five_years(plan_of(doubtful).work, "gas_forecast", "gas_mcf") / five_years(
        plan.work, "gas_forecast", "gas_mcf"
    )
    assert ratios[listed].tolist() == pytest.approx([0.5] * 3, rel=0.03)


def test_the_file_of_rises_is_a_refracs_csv(doubtful):
    publish_plan(plan_of(doubtful))
    offered = doubtful / "out/possible-refracs-2025.csv"
    assert offered.read_text().splitlines() == ["well_id,month", '" =SUM(1,""2"")",2022-05']
    shutil.copy(offered, doubtful / "refracs.csv")
    results = publish_plan(plan_of(doubtful))
    assert results["refracs"].well_id.tolist() == [ODD] and offered.read_text() == "well_id,month\n"
