import copy
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from refrac_models.planning.breakeven import breakevens
from refrac_models.planning.cash import standing_outlook
from refrac_models.planning.job import Job
from refrac_models.planning.methods import value_well
from refrac_models.planning.risk import job_risk
from refrac_models.planning.two_stage import solve_two_stage
from refrac_models.prices.outlook import Outlook, PriceScenarios
from refrac_models.response.outcomes import Outcomes
from tests.models.planning import reference
from tests.models.planning.test_two_stage import flat_well

seeds = st.integers(0, 10**6)
TWO_DOLLARS = PriceScenarios.certain(np.full(4, 2.0))


def with_a_job(seed):
    problem, scenarios = reference.random_problem(seed, is_prospect=False)
    months = [int(m) for m in problem.start_months if m <= problem.horizon.commit_months]
    assume(months)
    return problem, scenarios, months


def single_gain(problem, case, months, prices):
    return max(reference.npv(problem, case, (m,), prices) for m in months) - reference.npv(problem, case, (), prices)


def at_flat_price(problem, scenarios, price):
    """The expected prices, with that of the well's own product held at `price`."""
    path = reference.expected_path(scenarios)
    path[:, int(problem.well.product == "oil")] = price
    return path


def outlook_of(scenarios, spot=3.0):
    return Outlook(scenarios=scenarios, spot=spot, spot_elasticity=np.ones(scenarios.prices.shape[1]))


@given(seeds)
def test_a_refracs_npv_is_the_well_with_it_less_the_well_without(seed):
    problem, scenarios, months = with_a_job(seed)
    job = Job(problem, scenarios, months[-1])
    expected = [single_gain(problem, problem.well.performances[0], months[-1:], p) for p in reference.paths(scenarios)]
    assert job.npv_usd() == pytest.approx(expected, abs=1e-4)
    risk = job_risk(job, 0.5)
    assert risk.mean_usd == pytest.approx(scenarios.probabilities @ expected, abs=1e-4)
    assert risk.cvar_usd - 1e-6 <= risk.p90_usd <= risk.p50_usd <= risk.p10_usd


@given(seeds)
def test_the_breakevens_break_even(seed):
    problem, scenarios, months = with_a_job(seed)
    (case,) = problem.well.performances
    price, peak, _ = breakevens(problem, scenarios)
    flat = at_flat_price(problem, scenarios, price or 500.0)
    if price is None:
        assert single_gain(problem, case, months, flat) < 0
    else:
        assert single_gain(problem, case, months, flat) == pytest.approx(0, abs=0.01)
    if peak and peak < 100 and not problem.past_count:
        tuned = replace(case, response=replace(case.response, peak=peak))
        assert single_gain(problem, tuned, months, reference.expected_path(scenarios)) == pytest.approx(0, abs=0.01)


@given(seeds)
def test_a_prospect_drilled_at_its_breakeven_price_is_worth_nothing(seed):
    problem, scenarios = reference.random_problem(seed, is_prospect=True, lead_months=2)
    flat = PriceScenarios.certain(*at_flat_price(problem, scenarios, breakevens(problem, scenarios).price).T)
    assert reference.expected_best(problem, flat, [()]) == pytest.approx(reference.well_cost(problem), abs=0.01)
    assert Job(problem, flat, 1).npv_usd() == pytest.approx([0], abs=0.01)


def test_a_refrac_that_adds_nothing_has_no_breakeven_price():
    problem = flat_well()
    dud = flat_well(response=replace(problem.well.performances[0].response, peak=0))
    assert breakevens(dud, TWO_DOLLARS)[:2] == (None, pytest.approx((50 + 20) / 600))


def test_gas_payback_and_risk_by_hand():
    job = Job(flat_well(), TWO_DOLLARS, 1)
    assert job.added_mcf().tolist() == [-10, 100, 100, 100]
    assert job.payback_months() == 2
    risk = job_risk(job, 1.5)  # The NPV is 600 x - 70, with ln x normal, of mean -1.125 and deviation 1.5.
    assert risk.p50_usd == pytest.approx(600 * np.exp(-1.125) - 70, rel=0.03)
    assert risk.p90_usd == pytest.approx(600 * np.exp(-1.125 - 1.2816 * 1.5) - 70, rel=0.03)
    assert risk.loss_probability == pytest.approx(0.2475, abs=0.01)


def test_the_economic_limit_is_the_last_month_that_pays():
    problem = flat_well(base_mcf=np.array([60.0, 50, 40, 30, 20, 10]))
    costly = replace(problem, economics=replace(problem.economics, opex_usd_per_month=50))
    assert standing_outlook(costly, TWO_DOLLARS.expected) == (2, 30 + 10 - 10 - 30)


@given(seeds, st.booleans())
def test_the_decision_flips_at_the_trigger_price(seed, is_prospect):
    problem, scenarios = reference.random_problem(seed, is_prospect=is_prospect)
    trigger = value_well(
        problem, replace(outlook_of(scenarios), product=problem.well.product), "two_stage"
    ).trigger_price()
    assume(trigger)
    own = "oil_prices" if problem.well.product == "oil" else "prices"
    either_side = [replace(scenarios, **{own: getattr(scenarios, own) * (trigger + d) / 3}) for d in (-0.005, 0.005)]
    assert {solve_two_stage(problem, shifted).acts for shifted in either_side} == {True, False}


@given(seeds)
def test_the_values_of_information_follow_their_definitions(seed):
    problem, scenarios, _ = with_a_job(seed)
    acts, wait = reference.brute_force(problem, scenarios)
    best = max(wait, *acts.values())
    valuation = value_well(problem, outlook_of(scenarios), "two_stage")
    informed = [
        solve_two_stage(problem, PriceScenarios.certain(*path.T)).enpv_usd for path in reference.paths(scenarios)
    ]
    assert valuation.evpi_usd() == pytest.approx(scenarios.probabilities @ informed - best, abs=1e-4)
    sure = solve_two_stage(problem, PriceScenarios.certain(scenarios.expected, scenarios.expected_oil))
    assert valuation.vss_usd() == pytest.approx(best - (acts[sure.month] if sure.acts else wait), abs=1e-4)


def with_outcomes(**outcomes):
    """A job whose NPV is 600 x - 70 for an uplift of x times the mean, and that leaves a base worth 60."""
    problem = flat_well()
    outcomes = Outcomes(**{"shared_sigma": 0.0, "common_sigma": 0.0, "luck_sigma": 0.0} | outcomes)
    return Job(replace(problem, well=replace(problem.well, outcomes=outcomes)), TWO_DOLLARS, 1)


def test_duds_are_losses_and_a_lost_well_is_the_worst_of_them():
    risk = job_risk(with_outcomes(dud_share=0.5, dud_base_loss=0.4), 0.5)
    assert risk.mean_usd == pytest.approx(530) and risk.loss_probability == pytest.approx(0.5)
    assert (risk.cvar_usd, risk.p10_usd) == pytest.approx((-130, 1200 + 60 / 0.8 - 130))


def test_the_doubt_that_a_field_shares_widens_a_jobs_risk():
    risk = job_risk(with_outcomes(shared_sigma=0.6), 0.0)
    assert risk.p90_usd == pytest.approx(600 * np.exp(-0.18 - 1.2816 * 0.6) - 70, rel=0.01)
    assert risk.low_response_usd == pytest.approx(600 * np.exp(-0.18 - 1.645 * 0.6) - 70)


@given(seeds, st.booleans())
def test_at_its_irr_a_jobs_cash_has_no_npv(seed, is_prospect):
    problem, scenarios = reference.random_problem(seed, is_prospect=is_prospect, abandon=False)
    months = [1] if is_prospect else problem.start_months.tolist()
    rate = Job(problem, scenarios, months[0]).irr() if months else None
    assume(rate is not None)
    at_rate = copy.copy(problem.economics)
    object.__setattr__(at_rate, "discount_rate", rate)  # An IRR may be outside the setting's range.
    job = Job(replace(problem, economics=at_rate), scenarios, months[0])
    assert job.npv_usd() @ scenarios.probabilities == pytest.approx(0, abs=1e-5 * job.cost_usd)
