import io
from dataclasses import replace

import pandas as pd
import pytest
from rich.console import Console

from refrac_pipeline.base.months import month_of
from refrac_pipeline.base.wording import usd
from refrac_pipeline.report.contents import Contents
from refrac_pipeline.report.results import Results
from refrac_pipeline.report.summary import print_summary
from refrac_pipeline.steps.catalog import PLAN_TABLES
from tests.pipeline.projects import given_project, plan_of

OWN_RESPONSE = "[refrac]\npeak = 0.35\n"
JANUARY = month_of(2025)


def results_of(folder, settings="", **wells):
    return Results.of(plan_of(given_project(folder, OWN_RESPONSE + settings, **wells)))


def with_tables(results, **rows):
    return replace(
        results, tables=results.tables | {name: PLAN_TABLES[name].frame(each) for name, each in rows.items()}
    )


@pytest.fixture(scope="module")
def three_refracs(tmp_path_factory):
    wells = "well_id,first_month,curve_k,curve_a\n" + "".join(f"{well},2016-01,600000,0.7\n" for well in "ABC")
    return results_of(tmp_path_factory.mktemp("three"), wells=wells)


def staged(results, stages, **pilot):
    """The three refracs in these stages, with a pilot of known figures."""
    months = [JANUARY + {"pilot": row, "after_pilot": 9}[stage] for row, stage in enumerate(stages)]
    pilot = {"jobs": stages.count("pilot"), "after_pilot_jobs": stages.count("after_pilot"), "read_months": 6} | pilot
    pilot |= {"waiting_npv_usd": 0.0, "cvar_usd": -2e6}
    summary = {"enpv_usd": 31e6, "loss_probability": 0.19, "at_once_jobs": 3, "at_once_cost_usd": 4.95e6}
    summary |= {"at_once_enpv_usd": 22e6, "at_once_loss_probability": 0.31, "cvar_usd": -2e6}
    return with_tables(
        results,
        field_plan=results["field_plan"].assign(stage=stages, month=months),
        field_summary=results["field_summary"].assign(**summary),
        pilot=[pilot | {"chosen": True}],
    )


def test_a_plan_says_what_to_do_and_what_it_costs_with_mobilisation(tmp_path):
    results = results_of(tmp_path, "[field]\nbudget_usd = 2e6\nmobilisation_usd = 50_000")
    screen, job = Contents(results).screen, results["decisions"].set_index("well_id").loc["007"]
    assert screen.headline == "Plan for 2025: refracture 1 well"
    assert screen.lead[0] == "Refracture 1 well in January 2025, for $1.70M."
    assert screen.lead[1].startswith(f"The expected NPV at 10% is {usd(results['field_summary'].enpv_usd[0])}, with a")
    assert "1 job that would pay is left out" in screen.lead[1]
    cells = dict(zip((column.label for column in screen.jobs.used), screen.jobs.texts()[0], strict=True))
    assert (cells["Capex"], cells["NPV"], cells["IRR"]) == ("$1.65M", usd(job.npv_mean_usd), f"{job.irr:.0%}")
    assert cells["Uplift, year 1"] == f"{job.uplift_mcf_per_day:,.0f} Mcf/d"
    assert any("$327k if capex is 20% higher" in text for text in screen.risks)
    assert screen.nearest.rows.well_id.iloc[0] == "rich" and "Costs" in dict(screen.warnings)
    assert "Payout is the months" in screen.terms


def test_a_pilot_comes_first_with_the_reading_that_it_needs(three_refracs):
    results = staged(three_refracs, ["pilot", "pilot", "after_pilot"], reading_needed_mcf_per_day=480)
    screen = Contents(results).screen
    assert screen.headline == "Plan for 2025: start with a pilot"
    assert screen.lead[0].startswith("Refracture 2 wells from January to February 2025, for $3.30M. This is a pilot")
    assert "480 Mcf/d each over their first 6 months, refracture 1 more in October 2025, for $1.65M." in screen.lead[0]
    assert "$31.0M" in screen.lead[1] and "a 19% chance" in screen.lead[1] and "$22.0M, with a 31%" in screen.lead[1]
    assert "would lose $2.00M" in screen.risks[0]
    assert screen.jobs.rows.remarks.tolist() == ["pilot", "pilot", "after the pilot"]


@pytest.mark.parametrize(
    ("verdict", "words"), [("go_on", "go on"), ("stop", "stop"), ("too_early", "too early to tell")]
)
def test_the_reading_of_an_earlier_pilot_is_said_first(three_refracs, verdict, words):
    results = staged(three_refracs, ["after_pilot"] * 3) if verdict == "too_early" else three_refracs
    reading = {"product": "gas", "verdict": verdict, "note": "The reason."}
    screen = Contents(with_tables(results, pilot_reading=[reading])).screen
    assert screen.lead[0] == f"The verdict on your recent gas refracs is: {words}. The reason."
    assert screen.headline.endswith("wait for the pilot's result") == (verdict == "too_early")


@pytest.mark.parametrize(
    ("confidence", "headline"),
    [
        (["clear", "clear", "toss_up"], "refracture 2 wells; 1 more is too close to call"),
        (["toss_up"] * 3, "no clear job, and 3 wells too close to call"),
    ],
)
def test_a_toss_up_is_never_counted_as_a_job_to_do(three_refracs, confidence, headline):
    results = with_tables(three_refracs, decisions=three_refracs["decisions"].assign(confidence=confidence))
    contents = Contents(results)
    assert contents.screen.headline == f"Plan for 2025: {headline}"
    assert "it is a toss-up: acting now and waiting differ by less than" in contents.screen.lead[0]
    assert contents.wells.set_index("well_id").loc["C", ["verdict", "outcome"]].tolist() == ["Toss-up"] * 2
    assert contents.screen.jobs.rows.remarks.str.contains("toss-up").sum() == confidence.count("toss_up")


def test_with_no_job_the_nearest_candidates_say_what_would_have_to_be_true(tmp_path):
    results = results_of(tmp_path, "[economics]\nrefrac_cost_usd = 2e7\nwell_cost_usd = 9e7")
    screen, well = Contents(results).screen, results["decisions"].set_index("well_id").loc["007"]
    assert screen.headline == "Plan for 2025: do no job yet" and screen.jobs.rows.empty
    assert (screen.nearest.title, screen.nearest.rows.well_id.iloc[0]) == ("The nearest candidates", "007")
    why = screen.nearest.rows.why.iloc[0]
    assert f"${well.breakeven_price_usd_per_mmbtu:.2f}/MMBtu" in why and usd(well.breakeven_cost_usd) in why
    assert f"{well.breakeven_uplift_mcf_per_day:,.0f} Mcf/d" in why


@pytest.mark.parametrize("width", [80, 120])
def test_the_terminal_cuts_no_figure(demo, width):
    _, results = demo
    print_summary(results, Console(file=(out := io.StringIO()), width=width, markup=False))
    first = Contents(results).screen.jobs.rows.iloc[0]
    (line,) = (line for line in out.getvalue().splitlines() if line.startswith(first.label))
    assert usd(first.plan_cost_usd) in line and usd(first.plan_npv_usd) in line and "…" not in out.getvalue()
    assert max(map(len, out.getvalue().splitlines())) <= width


def test_a_drilled_well_is_completed_and_oil_is_in_barrels(demo):
    rows = Contents(demo[1]).screen.jobs.rows.set_index("well_id")
    job = rows.loc["JUNIPER-1H"]
    assert job.job == "Complete" and job.uplift.endswith(" bbl/d") and job.breakeven.endswith("/bbl")
    assert pd.notna(job.irr)


def test_beside_new_wells_the_pilot_is_compared_on_the_refracs_alone(demo):
    sizes, lead = demo[1]["pilot"], Contents(demo[1]).screen.lead[-1]
    assert f"The refracs alone are worth {usd(sizes.enpv_usd[sizes.chosen].iloc[0])}" in lead
    assert f"would do {sizes.firm_jobs[0]} refracs at once, worth {usd(sizes.enpv_usd[0])}" in lead
