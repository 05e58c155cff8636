import tomllib

import pytest

HEAD = "well_id,month,gas_mcf\n"


@pytest.mark.parametrize(
    "header",
    [
        "WELL_PERMIT_NUM,PRODUCTION_PERIOD_START_DATE,GAS_QUANTITY,GAS_PRODUCTION_DAYS",
        "PERMIT_NUM,Month,Gas (mcf),GAS_OPERATING_DAYS",
        "API/UWI,Monthly Production Date,Monthly Gas,Days",
        "API_WELLNO,ReportDate,MCF Prod,DaysProd",
        "idpozo,fecha,GasVolume,tef",
    ],
)
def test_usual_headers_are_recognised_among_others(projects, header):
    content = f"{header},Oil,OIL_PRODUCTION_DAYS,Flared Gas,County,GROUP_NO\nA,2024-03,500,30,1,2,3,Greene,7\n"
    inputs = projects.inputs({"production/a.csv": content})
    assert inputs.production.iloc[:, :5].to_numpy().tolist() == [["A", 650, 500, 30, 1]]
    assert inputs.wells.group.isna().all()


def test_the_mapping_that_an_error_offers_can_be_pasted(projects):
    content = "Bore,When,Flow\nA,2024-03,500\n"
    message = projects.refusal({"production/a.csv": content})
    assert '"Bore", "When", "Flow"' in message
    columns = tomllib.loads(message[message.index("[columns]") :])["columns"]
    assert projects.gas(content, columns=columns) == {("A", "2024-03"): 500}


@pytest.mark.parametrize("cells", ["2024,3", "2024,March", "24,03", "2024.0,3.0"])
def test_year_and_month_in_two_columns(projects, cells):
    assert projects.gas(f"well,Year,Month,Gas\nA,{cells},500\n") == {("A", "2024-03"): 500}


@pytest.mark.parametrize(
    ("header", "settings", "mcf"),
    [
        ("Gas (MMcf)", {}, 10_000),
        ("gas_scf", {}, 0.01),
        ("Gas (thousand m³)", {}, 353.146667),
        ("Gas (10³m³)", {}, 353.146667),
        ("Gas e3m3", {}, 353.146667),
        ("Gas (million cubic feet)", {}, 10_000),
        ("Gas (Mcf/d)", {}, 290),
        ("Gas MMcfd", {}, 290_000),
        ("Avg Daily Gas", {}, 290),
        ("Gas", {"gas_unit": "mmcf", "gas_per": "calendar_day"}, 290_000),
        ("prod_gas", {"files": {"a.*": {"gas_unit": "thousand_m3"}}}, 353.146667),
        ("Gas (Mcf)", {"gas_unit": "mmcf"}, 10),
    ],
)
def test_units_and_rates_are_converted(projects, header, settings, mcf):
    assert projects.gas(f"well,month,{header}\nA,2024-02,10\n", **settings) == {("A", "2024-02"): mcf}


def test_a_rate_is_per_producing_day_where_days_are_given(projects):
    content = "well,month,Gas rate (Mcf/d),days\nA,2024-02,10,20\nA,2024-03,10,\n"
    assert projects.gas(content) == {("A", "2024-02"): 200, ("A", "2024-03"): None}


@pytest.mark.parametrize("header", ["Gas (Mm3)", "prod_gas", "Gas (MMBtu)"])
def test_a_unit_that_is_unclear_is_refused(projects, header):
    assert f'"{header}"' in projects.refusal({"production/a.csv": f"well,month,{header}\nA,2024-02,10\n"})


def test_only_the_gas_of_a_file_of_several_products_is_read(projects):
    content = "well,month,product,volume (mcf)\nA,2024-02,Oil,7\nA,2024-02,Gas,10\n"
    assert projects.gas(content) == {("A", "2024-02"): 10}


def test_daily_rows_are_summed_even_across_two_files(projects):
    days = [f"A,2024-03-{day:02},{0 if day == 5 else 10}\n" for day in range(1, 32)]
    files = {"production/a.csv": HEAD + "".join(days[:20]), "production/b.csv": HEAD + "".join(days[15:])}
    assert projects.inputs(files).production.iloc[:, :4].to_numpy().tolist() == [["A", 650, 300, 30]]


def test_a_quarter_is_spread_by_calendar_days_and_its_owners_add_up(projects):
    content = "API,Year,Quarter,Owner,Gas,Days\nA,2024,1,X,310,31\nA,2024,1,Y,600,60\n"
    inputs = projects.inputs({"production/a.csv": content})
    assert inputs.production[["gas_mcf", "days_on"]].to_numpy().tolist() == [[310, 31], [290, 29], [310, 31]]
    assert "cover a quarter" in projects.said(inputs)


def test_dates_a_quarter_apart_need_a_word(projects):
    content = HEAD + "".join(f"A,2024-{month:02}-28,920\n" for month in (3, 6, 9, 12))
    assert 'period = "quarter"' in projects.refusal({"production/a.csv": content})
    assert projects.gas(content, period="quarter")[("A", "2024-10")] == 310


@pytest.mark.parametrize(
    "content",
    [
        "Year,API,Jan_Gas,Feb_Gas,Mar_Gas,Total_Gas,Jan_Oil,Feb_Oil\n2024,A,5,4,,9,1,1\n",
        "Well,2024-01,2024-02,Total\nA,5,4,9\nTotal,5,4,9\n",
        ",2024,\nWell,Jan,Feb\nA,5,4\n",
        "Well,Item,2024-01,2024-02\nA,Gas,5,4\nA,Oil,1,1\n",
        "Well,Gas Jan 2024 (Mcf),Gas Feb 2024 (Mcf)\nA,5,4\n",
    ],
)
def test_one_column_a_month(projects, content):
    assert projects.gas(content) == {("A", "2024-01"): 5, ("A", "2024-02"): 4}


def test_spellings_of_an_api_number_are_one_well(projects):
    spellings = ["05001095820000", "05-001-09582-00-00", "5001095820000", "05-001-09582"]
    files = {f"production/{at}.csv": f"{HEAD}{text},2024-0{at + 1},5\n" for at, text in enumerate(spellings)}
    inputs = projects.inputs(files | {"refracs.csv": "well_id,month\n5001095820000.0,2020-01\n"})
    assert inputs.production.well_id.tolist() == ["05001095820000"] * 4
    assert inputs.refracs.well_id.tolist() == ["05001095820000"]


def test_other_ids_stay_text_and_apart(projects):
    ids = ["007", "05001095820000", "05001095820100", "1-23", "12-3", "12E3", "7"]
    inputs = projects.inputs({"production/a.csv": HEAD + "".join(f"{well},2024-01,5\n" for well in ids)})
    assert inputs.wells.well_id.tolist() == ids


@pytest.mark.parametrize("well", ["4.25012E+13", "42501200000000"])
def test_an_id_that_lost_its_digits_is_refused(projects, well):
    message = projects.refusal({"production/a.csv": f"{HEAD}A,2024-01,1\n{well},2024-01,5\n{well},2024-01,6\n"})
    assert message.startswith(f'production/a.csv, row 3: well id "{well}"')


def test_the_later_file_restates_and_a_copy_counts_once(projects):
    files = {
        "production/b.csv": HEAD + "A,2024-01,5\nA,2024-02,7\n",
        "production/a.csv": HEAD + "A,2024-01,5\nA,2024-02,6",
    }
    inputs = projects.inputs(files)
    assert inputs.production.gas_mcf.tolist() == [5, 7]
    assert "production/b.csv | <NA> | A | Restates production/a.csv, in 2024-02." in projects.said(inputs)


def test_reservoirs_are_summed_and_a_copied_row_is_not(projects):
    content = "well,month,gas,days,zone\nA,2024-01,5,31,U\nA,2024-01,5,31,L\nB,2024-01,5,31,U\nB,2024-01,5,31,U\n"
    production = projects.inputs({"production/a.csv": content}).production
    assert production[["gas_mcf", "days_on"]].to_numpy().tolist() == [[10, 31], [5, 31]]


def test_odd_rows_are_flagged_and_no_volume_is_invented(projects):
    cells = {"A": "0,31", "B": "9,0", "C": "(4),31", "D": "9,45", "E": "1e308,31", "F": ",", "G": "9,31"}
    content = "well_id,month,gas_mcf,days\n" + "".join(f"{well},2024-01,{row}\n" for well, row in cells.items())
    inputs = projects.inputs({"production/a.csv": content + "H,2024-13,9,31\n"})
    assert list(projects.by_month(inputs.production, "gas_mcf").values()) == [0, 9, None, 9, None, None, 9]
    assert list(projects.by_month(inputs.production, "days_on").values()) == [31, None, None, None, 31, None, 31]
    assert inputs.issues.well_id.dropna().tolist() == list("ABCDE")
    assert inputs.issues.row.dropna().tolist() == [9]


def test_a_file_of_unreadable_dates_is_refused(projects):
    assert 'row 2: "soon" is not a date' in projects.refusal({"production/a.csv": HEAD + "A,soon,5\n"})


def test_repetitive_issues_are_grouped(projects):
    rows = "".join(f"W{well:03},2024-{month:02},-1\n" for well in range(100) for month in range(1, 13))
    issues = projects.inputs({"production/a.csv": HEAD + rows}).issues
    assert len(issues) == 26
    assert issues.found[0] == "75 more wells: Negative gas, as from a correction, in 12 months from 2024-01 to 2024-12."


def test_rows_describe_their_well(projects):
    content = (
        "API,Date,Gas,Well Name,Pad Name,Lateral Length (m),Spud Date,County\nA,1/31/24,5,N 1H,N,3048,2/3/98,Lee\n"
    )
    well = projects.inputs({"production/a.csv": content}, columns={"group": "county"}).wells.iloc[0]
    assert (well["name"], well["pad"], well.group, well.spud) == ("N 1H", "N", "Lee", 337)
    assert well.lateral_ft == pytest.approx(10_000)


def test_a_unit_in_a_title_or_a_note_counts_unless_there_are_two(projects):
    table = "well,month,gas\nA,2024-02,10\n"
    assert projects.gas(f"Daily report\n{table}Volumes in MMcf\n") == {("A", "2024-02"): 10_000}
    assert projects.gas(f"All gas in Mcf/d\n{table}") == {("A", "2024-02"): 290}
    assert "more than one way" in projects.refusal({"production/a.csv": f"Gas in Mcf; totals in MMcf\n{table}"})


@pytest.mark.parametrize("step", [1, -1])
def test_a_months_own_row_wins_over_its_quarter(projects, step):
    rows = ["A,2024Q1,910\n", "A,2024-03,7\n"][::step]
    assert list(projects.gas(HEAD + "".join(rows)).values()) == [310, 290, 7]
