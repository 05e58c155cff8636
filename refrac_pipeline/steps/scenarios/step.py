"""From a project's price history and forecasts to the outlook that every well is planned on."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from refrac_models.planning.price_table import tail_prices
from refrac_models.prices.cone import cone_scenarios
from refrac_models.prices.deck import fill_deck
from refrac_models.prices.fit import MONTHS_TO_FIT_RISK, TYPICAL, PriceFit, fit_prices
from refrac_models.prices.lattice import market_outlook
from refrac_models.prices.outlook import Outlook, PriceScenarios
from refrac_models.prices.process import Market
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.base.wording import counted
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.tables import DATA_ISSUES
from refrac_pipeline.steps.scenarios.stored import PRICE_MODEL, fixed_outlook, tabulate_price_model, tabulate_scenarios
from refrac_pipeline.steps.scenarios.tables import PRICE_SCENARIOS
from refrac_pipeline.steps.settings.load import SETTINGS_FILE
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import ASSUMPTIONS, ISSUES, NOTES, Given, Step, gap_notes, probability_check

LEAST_HISTORY_MONTHS = 12
MOST_NON_POSITIVE_SHARE = 0.25
HIGHEST_VOLATILITY = 3.0
LARGEST_LATTICE = 2500  # stages times density ** 4, which is about 600 MB of transitions
_HISTORY, _FORECASTS = "prices/", "forecasts/"


@dataclass(frozen=True, kw_only=True)
class Prices:
    """The prices of one plan. Only the `mean_reverting` model has a `market`, and a lattice in its `outlook`.

    `bridged_months` lie between the newest price of the history and the window; there are none if a forecast rules.
    """

    outlook: Outlook
    market: Market | None
    bridged_months: int
    summary: str
    issues: pd.DataFrame


class _Builder:
    """One method for each price model. Each gives the outlook and the words for where it came from."""

    def __init__(self, inputs: Inputs, settings: Settings) -> None:
        self.inputs, self.settings = inputs, settings
        self.window = inputs.start + np.arange(settings.horizon.months)
        self.history = inputs.prices.dropna()
        self.spot = float(self.history.price_usd_per_mmbtu.iloc[-1]) if len(self.history) else None
        self.market: Market | None = None
        self.bridged_months = 0
        self.issues: list[dict[str, str]] = []

    def note(self, file: str, found: str, action: str) -> None:
        self.issues.append({"file": file, "found": found, "action": action})

    def bridge(self, last_month: int, action: str) -> None:
        self.bridged_months = int(self.inputs.start - last_month - 1)
        if self.bridged_months:
            short = counted(self.bridged_months, "month")
            self.note(
                _HISTORY, f"The newest price, of {month_text(last_month)}, is {short} short of the window.", action
            )

    def fixed(self, scenarios: PriceScenarios) -> Outlook:
        return fixed_outlook(scenarios, self.spot)

    def deck(self) -> PriceScenarios:
        decks = dict(iter(self.inputs.forecasts.groupby("scenario")))
        prices = []
        for name, rows in decks.items():
            months = rows.month.to_numpy("int64")
            prices.append(fill_deck(months, rows.price_usd_per_mmbtu.to_numpy(), self.window))
            for missing, action in _deck_repairs(months, self.window):
                span = f"{counted(missing.size, 'month')} from {month_text(missing[0])} to {month_text(missing[-1])}"
                self.note(_FORECASTS, f'Scenario "{name}" has no price for {span}.', action)
        chances = np.array([rows.probability.iloc[0] for rows in decks.values()])
        return PriceScenarios(names=tuple(decks), probabilities=chances / chances.sum(), prices=np.array(prices))

    def forecast(self) -> tuple[Outlook, str]:
        if self.inputs.forecasts.empty:
            raise InputError(
                _FORECASTS,
                f'[prices] model is "forecast", but no forecast serves a window from {month_text(self.inputs.start)}.',
                'Add a file with month and price columns that covers that month, or set model = "auto".',
            )
        deck = self.deck()
        return self.fixed(deck), f"Prices are your {counted(len(deck.names), 'forecast scenario')}"

    def cone(self) -> tuple[Outlook, str]:
        if self.spot is None or self.spot <= 0:
            found = "there is none" if self.spot is None else f"it is {self.spot:g}"
            raise InputError(
                _HISTORY,
                f"the cone starts from the last price before {month_text(self.inputs.start)}, and {found}.",
                'Add a price above 0 for the month before, or give forecasts and set [prices] model = "forecast".',
            )
        if not self.inputs.forecasts.empty:
            self.note(_FORECASTS, 'There is a forecast, but [prices] model is "cone".', "It was not used.")
        self.bridge(self.history.month.iloc[-1], "The cone starts from that price.")
        own = self.settings.prices
        cone = cone_scenarios(
            self.spot, self.window.size, trend=own.trend, swing=own.swing, period_months=own.period_months
        )
        return self.fixed(cone), f"Prices are nine paths that fan out from ${self.spot:.2f}"

    def usable_history(self) -> pd.DataFrame:
        """The prices above 0 of the last `history_years`, counted back from the newest price."""
        if self.history.empty:
            return self.history
        recent = self.history[self.history.month > self.history.month.max() - 12 * self.settings.prices.history_years]
        usable = recent[recent.price_usd_per_mmbtu > 0]
        if dropped := len(recent) - len(usable):
            found = f"{dropped} of the last {len(recent)} monthly prices are 0 or less"
            if dropped > MOST_NON_POSITIVE_SHARE * len(recent):
                remedy = "Give a hub's prices, and your difference from them as [economics] basis_usd_per_mmbtu."
                raise InputError(_HISTORY, f"{found}, which a model of log prices cannot follow.", remedy)
            self.note(_HISTORY, f"{found}.", "They were left out of the fit, which raises the level and narrows risk.")
        if missing := int(recent.month.max() - recent.month.min()) + 1 - len(recent):
            self.note(
                _HISTORY, f"The fitted history has no price for {counted(missing, 'month')}.", "The fit skips them."
            )
        return usable

    def fit(self) -> PriceFit | None:
        usable = self.usable_history()
        if len(usable) < LEAST_HISTORY_MONTHS and self.inputs.forecasts.empty:
            raise InputError(
                _HISTORY,
                f"it has {counted(len(usable), 'monthly price')} before {month_text(self.inputs.start)}, "
                f"and no forecast; the price model needs at least {LEAST_HISTORY_MONTHS}.",
                "Add a longer history, such as the EIA's monthly Henry Hub spot price, or put a forecast in "
                'forecasts/, or set [prices] model = "cone", which needs only the last price.',
            )
        if len(usable) < MONTHS_TO_FIT_RISK:
            assumed = f"A volatility of {TYPICAL.volatility} and a reversion of {TYPICAL.reversion_per_year} a year"
            found = f"Price risk cannot be measured from {counted(len(usable), 'monthly price')}."
            self.note(_HISTORY, found, f"{assumed} were assumed, as is usual for Henry Hub.")
        if usable.empty:
            return None
        self.bridge(usable.month.iloc[-1], "The price model bridged them, which widens its bands.")
        return _believable(fit_prices(usable.month.to_numpy("int64"), usable.price_usd_per_mmbtu.to_numpy()))

    def forecast_mean(self) -> np.ndarray:
        expected = self.deck().expected
        if expected.min() <= 0:
            raise InputError(
                _FORECASTS,
                f"the mean forecast for {month_text(self.window[expected.argmin()])} is {expected.min():g}, "
                "and mean-reverting prices stay above 0.",
                'Correct it, or set [prices] model = "forecast" to take the forecast as it stands.',
            )
        return expected

    def mean_reverting(self) -> tuple[Outlook, str]:
        fit, own = self.fit(), self.settings.prices
        if fit is None:
            market = Market(process=TYPICAL, expected=self.forecast_mean(), spot=None)
        else:
            market = fit.market(self.inputs.start, self.window.size)
        source = f"from ${fit.spot:.2f} in {month_text(fit.last_month)}, as fitted to your history" if fit else ""
        if not self.inputs.forecasts.empty:
            source = "to your forecast"
            market = replace(market, expected=self.forecast_mean()) if fit else market
        self.market, density = market, _affordable_density(self.settings)
        outlook = market_outlook(market, self.settings.horizon, count=own.count, seed=own.seed, density=density)
        return outlook, f"Prices revert {source}"


def _affordable_density(settings: Settings) -> float:
    density, stages = settings.solver.lattice_density, settings.horizon.months // settings.horizon.replan_months
    if stages * density**4 > LARGEST_LATTICE:
        cause = f"lattice_density = {density:g} over {stages} stages would take too much memory."
        raise InputError(SETTINGS_FILE, cause, "Lower it, or raise replan_months.")
    return density


def _believable(fit: PriceFit) -> PriceFit:
    if fit.process.volatility > HIGHEST_VOLATILITY:
        raise InputError(
            _HISTORY,
            f"the prices have a volatility of {fit.process.volatility:.1f}, where gas has about {TYPICAL.volatility}.",
            "Check that they are all of one hub and in $/MMBtu, with no misplaced decimal point.",
        )
    return fit


def _deck_repairs(months: np.ndarray, window: np.ndarray) -> list[tuple[np.ndarray, str]]:
    """The window months that `fill_deck` supplies, and how."""
    missing = np.setdiff1d(window, months)
    extension = "They repeat its last 12 months." if months[-1] - months[0] >= 11 else "They take its mean price."
    repairs = [
        (missing[missing < months[0]], "They take its first price."),
        (missing[(missing > months[0]) & (missing < months[-1])], "They lie on a straight line between its prices."),
        (missing[missing > months[-1]], extension),
    ]
    return [(filled, action) for filled, action in repairs if filled.size]


def build_prices(inputs: Inputs, settings: Settings) -> Prices:
    """The price outlook of the window that opens in `inputs.start`."""
    builder, model = _Builder(inputs, settings), settings.prices.model
    if model == "auto":
        model = "forecast" if inputs.forecasts.scenario.nunique() > 1 else "mean_reverting"
    outlook, source = getattr(builder, model)()
    expected = outlook.scenarios.expected
    levels = f"${expected[:12].mean():.2f}/MMBtu in the first year and ${tail_prices(expected):.2f} in the long run"
    return Prices(
        outlook=outlook,
        market=builder.market,
        bridged_months=builder.bridged_months,
        summary=f"{source}; they average {levels}.",
        issues=DATA_ISSUES.frame(builder.issues),
    )


def build_scenarios(given: Given) -> Frames:
    """The price paths, and the model behind them."""
    prices = build_prices(given.inputs(), given.settings)
    notes = [{"topic": "Prices", "text": prices.summary, "warning": False}]
    return {
        PRICE_SCENARIOS.name: tabulate_scenarios(prices.outlook.scenarios, given.start),
        PRICE_MODEL: tabulate_price_model(prices.market, prices.outlook.spot, given.settings),
        ISSUES: prices.issues,
        NOTES: ASSUMPTIONS.frame(notes + gap_notes(prices.bridged_months, "price", "the price model")),
    }


STEPS = (
    Step(
        name="scenarios",
        doing="Building price scenarios",
        run=build_scenarios,
        reads=("prices", "forecasts"),
        settings=("prices", "horizon", "solver.lattice_density"),
        tables=(PRICE_SCENARIOS,),
        working=(PRICE_MODEL,),
        checks=(probability_check(PRICE_SCENARIOS.name, "month"),),
    ),
)
