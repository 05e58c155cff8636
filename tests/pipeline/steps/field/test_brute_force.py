from collections import Counter

import numpy as np
import pytest

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.steps.field.tables import FIELD_TABLES
from tests.models.field.fields import START, all_plans, broken_limits, brute_force_usd, gain_usd, random_case

SEEDS = range(45)
LIMITS = {
    "budget_usd",
    "frac_jobs_per_month",
    "rigs",
    "water_bbl_per_month",
    "takeaway_mcf_per_day",
    "group_takeaway_mcf_per_day",
    "max_cvar_loss_usd",
}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_plan_equals_brute_force(seed):
    case = random_case(seed)
    best_usd = brute_force_usd(case)
    if best_usd is None:
        with pytest.raises(InputError, match="forced jobs cannot fit"):
            case.plan()
        return
    result = case.plan()
    months = dict(result.tables["field_plan"][["well_id", "month"]].to_numpy())
    jobs = [(o, list(o.months).index(months[o.well_id] - START + 1)) for o in case.offers if o.well_id in months]
    summary = result.tables["field_summary"].iloc[0]
    assert (broken_limits(case, jobs), result.faults) == (set(), [])
    assert [gain_usd(case, jobs), summary.gain_usd, summary.bound_usd] == pytest.approx([best_usd] * 3, abs=0.01)
    assert summary.status != "time_limit"
    paying = {own.well_id for own in case.offers if own.gains_usd.max() > 0}
    assert set(result.tables["field_left_out"].well_id) == paying - set(months)


def test_every_kind_of_limit_binds_in_those_fields():
    binding = Counter()
    for case in map(random_case, SEEDS):
        binding.update(broken_limits(case, max(all_plans(case), key=lambda jobs: gain_usd(case, jobs))))
    assert {key for key, count in binding.items() if count >= 3} == LIMITS


def test_the_check_finds_exactly_the_broken_limits_of_any_plan():
    rng, seen = np.random.default_rng(0), set()
    for case in map(random_case, SEEDS):
        plans = all_plans(case)
        jobs = plans[rng.integers(len(plans))]
        faults = case.faults(jobs)
        found = {key for key in LIMITS for fault in faults if f" {key}" in f" {fault}"}
        assert found == broken_limits(case, jobs)
        assert bool(found) == bool(faults)
        seen |= found
    assert seen == LIMITS


@pytest.mark.parametrize("seed", [6, 9, 11])
def test_explanations_equal_brute_force_and_fit_their_tables(seed):
    case = random_case(seed).with_limits(budget_usd=(3e6, 2e6), frac_jobs_per_month=1, explain_seconds=600)
    tables, best_usd = case.plan().tables, brute_force_usd(case)
    assert [fault for table in FIELD_TABLES for fault in table.faults(tables[table.name])] == []
    for point in tables["field_budget_curve"].itertuples():
        scaled_usd = brute_force_usd(case.with_limits(budget_usd=(3e6 * point.budget_share, 2e6 * point.budget_share)))
        assert point.status == ("infeasible" if scaled_usd is None else "optimal")
        assert point.gain_usd == pytest.approx(np.nan if scaled_usd is None else scaled_usd, nan_ok=True)
    for row in tables["field_relaxations"].itertuples():
        old = getattr(case.settings.field, row.limit)
        raised = {"north": old["north"] + row.step} if isinstance(old, dict) else np.add(old, row.step).tolist()
        relaxed_usd = brute_force_usd(case.with_limits(**{row.limit: raised}))
        assert [row.worth_usd, row.worth_at_most_usd] == pytest.approx([relaxed_usd - best_usd] * 2, abs=0.01)
