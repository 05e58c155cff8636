"""The last step: it tests the jobs against their assumptions, and gathers every other step's issues and notes."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from refrac_pipeline.base.schema import Frames
from refrac_pipeline.ingest.tables import DATA_ISSUES
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.review import response
from refrac_pipeline.steps.review.cautions import caution_lines
from refrac_pipeline.steps.review.costs import cost_lines
from refrac_pipeline.steps.review.sensitivity import SENSITIVITY, sensitivity_line, tabulate_sensitivity
from refrac_pipeline.steps.step import ASSUMPTIONS, ISSUES, NOTES, REMARKS, Given, Step

_LAST_TOPICS = ("Refrac response", "Best month", "Prices", "Basis", "Costs", "Sensitivity", "Data")
"""These close the list, in this order. Any other topic is rarer, and so comes first."""


def _review(steps: Sequence[Step], given: Given) -> Frames:
    decisions, curves, sensitivity = given["decisions"], given["curves"], tabulate_sensitivity(given)
    planned = decisions[decisions.decision != "skipped"]
    planned = planned.merge(curves[["well_id", *curves.columns.difference(decisions.columns)]])
    committed = sensitivity.well_id.isin(given["field_plan"].query("committed").well_id)
    lines = response.response_lines(given, planned) | cost_lines(given, planned)
    lines |= caution_lines(planned[planned.well_id.isin(given["field_plan"].well_id)])
    lines["Sensitivity"] = sensitivity_line(sensitivity[committed])
    own = [{"topic": topic, "text": line[0], "warning": line[1]} for topic, line in lines.items() if line]
    notes = pd.concat([*(given[step.remarks(NOTES)] for step in steps), ASSUMPTIONS.frame(own)])
    return {
        SENSITIVITY.name: sensitivity,
        ASSUMPTIONS.name: _by_topic(notes),
        DATA_ISSUES.name: pd.concat([given[step.remarks(ISSUES)] for step in steps], ignore_index=True),
    }


def _by_topic(notes: pd.DataFrame) -> pd.DataFrame:
    merged = notes.groupby("topic", sort=False, as_index=False).agg({"text": " ".join, "warning": "any"})
    places = pd.Index(_LAST_TOPICS).get_indexer(merged.topic)
    return ASSUMPTIONS.frame(merged.iloc[places.argsort(kind="stable")])


def review_of(steps: Sequence[Step]) -> Step:
    """The step that follows `steps`."""
    remarks = [step.remarks(kind) for step in steps for kind in REMARKS]
    return Step(
        name="review",
        doing="Testing assumptions",
        run=partial(_review, steps),
        reads=(*Problems.READS, *response.READS, "decisions", "curves", "field_plan", *remarks),
        settings=Problems.SETTINGS,
        tables=(SENSITIVITY, ASSUMPTIONS, DATA_ISSUES),
    )
