"""One well's figures, as the page and `refrac well` both give them."""

import pandas as pd

from refrac_pipeline.report.listing import Shown

_BLOCKS = {
    "The job on its own": (
        ("Month valued", "best_month", "month"),
        ("Capex, your share", "cost_usd", "usd"),
        ("Uplift, year 1", "uplift_mcf_per_day", "gas_rate"),
        ("Uplift, year 1", "uplift_bbl_per_day", "oil_rate"),
        ("Added EUR, gas", "added_gas_mcf", "gas"),
        ("Added EUR, oil", "added_oil_bbl", "oil"),
        ("Expected NPV", "npv_mean_usd", "usd"),
        ("IRR", "irr", "irr"),
        ("Profit-to-investment", "profit_to_investment", "ratio"),
        ("Payout", "payback_months", "months"),
    ),
    "Its risk": (
        ("Chance of a loss", "loss_probability", "chance"),
        ("NPV, low case (P90)", "npv_p90_usd", "usd"),
        ("NPV, median (P50)", "npv_p50_usd", "usd"),
        ("NPV, high case (P10)", "npv_p10_usd", "usd"),
        ("Mean NPV of the worst tenth", "npv_cvar_usd", "usd"),
        ("Chance that a refrac is a dud", "dud_probability", "chance"),
        ("Past refracs behind the uplift", "past_jobs", "count"),
    ),
    "It breaks even at": (
        ("A flat gas price of", "breakeven_price_usd_per_mmbtu", "gas_price"),
        ("A flat oil price of", "breakeven_price_usd_per_bbl", "oil_price"),
        ("A capex of", "breakeven_cost_usd", "usd"),
        ("A first-year uplift of", "breakeven_uplift_mcf_per_day", "gas_rate"),
        ("A first-year uplift of", "breakeven_uplift_bbl_per_day", "oil_rate"),
    ),
    "Now or later": (
        ("The well's NPV with the job now", "enpv_act_usd", "usd"),
        ("Its NPV if you wait", "enpv_wait_usd", "usd"),
        ("Its NPV with no job ever", "base_npv_usd", "usd"),
        ("Gain over waiting", "gain_usd", "usd"),
        ("Acting ties with waiting at a gas price of", "trigger_price_usd_per_mmbtu", "gas_price"),
        ("Acting ties with waiting at an oil price of", "trigger_price_usd_per_bbl", "oil_price"),
        ("Value of perfect foresight", "evpi_usd", "usd"),
        ("Gain over planning on the mean price", "vss_usd", "usd"),
    ),
    "The decline": (
        ("Forecast from", "curve_words", "text"),
        ("Decline starts", "arps_month", "month"),
        ("Qi", "arps_qi_mcf_per_day", "gas_rate"),
        ("Qi", "arps_qi_bbl_per_day", "oil_rate"),
        ("Di, secant effective", "arps_di_secant_per_year", "percent"),
        ("Di, nominal a year", "arps_di_nominal_per_year", "ratio"),
        ("b", "arps_b", "ratio"),
        ("Terminal decline (Dmin)", "arps_terminal_per_year", "percent"),
        ("Power-law exponent", "curve_a", "ratio"),
        ("Decline over the next year", "decline_next_year", "percent"),
        ("Median error of the fit", "fit_error", "percent"),
        ("Your forecast over our fit", "given_over_fitted", "ratio"),
    ),
    "With no further job, gross": (
        ("EUR, gas", "ultimate_gas_mcf", "gas"),
        ("EUR, oil", "ultimate_oil_bbl", "oil"),
        ("Produced so far, gas", "cumulative_gas_mcf", "gas"),
        ("Produced so far, oil", "cumulative_oil_bbl", "oil"),
        ("Remaining, gas", "remaining_gas_mcf", "gas"),
        ("Remaining, oil", "remaining_oil_bbl", "oil"),
        ("Economic limit", "economic_limit", "month"),
        ("PV10, your share", "pv10_usd", "usd"),
    ),
    "The well": (
        ("Group", "group", "text"),
        ("Pad", "pad", "text"),
        ("Lateral, ft", "lateral_ft", "count"),
        ("First production", "first_month", "month"),
        ("That date is", "age_words", "text"),
        ("Peak month's volume", "k_mcf", "gas"),
        ("Peak month's volume", "k_bbl", "oil"),
        ("That volume is", "k_words", "text"),
        ("Past refracs", "past_refracs", "count"),
    ),
}
FACTS = {title: [Shown(*fact) for fact in facts] for title, facts in _BLOCKS.items()}
"""By block. The keys are columns of `with_words`. A volume of 0 is not shown, since it is that of another product."""
_WORDS = {
    ("curve_words", "curve_source"): {
        "fitted": "its own history",
        "group": "its group's decline",
        "given": "your own forecast",
        "type_curve": "a type curve",
    },
    ("age_words", "age_source"): {
        "given": "from wells.csv",
        "seen": "on record",
        "spud": "estimated from its spud",
        "shape": "estimated from its decline",
    },
    ("k_words", "k_source"): {
        "given": "from your forecast",
        "seen": "on record",
        "estimated": "estimated",
        "capped": "estimated from its peers",
        "type_curve": "from a type curve",
    },
}
_FACTORS = {"price": "Prices", "cost": "Capex", "response": "Volume added"}


def with_words(wells: pd.DataFrame) -> pd.DataFrame:
    """Rows of `gather_wells`, with every column that `FACTS` shows."""
    volumes = [fact.key for facts in FACTS.values() for fact in facts if fact.form in ("gas", "oil")]
    words = {name: wells[source].map(meanings).astype("str") for (name, source), meanings in _WORDS.items()}
    return wells.assign(**words, **{key: wells[key].where(wells[key] != 0) for key in volumes})


def sensitivity_label(factor: str, change: float) -> str:
    """What a row of `sensitivity` changes."""
    way = "higher" if change > 0 else "lower"
    if factor == "discount_rate":
        return f"Discount rate {100 * abs(change):.0f} points {way}"
    return f"{_FACTORS[factor]} {abs(change):.0%} {way}"
