"""Each well's refrac response as a working table, and the wells that the planning models take."""

from dataclasses import replace
from typing import Any

from refrac_models.parameters import Response
from refrac_models.well import Well
from refrac_pipeline.ingest.overrides import with_overrides
from refrac_pipeline.steps.curves.stored import WELL_CURVES, StoredCurves
from refrac_pipeline.steps.curves.wells import taught_response
from refrac_pipeline.steps.step import Given

WELL_RESPONSES = "well_responses"
"""The `peak_factor` and `added_decline` of each well whose group has past refracs to learn from."""


class StoredWells:
    """Each well's curves, joined to its refrac response."""

    READS = (WELL_CURVES, WELL_RESPONSES)
    SETTINGS = ("refrac", "performance")

    def __init__(self, given: Given) -> None:
        self.curves, self._settings = StoredCurves(given[WELL_CURVES]), given.settings
        self._lessons = {well_id: lesson for well_id, *lesson in given[WELL_RESPONSES].itertuples(index=False)}

    def well(self, well_id: str, overrides: dict[str, Any]) -> Well:
        """The well, under its own values from wells.csv."""
        usual, lesson, cases = self._settings.refrac, self._lessons.get(well_id), self._settings.performance.refrac
        response = taught_response(usual, overrides, *lesson) if lesson else with_overrides(usual, overrides)

        def response_of(case: str) -> Response:
            return replace(response, **cases[case]) if case in cases else response

        well = self.curves.well(well_id, lambda case: response)
        return self.curves.well(well_id, response_of) if well.is_prospect else well
