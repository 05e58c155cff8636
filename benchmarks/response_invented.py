"""The learnt refrac response against invented jobs of known truth, and the time that learning takes.

    python benchmarks/response_invented.py [FIELDS]

Each cell of the last table plans FIELDS fields, 20 unless given, at about a second each.
"""

import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.invented_refracs import (
    PLATEAUS,
    TRUTHS,
    Field,
    as_assumed,
    coverage,
    lifetime_gain_mcf,
    predictions,
    usual_sizes,
)
from refrac_pipeline.steps.response.step import learn_response


def plateau_ratios(field: Field) -> dict[str, float]:
    """The lifetime gain that four jobs predict after 6 months over that after 40, by how their plateau ends."""
    gains = {
        name: [lifetime_gain_mcf(field.learn(usual_sizes(field), months, shape), field.last) for months in (6, 40)]
        for name, shape in PLATEAUS.items()
    }
    return {name: early / late for name, (early, late) in gains.items()}


def killed_ratio(field: Field) -> float:
    """The uplift that four good jobs and four that killed their wells predict, over that of the four good ones."""
    sizes = usual_sizes(field)
    learnt = field.learn(np.append(sizes, np.zeros(4)), 24, base_kept=np.repeat([1.0, 0.0], 4)), field.learn(sizes, 24)
    mixed, good = (each.tables["refrac_response"].extra_mcf.iloc[-1] for each in learnt)
    return mixed / good


def seconds(wells: int, past_jobs: int) -> dict[str, float]:
    """The processor time of the response step, beside that of the whole of inventing, fitting and learning."""
    field, began = Field.of(wells, 0), time.process_time()
    learnt = field.learn(as_assumed(field.k_mcf, 0.5, np.random.default_rng(0)).sizes[:past_jobs], 30)
    fitted = time.process_time()
    learn_response(learnt.given)
    return {"wells": wells, "past jobs": past_jobs, "response": time.process_time() - fitted, "all": fitted - began}


if __name__ == "__main__":
    small = [Field.of(12, seed) for seed in range(5)]
    ratios = pd.DataFrame([plateau_ratios(each) | {"four killed": killed_ratio(each)} for each in small])
    print(ratios.agg(["min", "median", "max"]).round(2), flush=True)
    print(pd.DataFrame([seconds(50, 0), seconds(50, 30), seconds(5000, 30), seconds(5000, 500)]).round(2), flush=True)
    for truth in TRUTHS:
        for jobs in (0, 3, 10, 30):
            rows = predictions(truth, jobs, int(sys.argv[1]) if sys.argv[1:] else 20)
            bias = (rows.extra_mcf - rows.lost_base_mcf).sum() / rows.actual.sum() - 1
            print(f"{truth}, {jobs} past jobs: the band holds {coverage(rows):.0%}, bias {bias:+.0%}", flush=True)
