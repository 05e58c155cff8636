"""The mean-reverting model, fitted to one product's price history, with every repair that the history needed."""

import pandas as pd

from refrac_models.prices.fit import MONTHS_TO_FIT_RISK, PriceFit, fit_prices
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted
from refrac_pipeline.steps.scenarios.quotes import Commodity, Issues, Quotes, issue

LEAST_HISTORY_MONTHS = 12
MOST_NON_POSITIVE_SHARE = 0.25
HIGHEST_VOLATILITY = 3.0


def can_be_fitted(quotes: Quotes, years: int) -> bool:
    """Whether the history has enough prices above 0 in its last `years`."""
    return bool((_recent(quotes.history, years).price > 0).sum() >= LEAST_HISTORY_MONTHS)


def fit_history(quotes: Quotes, years: int, start: int, issues: Issues) -> PriceFit | None:
    """The fit to the last `years` of the history; None if a deck stands in for a history with no price."""
    commodity, usable = quotes.commodity, _usable(quotes, years, issues)
    if len(usable) < LEAST_HISTORY_MONTHS and quotes.decks.empty:
        raise _too_short(commodity, len(usable), start)
    if len(usable) < MONTHS_TO_FIT_RISK:
        found = (
            f"The risk in {commodity.product} prices cannot be measured from {counted(len(usable), 'monthly price')}."
        )
        action = (
            f"A volatility of {commodity.typical.volatility:.0%} a year was assumed, as is usual for {commodity.hub}."
        )
        issues.append(issue(commodity.history_folder, found, action))
    if usable.empty:
        return None
    fit = fit_prices(usable.month.to_numpy("int64"), usable.price.to_numpy(), commodity.typical)
    if fit.process.volatility > HIGHEST_VOLATILITY:
        raise _too_volatile(commodity, fit)
    return fit


def _recent(history: pd.DataFrame, years: int) -> pd.DataFrame:
    return history[history.month > history.month.max() - 12 * years] if len(history) else history


def _usable(quotes: Quotes, years: int, issues: Issues) -> pd.DataFrame:
    """The prices above 0 of the last `years`, counted back from the newest price."""
    recent, folder = _recent(quotes.history, years), quotes.commodity.history_folder
    usable = recent[recent.price > 0]
    if dropped := len(recent) - len(usable):
        found = f"{dropped} of the last {len(recent)} monthly prices are 0 or less"
        if dropped > MOST_NON_POSITIVE_SHARE * len(recent):
            remedy = (
                f"Give a hub's prices, and your difference from them as [economics] {quotes.commodity.differential}."
            )
            raise InputError(folder, f"{found}, and the mean-reverting model needs prices above 0.", remedy)
        issues.append(
            issue(folder, f"{found}.", "They were left out of the fit, which raises prices and narrows risk.")
        )
    if len(recent) and (missing := int(recent.month.max() - recent.month.min()) + 1 - len(recent)):
        found = f"The fitted history has no price for {counted(missing, 'month')}."
        issues.append(issue(folder, found, "The fit skips them."))
    return usable


def _too_short(commodity: Commodity, count: int, start: int) -> InputError:
    return InputError(
        commodity.history_folder,
        f"it has {counted(count, 'monthly price')} before {month_text(start)}, "
        f"and no forecast; the price model needs at least {LEAST_HISTORY_MONTHS}.",
        f"Add a longer history, such as the EIA's monthly {commodity.hub} price, or put a deck in "
        f'{commodity.deck_folder}, or set [prices] model = "cone", which needs only the last price.',
    )


def _too_volatile(commodity: Commodity, fit: PriceFit) -> InputError:
    return InputError(
        commodity.history_folder,
        f"the prices have a volatility of {fit.process.volatility:.0%} a year, "
        f"where {commodity.hub} has about {commodity.typical.volatility:.0%}.",
        f"Check that they are all of one hub and in $/{commodity.unit}, with no misplaced decimal point.",
    )
