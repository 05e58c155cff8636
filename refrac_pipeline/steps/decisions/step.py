"""Every well's decision, as tables."""

import pickle
from collections.abc import Iterator
from dataclasses import dataclass, replace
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
from refrac_pipeline.steps.decisions.batches import map_batches
from refrac_pipeline.steps.decisions.checks import CHECKS
from refrac_pipeline.steps.decisions.notes import SCREENING, rests_on_assumption
from refrac_pipeline.steps.decisions.question import Problems, Question
from refrac_pipeline.steps.decisions.stored import JOB_CURVES, OFFERS, tabulate_offers
from refrac_pipeline.steps.decisions.tables import DECISIONS, JOB_VALUES, SCHEDULES
from refrac_pipeline.steps.decisions.verdict import Case, Verdict, decide
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import ISSUES, Given, Step

Batch = dict[str, Case | str]
MIN_BATCH_WELLS, MAX_BATCH_WELLS = 10, 100
MIN_BATCHES = 20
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
            return Case(well=problems.well(well_id), overrides=problems.overrides[well_id], model_file=file)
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
    with threadpool_limits(1):
        for well_id, case in batch.items():
            try:
                if isinstance(case, Case):
                    verdicts[well_id] = _once(question, case, prospects)
            except WELL_FAULTS as error:
                failures[well_id] = failure_note(error)
    tables = {
        DECISIONS.name: DECISIONS.frame([{"well_id": well, **verdict.cells} for well, verdict in verdicts.items()]),
        JOB_VALUES.name: _job_values(question, verdicts),
        SCHEDULES.name: _schedules(question, verdicts),
        OFFERS: tabulate_offers(replace(v.offer, well_id=well) for well, v in verdicts.items() if v.offer),
        JOB_CURVES: pd.DataFrame(
            [(well, *curve) for well, verdict in verdicts.items() for curve in verdict.job_curves.items()],
            columns=["well_id", "performance", "volumes"],
        ),
    }
    return _Solved(tables, failures)


def _once(question: Question, case: Case, prospects: dict[bytes, Verdict]) -> Verdict:
    """Prospects of one group are often identical, and each costs as much as dozens of producing wells."""
    if not case.well.is_prospect:
        return decide(question, case)
    key = pickle.dumps(case)
    if key not in prospects:
        prospects[key] = decide(question, case)
    return prospects[key]


def _job_values(question: Question, verdicts: dict[str, Verdict]) -> pd.DataFrame:
    if not verdicts:
        return JOB_VALUES.frame([])
    each = verdicts.values()
    return JOB_VALUES.frame(
        {
            "well_id": _texts(list(verdicts), np.repeat(np.arange(len(each)), [v.job_months.size for v in each])),
            "month": np.concatenate([v.job_months for v in each]) + question.start - 1,
            "enpv_usd": np.concatenate([v.job_enpvs_usd for v in each]),
            "gain_usd": np.concatenate([v.job_enpvs_usd - v.cells["enpv_wait_usd"] for v in each]),
        }
    )


def _schedules(question: Question, verdicts: dict[str, Verdict]) -> pd.DataFrame:
    if not verdicts:
        return SCHEDULES.frame([])
    each = verdicts.values()
    wells = np.repeat(np.arange(len(each)), [len(v.schedules) for v in each])
    cases, scenarios, numbers, months = np.concatenate([v.schedules for v in each]).T
    first_case = np.cumsum([0] + [len(v.performances) for v in each])
    return SCHEDULES.frame(
        {
            "well_id": _texts(list(verdicts), wells),
            "scenario": _texts(list(question.outlook.scenarios.names), scenarios),
            "performance": _texts([name for v in each for name in v.performances], first_case[wells] + cases),
            "refrac_number": numbers,
            "month": months + question.start - 1,
        }
    )


def _texts(names: list[str], picks: np.ndarray) -> pd.api.extensions.ExtensionArray:
    return pd.array(names, dtype="str").take(picks)


def _with_every_well(
    question: Question, solved: pd.DataFrame, wells: pd.DataFrame, curves: pd.DataFrame, reasons: dict[str, str]
) -> pd.DataFrame:
    """The solved rows and the skipped ones, with the cells that come from the files and the curves."""
    wells = wells.set_index("well_id")
    rows = solved.set_index("well_id").reindex(wells.index)
    fits = curves.set_index("well_id").reindex(wells.index)
    rows = rows.assign(
        name=wells["name"],
        group=wells.group,
        model=np.where(wells.status == "prospect", "development", "refracturing"),
        response_source=fits.response_source.where(rows.decision.notna()),
        decision=rows.decision.fillna("skipped"),
        method=question.method,
        engine=question.settings.solver.engine,
    )
    acts = rows.month.notna()
    screening = acts & rests_on_assumption(rows)
    notes = rows.note.mask(screening, rows.note + SCREENING)
    notes = notes.mask(acts & fits["flags"].notna(), notes + " Check its curve: " + fits["flags"] + ".")
    notes = notes.mask(acts & wells.job.eq("forbid"), notes + " wells.csv forbids it in the programme.")
    notes = notes.fillna(pd.Series(reasons, dtype="str"))
    return DECISIONS.frame(rows.assign(note=notes, screening_only=screening).reset_index())


STEPS = (
    Step(
        name="decisions",
        doing="Solving wells",
        run=decide_wells,
        reads=(*Problems.READS, SKIPPED, "curves"),
        settings=(*Problems.SETTINGS, "solver", "run", "field.years", "prices.seed"),
        tables=(DECISIONS, JOB_VALUES, SCHEDULES),
        working=(OFFERS, JOB_CURVES),
        checks=CHECKS,
        is_reusable=lambda settings: not _writes_models(settings),
    ),
)
