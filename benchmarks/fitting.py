"""Time and memory of `fit_curves`, tables included, beside per-well SciPy least squares.

    python benchmarks/fitting.py [WELLS...]

The wells are invented, with up to 72 months each. Peak memory is the process's, inputs included, so sizes run in order.
"""

import resource
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.forecast_holdout import arps_total
from benchmarks.invented_wells import PLAYS, field, inputs_of
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.steps.curves.step import fit_curves
from refrac_pipeline.steps.settings.sections import Settings

MONTHS = 72
SAMPLE_WELLS = 200


def invented(wells: int) -> Inputs:
    """Half the wells are there from the first month, and the others come on line later."""
    play = PLAYS["gentle, some choked"]
    old, new = (field(play, wells // 2, MONTHS, 0, seed, together=seed == 0) for seed in (0, 1))
    return inputs_of(pd.concat([old, new.assign(well_id="X" + new.well_id)]))


def scipy_ms_per_well(inputs: Inputs) -> float:
    """One Arps fit for each of a sample of wells, and nothing else."""
    rows = inputs.production[: SAMPLE_WELLS * MONTHS].query("gas_mcf > 0")
    histories = [gas.to_numpy() for _, gas in rows.groupby("well_id").gas_mcf]
    began = time.perf_counter()
    for gas in histories:
        arps_total(np.arange(1.0, gas.size + 1), gas, np.array([gas.size + 1.0]))
    return 1000 * (time.perf_counter() - began) / len(histories)


def row(wells: int) -> str:
    """One line of the table."""
    inputs = invented(wells)
    began = time.perf_counter()
    fit_curves(inputs, Settings())
    fitted = time.perf_counter()
    peak_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    figures = (fitted - began, 1000 * (fitted - began) / wells, scipy_ms_per_well(inputs), peak_gb)
    return f"| {wells:,} | " + " | ".join(f"{figure:.2f}" for figure in figures) + " |"


if __name__ == "__main__":
    print("| Wells | Seconds | ms a well | SciPy, ms a well | Peak GB |\n" + "|---" * 5 + "|")
    for size in sorted(map(int, sys.argv[1:] or ["1000", "10000", "100000"])):
        print(row(size), flush=True)
