"""The terms that the report uses, each with its meaning."""

import re

FIRST_SCREEN_TERMS = {
    "Uplift": "the gross rate per calendar day that a refrac adds above the well's decline, or a new well's whole rate",
    "NPV": "net present value on the plan's first day, before income tax, as a mean over prices and well results",
    "Added EUR": "what the job adds to the well's estimated ultimate recovery",
    "Payout": "the months until the job's cash has repaid its capex",
    "Break-even": "the flat price, before basis, at which the job's NPV is 0",
    "P90": "the low case, which 9 outcomes in 10 beat; P10 is the high case",
}
TERMS = FIRST_SCREEN_TERMS | {
    "IRR": "the internal rate of return: the yearly discount rate at which the job's NPV is 0",
    "Profit-to-investment": "the job's NPV for each dollar of its capex, so that 0 breaks even",
    "Pilot": "a few refracs that are done and watched first, so that the rest go ahead only if those do well",
    "Pencilled in": "planned for after the committed months, and to be decided again by a later plan",
    "Left out": "a job that would pay, but that your limits or wells.csv keep out of the field plan",
    "Toss-up": "acting now and waiting differ by under 2% of the job's capex, so either choice is reasonable",
    "Screening only": "good enough to rank wells, but resting on an uplift or a cost that is not yet confirmed",
    "Hold": "do not refracture the well yet; Wait says the same of drilling or completing one",
    "Gain over waiting": "the well's expected NPV with the job this year, less that with the choice put off",
    "Trigger price": "today's price, or the deck's mean over its first year, at which the decision would change",
    "Dud": "a refrac that added nothing, or damaged the well",
    "Gross and net": "gross is the whole well's volume, and net is your revenue interest in what is sold",
    "Qi, Di and b": "the Arps initial rate per calendar day, its secant-effective yearly decline, and its exponent",
    "Type curve": "the mean rate of a group of wells by their age, from which a new well is forecast",
}


def terms_in(text: str) -> dict[str, str]:
    """Those of the `FIRST_SCREEN_TERMS` that `text` uses."""
    return {term: meaning for term, meaning in FIRST_SCREEN_TERMS.items() if re.search(rf"\b{term}\b", text, re.I)}
