import pytest

from tests.pipeline.projects import decisions_of, plan_of, write

WELLS = """\
well_id,status,product,group,first_month,curve_k,curve_a,working_interest,completion_cost_usd
gas,producing,gas,north,2016-01,600000,0.7,,
half,producing,gas,north,2016-01,600000,0.7,0.5,
south,producing,gas,south,2016-01,600000,0.7,,
east,producing,gas,east,2016-01,600000,0.7,,
oil,producing,oil,west,2016-01,30000,0.7,,
done-north,producing,gas,north,2010-01,200000,0.7,,
done-south,producing,gas,south,2010-01,200000,0.7,,
new-gas,prospect,gas,north,,900000,0.7,,
new-oil,prospect,oil,west,,60000,0.7,,
duc,duc,gas,north,,900000,0.7,,2500000
unpriced-duc,duc,gas,north,,900000,0.7,,
"""
PAST_JOBS = "well_id,month,cost_usd\ndone-north,2018-01,1000000\ndone-south,2018-01,2000000\n"


def deck(column, price):
    return f"year,{column}\n" + "".join(f"{year},{price}\n" for year in range(2025, 2036))


def planned(folder, settings="", **files):
    usual = {
        "wells.csv": WELLS,
        "forecasts/gas.csv": deck("price_usd_per_mmbtu", 4),
        "forecasts/oil/oil.csv": deck("price_usd_per_bbl", 70),
        "refrac.toml": "[horizon]\nmonths = 36\n[refrac]\npeak = 0.35\n" + settings,
    }
    return plan_of(write(folder, usual | {f"{name}.csv": text for name, text in files.items()}))


def costs_of(plan):
    rows = decisions_of(plan)
    return dict(zip(rows.index, zip(rows.cost_usd.round(), rows.cost_source, strict=True), strict=True))


def assumptions_of(plan):
    return plan.work.table("assumptions").set_index("topic")


@pytest.fixture(scope="module")
def on_defaults(tmp_path_factory):
    return planned(tmp_path_factory.mktemp("project"))


@pytest.mark.parametrize(
    ("well", "expected"),
    [
        ("gas", (1_650_000, "default")),
        ("half", (825_000, "default")),
        ("oil", (1_800_000, "default")),
        ("new-gas", (6_100_000, "default")),
        ("new-oil", (5_900_000, "default")),
        ("duc", (2_500_000, "given")),
        ("unpriced-duc", (3_843_000, "share_of_well")),
    ],
)
def test_each_kind_of_job_has_its_own_default_cost(on_defaults, well, expected):
    assert costs_of(on_defaults)[well] == expected


def test_every_default_on_an_oil_well_is_announced(on_defaults):
    lines = assumptions_of(on_defaults)
    assert lines.warning["Oil wells"] and lines.warning["Costs"]
    assert "no cost a barrel in 2 oil wells" in lines.text["Oil wells"]
    assert "published for shale gas wells: opex of $0.55/Mcf and fixed opex of $2,000" in lines.text["Oil wells"]
    assert "$1.80M to refracture an oil well (Bakken)" in lines.text["Costs"]
    assert "63% of a new well" in lines.text["Costs"]


def test_a_duc_is_completed_at_its_own_cost_and_sells_sooner(on_defaults):
    rows = decisions_of(on_defaults)
    assert rows.note["duc"].startswith("Completing it in January 2025")
    assert rows.enpv_usd["duc"] - rows.enpv_usd["unpriced-duc"] == pytest.approx(3_843_000 - 2_500_000)
    sooner_usd = rows.npv_mean_usd["duc"] - rows.npv_mean_usd["new-gas"] - (6_100_000 - 2_500_000)
    assert sooner_usd == pytest.approx((rows.npv_mean_usd["new-gas"] + 6_100_000) * (1.1 ** (4 / 12) - 1))


def test_half_the_interest_is_half_the_money_at_the_same_return(on_defaults):
    whole, half = (decisions_of(on_defaults).loc[well] for well in ("gas", "half"))
    for column in ("enpv_usd", "npv_mean_usd", "npv_p90_usd", "breakeven_cost_usd"):
        assert half[column] == pytest.approx(whole[column] / 2)
    for column in ("irr", "profit_to_investment", "added_gas_mcf", "breakeven_price_usd_per_mmbtu"):
        assert half[column] == pytest.approx(whole[column])


def test_past_jobs_set_the_cost_by_group_and_then_by_product(tmp_path):
    plan = planned(tmp_path, refracs=PAST_JOBS)
    costs = costs_of(plan)
    assert [costs[well] for well in ("gas", "south", "east")] == [(c, "past_jobs") for c in (1e6, 2e6, 1.5e6)]
    assert costs["oil"] == (1_800_000, "default")
    assert "mean cost of like jobs in refracs.csv" in assumptions_of(plan).text["Costs"]


def test_the_users_own_costs_come_first_and_end_the_warnings(tmp_path):
    own = "refrac_cost_usd = 9e5\nwell_cost_usd = 5e6\nopex_usd_per_bbl = 9\nopex_usd_per_mcf = 0.5\n"
    own += "opex_usd_per_month = 4000\noil_differential_usd_per_bbl = -4\n"
    plan = planned(tmp_path, "[economics]\n" + own, refracs=PAST_JOBS)
    costs = costs_of(plan)
    assert costs["gas"] == costs["oil"] == (900_000, "given") and costs["new-oil"] == (5e6, "given")
    assert costs["unpriced-duc"] == (3_150_000, "share_of_well")
    assert "Oil wells" not in assumptions_of(plan).index
