"""The mean-reverting price model: risk from each product's history, about the path that it or the decks expect."""

from dataclasses import dataclass

from refrac_models.prices.deck import deck_correlation, disagreement
from refrac_models.prices.fit import MONTHS_TO_FIT_RISK, TYPICAL_CORRELATION, PriceFit, fit_correlation
from refrac_models.prices.markets import Markets
from refrac_models.prices.models import RevertingPrices
from refrac_models.prices.outlook import Product
from refrac_models.prices.process import Market
from refrac_models.prices.spikes import SPIKE_MONTHS
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.steps.scenarios.decks import Decks, decks_over, have_same_names, paired, unpaired_text
from refrac_pipeline.steps.scenarios.history import fit_history
from refrac_pipeline.steps.scenarios.quotes import OIL, Quotes, issue
from refrac_pipeline.steps.scenarios.request import Request
from refrac_pipeline.steps.settings.load import SETTINGS_FILE
from refrac_pipeline.steps.settings.sections import Settings

LARGEST_LATTICE = 2500  # stages times density ** 4, which is about 600 MB of transitions
_WIDER = "Prices may have moved since, so their range is wider."


@dataclass(frozen=True)
class View:
    """One product's market, and the fit to its history if it has one."""

    market: Market
    fit: PriceFit | None


def reverting_prices(request: Request) -> RevertingPrices:
    """Both products' markets, and how they move together."""
    settings = request.settings
    decks = {p: decks_over(own, request.window, request.issues) for p, own in request.quotes.items() if len(own.decks)}
    between_decks = _pair_decks(request, decks)
    views = {product: view_of(request, quotes, decks.get(product)) for product, quotes in request.quotes.items()}
    priced = {product: view.market for product, view in views.items()}
    correlation = _correlation(request, views["gas"].fit, views["oil"].fit) if len(views) == 2 else 0.0
    markets = Markets(
        gas=priced.get("gas"),
        oil=priced.get("oil"),
        correlation=correlation,
        deck_correlation=correlation if between_decks is None else between_decks,
    )
    return RevertingPrices(markets, settings.horizon, settings.prices.count, settings.prices.seed, _density(settings))


def view_of(request: Request, quotes: Quotes, decks: Decks | None) -> View:
    """The market about the decks' mean or, with no deck, about the path that the history gives."""
    fit = fit_history(quotes, request.settings.prices.history_years, request.start, request.issues)
    if decks is not None:
        return View(_about_decks(request, quotes, decks, fit), fit)
    assert fit is not None
    return View(_about_history(request, quotes, fit), fit)


def _about_history(request: Request, quotes: Quotes, fit: PriceFit) -> Market:
    commodity = quotes.commodity
    request.months_since(fit.last_month, commodity, is_deck=False, effect=_WIDER)
    last = f"{commodity.price(fit.last_price)} in {month_text(fit.last_month)}"
    request.say(f"{commodity.product.title()} prices are fitted to your history, which ends at {last}.")
    if abs(fit.spot - fit.last_price) >= 0.01:
        request.say(
            f"That is a {'spike' if fit.last_price > fit.spot else 'dip'} of {SPIKE_MONTHS} months or less, so it is "
            f"expected to pass, and trigger prices compare with {commodity.price(fit.spot)}."
        )
    return fit.market(request.start, request.window.size)


def _about_decks(request: Request, quotes: Quotes, decks: Decks, fit: PriceFit | None) -> Market:
    """A deck is the user's view as of its date, so risk builds up from that date, wherever the history ends."""
    commodity, expected, issued = quotes.commodity, decks.mean, quotes.issued
    if expected.min() <= 0:
        raise InputError(
            commodity.deck_folder,
            f"the mean forecast for {month_text(request.window[expected.argmin()])} is {expected.min():g}, "
            "and mean-reverting prices stay above 0.",
            'Correct it, or set [prices] model = "forecast" to take the forecast as it stands.',
        )
    request.say(_deck_sentence(quotes, len(decks.names), is_measured=_measures_risk(fit)))
    return Market(
        process=fit.process if fit else commodity.typical,
        expected=expected,
        spot=float(expected[:12].mean()),
        bridged_months=0 if issued is None else request.months_since(issued, commodity, is_deck=True, effect=_WIDER),
        follows_deck=True,
        disagreement=disagreement(decks.prices, decks.probabilities) if len(decks.names) > 1 else None,
    )


def _measures_risk(fit: PriceFit | None) -> bool:
    return fit is not None and fit.months.size >= MONTHS_TO_FIT_RISK


def _deck_sentence(quotes: Quotes, count: int, *, is_measured: bool) -> str:
    product, like = quotes.commodity.product, "your history has" if is_measured else f"{quotes.commodity.hub} has"
    if count == 1:
        return f"{product.title()} prices vary about your deck as much as {like} varied."
    return (
        f"{product.title()} prices vary about the weighted mean of your {count} decks as much as {like} varied, "
        "plus the spread between the decks."
    )


def _pair_decks(request: Request, decks: dict[Product, Decks]) -> float | None:
    """Pair the products' scenarios in place, and give their correlation; None unless both have several that pair."""
    if len(decks) < 2 or min(len(own.names) for own in decks.values()) == 1:
        return None
    if not have_same_names(decks["gas"], decks["oil"]):
        found = f"Gas and oil {unpaired_text(decks['gas'], decks['oil'])}."
        action = "Each product keeps its own mean and spread, and they move together as their histories do."
        request.issues.append(issue(OIL.deck_folder, found, action))
        return None
    decks["gas"], decks["oil"] = gas, oil = paired(decks["gas"], decks["oil"], request.issues)
    return deck_correlation(gas.prices, oil.prices, gas.probabilities)


def _correlation(request: Request, gas: PriceFit | None, oil: PriceFit | None) -> float:
    fitted = fit_correlation(gas, oil) if gas and oil else None
    if fitted is None:
        found = f"The gas and oil histories have fewer than {MONTHS_TO_FIT_RISK} months of price changes in common."
        action = f"A correlation of {TYPICAL_CORRELATION} was assumed, as is usual between Henry Hub and WTI."
        request.issues.append(issue(OIL.history_folder, found, action))
        return TYPICAL_CORRELATION
    request.say(f"Monthly changes in gas and oil prices have a correlation of {fitted:.2f}, as in your histories.")
    return fitted


def _density(settings: Settings) -> float:
    density, stages = settings.solver.lattice_density, settings.horizon.months // settings.horizon.replan_months
    if stages * density**4 > LARGEST_LATTICE:
        cause = f"lattice_density = {density:g} over {stages} stages would take too much memory."
        raise InputError(SETTINGS_FILE, cause, "Lower it, or raise replan_months.")
    return density
