import io

import numpy as np
import pandas as pd
import pytest
from rich.console import Console

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.steps.project import Project
from refrac_pipeline.studies.backtest.run import run_backtest
from refrac_pipeline.studies.backtest.tables import BACKTEST
from refrac_pipeline.studies.backtest.terminal import print_backtest

WELLS = """well_id,status,first_month,curve_k,curve_a
good,producing,2012-01,500000,0.7
hopeless,producing,2012-01,5000,0.7
new,prospect,,450000,0.7
"""
WAVY = 3 + 0.5 * np.sin(np.arange(84) / 5)


def backtest(folder, prices=WAVY, settings=None, **options):
    """With a price history from January 2014."""
    (folder / "prices").mkdir(exist_ok=True)
    months = pd.period_range("2014-01", periods=len(prices), freq="M")
    pd.DataFrame({"month": months, "price": prices.round(2)}).to_csv(folder / "prices" / "history.csv", index=False)
    (folder / "wells.csv").write_text(WELLS)
    defaults = {"year": 2019, "paths": 3, "years": 2, "wells": 8, "seed": 0}
    return run_backtest(Project(folder, settings or {}), **defaults | options)


def printed(frame):
    console = Console(file=io.StringIO(), width=120)
    print_backtest(frame, console)
    return console.file.getvalue()


def test_both_jobs_are_judged_on_both_kinds_of_prices(tmp_path):
    steps = []
    frame = backtest(tmp_path, progress=lambda *step: steps.append(step))
    assert BACKTEST.faults(frame) == []
    assert (len(frame), set(frame.wells), set(frame.paths)) == (28, {1}, {3})
    assert steps == [("Backtesting", done, 6) for done in range(1, 7)]
    assert frame.gain_error_usd.isna().equals(frame.prices.eq("history"))
    best = frame.groupby(["job", "prices"]).gain_usd.transform("max")
    assert (best - frame.gain_usd)[frame.method == "hindsight"].max() < 1e-4
    assert "1 prospect on 3 real spans of 2 years" in printed(frame)


def test_the_seed_settles_the_simulation_and_later_prices_do_not(tmp_path):
    first, later, other = (
        backtest(tmp_path, prices, seed=seed).query("prices == 'simulated'")
        for prices, seed in ((WAVY, 0), (np.append(WAVY[:60], WAVY[60:] * 2), 0), (WAVY, 1))
    )
    assert first.equals(later)
    assert not first.equals(other)


def test_on_real_prices_only_hindsight_sees_the_last_years_boom(tmp_path):
    frame = backtest(tmp_path, np.repeat([0.8, 9.0], [48, 12]), year=2019).query("prices == 'history'")
    planned = frame[frame.method.isin(["multistage", "two_stage", "paper", "expected_price"])]
    assert planned.jobs_per_well.tolist() == [0] * 8
    assert frame[frame.method == "hindsight"].gain_usd.min() > 1e6


def test_too_short_a_history_is_said_to_be(tmp_path):
    frame = backtest(tmp_path, WAVY[:48], year=2018)
    assert set(frame.prices) == {"simulated"}
    assert "needs 5 whole years" in printed(frame)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"paths": 1}, "--paths"),
        ({"years": 0}, "--years"),
        ({"seed": -1}, "--seed"),
        ({"year": 20}, "year 20"),
        ({"settings": {"horizon.step_months": 5}}, "step_months = 5"),
        ({"settings": {"economics.refrac_cost_usd": 1e9, "economics.well_cost_usd": 1e9}}, "nothing to compare"),
    ],
)
def test_what_cannot_be_backtested_is_refused(tmp_path, options, cause):
    with pytest.raises(InputError, match=cause):
        backtest(tmp_path, **options)
