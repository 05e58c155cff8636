import numpy as np
import pandas as pd
import pytest

from refrac_models.prices.fit import TYPICAL
from refrac_models.prices.models import FixedPrices, RevertingPrices
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.project import read_project
from refrac_pipeline.steps.scenarios.build import build_prices
from refrac_pipeline.steps.scenarios.stored import tabulate_scenarios
from refrac_pipeline.steps.settings.sections import Settings
from tests.pipeline.steps.scenarios.prices import NOISY, START, WAVY, build, flat, long_run, said

TWO_DECKS = {"high": (0.25, [6.0] * 30), "low": (0.75, [2.0] * 24)}


def test_with_no_history_two_scenarios_are_taken_as_given():
    prices = build(decks=TWO_DECKS)
    assert prices.model.outlook("gas").lattice is None
    assert tabulate_scenarios(prices.model.scenarios, START).iloc[-1, :4].tolist() == ["low", 0.75, START + 23, 2.0]
    assert long_run(prices) == 3.0
    assert prices.issues.empty


def test_a_short_deck_is_extended_and_reported():
    prices = build(decks={"strip": (1.0, np.arange(1.0, 13))}, model="forecast")
    assert prices.model.scenarios.prices.tolist() == [[*range(1, 13)] * 2]
    assert prices.issues[["found", "action"]].to_numpy().tolist() == [
        ['Scenario "strip" has no price for 12 months from 2026-01 to 2026-12.', "They repeat its last 12 months."]
    ]


def test_mean_reverting_paths_average_to_the_forecasts():
    prices = build(WAVY, TWO_DECKS, model="mean_reverting", count=8)
    assert prices.model.scenarios.prices.shape == (8, 24)
    assert prices.model.scenarios.expected == pytest.approx(3.0)


@pytest.mark.parametrize("asked", [{"model": "mean_reverting"}, {"solver": {"method": "multistage"}}])
def test_one_deck_with_no_history_gets_an_assumed_risk_when_asked(asked):
    prices = build(decks=flat(strip=4), **asked)
    assert prices.model.markets.gas.process == TYPICAL
    assert "assumed" in prices.issues.action[0]


def test_one_deck_with_no_history_warns_that_it_has_no_risk():
    prices = build(decks=flat(strip=4))
    assert isinstance(prices.model, FixedPrices)
    assert "taken as certain" in prices.notes.text[prices.notes.warning].item()


@pytest.mark.parametrize("model", ["cone", "mean_reverting"])
def test_a_stale_history_is_bridged_and_reported(model):
    prices = build(WAVY, ends=START - 5, model=model)
    assert prices.model.outlook("gas").spot == pytest.approx(WAVY[-1])
    assert "2024-07, which leaves 5 months" in prices.issues.found[0]
    assert f"${long_run(prices):.2f}/MMBtu in the long run" in said(prices)


def spread(prices):
    return np.log(prices.model.scenarios.prices).std(axis=0)


def test_a_stale_history_widens_the_prices_that_are_fitted_to_it():
    assert spread(build(NOISY, ends=START - 30))[0] > 2 * spread(build(NOISY))[0]


@pytest.mark.parametrize("issued", [None, START - 1, START - 4])
def test_a_stale_history_adds_no_doubt_to_a_deck(issued):
    fresh, stale = (build(NOISY, flat(strip=4), ends=ends, issued=issued) for ends in (START, START - 60))
    assert spread(stale) == pytest.approx(spread(fresh), rel=1e-9)
    assert not stale.notes.warning.any()


def test_an_old_deck_is_less_sure_and_says_so():
    new, old = (build(NOISY, flat(strip=4), issued=START - age) for age in (1, 24))
    assert spread(old)[0] > 2 * spread(new)[0]
    assert "issued in 2023-01" in old.notes.text[old.notes.warning].item()


@pytest.mark.parametrize("gap", [0.0, 0.3, 2.0])
def test_low_and_high_cases_add_their_spread_to_that_of_the_strip(gap):
    alone, beside = (
        build(NOISY, decks, count=500) for decks in (flat(strip=4), flat(low=4 - gap, strip=4, high=4 + gap))
    )
    assert isinstance(beside.model, RevertingPrices)
    assert beside.model.scenarios.expected == pytest.approx(4.0)
    added = beside.model.markets.gas.log_variances - alone.model.markets.gas.log_variances
    assert added == pytest.approx(np.log1p(2 / 3 * (gap / 4) ** 2), abs=1e-12)
    assert spread(beside) ** 2 == pytest.approx(spread(alone) ** 2 + added, rel=0.15)


def test_a_spike_is_named_and_leaves_the_long_run():
    prices = build([3.0] * 119 + [7.0], months=120)
    assert long_run(prices) == pytest.approx(3.0, rel=0.01)
    assert "ends at $7.00/MMBtu in 2024-12. That is a spike" in said(prices)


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
        ([3.0, 3.0, 3.0, 300.0, 300.0, 300.0] * 7, None, "auto", "volatility"),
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
        build(WAVY, solver={"lattice_density": 3}, months=600)


@pytest.mark.shared
@pytest.mark.parametrize("case", ["as-printed", "yearly-grid", "net-economics"])
def test_the_known_cases_keep_their_decks_exactly(shared, case):
    folder = shared / "cases" / case
    prices = build_prices(read_project(folder, Settings()).known_before(START), Settings())
    table = tabulate_scenarios(prices.model.scenarios, START)
    deck = pd.read_csv(folder / "forecasts" / "deck.csv").groupby("scenario").head(120)
    assert table.price_usd_per_mmbtu.tolist() == deck.price.tolist()
    assert table.probability.tolist() == pytest.approx(deck.probability.tolist(), rel=1e-14)


@pytest.mark.parametrize("seed", range(4))
def test_even_the_usual_few_paths_never_lose_spread_to_a_low_and_a_high_case(seed):
    strip, cases = (build(NOISY, decks, seed=seed) for decks in (flat(strip=3.5), flat(low=3.3, strip=3.5, high=3.7)))
    assert (np.log(cases.model.scenarios.prices).std(axis=0) > np.log(strip.model.scenarios.prices).std(axis=0)).all()
