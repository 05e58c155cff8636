import numpy as np
import pandas as pd
import pytest

from tests.pipeline.projects import decisions_of, plan_of, prices, write

WELLS = """\
well_id,product,first_month,curve_k,curve_a,gor_mcf_per_bbl
gas,gas,2016-01,200000,0.7,
oil,oil,2016-01,10000,0.7,1.5
"""
DECKS = {"gas": ("forecasts/gas.csv", "usd_per_mmbtu", 3.0), "oil": ("forecasts/oil/oil.csv", "usd_per_bbl", 60.0)}
RISING = np.linspace(1, 1.1, 11)
ONE_JOB = {"refrac.max_count": 1, "horizon.months": 12, "horizon.step_months": 12}


def decided(folder, settings=None, *, shape=RISING, history=False, **levels):
    """Each product's deck starts at its level. With a history, prices vary about the deck."""
    files = {"wells.csv": WELLS, "refrac.toml": "[refrac]\npeak = 0.35\n[economics]\nopex_usd_per_bbl = 10"}
    for product, (name, unit, usual) in DECKS.items():
        deck = {"year": range(2025, 2036), f"price_{unit}": levels.get(product, usual) * shape}
        files[name] = pd.DataFrame(deck).to_csv(index=False)
    if history:
        files["prices/history.csv"] = prices().to_csv(index=False)
    return decisions_of(plan_of(write(folder, files), settings))


@pytest.mark.parametrize("product", DECKS)
@pytest.mark.parametrize(("history", "method", "error"), [(False, "two_stage", 0.002), (True, "multistage", 0.03)])
def test_the_decision_flips_when_the_whole_deck_reaches_the_trigger(tmp_path, product, history, method, error):
    row = decided(tmp_path, history=history).loc[product]
    (other,) = set(DECKS) - {product}
    trigger = row[f"trigger_price_{DECKS[product][1]}"]
    assert (row.method, row.decision) == (method, "hold") and trigger > DECKS[product][2]
    assert row[[f"trigger_price_{DECKS[other][1]}", f"breakeven_price_{DECKS[other][1]}"]].isna().all()
    either_side = [decided(tmp_path, history=history, **{product: trigger * (1 + e)}) for e in (-error, error)]
    assert [rows.decision[product] for rows in either_side] == ["hold", "refrac"]


@pytest.mark.parametrize(("product", "rate"), [("gas", "mcf_per_day"), ("oil", "bbl_per_day")])
def test_each_thing_that_would_have_to_be_true_breaks_even_and_is_a_toss_up(tmp_path, product, rate):
    flat = np.ones(11)
    row = decided(tmp_path, ONE_JOB, shape=flat).loc[product]
    assert (row.decision, row.confidence) == ("hold", "clear") and row.irr < 0.1
    assert row.profit_to_investment == pytest.approx(row.npv_mean_usd / row.cost_usd) and row.npv_mean_usd < 0
    needed, expected = row[f"breakeven_uplift_{rate}"], row[f"uplift_{rate}"]
    assert f"if it added {needed:,.0f} {'Mcf' if product == 'gas' else 'bbl'}/d" in row.note and "peak" not in row.note
    for changed in (
        decided(tmp_path, ONE_JOB, shape=flat, **{product: row[f"breakeven_price_{DECKS[product][1]}"]}),
        decided(tmp_path, ONE_JOB | {"economics.refrac_cost_usd": float(row.breakeven_cost_usd)}, shape=flat),
        decided(tmp_path, ONE_JOB | {"refrac.peak": float(0.35 * needed / expected)}, shape=flat),
    ):
        even = changed.loc[product]
        assert even.npv_mean_usd == pytest.approx(0, abs=1) and even.irr == pytest.approx(0.1, abs=1e-5)
        assert even.confidence == "toss_up" and even.note.startswith("Too close to call")


def test_a_few_drawn_paths_resolve_less_than_the_lattice(tmp_path):
    def confidence(method):
        settings = {"solver.method": method, "prices.count": 2}
        trigger = decided(tmp_path, settings, history=True).trigger_price_usd_per_mmbtu["gas"]
        row = decided(tmp_path, settings, history=True, gas=trigger * 1.25).loc["gas"]
        assert 0.02 < row.gain_usd / row.cost_usd < 0.2
        return row.confidence

    assert [confidence("multistage"), confidence("two_stage")] == ["clear", "toss_up"]
