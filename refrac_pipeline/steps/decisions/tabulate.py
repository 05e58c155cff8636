"""The verdicts on some wells, as rows of each table."""

from dataclasses import replace

import numpy as np
import pandas as pd

from refrac_pipeline.base.schema import Frames
from refrac_pipeline.steps.decisions.cash import tabulate_cash
from refrac_pipeline.steps.decisions.question import Question
from refrac_pipeline.steps.decisions.stored import JOB_CURVES, OFFERS, tabulate_offers
from refrac_pipeline.steps.decisions.tables import DECISIONS, JOB_VALUES, SCHEDULES
from refrac_pipeline.steps.decisions.verdict import Verdict


def tabulate(question: Question, verdicts: dict[str, Verdict]) -> Frames:
    """The step's tables. The rows of `decisions` get their types later, once for all wells, which is much quicker."""
    curves = [(well, *curve) for well, verdict in verdicts.items() for curve in verdict.job_curves.items()]
    return {
        DECISIONS.name: pd.DataFrame({"well_id": list(verdicts), "cells": [v.cells for v in verdicts.values()]}),
        JOB_VALUES.name: _job_values(question, verdicts),
        SCHEDULES.name: _schedules(question, verdicts),
        OFFERS: tabulate_offers(replace(v.offer, well_id=well) for well, v in verdicts.items() if v.offer),
        JOB_CURVES: pd.DataFrame(curves, columns=["well_id", "performance", "volumes"]),
    } | tabulate_cash({well: verdict.cash for well, verdict in verdicts.items()}, question.start)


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
