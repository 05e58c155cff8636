"""The wells that came nearest to a job, and what would have to be true for each."""

import numpy as np
import pandas as pd

from refrac_pipeline.base.wording import usd
from refrac_pipeline.report.forms import PRODUCTS
from refrac_pipeline.report.listing import WELL, Listing, Shown
from refrac_pipeline.report.results import Results
from refrac_pipeline.report.wells import TOSS_UP

_DECKS = {"gas": "forecasts", "oil": "oil_price_forecasts"}


def nearest_candidates(results: Results, wells: pd.DataFrame, count: int) -> Listing:
    """Jobs that pay but were left out, then the best of the others. If no job is allowed at all, wells that say why."""
    is_planned, is_left_out = wells.plan_month.notna(), wells.left_out_reason.notna()
    has_job = wells.best_month.notna() & ~is_planned & ~is_left_out
    places = np.concatenate([np.flatnonzero(is_left_out), np.flatnonzero(has_job)])
    title = "Next in line" if is_planned.any() else "The nearest candidates"
    if not places.size and not is_planned.any():
        title, places = "No well can take a job this year", np.arange(len(wells))
    rows = wells.iloc[places[:count]]
    why = [_why(results, well) for _, well in rows.iterrows()]
    return Listing(title, rows.assign(why=why), (WELL, Shown("What would have to change", "why")))


def _why(results: Results, well: pd.Series) -> str:
    if pd.notna(well.left_out_reason):
        is_cheap = well.verdict == TOSS_UP and well.gain_usd > 0
        return well.left_out_reason + (f" Putting it off costs only {usd(well.gain_usd)}." if is_cheap else "")
    if pd.isna(well.best_month):
        return well.note
    product = PRODUCTS[well["product"]]
    trigger, break_even = (well[f"{kind}_price_{product.price}"] for kind in ("trigger", "breakeven"))
    if well.verdict == TOSS_UP and pd.notna(break_even):
        return f"{well.note} It breaks even with {product.name} at a flat {product.price_text(break_even)}."
    if pd.isna(trigger) or pd.notna(well.month) or well.verdict == TOSS_UP:
        return well.note
    has_deck = len(results[_DECKS[product.name]]) > 0
    move = f"the {product.name} deck's first year averages" if has_deck else f"{product.name} moves to"
    return f"{well.note} If {move} {product.price_text(trigger)}, the job should be done this year."
