import pytest

PRICE = "price_usd_per_mmbtu"


def history(projects, content, **settings):
    return projects.by_month(projects.inputs({"prices/p.csv": content}, **settings).prices, PRICE)


def deck(projects, content, **settings):
    return projects.inputs({"forecasts/f.csv": content}, **settings).forecasts


@pytest.mark.parametrize(
    "content",
    [
        "Month,Price\nFeb 2024,$3.10\nJan 2024,$2.00\n",
        "DATE,DHHNGSP\n2024-01-02,5\n2024-01-03,.\n2024-01-04,-1\n2024-01-05,NA\n2024-02-01,3.1\n2024-02-02,\n",
        "Week of;Spot\n05.01.2024;1,875\n19.01.2024;2,125\n02.02.2024;3,100\n",
        "Year,Jan,Feb,Mar\n2024,2,3.1,\n",
        ",price\n2024-01-01,2\n2024-02-01,3.1\n",
        "Year,Month,WTI,Henry Hub\n2024,1,70,2\n2024,2,71,3.1\nAverage,,70.5,2.55\n",
        "Date,Price ($/Mcf)\n2024-01,2.072\n2024-02,3.2116\n",
    ],
)
def test_prices_become_monthly_means(projects, content):
    assert history(projects, content) == {"2024-01": 2, "2024-02": 3.1}


def test_a_missing_month_is_left_out_and_reported(projects):
    inputs = projects.inputs({"prices/p.csv": "month,price\n2024-01,2\n2024-02,NA\n2024-03,3\n"})
    assert projects.by_month(inputs.prices, PRICE) == {"2024-01": 2, "2024-03": 3}
    assert "No price at all, in 2024-02" in projects.said(inputs)


def test_a_yearly_price_is_known_only_when_its_year_is_over(projects):
    prices = history(projects, "year,price\n2023,2\n2024,3\n", start=(2024, 7))
    assert prices == {f"2023-{month:02}": 2 for month in range(1, 13)}


def test_the_later_file_restates_a_price_and_the_whole_history_is_kept(projects):
    files = {"prices/a.csv": "month,price\n2024-12,2\n2025-01,4\n", "prices/b.csv": "month,price\n2024-12,3\n"}
    assert projects.by_month(projects.sources(files).price_history, PRICE) == {"2024-12": 3, "2025-01": 4}
    assert "Restates" in projects.said(projects.inputs(files))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("month,hub,price\n2024-01,A,2\n2024-01,B,3\n", 'row 3: "2024-01" has two different prices'),
        ("month,Waha,Dominion\n2024-01,2,3\n", 'price = "Waha"'),
        ("month,Price (EUR/MWh)\n2024-01,30\n", "not all in US dollars"),
        ("month,price\n2024-01,2..5\n", 'row 2: the price "2..5" is not a number'),
        ("month,price\n2024-14,2\n", 'row 2: "2024-14" is not a date'),
        ("month,price\n2024-01,-999\n", "no gas price"),
        ("2024-01,2\n2024-02,3\n", "no column was recognised"),
    ],
)
def test_unclear_prices_are_refused(projects, content, cause):
    assert cause in projects.refusal({"prices/p.csv": content})


@pytest.mark.parametrize(
    "content",
    [
        "month,low,high\nProbability,25%,75%\n2025-01,2,4\n2025-02,2.5,5\n",
        "Case,Weight,Contract,Settle\nlow,25,NGF25,2\nlow,,NGG25,2.5\nhigh,75,NGF25,4\nhigh,75,NGG25,5\n",
        "scenario,probability,Jan-25,Feb-25\nlow,0.25,2,2.5\nhigh,0.75,4,5\n",
    ],
)
def test_decks_in_every_layout(projects, content):
    rows = deck(projects, content).drop(columns="issued").to_numpy().tolist()
    assert rows == [["high", 0.75, 660, 4], ["high", 0.75, 661, 5], ["low", 0.25, 660, 2], ["low", 0.25, 661, 2.5]]


@pytest.mark.parametrize("dates", [("2025", "2026"), ("2025-12-31", "2026-12-31"), ("Cal 25", "Cal 26")])
def test_a_yearly_forecast_fills_its_months(projects, dates):
    assert deck(projects, "date,price\n{},3\n{},4\n".format(*dates))[PRICE].tolist() == [3] * 12 + [4] * 12


def test_probabilities_are_rescaled_only_within_rounding(projects):
    content = "scenario,probability,month,price\n" + "".join(f"{name},0.33,2025-01,3\n" for name in "abc")
    assert deck(projects, content).probability.tolist() == pytest.approx([1 / 3] * 3)
    assert "sum to 0.9" in projects.refusal({"forecasts/f.csv": content.replace("0.33", "0.3")})
    assert '"a" has no probability' in projects.refusal({"forecasts/f.csv": content.replace("a,0.33", "a,")})


def test_a_plan_uses_the_latest_issue_before_it(projects):
    issues = {"2024-12-02": 2, "2024-12-20": 3, "2025-01-01": 4}
    content = "issued,month,price\n" + "".join(f"{date},2025-02,{price}\n" for date, price in issues.items())
    assert deck(projects, content)[PRICE].tolist() == [3]
    assert deck(projects, content, start=(2024, 12)).empty


def test_an_undated_scenario_serves_only_if_it_covers_the_start(projects):
    inputs = projects.inputs({"forecasts/f.csv": "year,old,now,late\n2024,1,2,NA\n2025,NA,2,NA\n2026,NA,2,3\n"})
    assert set(zip(inputs.forecasts.scenario, inputs.forecasts.probability, strict=True)) == {("now", 1.0)}
    assert '"late" is undated and begins after 2025-01' in projects.said(inputs)


def test_each_file_without_scenarios_is_one(projects):
    files = {f"forecasts/{name}.csv": "month,price\n2025-01,3\n" for name in ("low", "high")}
    forecasts = projects.inputs(files, files={"low.csv": {"issued": "2024-06"}}).forecasts
    assert forecasts[["scenario", "probability"]].to_numpy().tolist() == [["high", 0.5], ["low", 0.5]]


def test_one_row_of_an_outlook_is_chosen_by_its_label(projects):
    content = ",,2024,2025,\n,,Dec,Jan,Feb\nOIL,Crude (per barrel),70,71,72\nHH,Gas (per MMBtu),2,3,4\n"
    assert deck(projects, content)[PRICE].tolist() == [3, 4]
    content = content.replace("HH,", "A,") + "B,Gas (per MMBtu),5,6,7\n"
    assert 'set row to one of "OIL", "A", "B"' in projects.refusal({"forecasts/f.csv": content})
    assert deck(projects, content, row="B")[PRICE].tolist() == [6, 7]


def test_a_strip_beside_other_cases_is_one_of_them_and_case_makes_no_new_scenario(projects):
    assert deck(projects, "month,Low,Strip,WTI\n2025-01,2,3,70\n").scenario.tolist() == ["Low", "Strip"]
    assert deck(projects, "case,month,price\nlow,2025-01,2\nLOW,2025-02,3\n").probability.tolist() == [1, 1]


def test_a_deck_that_is_not_used_for_lack_of_its_first_price_is_a_warning(projects):
    files = {
        "wells.csv": "well_id,status\nA,prospect",
        "forecasts/strip.csv": "month,price\n2025-01,\n2025-02,3\n2025-03,4",
    }
    inputs = projects.inputs(files, start=(2025, 1))
    assert inputs.forecasts.empty and "begins after 2025-01" in inputs.warnings["Your files"][0]
