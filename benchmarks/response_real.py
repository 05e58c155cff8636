"""Real refracs, each predicted blind through `refrac_response`, beside the plain mean of the other jobs.

    python benchmarks/response_real.py PRODUCTION REFRACS OIL_PRICES

Each job in turn is struck from the list, and its well's record is cut before the job and moved to end with the export.
The job's real uplift is its first 12 months back on line, less the level of the well's last 12 producing months
declining at 10% a year. So the product's own forecast has no part in the answer that it is scored against.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.real_wells import read_files
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.steps.settings.sections import Settings
from tests.pipeline.steps.curves.fitted import fitted

BASE_DECLINE, LEAST_MONTHS = 0.10, 6


def read_inputs(production: Path, refracs: Path, oil_prices: Path) -> Inputs:
    """What a plan would know in the month after the export ends."""
    sources = read_files({"production/export.csv": production, "refracs.csv": refracs, "prices/oil/a.csv": oil_prices})
    return sources.known_before(sources.newest_production + 1)


def real_uplift(inputs: Inputs, well_id: str, month: int) -> pd.Series:
    """In each of the job's first 12 months on line that are on record."""
    oil = inputs.production.query("well_id == @well_id").set_index("month").oil_bbl.fillna(0)
    before, after = oil[(oil.index < month) & (oil > 0)].tail(12), oil[oil.index > month]
    after = after[after.cumsum() > 0].head(12)
    years = (after.index.to_numpy(float) - before.index.to_numpy(float).mean()) / 12
    return after - before.median() * (1 - BASE_DECLINE) ** years


def blind(inputs: Inputs, well_id: str, month: int) -> pd.Series:
    """The well's row of `refrac_response` on the eve of its job."""
    rows = inputs.production
    rows = rows[(rows.well_id != well_id) | (rows.month < month)]
    rows = rows.assign(month=rows.month + (rows.well_id == well_id) * (inputs.start - month))
    others = replace(inputs, production=rows, refracs=inputs.refracs[inputs.refracs.well_id != well_id])
    return fitted(others, Settings()).tables["refrac_response"].set_index("well_id").loc[well_id]


def leave_one_out(inputs: Inputs) -> pd.DataFrame:
    """A row for each job. One that is under a year old is scaled up by the others' share for as many months."""
    uplifts = {job: real_uplift(inputs, *job) for job in inputs.refracs[["well_id", "month"]].itertuples(index=False)}
    so_far = np.sum([each.to_numpy() for each in uplifts.values() if each.size == 12], axis=0).cumsum()
    rows = [
        {"well_id": job.well_id, "actual": each.sum() * so_far[-1] / so_far[each.size - 1]}
        | blind(inputs, *job)[["extra_bbl", "extra_p90_bbl", "extra_p10_bbl"]].to_dict()
        for job, each in uplifts.items()
        if each.size >= LEAST_MONTHS
    ]
    jobs = pd.DataFrame(rows)
    return jobs.assign(plain_mean=(jobs.actual.sum() - jobs.actual) / (len(jobs) - 1))


def scores(jobs: pd.DataFrame) -> dict[str, float]:
    """Errors are shares of the total real uplift."""
    total = jobs.actual.sum()
    return {
        "weighted error": (jobs.extra_bbl - jobs.actual).abs().sum() / total,
        "weighted error of the plain mean": (jobs.plain_mean - jobs.actual).abs().sum() / total,
        "bias": jobs.extra_bbl.sum() / total - 1,
        "share between P90 and P10": jobs.actual.between(jobs.extra_p90_bbl, jobs.extra_p10_bbl).mean(),
        "median P10 / P90": (jobs.extra_p10_bbl / jobs.extra_p90_bbl.clip(lower=1)).median(),
    }


if __name__ == "__main__":
    held_out = leave_one_out(read_inputs(*map(Path, sys.argv[1:])))
    print(held_out.round().to_string(index=False))
    print(pd.Series(scores(held_out)).round(2).to_string())
