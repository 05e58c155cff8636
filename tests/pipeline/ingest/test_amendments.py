import pytest


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("header", "old", "new"),
    [
        ("Amendment No", "0", "1"),
        ("Revision", "Rev 9", "Rev 10"),
        ("Amended?", "", "Y"),
        ("Report Type", "Original", "Corrected"),
        ("Record Status", "Superseded", "Current"),
        ("Status", "Original", "Amended"),
        ("Date Received", "12/13/2024", "1/2/2025"),
        ("Revised,Accepted Date", "True,2024-05-01", "True,2024-06-01"),
    ],
)
def test_the_latest_report_replaces_those_of_its_reservoir_alone(projects, header, old, new, step):
    rows = [f"A,2024-01,Upper,{old},900,20\n", f"A,2024-01,Upper,{new},700,25\n", f"A,2024-01,Lower,{old},50,25\n"]
    inputs = projects.inputs({"production/a.csv": f"Well,Month,Pool,{header},Gas,Days\n" + "".join(rows[::step])})
    assert inputs.production[["gas_mcf", "days_on"]].to_numpy().tolist() == [[750, 25]]
    assert "latest amendment" in projects.said(inputs)
    assert not projects.warned(inputs)


@pytest.mark.parametrize(
    "content",
    [
        "API,Month,Operator,Filed,Gas\n1,2024-01,X,2024-03-01,700\n1,2024-01,Y,2024-04-01,50\n",
        "API,Month,Rev,Gas\n1,2024-01,0,900\n1,2024-01,1,-900\n1,2024-01,1,750\n",
        "API,Month,Bench,Rev,Gas\n1,2024-01,U,0,900\n1,2024-01,L,0,50\n1,2024-01,U,1,700\n",
        "API,Month,Product,Rev,Volume\n1,2024-01,Gas,0,750\n1,2024-01,Oil,0,9\n1,2024-01,Oil,1,8\n",
        "API,Month,Report Date,Gas\n1,2024-01,2024-01-01,700\n1,2024-01,2024-01-02,50\n",
    ],
    ids=["two operators", "reversal", "unknown column of reservoirs", "another product amended", "days"],
)
def test_what_is_not_replaced_still_counts(projects, content):
    assert projects.gas(content) == {("1", "2024-01"): 750}


def test_rows_that_nothing_tells_apart_are_a_warning_which_a_setting_settles(projects):
    content = "Well,Month,Pass,Gas\nA,2024-01,1,900\nA,2024-01,2,700\n"
    assert "wells or corrections" in projects.warned(projects.inputs({"production/a.csv": content}))
    assert projects.gas(content, columns={"amendment": "Pass"}) == {("A", "2024-01"): 700}


def test_a_file_that_contradicts_another_for_months_is_a_warning(projects):
    def file(gas):
        return "Well,Month,Gas\n" + "".join(f"A,2024-0{month},{gas}\n" for month in range(1, 8))

    assert not projects.warned(projects.inputs({"production/a.csv": file(9000), "production/b.csv": file(9100)}))
    inputs = projects.inputs({"production/a.csv": file(9000), "production/b.csv": file(4000)})
    assert "two wells of one name" in projects.warned(inputs)


def test_a_later_file_with_only_one_of_two_reservoirs_is_a_warning(projects):
    head = "API,Month,Pool,Gas\n"
    files = {
        "production/a.csv": f"{head}1,2024-01,U,900\n1,2024-01,L,500\n",
        "production/b.csv": f"{head}1,2024-01,U,950\n",
    }
    assert "fewer reservoirs" in projects.warned(projects.inputs(files))
