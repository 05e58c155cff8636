import pytest

PRODUCTION = {"production/a.csv": "well_id,month,gas_mcf,name\nA,2024-01,5,Alder 1H\nB,2024-01,5,Birch 1H\n"}
FILE = "well_forecasts/f.csv"
DAYS = "".join(f"A,2025-{month:02}-{day:02},{rate}\n" for month, rate in ((1, 100), (2, 50)) for day in range(1, 29))


def gas(projects, content, files=(), **settings):
    inputs = projects.inputs(PRODUCTION | {FILE: content} | dict(files), **settings)
    return projects.by_month(inputs.well_forecasts, "gas_mcf")


@pytest.mark.parametrize(
    "content",
    [
        "well_id,month,gas_mcf\nA,2025-01,3100\nA,2025-02,1400\n",
        "Well,Date,Gross Gas (MMcf),Net Gas\nAlder 1H,1/31/2025,3.1,2\nAlder 1H,2/28/2025,1.4,1\n,Total,4.5,3\n",
        "PROPNUM,OUTDATE,Forecast Gas (Mcf/d)\nA,2025-01-31,100\nA,2025-02-28,50\n",
        "well,month,Gas Rate (Mcf/month)\nA,2025-01,3100\nA,2025-02,1400\n",
        "well,Jan-25,Feb-25\nA,3100,1400\n",
        "well,month,phase,volume\nA,2025-01,gas,3100\nA,2025-01,oil,7\nA,2025-02,gas,1400\n",
        "well,date,Gas (Mcf/d)\n" + DAYS,
    ],
)
def test_volumes_and_rates_become_monthly_volumes(projects, content):
    assert gas(projects, content) == {("A", "2025-01"): 3100, ("A", "2025-02"): 1400}


def test_oil_and_water_are_read_and_make_a_prospect_an_oil_well(projects):
    files = {"wells.csv": "well_id,status\nP,prospect\n", "prices/oil/p.csv": "month,price\n2024-01,70\n"}
    inputs = projects.inputs(files | {FILE: "well,month,Oil (bbl/d),Gas (Mcf/d),Water (bbl/d)\nP,2025-04,10,20,30\n"})
    assert inputs.well_forecasts[["oil_bbl", "gas_mcf", "water_bbl"]].to_numpy().tolist() == [[300, 600, 900]]
    assert inputs.wells["product"].tolist() == ["oil"]


def test_a_year_is_spread_unless_it_is_a_total_of_months(projects):
    found = gas(projects, "well,date,gas_mcf\nA,2025-12,90\nA,2025,999\nA,2026,730\n")
    assert (len(found), found["A", "2025-12"], found["A", "2026-02"]) == (13, 90, 56)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("well,month,Gas Rate\nA,2025-01,3\n", "per day or per month"),
        ("well,month,Net Gas (Mcf)\nA,2025-01,3\n", "net volumes"),
        ("well,case,month,gas\nA,P10,2025-01,3\nA,P90,2025-01,1\n", "row 3: its well has two different forecasts"),
        ("well,month,gas\nA,2025-01,3\nA,2025-02,#N/A\n", 'row 3: the gas "#N/A" is not a volume'),
        ("well,month,gas\nA,2025-12-31,3\nA,2026-12-31,2\nA,2027-12-31,1\n", "what time a volume covers"),
        ("well,month,gas\nA,1,3\n", '"1" is not a date'),
    ],
)
def test_an_unclear_forecast_is_refused(projects, content, cause):
    assert cause in projects.refusal(PRODUCTION | {FILE: content})


@pytest.mark.parametrize(
    ("row", "found"),
    [
        ("Z,2025-01,3,", "neither the production nor"),
        ("A,2024-12,3,", "ends before 2025-01"),
        ("A,2025-01,,3", "none of"),
    ],
)
def test_a_forecast_that_cannot_serve_is_left_out_with_a_warning(projects, row, found):
    inputs = projects.inputs(PRODUCTION | {FILE: f"well,month,gas_mcf,oil_bbl\nB,2025-01,1,\n{row}\n"})
    (warning,) = inputs.warnings["Your files"]
    assert inputs.well_forecasts.well_id.tolist() == ["B"]
    assert warning.startswith(f"{FILE}, well {row[0]}: ")
    assert found in warning


def test_a_plan_takes_each_wells_latest_forecast_from_before_it(projects):
    rows = ["A,2024-01,2025-02,1", "A,2024-07,2025-01,2", "A,2025-01,2025-01,3", "B,2024-01,2025-01,4"]
    found = gas(projects, "well,issued,month,gas_mcf\n" + "\n".join(rows))
    assert found == {("A", "2025-01"): 2, ("B", "2025-01"): 4}


def test_the_file_later_by_name_wins_a_month(projects):
    later = {"well_forecasts/g.csv": "well,month,gas_mcf\nA,2025-02,7\n"}
    found = gas(projects, "well,month,gas_mcf\nA,2025-01,1\nA,2025-02,2\n", later)
    assert found == {("A", "2025-01"): 1, ("A", "2025-02"): 7}
