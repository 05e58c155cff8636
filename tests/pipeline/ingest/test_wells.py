import pandas as pd
import pytest

PRODUCTION = {"production/a.csv": "well_id,month,gas_mcf,group\nA,2024-01,5,north\nB,2024-01,5,north\nDUC,2024-01,0,\n"}


def wells(projects, content, **files):
    return projects.inputs(PRODUCTION | {"wells.csv": content} | files).wells.set_index("well_id")


@pytest.mark.parametrize(
    ("key", "cell", "value"),
    [
        ("royalty", "12.5%", 0.125),
        ("refrac_cost_usd", "$1,650,000", 1_650_000),
        ("refrac_cost_usd", "[1650000, 1200000]", (1_650_000, 1_200_000)),
        ("refrac_cost_usd", "1,650,000; 1,200,000", (1_650_000, 1_200_000)),
        ("peak", "0.35,0.2", (0.35, 0.2)),
        ("well_cost_usd", "6_100_000", 6_100_000),
        ("max_count", "0", 0),
        ("basis_usd_per_mmbtu", "($0.80)", -0.8),
    ],
)
def test_any_setting_can_be_a_wells_own(projects, key, cell, value):
    overrides = wells(projects, f'well_id,{key}\nA,"{cell}"\nB,\n').overrides
    assert overrides.tolist() == [{key: value}, {}, {}]


@pytest.mark.parametrize(
    ("columns", "cells", "cause"),
    [
        ("royalty", "15", 'royalty is "15"; it should be less than 1'),
        ("royalty", "0.1;0.2", 'royalty is "0.1;0.2"'),
        ("max_count", "1.5", 'max_count is "1.5"'),
        ("peak", "high", 'peak is "high"'),
        ("status", "plugged", 'it is listed as "plugged", which means plugged or abandoned'),
        ("royalty", "#N/A", 'royalty is "#N/A"'),
        ("job", "#REF!", 'job is "#REF!"; write force or forbid'),
        ("product", "helium", 'product is "helium"; write gas or oil'),
        ("first_month", "2019", 'first_month is "2019"; write a month'),
        ("curve_k", "100", "give both curve_k and curve_a"),
        ("curve_k,curve_a", "-5,0.5", 'curve_k is "-5"'),
        ("arps_qi_mcf_per_day,arps_b", "900,1.1", "Arps needs"),
        ("arps_qi_mcf_per_day,arps_b,arps_di_secant_per_year", "900,1.1,70", 'arps_di_secant_per_year is "70"'),
    ],
)
def test_a_bad_row_is_that_wells_fault_alone(projects, columns, cells, cause):
    inputs = projects.inputs(PRODUCTION | {"wells.csv": f"well_id,{columns}\nB\nA,{cells}\n"})
    assert inputs.wells.fault.notna().tolist() == [True, False, False]
    assert inputs.wells.fault[0].startswith(f"wells.csv, row 3: {cause}")
    assert inputs.issues[["file", "row", "well_id"]].drop_duplicates().to_numpy().tolist() == [["wells.csv", 3, "A"]]
    assert '"A"' in (said := inputs.warnings["Your files"][0]) or "well A" in said


def test_every_column_is_read(projects):
    given = {"name": "N 1H", "group": "south", "pad": "N", "lateral_ft": 9000, "job": "force", "water_bbl": 5}
    given |= {"arps_qi_mcf_per_day": 900, "arps_b": 1.1, "arps_di_nominal_per_year": 2, "arps_terminal_per_year": 0.06}
    dates = {"first_month": "1971-01", "spud": "1970-02", "arps_month": "1972-01", "job_month": "2025-01"}
    well = wells(projects, pd.DataFrame([{"well_id": "A"} | given | dates]).to_csv(index=False)).loc["A"]
    assert well[list(given)].to_dict() == given
    assert well[list(dates)].tolist() == [12, 1, 24, 660]


def test_a_misspelt_column_is_refused_and_a_foreign_one_reported(projects):
    assert "Did you mean royalty?" in projects.refusal({"wells.csv": "well_id,royality\nA,0.1\n"})
    said = projects.said(projects.inputs(PRODUCTION | {"wells.csv": "well_id,operator,tax\nA,X,0.1\n"}))
    assert 'not known: "operator"' in said
    assert "the nearest known is production_tax" in said


def test_status_follows_what_was_known(projects):
    rows = [
        "A,prospect,,,",
        "DUC,prospect,,,",
        "NEW,,,9,1",
        "OLD,,2010-01,9,1",
        "SOON,producing,2025-01,9,1",
        "TYPO,,,,",
    ]
    inputs = projects.inputs(
        PRODUCTION | {"wells.csv": "well_id,status,first_month,curve_k,curve_a\n" + "\n".join(rows)}
    )
    found = inputs.wells.set_index("well_id")
    assert found.index[found.status == "prospect"].tolist() == ["DUC", "NEW"]
    assert found.index[found.status == "producing"].tolist() == ["A", "B", "OLD", "TYPO"]
    assert found.fault.dropna().index.tolist() == ["TYPO"]
    assert inputs.issues.well_id.tolist() == ["A", "NEW", "SOON", "TYPO"]


def test_a_first_month_after_the_first_gas_is_not_believed(projects):
    assert wells(projects, "well_id,first_month\nA,2024-02\nB,2024-01\n").first_month.dropna().to_dict() == {"B": 648}


def test_a_well_listed_twice_must_agree_with_itself(projects):
    found = wells(projects, "well_id,royalty\nA,0.1\nA,0.1\nB,0.1\nB,0.2\n")
    assert found.overrides.tolist() == [{"royalty": 0.1}, {}, {}]
    assert found.fault.dropna().index.tolist() == ["B"]


def test_refracs_of_unknown_wells_and_dates_are_reported(projects):
    content = "API,Refrac Date\nA,2020-03-15\nA,2020-03-20\nA,2025-01-01\nB,spring\nZ,2020-01-01\n"
    inputs = projects.inputs(PRODUCTION | {"refracs.csv": content})
    assert inputs.refracs[["well_id", "month"]].to_numpy().tolist() == [["A", 602]]
    assert sorted(inputs.issues.well_id) == ["A", "B", "Z"]
    assert inputs.wells.fault[1] == 'refracs.csv, row 5: its refrac is dated "spring", which is not a month'


@pytest.mark.parametrize("head", ["well_id,opex_usd_per_mcf (cents)", "well_id,curve_k\n,MMcf"])
def test_a_column_in_another_scale_is_refused(projects, head):
    assert "is not in the unit of" in projects.refusal({"wells.csv": f"{head}\nA,6.1\n"})
