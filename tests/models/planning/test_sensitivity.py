from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from refrac_models.planning.job import Job
from refrac_models.planning.sensitivity import sensitivities
from tests.models.planning import reference


def times(value, factor):
    return tuple(entry * factor for entry in value) if isinstance(value, tuple) else value * factor


def changed(problem, scenarios, factor, change):
    """The problem and the prices, stated afresh with one assumption changed."""
    economics, well, scale = problem.economics, problem.well, 1 + change
    if factor == "price":
        oil = None if scenarios.oil_prices is None else scenarios.oil_prices * scale
        scenarios = replace(scenarios, prices=scenarios.prices * scale, oil_prices=oil)
    elif factor == "cost":
        costs = {name: times(getattr(economics, name), scale) for name in ("well_cost_usd", "refrac_cost_usd")}
        economics = replace(economics, **costs)
    elif factor == "discount_rate":
        economics = replace(economics, discount_rate=economics.discount_rate + change)
    elif well.is_prospect:
        well = replace(well, performances=tuple(replace(c, base_mcf=c.base_mcf * scale) for c in well.performances))
    else:
        (case,) = well.performances
        stronger = (replace(case, k_mcf=case.k_mcf * scale),)
        well = replace(well, performances=stronger, standing_mcf=problem.standing_by_age_mcf(case))
    return replace(problem, economics=economics, well=well), scenarios


@given(st.integers(0, 10**6), st.booleans())
def test_each_figure_is_the_npv_of_the_changed_problem(seed, is_prospect):
    problem, scenarios = reference.random_problem(seed, is_prospect=is_prospect)
    months = [3] if is_prospect else problem.start_months.tolist()
    assume(months)
    for factor, change, npv_usd in sensitivities(Job(problem, scenarios, months[-1])):
        afresh = Job(*changed(problem, scenarios, factor, change), months[-1])
        assert npv_usd == pytest.approx(afresh.npv_usd() @ scenarios.probabilities, abs=1e-4), factor
