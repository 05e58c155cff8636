"""How far to trust the plan: its past refracs, its forecasts on hidden months, and its data."""

from collections.abc import Iterator

from refrac_pipeline.base.wording import counted
from refrac_pipeline.report.forms import PRODUCTS
from refrac_pipeline.report.listing import WELL, Listing, Shown
from refrac_pipeline.report.results import Results

FEW_JOBS = 8
_STATUS = {"worked": "Added volume", "dud": "Dud", "too_early": "Too early to tell", "unmeasured": "Cannot be measured"}


def lookback(results: Results) -> Listing:
    """Each past refrac."""
    rows = results["refrac_results"]
    columns = (
        *(WELL, Shown("Month", "month", "month"), Shown("Result", "status")),
        Shown("On line", "months_on_line", "months"),
        *(
            Shown(f"{label} {product.name}{period}", f"{key}_{product.unit}", product.name)
            for product in PRODUCTS.values()
            for label, key, period in (
                ("Added", "extra", ", year 1"),
                ("Predicted", "predicted", ", year 1"),
                ("Added", "extra_expected", ", whole life"),
            )
        ),
        *(Shown("Capex", "cost_usd", "usd"), Shown("NPV", "npv_usd", "usd"), Shown("IRR", "irr", "irr")),
        Shown("Payout", "payout_months", "months"),
    )
    note = "Each job is predicted from the other jobs alone, for as much of its first year as is on record."
    return Listing("Each past refrac", rows.assign(status=rows.status.map(_STATUS)), columns, note)


def lookback_sentences(results: Results) -> Iterator[str]:
    """How well each product's past jobs were predicted."""
    past = results["refrac_results"]
    if past.empty:
        yield "refracs.csv lists no past refrac, so there is nothing to test the uplift against."
    for name, unit, _ in PRODUCTS.values():
        jobs = past.dropna(subset=[f"extra_{unit}", f"predicted_{unit}"])
        actual, predicted = jobs[f"extra_{unit}"], jobs[f"predicted_{unit}"]
        if actual.sum() <= 0:
            continue
        within = actual.between(jobs[f"predicted_p90_{unit}"], jobs[f"predicted_p10_{unit}"]).sum()
        yield (
            f"For {counted(len(jobs), f'past {name} refrac')}, the predicted first-year uplift was "
            f"{predicted.sum() / actual.sum():.2f} times the actual one in all, and the errors add up to "
            f"{(predicted - actual).abs().sum() / actual.sum():.0%} of it. {within:,} fell between P90 and P10, where "
            "8 in 10 should." + " So few jobs are a weak test." * (len(jobs) < FEW_JOBS)
        )


def forecast_sentences(results: Results) -> Iterator[str]:
    """How each product's forecasts fared on months that were hidden from them."""
    for score in results["forecast_quality"].query("wells_scored == 'all'").itertuples():
        yield (
            f"With their last {score.held_out_months} months hidden, {counted(score.wells, f'{score.product} well')} "
            f"were forecast with a median error of {score.median_error:.1%}. The total was {abs(score.bias):.1%} too "
            f"{'high' if score.bias > 0 else 'low'}, and {score.coverage:.0%} of the wells fell between P90 and P10, "
            "where 80% should."
        )


def possible_refracs(results: Results) -> Listing:
    """Lasting rises in rate that refracs.csv does not explain."""
    columns = (WELL, Shown("Month", "month", "month"), Shown("A refrac?", "likelihood"), Shown("Evidence", "reason"))
    note = (
        f"The file {results.rises_name}, beside this page, holds these wells and months in the same order, the "
        "likeliest first. Check them against your records, and paste into refracs.csv only those that were refracs. "
        "Add any refracs that failed too, since no rise shows them."
    )
    return Listing("Rises in rate that may be unlisted refracs", results["possible_refracs"], columns, note)


def data_issues(results: Results) -> Listing:
    """Whatever was repaired, left out or assumed."""
    columns = (
        *(Shown("File", "file"), Shown("Row", "row", "count"), WELL),
        *(Shown("What was found", "found"), Shown("What was done", "action")),
    )
    return Listing("Data issues", results["data_issues"], columns)
