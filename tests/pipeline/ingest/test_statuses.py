import pytest

from refrac_pipeline.ingest.sources.wells.statuses import CODES, status_of

PRODUCTION = {"production/a.csv": "well_id,month,gas_mcf\nA,2023-01,5\nB,2024-01,5\n"}


def well(projects, headers, cells, name="A"):
    wells = projects.inputs(PRODUCTION | {"wells.csv": f"well_id,{headers}\n{name},{cells}\n"}).wells
    return wells.set_index("well_id").loc[name]


@pytest.mark.parametrize("publisher", CODES)
def test_no_code_has_two_meanings(publisher):
    for meaning, codes in CODES[publisher].items():
        assert {status_of(code) for code in codes.split()} == {meaning}


@pytest.mark.parametrize(
    ("meaning", "texts"),
    [
        ("producing", ["Shut-In", "T/A", "Temporarily Abandoned", "Regulatory Inactive Status", "Plugged Back"]),
        ("plugged", ["P&A", "P & A", "Plugged OG Well", "DEP Orphan List", "Abandoned", "Plugged (site released)"]),
        ("duc", ["Drilled Uncompleted", "Waiting on completion", "DRILLING"]),
        ("cancelled", ["Operator Reported Not Drilled", "Proposed But Never Materialized", "Abandoned Location"]),
        ("prospect", ["Permitted", "Proved Undeveloped"]),
    ],
)
def test_longer_statuses(meaning, texts):
    assert [status_of(text) for text in texts] == [meaning] * len(texts)


def test_of_wells_that_produced_only_the_plugged_are_skipped(projects):
    codes = ["SI", "TA", "AL", "DRY", "LOC", "DUC", "SWD", "zq", "PA"]
    production = "well_id,month,gas_mcf\n" + "".join(f"{code}-1,2024-01,5000\n" for code in codes)
    listed = "well_id,Well Status\n" + "".join(f"{code}-1,{code}\n" for code in codes)
    inputs = projects.inputs({"production/a.csv": production, "wells.csv": listed})
    assert set(inputs.wells.status) == {"producing"}
    assert inputs.wells.well_id[inputs.wells.fault.notna()].tolist() == ["PA-1"]
    assert "produced in the last month" in inputs.warnings["Your files"][0]


def test_a_well_plugged_after_the_plan_began_is_planned(projects):
    assert well(projects, "status,Status Date", "PA,2025-06-01").isna().fault
    assert "plugged" in well(projects, "status,Status Date", "PA,2024-06-01").fault


def test_a_duc_is_a_prospect_with_its_completion_cost(projects):
    duc = well(projects, "status,Completion Capex ($K)", "DUC,4200", name="NEW")
    assert (duc.status, duc.is_duc, duc.completion_cost_usd) == ("prospect", True, 4.2e6)


@pytest.mark.parametrize("spud", ["12/31/9999", "1/1/1900", "0001-01-01", "0", "2024-03-18", "unknown"])
def test_a_spud_that_cannot_be_so_skips_no_well(projects, spud):
    assert well(projects, "Spud Date,First Prod Date", f"{spud},2023-01-01")[["spud", "fault"]].isna().all()
