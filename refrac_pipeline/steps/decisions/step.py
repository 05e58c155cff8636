"""Every well's decision, as tables."""

import itertools
import pickle
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from urllib.parse import quote

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from refrac_models.field.offer import Offer
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.steps.curves.step import Curves
from refrac_pipeline.steps.decisions.batches import map_batches
from refrac_pipeline.steps.decisions.notes import SCREENING, rests_on_assumption
from refrac_pipeline.steps.decisions.question import Question
from refrac_pipeline.steps.decisions.tables import DECISIONS, JOB_VALUES, SCHEDULES
from refrac_pipeline.steps.decisions.verdict import Case, Verdict, decide

Progress = Callable[[int, int], None]
Batch = dict[str, Case | str]
MIN_BATCH_WELLS, MAX_BATCH_WELLS = 10, 100
MIN_BATCHES = 20
WELL_FAULTS = (ArithmeticError, LookupError, RuntimeError, ValueError, InputError)


@dataclass(frozen=True)
class Decisions:
    """The tables by name, each well's offer to the field, and why any well could not be solved."""

    tables: dict[str, pd.DataFrame]
    offers: list[Offer] = field(default_factory=list)
    failures: dict[str, str] = field(default_factory=dict)


def failure_note(error: Exception) -> str:
    """The note of a well that raised `error`."""
    return f"Could not be solved: {' '.join(str(error).split()) or type(error).__name__}"


def decide_wells(question: Question, inputs: Inputs, curves: Curves, models: Path, progress: Progress) -> Decisions:
    """Solve every well that can be planned. `models` is the folder for MILP files, if they are asked for."""
    planned = inputs.wells[~inputs.wells.well_id.isin(list(curves.skipped))]
    batches = _batches(question, planned, curves, models)
    parts, done = [decide_batch(question, {})], 0
    for part in map_batches(partial(decide_batch, question), batches, len(planned), question.settings.run):
        parts.append(part)
        done += len(part.tables[DECISIONS.name]) + len(part.failures)
        progress(done, len(planned))
    failures = {well: note for part in parts for well, note in part.failures.items()}
    if failures and len(failures) == len(planned):
        well, note = next(iter(failures.items()))
        raise InputError(f"well {well}", note, "No well could be solved, so there is no plan. Mend that cause.")
    tables = {name: pd.concat([part.tables[name] for part in parts], ignore_index=True) for name in parts[0].tables}
    tables[DECISIONS.name] = _with_every_well(question, tables[DECISIONS.name], inputs, curves, failures)
    return Decisions(tables, [offer for part in parts for offer in part.offers], failures)


def _batches(question: Question, wells: pd.DataFrame, curves: Curves, models: Path) -> Iterator[Batch]:
    solver = question.settings.solver
    writes = solver.engine != "dp" and solver.write_models != "none"
    if writes:
        models.mkdir(parents=True, exist_ok=True)

    def case(well_id: str, overrides: dict, is_forced: bool) -> Case | str:
        file = models / f"{quote(well_id, safe='')}.{solver.write_models}" if writes else None
        try:
            return Case(well=curves.well(well_id), overrides=overrides, is_forced=is_forced, model_file=file)
        except WELL_FAULTS as error:
            return failure_note(error)

    rows = zip(wells.well_id, wells.overrides, wells.job.eq("force"), strict=True)
    size = min(max(len(wells) // MIN_BATCHES, MIN_BATCH_WELLS), MAX_BATCH_WELLS)
    while batch := {row[0]: case(*row) for row in itertools.islice(rows, size)}:
        yield batch


def decide_batch(question: Question, batch: Batch) -> Decisions:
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
    }
    return Decisions(tables, [replace(v.offer, well_id=well) for well, v in verdicts.items() if v.offer], failures)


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
    question: Question, solved: pd.DataFrame, inputs: Inputs, curves: Curves, failures: dict[str, str]
) -> pd.DataFrame:
    """The solved rows and the skipped ones, with the cells that come from the files and the curves."""
    wells = inputs.wells.set_index("well_id")
    rows = solved.set_index("well_id").reindex(wells.index)
    fits = curves.tables["curves"].set_index("well_id").reindex(wells.index)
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
    notes = notes.fillna(pd.Series(curves.skipped | failures, dtype="str"))
    return DECISIONS.frame(rows.assign(note=notes, screening_only=screening).reset_index())
