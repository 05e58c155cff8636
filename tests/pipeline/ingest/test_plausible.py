import pytest


def warnings(projects, header, cells, start=(2025, 1)):
    rows = "".join(f"A,2024-0{month},{row}\n" for month, row in enumerate(cells, start=1))
    files = {"production/a.csv": f"Well,Month,{header}\n{rows}", "prices/oil/a.csv": "month,price\n2024-01,70\n"}
    inputs = projects.inputs(files, start=start)
    return "\n".join(line for line in projects.warned(inputs).splitlines() if line.startswith("production/"))


@pytest.mark.parametrize(
    ("header", "row", "said"),
    [
        ("Gas (Mcf)", "90000000", 'gas_unit = "scf"'),
        ("Gas", "2500000", 'gas_unit = "m3"'),
        ("Gas", "90", "MMcf"),
        ("Gas (MMcf)", "90000", 'gas_unit = "mcf"'),
        ("Gas (Sm3)", "2.5", 'gas_unit = "million_m3"'),
        ("Gas,Oil", "12,9000", "MMcf"),
        ("Oil", "9", 'oil_unit = "thousand_bbl"'),
        ("Oil (Mbbl)", "9000", 'oil_unit = "bbl"'),
        ("Gas,Days", "9000,660", 'uptime_unit = "hours"'),
        ("Gas,Uptime", "9000,95", 'uptime_unit = "percent"'),
        ("Gas,Days", "9000,0.95", 'uptime_unit = "fraction"'),
        ("Gas,Hours", "9000,28", 'uptime_unit = "days"'),
    ],
)
def test_numbers_that_are_impossible_for_their_unit_name_the_likely_one(projects, header, row, said):
    assert said in warnings(projects, header, [row] * 4)


@pytest.mark.parametrize(
    ("header", "row"), [("Gas,Oil,Days", "1200000,2,28"), ("Gas,Oil,Hours", "100,300,600"), ("Gas,Days", "900,3")]
)
def test_large_wells_and_small_ones_are_no_warning(projects, header, row):
    assert warnings(projects, header, [row] * 4) == ""


def test_one_impossible_month_is_a_warning_only_once_it_is_past(projects):
    cells = ["9000,28"] * 5 + ["9000000,28", "9000,45"]
    assert warnings(projects, "Gas,Days", cells, start=(2024, 6)) == ""
    said = warnings(projects, "Gas,Days", cells)
    assert "more than a well makes, in 2024-06" in said
    assert "cannot hold, in 2024-07" in said
