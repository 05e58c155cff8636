"""One well's figures in words, as the page and `refrac well` both give them."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import usd, usd_to_the_cent


def _price(value: float) -> str:
    return f"{usd_to_the_cent(value)}/MMBtu"


def _mmcf(value: float) -> str:
    return f"{value / 1e3:,.0f} MMcf"


Fact = tuple[str, str, Callable[[Any], str]]
FACTS: dict[str, tuple[Fact, ...]] = {
    "The well": (
        ("Expected NPV, acting now", "enpv_act_usd", usd),
        ("Expected NPV, waiting", "enpv_wait_usd", usd),
        ("Gain over waiting", "gain_usd", usd),
        ("Job's worth over never", "job_value_usd", usd),
        ("Economic limit", "economic_limit", month_text),
        ("Value of the stochastic solution", "vss_usd", usd),
        ("Value of perfect information", "evpi_usd", usd),
    ),
    "The job alone": (
        ("Month valued", "best_month", month_text),
        ("Cost", "cost_usd", usd),
        ("Added gas", "added_gas_mcf", _mmcf),
        ("Payback", "payback_months", "{:.0f} months".format),
        ("NPV, P90 (low)", "npv_p90_usd", usd),
        ("NPV, P50", "npv_p50_usd", usd),
        ("NPV, P10 (high)", "npv_p10_usd", usd),
        ("Mean of the worst tenth", "npv_cvar_usd", usd),
        ("Chance of a loss", "loss_probability", "{:.0%}".format),
    ),
    "Break-evens": (
        ("Flat price", "breakeven_price_usd_per_mmbtu", _price),
        ("Spot that flips the decision", "trigger_price_usd_per_mmbtu", _price),
        ("Peak needed", "breakeven_peak", "{:.2f}".format),
        ("Peak in force", "peak", "{:.2f}".format),
        ("Refrac response", "response_source", str),
    ),
    "The curve": (
        ("Source", "curve_source", str),
        ("Age", "age_months", "{:.0f} months".format),
        ("Age from", "age_source", str),
        ("Best month (k)", "k_mcf", _mmcf),
        ("k from", "k_source", str),
        ("Decline next year", "decline_next_year", "{:.0%}".format),
        ("Median error of the fit", "fit_error", "{:.0%}".format),
        ("Past refracs", "past_refracs", "{:.0f}".format),
    ),
}
_ALL = [fact for facts in FACTS.values() for fact in facts]


def with_curves(decisions: pd.DataFrame, curves: pd.DataFrame) -> pd.DataFrame:
    """The decisions, each with the columns of its curve."""
    return decisions.merge(curves[["well_id", *curves.columns.difference(decisions.columns)]], "left", on="well_id")


def fact_texts(well: Mapping[str, Any]) -> list[str | None]:
    """The value of each of `FACTS` in turn for a row of `with_curves`; None where it has none."""
    return [None if pd.isna(well[column]) else form(well[column]) for _, column, form in _ALL]
