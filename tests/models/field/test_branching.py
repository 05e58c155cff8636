import numpy as np
import pytest

from refrac_models.field import branching
from refrac_models.field.solve import best_plan
from tests.models.field.fields import case, offer


def two_costs(seed):
    rng = np.random.default_rng(seed)
    costs = rng.choice([1.65e6, 6.1e6], 12, p=[0.7, 0.3])
    offers = [
        offer(f"W{i:02}", {month: cost * rng.uniform(0.1, 0.6) for month in (1, 2, 3, 13, 14)}, cost)
        for i, cost in enumerate(costs)
    ]
    return case(offers, years=2, budget_usd=(11e6, 9e6), frac_jobs_per_month=2).programme()


@pytest.mark.parametrize("seed", range(5))
def test_it_equals_the_model_and_its_bound_holds_when_cut_short(seed, monkeypatch):
    programme = two_costs(seed)
    best_usd = best_plan(programme, gap=0, seconds=600).gain_usd
    chosen, bound_usd = branching.branch_on_counts(programme, 0, np.inf)
    assert programme.allows(chosen)
    assert [programme.gain_usd(chosen), bound_usd] == pytest.approx([best_usd] * 2)
    monkeypatch.setattr(branching, "MAX_NODES", 2)
    assert best_usd - 0.01 <= branching.branch_on_counts(programme, 0, np.inf)[1] < np.inf
