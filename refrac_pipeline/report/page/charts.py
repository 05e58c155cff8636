"""The rows behind the charts of the whole field."""

import numpy as np
import pandas as pd

from refrac_models.arrays import weighted_quantiles
from refrac_pipeline.report.first_screen.jobs import Jobs
from refrac_pipeline.report.forms import PRODUCTS
from refrac_pipeline.report.results import Results
from refrac_pipeline.report.sections.money import CATEGORIES
from refrac_pipeline.report.sections.programme import limit_names

PRICE_HISTORY_MONTHS = 180
_HISTORIES = {"gas": "prices", "oil": "oil_prices"}


def chart_rows(jobs: Jobs) -> dict[str, pd.DataFrame]:
    """By the name under which the scripts ask for them."""
    results, wells = jobs.results, jobs.wells
    budget, limits = results["budget"], results["field_limits"]
    return {
        "names": wells.loc[wells.label != wells.well_id, ["well_id", "label"]],
        "map": wells[["well_id", "outcome", "latitude", "longitude"]].dropna(),
        "calendar": jobs.all[["well_id", "job", "plan_month", "stage"]],
        "limits": limits.assign(name=limit_names(limits)),
        "budget_curve": results["field_budget_curve"].dropna(subset="gain_usd"),
        "pilot": results["pilot"][["jobs", "enpv_usd", "cvar_usd", "chosen"]],
        "budget": budget[["month", "gas_mcf", "oil_bbl", "capex_usd"]].assign(category=budget.category.map(CATEGORIES)),
        "past_jobs": results["refrac_results"],
        "uplift": results["refrac_uplift"],
        "prices": pd.concat([_prices(results, product) for product in PRODUCTS]),
    }


def _prices(results: Results, product: str) -> pd.DataFrame:
    """The `actual` prices, and then the `mean`, `low` and `high` of the scenarios. Nothing with no such price."""
    column, scenarios = f"price_{PRODUCTS[product].price}", results["price_scenarios"]
    history = results[_HISTORIES[product]].tail(PRICE_HISTORY_MONTHS).rename(columns={column: "actual"})
    if not scenarios[column].any():
        return history.head(0).assign(product=product)
    paths = scenarios.pivot(index="month", columns="scenario", values=column)
    chances = scenarios.groupby("scenario").probability.first()[paths.columns].to_numpy()
    low, high = np.array([weighted_quantiles(month, chances, (0.1, 0.9)) for month in paths.to_numpy()]).T
    fan = pd.DataFrame({"month": paths.index, "low": low, "mean": paths.to_numpy() @ chances, "high": high})
    return pd.concat([history, fan]).assign(product=product)
