"""The first screen, as text and small tables that the terminal, the page and the workbook each lay out."""

from dataclasses import dataclass

import pandas as pd

from refrac_pipeline.report.first_screen.action import headline, what_to_do
from refrac_pipeline.report.first_screen.jobs import Jobs
from refrac_pipeline.report.first_screen.nearest import nearest_candidates
from refrac_pipeline.report.first_screen.terms import terms_in
from refrac_pipeline.report.first_screen.worth import SENSITIVITY, what_could_go_wrong, what_it_is_worth
from refrac_pipeline.report.listing import Listing
from refrac_pipeline.report.variance import variance_sentences

JOBS_LISTED, NEXT_IN_LINE, NEAREST_CANDIDATES = 8, 3, 5
VARIANCE_TITLE = "Against the approved plan"
Topic = tuple[str, str]


@dataclass(frozen=True, kw_only=True)
class FirstScreen:
    """`lead`, `risks` and the `variance` from an approved plan are paragraphs.

    `warnings` are to be settled before spending, and `assumptions` are not.
    """

    headline: str
    lead: list[str]
    jobs: Listing
    risks: list[str]
    warnings: list[Topic]
    variance: list[str]
    nearest: Listing
    assumptions: list[Topic]

    @property
    def terms(self) -> str:
        """The meanings of the terms that it uses and does not itself explain."""
        headers = [column.label for column in self.jobs.used]
        texts = [*self.lead, *headers, *self.risks, *(text for _, text in self.warnings), *self.nearest.rows.why]
        return " ".join(f"{term} is {meaning}." for term, meaning in terms_in(" ".join(texts)).items())


def first_screen(jobs: Jobs) -> FirstScreen:
    """The first screen of the plan that has these jobs."""
    results, listing = jobs.results, jobs.first(JOBS_LISTED)
    notes = results["assumptions"][results["assumptions"].topic != SENSITIVITY]
    is_warning = notes.warning.astype(bool)
    return FirstScreen(
        headline=f"{results.title}: {headline(jobs)}",
        lead=[text for text in (*what_to_do(jobs), " ".join(what_it_is_worth(jobs))) if text],
        jobs=listing,
        risks=list(what_could_go_wrong(jobs)),
        warnings=_topics(notes[is_warning]),
        variance=variance_sentences(results.tables),
        nearest=nearest_candidates(results, jobs.wells, NEXT_IN_LINE if len(listing.rows) else NEAREST_CANDIDATES),
        assumptions=_topics(notes[~is_warning]),
    )


def _topics(notes: pd.DataFrame) -> list[Topic]:
    return list(zip(notes.topic, notes.text, strict=True))
