"""The pilot, the stages of the field plan, and the next plan's verdict, on invented fields."""

import shutil

import numpy as np
import pandas as pd
import pytest

from benchmarks.invented_refracs import USUAL_SIZE, Field
from benchmarks.pilot_backtest import backtest, write_project
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.project import Project
from tests.pipeline.projects import decisions_of, plan_of, prices, write

FIELD = Field.of(30, 0)
USUAL_MCF = USUAL_SIZE * np.median(FIELD.k_mcf)


def project(folder, sizes=(), months=0, price=3.5, base_kept=1.0):
    return write_project(folder, FIELD.records(USUAL_MCF * np.array(sizes), months, base_kept=base_kept), price)


@pytest.fixture(scope="module")
def untried(tmp_path_factory):
    return project(tmp_path_factory.mktemp("untried"))


def tables(plan, *names):
    return (plan.work.table(name) for name in names)


def test_an_untried_field_starts_with_the_smallest_pilot_near_the_best(untried):
    sizes, jobs, summary = tables(plan_of(untried), "pilot", "field_plan", "field_summary")
    chosen, none = sizes[sizes.chosen].iloc[0], sizes.iloc[0]
    assert sizes.jobs.tolist() == list(range(len(sizes))) and 2 <= chosen.jobs <= 8
    assert chosen.jobs == sizes.jobs[sizes.enpv_usd >= 0.98 * sizes.enpv_usd.max()].min()
    assert chosen.firm_jobs == 0 < none.firm_jobs == summary.at_once_jobs[0]
    assert chosen.enpv_usd > none.enpv_usd and chosen.cvar_usd > none.cvar_usd / 2
    first, after = (jobs[jobs.stage == stage] for stage in ("pilot", "after_pilot"))
    assert len(first) == chosen.jobs and first.cost_usd.sum() == pytest.approx(chosen.cost_usd)
    assert after.month.min() >= first.month.max() + 1 + chosen.read_months
    assert summary.enpv_usd[0] == pytest.approx(chosen.enpv_usd)


def test_the_shared_doubt_is_what_makes_the_programme_risky(untried):
    summaries = [
        plan_of(untried, {"pilot.max_jobs": 0, "refrac.shared_spread": spread}).work.table("field_summary").iloc[0]
        for spread in (0, 0.6)
    ]
    assert summaries[0].loss_probability < 0.2 and 0.35 < summaries[1].loss_probability < 0.6


@pytest.mark.parametrize("setting", [{"refrac.shared_spread": 0}, {"refrac.peak": 0.4}])
def test_with_no_shared_doubt_there_is_no_pilot(untried, setting):
    sizes, jobs = tables(plan_of(untried, setting), "pilot", "field_plan")
    assert sizes.jobs[sizes.chosen].tolist() == [0] and set(jobs.stage) == {"firm"}


def test_a_pilot_can_pay_where_no_job_pays_on_average(tmp_path):
    plan = plan_of(project(tmp_path, price=2.0))
    assert decisions_of(plan).npv_mean_usd.max() < 0
    chosen = plan.work.table("pilot").query("chosen").iloc[0]
    assert chosen.jobs > 0 and chosen.enpv_usd > 0


def test_both_stages_keep_within_the_budget_and_the_crews(untried):
    jobs = plan_of(untried, {"field.budget_usd": 14e6, "field.frac_jobs_per_month": 2}).work.table("field_plan")
    assert {"pilot", "after_pilot"} <= set(jobs.stage)
    assert jobs.cost_usd.sum() <= 14e6 and jobs.month.value_counts().max() <= 2


def test_the_tail_does_not_move_with_the_seed_of_the_price_paths(tmp_path):
    shutil.rmtree(project(tmp_path) / "forecasts")
    write(tmp_path, {"prices/history.csv": prices().to_csv(index=False)})
    rows = pd.concat(plan_of(tmp_path, {"prices.seed": seed}).work.table("field_summary") for seed in (1, 2, 3))
    assert np.ptp(rows.loss_probability) < 0.02 and np.ptp(rows.cvar_usd) < 0.05 * abs(rows.cvar_usd.mean())


@pytest.mark.parametrize(
    ("size", "months", "verdict", "stages"),
    [(2.0, 10, "go_on", {"firm"}), (0.2, 10, "stop", set()), (1.2, 2, "too_early", {"after_pilot"})],
)
def test_the_next_plan_reads_the_pilot(tmp_path, size, months, verdict, stages):
    reading, jobs = tables(plan_of(project(tmp_path, [size] * 5, months)), "pilot_reading", "field_plan")
    assert reading.verdict.tolist() == [verdict] and set(jobs.stage) == stages


def test_one_job_seen_for_three_months_lifts_nothing_out_of_screening(tmp_path):
    one, many = (
        decisions_of(plan_of(project(tmp_path / str(n), [3.0] * n, months))) for n, months in ((1, 3), (8, 30))
    )
    assert one.month.notna().any() and one.screening_only[one.month.notna()].all()
    assert not many.screening_only[many.month.notna()].all()


def test_duds_show_in_a_jobs_chance_of_a_loss(tmp_path):
    good, half = (decisions_of(plan_of(project(tmp_path / str(n), [3.0] * 4 + [0.0] * n, 30))) for n in (0, 4))
    assert good.loss_probability[FIELD.last] < 0.2 and half.loss_probability[FIELD.last] > 0.35


def test_following_the_pilot_earns_more_than_doing_all_at_once_or_nothing(tmp_path):
    rows = pd.DataFrame(backtest(tmp_path, 3.25, seed=0)).query("truth == 'as assumed'")
    earned = rows.groupby("way").npv_usd.mean()
    assert earned["pilot"] > max(earned["at once"], 0)
    assert (rows.npv_usd < 0).mean() == pytest.approx(rows.stated_loss.mean(), abs=0.1)


@pytest.mark.shared
def test_pennsylvania_at_high_prices_starts_with_a_few_wells(shared, tmp_path):
    for folder, name in (("production", "pa-dep/southwest.csv"), ("prices", "prices/henry-hub-monthly.csv")):
        (tmp_path / folder).mkdir()
        shutil.copy(shared / "data" / name, tmp_path / folder)
    sizes = Plan(Project(tmp_path), 2023).work.table("pilot")
    chosen = sizes[sizes.chosen].iloc[0]
    assert 2 <= chosen.jobs <= 10 and 0.15 < chosen.loss_probability < 0.7


def test_a_shut_in_well_that_does_not_pay_is_never_brought_in_by_a_pilot(tmp_path):
    production, wells, refracs = FIELD.records(np.zeros(0), 0)
    plan = plan_of(write_project(tmp_path / "flowing", (production, wells, refracs), 2.0))
    best = plan.work.table("field_plan").query("stage == 'pilot'").well_id.iloc[0]
    stopped = production[(production.well_id != best) | (production.month < production.month.max() - 2)]
    jobs = plan_of(write_project(tmp_path / "shut in", (stopped, wells, refracs), 2.0)).work.table("field_plan")
    assert len(jobs) and best not in set(jobs.well_id)
