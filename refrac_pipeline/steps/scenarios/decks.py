"""The user's price decks over the window, and the pairing of gas decks with oil decks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.prices.deck import fill_deck
from refrac_models.prices.outlook import PriceScenarios, Product
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted
from refrac_pipeline.steps.scenarios.quotes import GAS, OIL, Issues, Quotes, issue

_BOTH_FOLDERS = f"{GAS.deck_folder} and {OIL.deck_folder}"
_MOST_NAMES_SHOWN = 5


@dataclass(frozen=True)
class Decks:
    """One product's scenarios: `prices[scenario, window month]`."""

    names: tuple[str, ...]
    probabilities: Floats
    prices: Floats

    @classmethod
    def single(cls, prices: Floats) -> "Decks":
        """One path of prices."""
        return cls(("expected",), np.ones(1), prices[None, :])

    @property
    def mean(self) -> Floats:
        """The probability-weighted price of each month."""
        return self.probabilities @ self.prices


def decks_over(quotes: Quotes, window: Ints, issues: Issues) -> Decks:
    """The product's decks, each filled in to cover the window."""
    decks, prices = dict(iter(quotes.decks.groupby("scenario"))), []
    for name, rows in decks.items():
        months = rows.month.to_numpy("int64")
        prices.append(fill_deck(months, rows.price.to_numpy(), window))
        for missing, action in _repairs(months, window):
            found = f'Scenario "{name}" has no price for {span_text(missing)}.'
            issues.append(issue(quotes.commodity.deck_folder, found, action))
    chances = np.array([rows.probability.iloc[0] for rows in decks.values()])
    return Decks(tuple(decks), chances / chances.sum(), np.array(prices))


def span_text(months: Ints) -> str:
    """Rising months in words: 12 months from 2026-01 to 2026-12."""
    return f"{counted(months.size, 'month')} from {month_text(months[0])} to {month_text(months[-1])}"


def _repairs(months: Ints, window: Ints) -> list[tuple[Ints, str]]:
    """The window months that `fill_deck` supplies, and how."""
    missing = np.setdiff1d(window, months)
    extension = "They repeat its last 12 months." if months[-1] - months[0] >= 11 else "They take its mean price."
    repairs = [
        (missing[missing < months[0]], "They take its first price."),
        (missing[(missing > months[0]) & (missing < months[-1])], "They lie on a straight line between its prices."),
        (missing[missing > months[-1]], extension),
    ]
    return [(filled, action) for filled, action in repairs if filled.size]


def have_same_names(gas: Decks, oil: Decks) -> bool:
    """Whether the two products' scenarios pair off by name, whatever their case."""
    return sorted(map(str.casefold, gas.names)) == sorted(map(str.casefold, oil.names))


def paired(gas: Decks, oil: Decks, issues: Issues) -> tuple[Decks, Decks]:
    """Both products with the same scenarios in the same order. A product's only deck serves all of the other's."""
    if len(oil.names) == 1:
        return gas, replace(gas, prices=np.repeat(oil.prices, len(gas.names), axis=0))
    if len(gas.names) == 1:
        return replace(oil, prices=np.repeat(gas.prices, len(oil.names), axis=0)), oil
    if not have_same_names(gas, oil):
        remedy = "Give both products the same scenario names, or give one of them a single deck."
        raise InputError(_BOTH_FOLDERS, f"{unpaired_text(gas, oil)}.", remedy)
    places = {name.casefold(): place for place, name in enumerate(oil.names)}
    order = [places[name.casefold()] for name in gas.names]
    gas = replace(gas, probabilities=_shared_probabilities(gas, oil.probabilities[order], issues))
    return gas, replace(gas, prices=oil.prices[order])


def unpaired_text(gas: Decks, oil: Decks) -> str:
    """Why these decks cannot be paired, as a clause."""

    def names(decks: Decks) -> str:
        shown = ", ".join(f'"{name}"' for name in decks.names[:_MOST_NAMES_SHOWN])
        return shown + " and more" * (len(decks.names) > _MOST_NAMES_SHOWN)

    return f"scenarios are paired by name, but gas has {names(gas)} and oil has {names(oil)}"


def _shared_probabilities(gas: Decks, of_oil: Floats, issues: Issues) -> Floats:
    """Equal probabilities are what a deck gets when it states none, so the other product's take their place."""
    if np.allclose(gas.probabilities, of_oil, atol=1e-3):
        return gas.probabilities
    for product, own, other in (("gas", gas.probabilities, of_oil), ("oil", of_oil, gas.probabilities)):
        if np.ptp(other) < 1e-9:
            found = f"Only the {product} scenarios have unequal probabilities."
            issues.append(issue(_BOTH_FOLDERS, found, "They are used for both gas and oil."))
            return own
    worst = np.abs(gas.probabilities - of_oil).argmax()
    chances = f"{gas.probabilities[worst]:.3g} for gas and {of_oil[worst]:.3g} for oil"
    cause = f'the scenario "{gas.names[worst]}" has a probability of {chances}.'
    raise InputError(_BOTH_FOLDERS, cause, "Give it the same probability in both, or state them for one product only.")


def as_scenarios(decks: Mapping[Product, Decks], issues: Issues) -> PriceScenarios:
    """The scenarios of one product, or of both, paired."""
    if len(decks) == 2:
        gas, oil = paired(decks["gas"], decks["oil"], issues)
        decks = {"gas": gas, "oil": oil}
    first = next(iter(decks.values()))
    return PriceScenarios.of(first.names, first.probabilities, {product: own.prices for product, own in decks.items()})
