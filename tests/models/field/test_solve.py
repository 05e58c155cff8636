from itertools import islice

import numpy as np
import pytest

from benchmarks.field import invent_field, tight_limits
from refrac_models.field import rework, solve
from refrac_models.field.ranking import rank_by_gain_per_dollar
from refrac_models.field.screening import screen
from tests.models.field.fields import all_plans, broken_limits, brute_force_usd, gain_usd, random_case


def limited(seed):
    return random_case(seed).with_limits(budget_usd=(4e6, 2.5e6))


@pytest.mark.parametrize("seed", range(100, 116))
def test_solving_among_the_options_of_least_regret_equals_brute_force(seed, monkeypatch):
    monkeypatch.setattr(solve, "SMALL_OPTIONS", 0)
    monkeypatch.setattr(solve, "FIRST_CORE_OPTIONS", 1)
    case = limited(seed)
    programme, best_usd = case.programme(), brute_force_usd(case)
    start = rank_by_gain_per_dollar(programme)
    if best_usd is None:
        assert start is None
        return
    plan = solve.best_plan(programme, gap=0, seconds=600, start=start)
    assert plan.status == "optimal"
    assert [plan.gain_usd, plan.bound_usd] == pytest.approx([best_usd] * 2, abs=0.01)


@pytest.mark.parametrize("seed", [3, 4, 6, 9])
def test_no_plan_gains_more_than_the_screen_allows_its_options(seed):
    case = limited(seed)
    programme = case.programme()
    found, options = screen(programme, rank_by_gain_per_dollar(programme), np.inf), programme.options
    keys = zip(options.well, options.slot, strict=True)
    regrets = {(case.offers[well].well_id, slot): usd for (well, slot), usd in zip(keys, found.regret_usd, strict=True)}
    assert found.bound_usd < options.gain_usd[options.best()].sum()
    for jobs in all_plans(case):
        allowed_usd = found.bound_usd - sum(regrets[own.well_id, slot] for own, slot in jobs)
        assert gain_usd(case, jobs) <= allowed_usd + 0.01 or broken_limits(case, jobs)


def test_reworking_gives_ever_better_plans_that_fit_and_the_same_ones_each_time(monkeypatch):
    monkeypatch.setattr(rework, "MOST_FREE_WELLS", 15)
    programme = invent_field(100, tight_limits(100, 2), 0.2, seed=0).programme
    is_first = np.arange(len(programme.options)) % 7 == 0
    runs = [list(islice(rework.reworked_plans(programme, is_first, 0, np.inf), 4)) for _ in range(2)]
    gains_usd = [programme.gain_usd(chosen) for chosen in runs[0]]
    assert len(set(gains_usd)) == 4 and gains_usd == sorted(gains_usd) and all(map(programme.allows, runs[0]))
    assert all(map(np.array_equal, *runs))
