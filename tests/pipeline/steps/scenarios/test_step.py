import numpy as np
import pandas as pd
import pytest

from refrac_models.parameters import Horizon
from refrac_models.prices.fit import TYPICAL
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.project import read_project
from refrac_pipeline.ingest.tables import DATA_ISSUES, FORECASTS, PRICES, PRODUCTION, REFRACS
from refrac_pipeline.steps.decisions.settings import SolverSettings
from refrac_pipeline.steps.scenarios.settings import PriceSettings
from refrac_pipeline.steps.scenarios.step import build_prices
from refrac_pipeline.steps.scenarios.stored import tabulate_scenarios
from refrac_pipeline.steps.scenarios.tables import PRICE_SCENARIOS
from refrac_pipeline.steps.settings.sections import Settings

START = month_of(2025)
WAVY = 3 + np.sin(np.arange(60) / 5)


def build(history=(), decks=None, *, ends=START, density=1.0, months=24, **settings):
    """`decks` is {scenario: (probability, prices)}. A history price of NaN is a month with no row."""
    rows = [
        {"scenario": name, "probability": probability, "month": START + t, "price_usd_per_mmbtu": price}
        for name, (probability, prices) in (decks or {}).items()
        for t, price in enumerate(prices)
    ]
    inputs = Inputs(
        start=START,
        production=PRODUCTION.frame([]),
        wells=pd.DataFrame(),
        refracs=REFRACS.frame([]),
        prices=PRICES.frame({"month": np.arange(ends - len(history), ends), "price_usd_per_mmbtu": history}).dropna(),
        forecasts=FORECASTS.frame(rows),
        issues=DATA_ISSUES.frame([]),
    )
    horizon, solver = Horizon(months=months), SolverSettings(lattice_density=density)
    prices = build_prices(inputs, Settings(horizon=horizon, prices=PriceSettings(**settings), solver=solver))
    assert (
        PRICE_SCENARIOS.faults(tabulate_scenarios(prices.outlook.scenarios, START)) + DATA_ISSUES.faults(prices.issues)
        == []
    )
    return prices


def long_run(prices):
    return prices.outlook.scenarios.expected[-12:].mean()


TWO_DECKS = {"high": (0.25, [6.0] * 30), "low": (0.75, [2.0] * 24)}


def test_two_scenarios_are_taken_as_given():
    prices = build(decks=TWO_DECKS)
    assert (prices.outlook.lattice, prices.market) == (None, None)
    assert tabulate_scenarios(prices.outlook.scenarios, START).iloc[-1].tolist() == ["low", 0.75, START + 23, 2.0]
    assert long_run(prices) == 3.0
    assert prices.issues.empty


def test_a_short_deck_is_extended_and_reported():
    prices = build(decks={"strip": (1.0, np.arange(1.0, 13))}, model="forecast")
    assert prices.outlook.scenarios.prices.tolist() == [[*range(1, 13)] * 2]
    assert prices.issues[["found", "action"]].to_numpy().tolist() == [
        ['Scenario "strip" has no price for 12 months from 2026-01 to 2026-12.', "They repeat its last 12 months."]
    ]


def test_mean_reverting_paths_average_to_the_forecasts():
    prices = build(WAVY, TWO_DECKS, model="mean_reverting", count=8)
    assert prices.outlook.scenarios.prices.shape == (8, 24)
    assert prices.outlook.scenarios.expected == pytest.approx(3.0)


def test_one_forecast_with_no_history_gets_an_assumed_risk():
    prices = build(decks={"strip": (1.0, [4.0] * 24)})
    assert prices.market.process == TYPICAL
    assert "assumed" in prices.issues.action[0]


@pytest.mark.parametrize("model", ["cone", "mean_reverting"])
def test_a_stale_history_is_bridged_and_reported(model):
    prices = build(WAVY, ends=START - 5, model=model)
    assert (prices.bridged_months, prices.outlook.spot) == (5, WAVY[-1])
    assert "2024-07" in prices.issues.found[0]
    assert f"${long_run(prices):.2f} in the long run" in prices.summary


def test_only_the_last_years_are_fitted():
    assert long_run(build([9.0] * 50 + [3.0] * 36, history_years=3)) == pytest.approx(3.0)


def test_gaps_and_negative_months_are_left_out_and_reported():
    prices = build([3.0] * 30 + [np.nan, np.nan, -1.0] + [3.0] * 9)
    assert long_run(prices) == pytest.approx(3.0)
    negative, gap = prices.issues.found
    assert negative.startswith("1 of the ") and "no price for 2 months" in gap


@pytest.mark.parametrize(
    ("history", "decks", "model", "cause"),
    [
        ([], None, "auto", "0 monthly price"),
        ([3.0] * 11, None, "auto", "at least 12"),
        ([3.0, -1.0] * 20, None, "auto", "20 of the last 40"),
        ([3.0, 300.0] * 20, None, "auto", "volatility"),
        (WAVY, None, "forecast", "no forecast"),
        ([], None, "cone", "there is none"),
        ([3.0, -1.0], None, "cone", "it is -1"),
        (WAVY, {"strip": (1.0, [3.0, 0.0])}, "auto", "2025-02"),
    ],
)
def test_what_cannot_give_prices_is_refused(history, decks, model, cause):
    with pytest.raises(InputError, match=cause):
        build(history, decks, model=model)


def test_a_lattice_too_large_for_memory_is_refused():
    with pytest.raises(InputError, match="lattice_density = 3 over 50 stages"):
        build(WAVY, density=3, months=600)


@pytest.mark.shared
@pytest.mark.parametrize("case", ["as-printed", "yearly-grid", "net-economics"])
def test_the_known_cases_keep_their_decks_exactly(shared, case):
    folder = shared / "cases" / case
    prices = build_prices(read_project(folder, Settings()).known_before(START), Settings())
    table = tabulate_scenarios(prices.outlook.scenarios, START)
    deck = pd.read_csv(folder / "forecasts" / "deck.csv").groupby("scenario").head(120)
    assert table.price_usd_per_mmbtu.tolist() == deck.price.tolist()
    assert table.probability.tolist() == pytest.approx(deck.probability.tolist(), rel=1e-14)
