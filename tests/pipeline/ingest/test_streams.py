import pytest

from tests.pipeline.ingest.test_files import workbook

READ = [[9000, 30, 20], [8000, 25, 29]]


def amounts(projects, content, **settings):
    production = projects.inputs({"production/a.csv": content}, **settings).production
    return production[["gas_mcf", "oil_bbl", "days_on"]].fillna(-1).round(6).to_numpy().tolist()


@pytest.mark.parametrize(
    "content",
    [
        "API,YEAR,JAN_OIL,JAN_GAS,JAN_DAYS,FEB_OIL,FEB_GAS,FEB_DAYS,TOTAL_OIL\nA,2024,30,9000,20,25,8000,29,55\n",
        "API,Year,GasJan,GasFeb,OilJan,OilFeb,HoursJan,HoursFeb\nA,2024,9000,8000,30,25,480,696\n",
        "API,Year,Gas1,Gas2,Oil1,Oil2,Days1,Days2\nA,2024,9000,8000,30,25,20,29\n",
        "API,2024-01 Gas,2024-01 Oil,2024-01 Days,2024-02 Gas,2024-02 Oil,2024-02 Days\nA,9000,30,20,8000,25,29\n",
        "Report for 2024\nAPI,Jan,Jan Oil,Jan Days,Feb,Feb Oil,Feb Days\nA,9000,30,20,8000,25,29\n",
        "API,Jan 2024,,,Feb 2024,,\n,Gas,Oil,Days,Gas,Oil,Days\nA,9000,30,20,8000,25,29\n",
        ",Gas,,Oil,,Days,\nAPI,2024-01,2024-02,2024-01,2024-02,2024-01,2024-02\nA,9000,8000,30,25,20,29\n",
        "API,Item,2024-01,2024-02\nA,Gas,9000,8000\nA,Oil,30,25\nA,Hours,480,696\n",
    ],
)
def test_each_stream_and_the_uptime_may_have_a_column_a_month(projects, content):
    assert amounts(projects, content) == READ


def test_a_sheet_of_bare_months_holds_what_its_name_says(projects):
    head = ["Well", "2024-01", "2024-02"]
    book = workbook(Gas=[head, ["A", 9000, 8000]], Oil=[head, ["A", 30, 25]], Water=[head, ["A", 1, 2]])
    assert amounts(projects, book.save) == [[9000, 30, -1], [8000, 25, -1]]


@pytest.mark.parametrize(
    ("header", "columns"),
    [("Product,Volume", {}), ("Kind,Qty", {"gas_mcf": "Qty"}), ("Product,gas_mcf", {}), ("Fluid Code,Amount", {})],
)
def test_only_rows_of_gas_are_gas(projects, header, columns):
    rows = "A,2024-01,OIL,30,20\nA,2024-01,GAS,9000,20\nA,2024-01,WATER,7,20\nA,2024-01,NGL,4,20\n"
    assert amounts(projects, f"Well,Month,{header},Days\n{rows}", columns=columns) == READ[:1]


def test_a_column_of_well_types_is_no_column_of_products(projects):
    content = "Well,Month,Type,Volume (Mcf)\nA,2024-01,OIL,900\nB,2024-01,GAS,800\n"
    assert projects.gas(content) == {("A", "2024-01"): 900, ("B", "2024-01"): 800}


def test_gas_sold_or_flared_is_not_added_to_gas_produced(projects):
    content = "Well,Month,Volume Type,Gas\nA,2024-01,Produced,900\nA,2024-01,Sold,800\nA,2024-01,Flared,100\n"
    assert projects.gas(content) == {("A", "2024-01"): 900}


@pytest.mark.parametrize(
    ("header", "cell"), [("Hours On", "372"), ("Uptime %", "50"), ("Uptime %", "0.5"), ("Downtime (hrs)", "372")]
)
def test_uptime_in_any_unit_becomes_days(projects, header, cell):
    assert amounts(projects, f"Well,Month,Gas,{header}\nA,2024-01,900,{cell}\n") == [[900, -1, 15.5]]


@pytest.mark.parametrize(("header", "mcf"), [("Gas [mill Sm3]", 35314.6667), ("GasNetBillSm3", 35314666.7)])
def test_millions_and_billions_of_cubic_metres(projects, header, mcf):
    content = f"Well,Month,{header}\nA,2024-01,1\n"
    assert projects.gas(content, columns={"gas_mcf": header}) == {("A", "2024-01"): mcf}
    own = {"a.csv": {"gas_unit": "mmcf"}}
    assert projects.gas(content, columns={"gas_mcf": header}, files=own) == {("A", "2024-01"): 1000}


def test_the_likely_column_is_offered_and_oil_is_not_read_without_it(projects):
    content = "CODE,DIST_NO,API,Month,Oil,GAS_LIFT,WH_GAS_MTR\nG,9,A,2024-01,5,70,9000\n"
    assert 'gas_mcf = "WH_GAS_MTR"' in projects.refusal({"production/a.csv": content})
    content = "Operator,Flow,Cycle,Hole\nX,90.5,2024-01,A\n"
    assert 'month = "Cycle"\ngas_mcf = "Flow"\nwell_id = "Hole"' in projects.refusal({"production/a.csv": content})


def test_a_column_that_may_be_oil_is_a_warning(projects):
    inputs = projects.inputs({"production/a.csv": "API,Month,Gas,SEP_OIL_MTR\nA,2024-01,9000,50\n"})
    assert 'add oil_bbl = "SEP_OIL_MTR"' in projects.warned(inputs)


def test_a_few_short_rows_are_left_out_and_many_are_read(projects):
    head, rows = "File No,Date,Days,Gas,Flared\n", [f"1,{month}-2024,28,900,5\n" for month in range(1, 13)]
    inputs = projects.inputs({"production/a.csv": head + "2,1-2024,900,5\n" + "".join(rows)})
    assert (inputs.production.gas_mcf.sum(), "fewer cells" in projects.said(inputs)) == (10_800, True)
    assert sum(projects.gas(head + "".join(rows).replace(",5\n", "\n", 6)).values()) == 10_800


@pytest.mark.shared
def test_north_dakota_is_read_whole(projects, shared):
    inputs = projects.inputs({"production/a.csv": (shared / "data/nd-dmr/production.csv").read_bytes()})
    assert inputs.production[["oil_bbl", "gas_mcf"]].sum().tolist() == [25_002_352, 17_972_060]
    assert projects.said(inputs).count("fewer cells") == 9
