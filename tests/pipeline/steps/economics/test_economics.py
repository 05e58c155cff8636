import pandas as pd
import pytest

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of
from refrac_pipeline.steps.economics.step import STEPS
from tests.pipeline.projects import YEAR, decisions_of, fitted_project, plan_of, production, write
from tests.pipeline.steps.economics.by_hand import TERMS, totals, worked_project


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    return plan_of(worked_project(tmp_path_factory.mktemp("worked"), "[field]\nmobilisation_usd = 50_000\n"))


def window_month(month):
    return int(month) - month_of(YEAR) + 1


@pytest.mark.parametrize("well", TERMS)
def test_a_well_worked_by_hand_agrees_to_the_dollar(worked, well):
    decision = decisions_of(worked).loc[well]
    cash = worked.work.table("cash_flow").groupby(["well_id", "case"]).sum().loc[well]
    base, refractured = totals(well), totals(well, window_month(decision.best_month))
    added = {name: refractured[name] - base[name] for name in base}
    assert cash.loc["base", list(base)].to_dict() == pytest.approx(dict(base), abs=1)
    assert cash.loc["job", list(base)].to_dict() == pytest.approx(added, abs=1)
    assert decision.decision == "refrac"
    assert decision.base_npv_usd == pytest.approx(base["discounted_usd"], abs=1)
    assert decision.npv_mean_usd == pytest.approx(added["discounted_usd"], abs=1)
    assert decision.enpv_usd == pytest.approx(refractured["discounted_usd"], abs=1)


@pytest.mark.parametrize("well", TERMS)
def test_reserves_are_the_curve_before_and_after_the_plan_begins(worked, well):
    reserves = worked.work.table("reserves").set_index("well_id").loc[well]
    age, k, a, _, interest, shrink, _, (gas, oil, _) = TERMS[well]
    made, left = sum(k * month**-a for month in range(1, age + 1)), totals(well, rate=0.10)
    assert (reserves.estimated_months, reserves.recorded_gas_mcf) == (age, 0)
    assert reserves.cumulative_oil_bbl == pytest.approx(made * oil)
    assert reserves.ultimate_gas_mcf == pytest.approx(made * gas + left["gas_mcf"])
    assert reserves.net_ultimate_gas_mcf == pytest.approx(reserves.ultimate_gas_mcf * (1 - shrink) * interest)
    assert reserves.remaining_ngl_bbl == pytest.approx(left["ngl_bbl"])
    assert reserves.pv10_usd == pytest.approx(left["discounted_usd"], abs=1)


def test_the_budget_adds_up_to_its_wells_and_their_mobilisation(worked):
    budget, cash, plan = (worked.work.table(name) for name in ("budget", "cash_flow", "field_plan"))
    assert plan.month.tolist() == decisions_of(worked).best_month[plan.well_id].tolist()
    first_year = budget[budget.month < month_of(YEAR + 1)].groupby("category").sum()
    wells = cash[cash.year == YEAR].groupby("case").sum().drop(columns=["well_id", "year"])
    assert first_year.loc["base", wells.columns].tolist() == pytest.approx(wells.loc["base"].tolist())
    refracs, jobs, moves_usd = first_year.loc["refrac"], wells.loc["job"], 50_000 * (0.8 + 0.5)
    assert (refracs.mobilisation_usd, refracs.contingent_capex_usd) == (moves_usd, 0)
    assert refracs.capex_usd == pytest.approx(jobs.capex_usd + moves_usd)
    assert refracs.net_cash_usd == pytest.approx(jobs.net_cash_usd - moves_usd)
    assert refracs.net_oil_bbl == pytest.approx(jobs.net_oil_bbl)
    assert not first_year.loc["new well", wells.columns].any()


def test_months_outside_the_files_are_estimated_and_counted(tmp_path):
    rows = production()
    kept = rows[rows.month.between("2017-01", "2024-09")]
    files = {"production/field.csv": kept.to_csv(index=False), "wells.csv": "well_id,first_month\nF0,2015-01\n"}
    reserves = plan_of(write(fitted_project(tmp_path), files)).work.table("reserves").set_index("well_id")
    assert reserves.recorded_gas_mcf.to_dict() == pytest.approx(kept.groupby("well_id").gas_mcf.sum().to_dict())
    assert reserves.estimated_months[["F0", "F4"]].tolist() == [24 + 3, 3]
    truth = rows.groupby("well_id").gas_mcf.sum()
    assert reserves.cumulative_gas_mcf["F4"] == pytest.approx(truth["F4"], rel=0.01)
    assert reserves.cumulative_gas_mcf["F0"] == pytest.approx(truth["F0"], rel=0.25)


@pytest.mark.parametrize(
    ("table", "column", "fault"),
    [
        ("cash_flow", "discounted_usd", "cash flow sums to"),
        ("budget", "capex_usd", "the field plan's cost"),
        ("budget", "opex_usd", "base opex_usd"),
    ],
)
def test_the_checks_find_a_table_that_does_not_add_up(worked, table, column, fault):
    (step,) = STEPS
    made = dict(worked.work.make(step).frames)
    made[table] = made[table].assign(**{column: made[table][column] * 1.001})
    found = pd.Series([line for check in step.checks for line in check.find(worked.work.given(step.reads), made)])
    assert found.str.contains(fault).any()


def test_an_audit_of_an_unknown_well_is_refused(worked):
    with pytest.raises(InputError, match=r'\[audit\] well.*no well is called "dry"'):
        plan_of(worked.project.folder, {"audit.well": "dry"}).work.table("cash_flow")
