"""From each well's offer to one plan for the field: first with every job at once, and then with the best pilot."""

from dataclasses import replace

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.field.offer import Offer
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.steps.decisions.cash import OWNERSHIP
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.decisions.stored import OFFERS, offers_of
from refrac_pipeline.steps.field.jobs import Candidates, find_candidates
from refrac_pipeline.steps.field.limits import Field
from refrac_pipeline.steps.field.planning import describe_plan, solve_field
from refrac_pipeline.steps.field.tables import FIELD_PLAN, FIELD_TABLES
from refrac_pipeline.steps.pilot.checks import PILOT_CHECK
from refrac_pipeline.steps.pilot.doubts import Doubts
from refrac_pipeline.steps.pilot.study import PilotStudy
from refrac_pipeline.steps.pilot.tables import PILOT_TABLES
from refrac_pipeline.steps.pilot.tabulate import with_pilot
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import ISSUES, Check, Given, Step

_FAULTS = "field_faults"


def plan_programme(given: Given) -> Frames:
    """The tables of the field and of the pilot."""
    inputs, settings, problems = given.inputs(), given.settings, Problems(given)
    candidates = find_candidates(_offers(given), inputs, settings)
    doubts = Doubts(given, candidates)
    candidates = _with_what_limits_need(candidates, doubts.wells, problems, settings)
    at_once = solve_field(Field(candidates, inputs, settings, given["gas_forecast"], problems.scenarios.probabilities))
    study = PilotStudy(given, problems, doubts, at_once)
    solved = solve_field(study.staged_field()) if study.chosen.has_stages else at_once
    plan = describe_plan(solved)
    return with_pilot(plan.tables, study, solved) | {ISSUES: plan.issues, _FAULTS: pd.DataFrame({"fault": plan.faults})}


def _offers(given: Given) -> list[Offer]:
    offers = offers_of(given[OFFERS])
    if not given.settings.field.mobilisation_usd:
        return offers
    interests = dict(zip(given[OWNERSHIP].well_id, given[OWNERSHIP].working_interest, strict=True))
    return [replace(offer, working_interest=interests[offer.well_id]) for offer in offers]


def _with_what_limits_need(candidates: Candidates, more: Ints, problems: Problems, settings: Settings) -> Candidates:
    """Where a limit counts them, the gas by month and the NPV by price scenario of the paying jobs and some `more`."""
    limits, offers = settings.field, list(candidates.offers)
    if not (limits.needs_gas or limits.needs_scenarios):
        return candidates
    followed = limits.gas_months(settings.horizon)
    for well in np.union1d(candidates.options.well, more).tolist():
        first = problems.job(offers[well].well_id, int(offers[well].months[0]))
        jobs = [replace(first, month=month, base=first.without_job) for month in offers[well].months.tolist()]
        offers[well] = replace(
            offers[well],
            added_mcf=np.array([_first(job.added_mcf(), followed) for job in jobs]) if limits.needs_gas else None,
            npv_usd=np.array([job.npv_usd() for job in jobs]) if limits.needs_scenarios else None,
        )
    return replace(candidates, offers=offers)


def _first(monthly: Floats, months: int) -> Floats:
    return np.pad(monthly[:months], (0, max(months - monthly.size, 0)))


STEPS = (
    Step(
        name="field",
        doing="Planning the field",
        run=plan_programme,
        reads=(*Problems.READS, *Doubts.READS, OFFERS, OWNERSHIP, "gas_forecast", "production"),
        settings=(*Problems.SETTINGS, "field", "pilot"),
        tables=(*FIELD_TABLES, *PILOT_TABLES),
        working=(_FAULTS,),
        checks=(
            Check(
                FIELD_PLAN.name,
                "within_limits",
                "Every limit holds, checked apart from the solver.",
                lambda given, made: made[_FAULTS].fault.tolist(),
            ),
            PILOT_CHECK,
        ),
    ),
)
