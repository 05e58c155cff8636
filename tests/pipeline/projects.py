"""Small invented projects, and ways to run them."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pyarrow.parquet as pq

from refrac_models.calendar import month_labels
from refrac_pipeline.base.months import month_of
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.project import Project
from refrac_pipeline.studies.examples.invented import invented_history, invented_prices

YEAR = 2025
COMMAND = [sys.executable, "-m", "refrac_pipeline"]
GIVEN_WELLS = """\
well_id,status,first_month,curve_k,curve_a
007,producing,2016-01,600000,0.7
young,producing,2024-01,200000,0.7
weak,producing,2012-01,9000,0.9
rich,prospect,,900000,0.7
poor,prospect,,30000,0.7
"""


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def prices(end_year=YEAR):
    history = invented_prices(np.random.default_rng(1), month_of(2012), month_of(2030), level=3.5, last=3.5)
    history.loc[history.month >= "2024-07", "price"] = 4.5
    return history[history.month < str(end_year)]


def production(end_year=YEAR, wells=8):
    rng, rows = np.random.default_rng(2), []
    for i in range(wells):
        months, gas, days = invented_history(
            rng, month_of(2015 + i % 8, 1 + i % 12), month_of(2030), 200_000 * (1 + i % 3)
        )
        rows.append(pd.DataFrame({"well_id": f"F{i}", "month": month_labels(months), "gas_mcf": gas, "days_on": days}))
    frame = pd.concat(rows)
    return frame[frame.month < str(end_year)]


def given_project(folder, settings="", wells=GIVEN_WELLS):
    """Five wells with given curves, which get all four decisions."""
    files = {"wells.csv": wells, "prices/history.csv": prices().to_csv(index=False), "refrac.toml": settings}
    return write(folder, files)


def fitted_project(folder, settings=""):
    """The same, and eight wells with a history."""
    return write(given_project(folder, settings), {"production/field.csv": production().to_csv(index=False)})


def plan_of(folder, overrides=None, **options):
    return Plan(Project(folder, overrides or {}), YEAR, **options)


def decisions_of(plan):
    return plan.work.table("decisions").set_index("well_id")


def run(*arguments, **options):
    """The command in a process of its own."""
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=600, **options)


def snapshot(out):
    return {path.relative_to(out).as_posix(): path.read_bytes() for path in out.rglob("*") if path.is_file()}


def fingerprints(out):
    """Each stored table's fingerprint. Reading them whole proves that none is torn."""
    paths = sorted(out.glob("*/plan_year=*/*.parquet"))
    return {path.parts[-3]: pq.ParquetFile(path).read().schema.metadata[b"refrac.fingerprint"] for path in paths}
