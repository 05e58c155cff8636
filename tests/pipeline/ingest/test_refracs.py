import pytest

from refrac_pipeline.base.months import month_text

FIRST_ROWS = {"OLD": "2016-05", "EARLY": "2016-05", "NEW": "2017-09"}
PRODUCTION = {
    "production/a.csv": "well_id,month,gas_mcf\n" + "".join(f"{well},{at},5000\n" for well, at in FIRST_ROWS.items()),
    "wells.csv": "well_id,first_month\nOLD,2009-03\n",
}


def jobs(inputs):
    return [(job.well_id, month_text(job.month)) for job in inputs.refracs.itertuples()]


def test_a_list_of_every_job_gives_only_the_refracs(projects):
    rows = ["EARLY,3/14/2016", "EARLY,3/14/2016", "NEW,11/17/2016", "NEW,6/24/2019", "OLD,10/21/2014", "OLD,1/20/2009"]
    inputs = projects.inputs(PRODUCTION | {"refracs.csv": "APINumber,JobStartDate\n" + "\n".join(rows)})
    assert jobs(inputs) == [("NEW", "2019-06"), ("OLD", "2014-10")]
    assert "original completion" in projects.said(inputs)


def test_a_job_years_before_the_first_row_is_a_refrac_only_in_a_list_of_refracs(projects):
    assert jobs(projects.inputs(PRODUCTION | {"refracs.csv": "well,month\nEARLY,2012-01\n"})) == [("EARLY", "2012-01")]
    inputs = projects.inputs(PRODUCTION | {"refracs.csv": "well,JobStartDate\nEARLY,2012-01-05\n"})
    assert jobs(inputs) == []
    assert "give the well's first_month" in inputs.warnings["Your files"][0]


def test_a_jobs_type_can_say_that_it_is_no_refrac(projects):
    content = "well,date,Job Type\nOLD,2019-01,Workover\nOLD,2020-01,Refrac\n"
    assert jobs(projects.inputs(PRODUCTION | {"refracs.csv": content})) == [("OLD", "2020-01")]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [("cost_usd", "1800000"), ("Refrac Cost ($MM)", "1.8"), ("AFE ($K),Actual Cost ($K)", "1500,1800")],
)
def test_a_jobs_cost_is_read_in_dollars(projects, headers, cells):
    inputs = projects.inputs(PRODUCTION | {"refracs.csv": f"well,month,{headers}\nOLD,2020-01,{cells}\n"})
    assert inputs.refracs.cost_usd.tolist() == [pytest.approx(1.8e6)]


def test_a_cost_that_is_no_amount_is_a_warning(projects):
    inputs = projects.inputs(PRODUCTION | {"refracs.csv": "well,month,cost_usd\nOLD,2020-01,#REF!\n"})
    assert inputs.refracs.cost_usd.isna().all()
    assert '"#REF!"' in inputs.warnings["Your files"][0]
