"""Every well's decision, as tables."""

import pickle
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from urllib.parse import quote

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.ingest.tables import DATA_ISSUES
from refrac_pipeline.steps.curves.stored import SKIPPED
from refrac_pipeline.steps.decisions.batches import keep_freed_memory, map_batches
from refrac_pipeline.steps.decisions.cash import CASH_TABLES
from refrac_pipeline.steps.decisions.cautions import with_cautions
from refrac_pipeline.steps.decisions.checks import CHECKS
from refrac_pipeline.steps.decisions.question import Problems, Question
from refrac_pipeline.steps.decisions.stored import JOB_CURVES, OFFERS
from refrac_pipeline.steps.decisions.tables import DECISIONS, JOB_VALUES, SCHEDULES
from refrac_pipeline.steps.decisions.tabulate import tabulate
from refrac_pipeline.steps.decisions.verdict import Case, Verdict, decide
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import ISSUES, Given, Step

Batch = dict[str, Case | str]
MIN_BATCH_WELLS, MAX_BATCH_WELLS = 50, 200
MIN_BATCHES = 10
WELL_FAULTS = (ArithmeticError, LookupError, RuntimeError, ValueError, InputError)


@dataclass(frozen=True)
class _Solved:
    """Some wells' tables by name, and why any of the wells could not be solved."""

    tables: Frames
    failures: dict[str, str]


def failure_note(error: Exception) -> str:
    """The note of a well that raised `error`."""
    return f"Could not be solved: {' '.join(str(error).split()) or type(error).__name__}"


def decide_wells(given: Given) -> Frames:
    """Solve every well that can be planned."""
    question, problems = Question.of(given), Problems(given)
    planned = problems.wells.well_id[~problems.wells.well_id.isin(given[SKIPPED].well_id)].tolist()
    batches = _batches(question, problems, planned, given.models)
    parts, done = [], 0
    for part in map_batches(partial(decide_batch, question), batches, len(planned), given.settings.run):
        parts.append(part)
        done += len(part.tables[DECISIONS.name]) + len(part.failures)
        given.progress(done, len(planned))
    failures = {well: note for part in parts for well, note in part.failures.items()}
    if failures and len(failures) == len(planned):
        well, note = next(iter(failures.items()))
        raise InputError(f"well {well}", note, "No well could be solved, so there is no plan. Mend that cause.")
    tables = {
        name: pd.concat([part.tables[name] for part in parts if len(part.tables[name])] or [empty], ignore_index=True)
        for name, empty in decide_batch(question, {}).tables.items()
    }
    reasons = dict(given[SKIPPED].itertuples(index=False)) | failures
    return tables | {
        DECISIONS.name: _with_every_well(question, tables[DECISIONS.name], problems.wells, given["curves"], reasons),
        ISSUES: DATA_ISSUES.frame(
            [{"well_id": w, "found": note, "action": "Skipped."} for w, note in failures.items()]
        ),
    }


def _writes_models(settings: Settings) -> bool:
    return settings.solver.engine != "dp" and settings.solver.write_models != "none"


def _batches(question: Question, problems: Problems, well_ids: list[str], models: Path) -> Iterator[Batch]:
    if writes := _writes_models(question.settings):
        models.mkdir(parents=True, exist_ok=True)

    def case(well_id: str) -> Case | str:
        file = models / f"{quote(well_id, safe='')}.{question.settings.solver.write_models}" if writes else None
        try:
            problem, costs = problems.problem(well_id), problems.costs.of(well_id)
            source = costs.well_source if problem.well.is_prospect else costs.refrac_source
            spread = problems.refrac_settings(well_id).outcome_spread
            return Case(problem=problem, outcome_spread=spread, cost_source=source, model_file=file)
        except WELL_FAULTS as error:
            return failure_note(error)

    size = min(max(len(well_ids) // MIN_BATCHES, MIN_BATCH_WELLS), MAX_BATCH_WELLS)
    for first in range(0, len(well_ids), size):
        yield {well_id: case(well_id) for well_id in well_ids[first : first + size]}


def decide_batch(question: Question, batch: Batch) -> _Solved:
    """Solve some wells. One that fails is set aside with its cause."""
    verdicts: dict[str, Verdict] = {}
    failures = {well_id: case for well_id, case in batch.items() if isinstance(case, str)}
    prospects: dict[bytes, Verdict] = {}
    keep_freed_memory()
    with threadpool_limits(1):
        for well_id, case in batch.items():
            try:
                if isinstance(case, Case):
                    verdicts[well_id] = _once(question, case, prospects)
            except WELL_FAULTS as error:
                failures[well_id] = failure_note(error)
    return _Solved(tabulate(question, verdicts), failures)


def _once(question: Question, case: Case, prospects: dict[bytes, Verdict]) -> Verdict:
    """Prospects of one group are often identical, and each costs as much as dozens of producing wells."""
    if not case.problem.well.is_prospect:
        return decide(question, case)
    key = pickle.dumps(case)
    if key not in prospects:
        prospects[key] = decide(question, case)
    return prospects[key]


def _with_every_well(
    question: Question, solved: pd.DataFrame, wells: pd.DataFrame, curves: pd.DataFrame, reasons: dict[str, str]
) -> pd.DataFrame:
    """The solved rows and the skipped ones, with the cells that come from the files and the curves."""
    wells = wells.set_index("well_id")
    rows = DECISIONS.frame(solved.cells.tolist()).drop(columns="well_id").set_index(solved.well_id).reindex(wells.index)
    fits = curves.set_index("well_id").reindex(wells.index)
    rows = rows.assign(
        name=wells["name"],
        group=wells.group,
        product=wells["product"],
        model=np.where(wells.status == "prospect", "development", "refracturing"),
        response_source=fits.response_source.where(rows.decision.notna()),
        decision=rows.decision.fillna("skipped"),
        method=question.method,
        engine=question.settings.solver.engine,
    )
    rows = with_cautions(rows, fits["flags"], is_forbidden=wells.job.eq("forbid"))
    return DECISIONS.frame(rows.assign(note=rows.note.fillna(pd.Series(reasons, dtype="str"))).reset_index())


STEPS = (
    Step(
        name="decisions",
        doing="Solving wells",
        run=decide_wells,
        reads=(*Problems.READS, SKIPPED, "curves"),
        settings=(*Problems.SETTINGS, "solver", "run", "field.years", "prices.seed"),
        tables=(DECISIONS, JOB_VALUES, SCHEDULES),
        working=(OFFERS, JOB_CURVES, *CASH_TABLES),
        checks=CHECKS,
        is_reusable=lambda settings: not _writes_models(settings),
    ),
)
