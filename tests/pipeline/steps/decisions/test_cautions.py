from dataclasses import replace

import pytest

from refrac_models.response.outcomes import Outcomes
from refrac_pipeline.steps.decisions.cautions import screening_reason
from tests.models.planning.test_two_stage import flat_well
from tests.pipeline.projects import decisions_of, fitted_project, plan_of, production, write

MEASURED = Outcomes(shared_sigma=0.2, common_sigma=0.2, luck_sigma=0.5, is_measured=True)


@pytest.mark.parametrize(
    ("outcomes", "low_usd", "cost_source", "reason"),
    [
        (MEASURED, 1.0, "given", None),
        (MEASURED, 1.0, "past_jobs", None),
        (MEASURED, 1.0, "default", "its capex is a published default"),
        (MEASURED, -1.0, "given", "it would lose money"),
        (replace(MEASURED, is_measured=False), 1.0, "given", "too few past refracs"),
        (None, None, "given", "too few past refracs"),
    ],
)
def test_a_refrac_is_screening_only_until_its_uplift_and_cost_are_known(outcomes, low_usd, cost_source, reason):
    well = replace(flat_well().well, outcomes=outcomes)
    found = screening_reason(well, {"npv_low_response_usd": low_usd, "cost_source": cost_source})
    assert found is None if reason is None else found.startswith(reason)


def test_a_shut_in_well_is_not_funded_without_saying_so(tmp_path):
    rows = production()
    rows = rows[(rows.well_id != "F2") | (rows.month < "2024-08")]
    write(fitted_project(tmp_path), {"production/field.csv": rows.to_csv(index=False)})
    plan = plan_of(tmp_path, {"refrac.peak": 0.6})
    well, lines = decisions_of(plan).loc["F2"], plan.work.table("assumptions").set_index("topic")
    assert well.decision == "refrac" and "shut in now" in well.caution and "shut in now" in well.note
    assert lines.warning["Shut-in wells"] and "1 well" in lines.text["Shut-in wells"]
    assert decisions_of(plan).caution.drop("F2").isna().all()
