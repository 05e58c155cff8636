"""The price models whose scenarios are fixed: the user's decks as they stand, and the paper's cone."""

from refrac_models.prices.cone import cone_scenarios
from refrac_models.prices.models import FixedPrices
from refrac_models.prices.outlook import Product
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted
from refrac_pipeline.steps.scenarios.decks import Decks, as_scenarios, decks_over
from refrac_pipeline.steps.scenarios.quotes import Quotes, issue
from refrac_pipeline.steps.scenarios.request import Request
from refrac_pipeline.steps.scenarios.reverting import view_of


def forecast_prices(request: Request) -> FixedPrices:
    """The decks as given. A product with only a history takes its expected path in every scenario."""
    if all(quotes.decks.empty for quotes in request.quotes.values()):
        raise InputError(
            next(iter(request.quotes.values())).commodity.deck_folder,
            f'[prices] model is "forecast", but no forecast serves a window from {month_text(request.start)}.',
            'Add a file with month and price columns that covers that month, or set model = "auto".',
        )
    decks = {product: _given_decks(request, quotes) for product, quotes in request.quotes.items()}
    spots = {product: float(own.mean[:12].mean()) for product, own in decks.items()}
    return FixedPrices(as_scenarios(decks, request.issues), spots, follow_decks=frozenset(decks))


def _given_decks(request: Request, quotes: Quotes) -> Decks:
    product = quotes.commodity.product
    if quotes.decks.empty:
        request.say(f"There is no {product} deck, so every scenario has the {product} price expected from its history.")
        return Decks.single(view_of(request, quotes, None).market.expected)
    decks = decks_over(quotes, request.window, request.issues)
    count = len(decks.names)
    request.say(f"{product.title()} prices are your {'deck' if count == 1 else counted(count, 'deck')}, as given.")
    return decks


def cone_prices(request: Request) -> FixedPrices:
    """Nine paths from each product's last price. If only one product has a history, the other follows its decks."""
    has_history = any(len(quotes.history) for quotes in request.quotes.values())
    decks: dict[Product, Decks] = {}
    spots: dict[Product, float] = {}
    follow_decks = frozenset(p for p, quotes in request.quotes.items() if has_history and quotes.history.empty)
    for product, quotes in request.quotes.items():
        if product in follow_decks:
            request.say(f"There is no {product} price history, so every path has the mean of your {product} decks.")
            decks[product] = Decks.single(decks_over(quotes, request.window, request.issues).mean)
            spots[product] = float(decks[product].mean[:12].mean())
        else:
            spots[product] = _last_price(request, quotes)
            decks[product] = _cone(request, quotes, spots[product])
    return FixedPrices(as_scenarios(decks, request.issues), spots, follow_decks)


def _last_price(request: Request, quotes: Quotes) -> float:
    price = float(quotes.history.price.iloc[-1]) if len(quotes.history) else None
    if price is None or price <= 0:
        found = "there is none" if price is None else f"it is {price:g}"
        raise InputError(
            quotes.commodity.history_folder,
            f"the cone starts from the last price before {month_text(request.start)}, and {found}.",
            'Add a price above 0 for the month before, or give forecasts and set [prices] model = "forecast".',
        )
    return price


def _cone(request: Request, quotes: Quotes, price: float) -> Decks:
    commodity, own = quotes.commodity, request.settings.prices
    if len(quotes.decks):
        found = 'There is a forecast, but [prices] model is "cone".'
        request.issues.append(issue(commodity.deck_folder, found, "It was not used."))
    request.months_since(quotes.history.month.iloc[-1], commodity, is_deck=False, effect="The paths start from it.")
    request.say(f"{commodity.product.title()} prices are nine paths that fan out from {commodity.price(price)}.")
    cone = cone_scenarios(price, request.window.size, trend=own.trend, swing=own.swing, period_months=own.period_months)
    return Decks(cone.names, cone.probabilities, cone.prices)
