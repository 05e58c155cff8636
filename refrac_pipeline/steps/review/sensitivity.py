"""The sensitivity table of the recommended jobs."""

from collections.abc import Callable

import pandas as pd

from refrac_models.planning.job import Job
from refrac_models.planning.problem import Problem
from refrac_models.planning.sensitivity import expected_npv_usd, sensitivities
from refrac_pipeline.steps.decisions.question import Question
from refrac_pipeline.steps.decisions.tables import SENSITIVITY


def tabulate_sensitivity(
    question: Question, problem_of: Callable[[str], Problem], decisions: pd.DataFrame, field_plan: pd.DataFrame
) -> pd.DataFrame:
    """One block of rows for each well with a job in either table."""
    jobs = pd.concat([field_plan[["well_id", "month"]], decisions[["well_id", "month"]].dropna()])
    rows = []
    for well_id, month in jobs.drop_duplicates("well_id").sort_values("well_id").itertuples(index=False):
        job = Job(problem_of(well_id), question.outlook.scenarios, int(month) - question.start + 1)
        base = expected_npv_usd(job)
        rows += [(well_id, month, *row, base) for row in sensitivities(job)]
    return SENSITIVITY.frame(pd.DataFrame(rows, columns=[column.name for column in SENSITIVITY.columns]))
