import random

import pandas as pd
import pytest

from refrac_pipeline.base.months import month_of

HEADERS = {
    "production/a.csv": "well_id,month,gas,days,group,spud",
    "production/b.csv": "well_id,month,gas_mcf",
    "production/q.csv": "well_id,year,quarter,gas_mcf",
    "production/z.csv": "well_id,month,gas_mmcf",
    "prices/p.csv": "date,price",
    "forecasts/f.csv": "issued,scenario,probability,month,price",
    "refracs.csv": "well_id,month",
}
START = (2024, 8)
PAST = {
    "production/a.csv": [
        *(f"5001095820000,2024-0{month},{month}00.1,30,north,2019-01" for month in range(1, 8)),
        *(f"B,2024-01,{gas},31,{group}," for gas, group in ((0.1, "x"), (0.2, "y"), (0.3, "z"))),
        "B,2024-02,-4,0,,",
        "P,2024-07,0,0,,",
    ],
    "production/b.csv": ["B,2024-02,7", "Q,2024-07,3"],
    "production/q.csv": ["Q,2024,2,910"],
    "prices/p.csv": ["2024-06-03,0.1", "2024-06-04,0.2", "2024-06-05,0.3", "2024-06-06,.", "2024-07-01,3"],
    "forecasts/f.csv": ["2024-05-01,a,0.5,2024-08,3", "2024-05-01,b,0.49,2024-08,4"],
    "refracs.csv": ["B,2020-01", "nobody,2020-01", "NEW,2021-01"],
}
FUTURE = {
    "production/a.csv": [
        "05-001-09582-00-00,2024-08,0,31,south,2018-01",
        "b,2024-09,-1,99,w,2017-01",
        "NEW,2024-08,5,0,,soon",
        "P,2024-08,9,31,,",
        "P,2024-08,9,31,,",
        ",2024-10,3,,,",
    ],
    "production/b.csv": ["B,2024-09,7"],
    "production/q.csv": ["Q,2024,3,920", "Q2,2024,3,920"],
    "production/z.csv": ["Z,2025-01,4", "Total,,4"],
    "prices/p.csv": ["2024-08-01,-3", "2024-11-01,NA", "2024-12-02,9999"],
    "forecasts/f.csv": ["2024-08-01,c,0.2,2024-08,9"],
    "refracs.csv": ["B,2024-08", "B,2024-08", "stranger,2025-01"],
}


def inputs_of(projects, parts, seed):
    files = {"wells.csv": "well_id,status\nP,prospect\n"}
    for name, header in HEADERS.items():
        rows = [row for part in parts for row in part.get(name, [])]
        random.Random(seed).shuffle(rows)
        files[name] = "\n".join([header, *rows, ""])
    return projects.inputs(files, start=START)


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("parts", [[PAST], [PAST, FUTURE]], ids=["reordered", "with later rows"])
def test_neither_later_rows_nor_the_order_of_rows_changes_anything(projects, parts, seed):
    plain, changed = inputs_of(projects, [PAST], 0), inputs_of(projects, parts, seed)
    assert plain.wells.well_id.tolist() == ["5001095820000", "B", "P", "Q"]
    assert len(plain.issues) > 8
    for name in ("production", "wells", "refracs", "prices", "forecasts", "issues"):
        pd.testing.assert_frame_equal(getattr(changed, name), getattr(plain, name), check_exact=True)


def test_a_start_before_all_data_knows_nothing(projects):
    files = {name: "\n".join([HEADERS[name], *rows]) for name, rows in PAST.items()}
    inputs = projects.inputs(files, start=(2001, 1))
    assert [len(frame) for frame in (inputs.production, inputs.wells, inputs.prices, inputs.issues)] == [0] * 4
    assert projects.sources(files).newest_production == month_of(2024, 7)


def test_a_project_with_no_wells_is_refused(projects):
    assert "there are no wells" in projects.refusal({"production/a.csv": "well_id,month,gas\n"})


@pytest.mark.shared
@pytest.mark.parametrize(
    ("file", "wells", "gas_mcf"),
    [("pa-dep/southwest.csv", 483, 291_227_878.93), ("ohio-odnr/production-2020.xls", 2723, 2_326_528_017)],
)
def test_state_exports_read_as_they_stand(projects, shared, file, wells, gas_mcf):
    inputs = projects.inputs({f"production/{file}": (shared / "data" / file).read_bytes()})
    assert len(inputs.wells) == wells
    assert inputs.production.gas_mcf.sum() == pytest.approx(gas_mcf, abs=0.01)


@pytest.mark.shared
@pytest.mark.parametrize(
    "file", ["henry-hub-monthly.csv", "eia-download-monthly.csv", "RNGWHHDm.xls", "fred-daily.csv"]
)
def test_every_henry_hub_history_agrees(projects, shared, file):
    prices = projects.inputs({f"prices/{file}": (shared / "data/prices" / file).read_bytes()}).prices
    assert projects.by_month(prices, "price_usd_per_mmbtu")["2020-06"] == pytest.approx(1.63, abs=0.005)


@pytest.mark.shared
def test_the_outlooks_are_read(projects, shared):
    short, annual = ((shared / "data/prices" / name).read_bytes() for name in ("steo-2015-01.xlsx", "aeo-cases.csv"))
    chosen = {"steo*": {"sheet": "2tab", "row": "NGHHUUS"}}
    deck = projects.inputs({"forecasts/steo.xlsx": short}, start=(2015, 1), files=chosen).forecasts
    assert (len(deck), deck.price_usd_per_mmbtu[0]) == (24, pytest.approx(3.22, abs=0.005))
    deck = projects.inputs({"forecasts/aeo.csv": annual}, start=(2016, 1)).forecasts
    assert deck.scenario.nunique() == 4


@pytest.mark.shared
def test_the_known_cases_read_with_no_issue(projects, shared):
    cases = [folder for folder in (shared / "cases").iterdir() if folder.is_dir()]
    for case in cases:
        inputs = projects.inputs({path.relative_to(case).as_posix(): path.read_bytes() for path in case.rglob("*.csv")})
        assert len(inputs.issues) == (case.name == "no-gap"), "only its refracs of $800 look too cheap"
        assert len(inputs.wells) == (1 if case.name == "paper" else 16)
    assert len(cases) == 6
