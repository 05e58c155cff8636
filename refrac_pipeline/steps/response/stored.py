"""Each well's refrac response as working tables, and the wells that the planning models take."""

from dataclasses import fields, replace
from typing import Any

from refrac_models.parameters import Response, by_number
from refrac_models.response.outcomes import Outcomes
from refrac_models.well import Performance, Well
from refrac_pipeline.ingest.overrides import with_overrides
from refrac_pipeline.steps.curves.stored import WELL_CURVES, StoredCurves
from refrac_pipeline.steps.step import Given

WELL_RESPONSES = "well_responses"
"""A row for each of `WELL_CURVES`: how its mean refrac differs from the settings', and the fields of `Outcomes`.

`size_factor` multiplies the settings' uplift. Where the well `has_shape`, it takes its product's learnt shape, and
`peak_factor` multiplies the first month.
"""
UPLIFT_SHAPES = "uplift_shapes"
"""The learnt `shape` of each `product` that has measured jobs, as `Performance.uplift_shape` takes it."""
JOB_READINGS = "job_readings"
"""A row for each listed refrac: those columns of `refrac_results` that need no price, in the product's unit.

Volumes have no unit in their names. `extras` holds its extra volume in each month from its own to the end of life,
of which the first `months_so_far` are on record. `is_recent` if it began in the last `RECENT_MONTHS`.
"""
RECENT_MONTHS = 24
SHAPE_KEYS = frozenset({"decline", "steepening", "terminal_decline_per_year"})
LARGEST_PEAK = 100.0
_OUTCOMES = [field.name for field in fields(Outcomes)]


class StoredWells:
    """Each well's curves, joined to its refrac response."""

    READS = (WELL_CURVES, WELL_RESPONSES, UPLIFT_SHAPES)
    SETTINGS = ("refrac", "performance")

    def __init__(self, given: Given) -> None:
        self.curves, self._settings = StoredCurves(given[WELL_CURVES]), given.settings
        rows = given[WELL_RESPONSES].astype({"well_id": object, "name": object}).itertuples(index=False)
        self._rows = {(row.well_id, row.name): row for row in rows}
        self._shapes = dict(given[UPLIFT_SHAPES].itertuples(index=False))

    def well(self, well_id: str, overrides: dict[str, Any]) -> Well:
        """The well, under its own values from wells.csv.

        A well's forecast with no further job is that of the curves step, whatever has been learnt since.
        """
        assumed = with_overrides(self._settings.refrac, overrides)
        well = self.curves.well(well_id, lambda case: assumed)
        first = well.performances[0]
        row = self._rows[well_id, first.name]
        has_outcomes = row.has_outcomes and not well.is_prospect
        return replace(
            well,
            performances=tuple(self._learnt(well_id, well, case) for case in well.performances),
            standing_mcf=well.standing_by_age_mcf(first, assumed.downtime_months)
            if well.refrac_ages
            else well.standing_mcf,
            outcomes=Outcomes(**{name: getattr(row, name) for name in _OUTCOMES}) if has_outcomes else None,
        )

    def _learnt(self, well_id: str, well: Well, case: Performance) -> Performance:
        """The case with its mean response. What [performance] sets for a prospect's case stands as it is."""
        row, own = self._rows[well_id, case.name], self._settings.performance.refrac.get(case.name, {})
        response = replace(case.response, **own) if own and well.is_prospect else case.response
        own = own if well.is_prospect else {}
        if "peak" in own or not row.dud_share:
            return replace(case, response=response)
        has_shape = row.has_shape and SHAPE_KEYS.isdisjoint(own)
        factor, kept = row.peak_factor if has_shape else row.size_factor, 1 - row.dud_share * row.dud_base_loss
        shape = self._shapes[well.product] if has_shape else None
        return replace(case, response=_scaled(response, factor, kept, len(well.refrac_ages)), uplift_shape=shape)


def _scaled(response: Response, peak_factor: float, base_kept: float, past_jobs: int) -> Response:
    """The response with its peaks times a factor, and with each job still to come leaving less of the base."""
    peak, retention = response.peak, response.retention
    if past_jobs or isinstance(retention, tuple):
        numbers = range(1, max(past_jobs + 1, len(retention) if isinstance(retention, tuple) else 1) + 1)
        retention = tuple(by_number(retention, n) * (base_kept if n > past_jobs else 1) for n in numbers)
    else:
        retention *= base_kept
    if isinstance(peak, tuple):
        return replace(response, peak=tuple(min(p * peak_factor, LARGEST_PEAK) for p in peak), retention=retention)
    return replace(response, peak=min(peak * peak_factor, LARGEST_PEAK), retention=retention)
