"""Forecast a price history out of sample, from every month that has five years behind it.

python benchmarks/price_holdout.py HISTORY.csv [--product oil] [--split 2012]    (two columns: month, price)

Forecasts made before the year `--split` are scored apart from later ones. A second table shows how far the long-run
price moves when prices of the history are changed, as a cold winter would change them.
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from unittest import mock

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from refrac_models.arrays import Floats, Ints
from refrac_models.prices import fit
from refrac_models.prices.process import Market, Process
from refrac_models.prices.spikes import RecentMove

YEARS_AHEAD = (1, 3, 5)
LEAST_MONTHS, FITTED_MONTHS, WINDOW_MONTHS = 60, 120, 120
PRODUCTS = {"gas": (fit.TYPICAL, 2012), "oil": (fit.TYPICAL_OIL, 2008)}
SHOCKS = {
    "December, times 2.3": (2.3, [0]),
    "November and December, times 2.3": (2.3, [0, 1]),
    "October, times 2.3": (2.3, [2]),
    "December, times 0.45": (0.45, [0]),
    "July to December, times 2": (2.0, range(6)),
}
Model = Callable[[Ints, Floats], Market]


def random_walk(months: Ints, prices: Floats) -> Market:
    """Every change lasts, and the median price stays where it is."""
    volatility = np.diff(np.log(prices)).std() * np.sqrt(12)
    process = Process(reversion_per_year=0.0, volatility=volatility, lasting_share=1.0)
    return Market(process=process, expected=prices[-1] * np.exp(process.log_variances(WINDOW_MONTHS) / 2), spot=None)


def fitted(typical: Process, months: Ints, prices: Floats, widening: float = fit.WIDENING) -> Market:
    """The product's model."""
    return fit.fit_prices(months, prices, typical, widening=widening).market(months[-1] + 1, WINDOW_MONTHS)


def with_spikes_kept(typical: Process, months: Ints, prices: Floats) -> Market:
    """The product's model, if it took every month's price at face value."""
    with mock.patch.object(fit, "without_spikes", lambda log_prices: (log_prices, RecentMove())):
        return fitted(typical, months, prices)


def models(typical: Process) -> dict[str, Model]:
    """The baselines, and last the product's model."""
    return {
        "Random walk": random_walk,
        "Nothing lasts": partial(fitted, replace(typical, lasting_share=0.0)),
        "Volatility not widened": partial(fitted, typical, widening=1.0),
        "Spikes kept": partial(with_spikes_kept, typical),
        "refrac": partial(fitted, typical),
    }


def known_at(history: pd.Series, origin: int) -> tuple[Ints, Floats]:
    """The months and prices that a forecast made in month `origin` is fitted to."""
    known = history.loc[origin - FITTED_MONTHS + 1 : origin]
    return known.index.to_numpy(), known.to_numpy()


def scores(model: Model, history: pd.Series) -> pd.DataFrame:
    """One row for each forecast whose outcome is known."""
    rows = []
    for origin in history.index[LEAST_MONTHS - 1 :]:
        market = model(*known_at(history, origin))
        for years in YEARS_AHEAD:
            if (price := history.get(origin + 12 * years)) is not None:
                expected, sd = market.expected[12 * years - 1], np.sqrt(market.log_variances[12 * years - 1])
                z = np.log(price / expected) / sd + sd / 2
                crps = sd * (z * (2 * ndtr(z) - 1) + np.sqrt(2 / np.pi) * np.exp(-(z**2) / 2) - 1 / np.sqrt(np.pi))
                rows.append((origin, years, crps, abs(z) < ndtri(0.9), expected, price))
    return pd.DataFrame(rows, columns=["origin", "years", "crps", "inside", "expected", "price"])


def long_run_moves(model: Model, history: pd.Series, factor: float, months_ago: range | list[int]) -> Floats:
    """For each December, the change in the long-run price had these months' prices been `factor` times as high."""
    moves = []
    for origin in history.index[LEAST_MONTHS - 1 :][history.index[LEAST_MONTHS - 1 :] % 12 == 11]:
        months, prices = known_at(history, origin)
        changed = prices * np.where(np.isin(origin - months, months_ago), factor, 1)
        before, after = (model(months, own).expected[-12:].mean() for own in (prices, changed))
        moves.append(after / before - 1)
    return np.array(moves)


def print_scores(named: dict[str, Model], history: pd.Series, split: int) -> None:
    """The table of forecast errors."""
    print("| Made | Model | CRPS at 1 / 3 / 5 years | Inside the 80% band | Mean forecast over mean price |")
    print("|---" * 5 + "|")
    rows = pd.concat([scores(model, history).assign(model=name) for name, model in named.items()])
    for is_later, period in rows.groupby(rows.origin >= 12 * (split - 1970)):
        for name, own in period.groupby("model", sort=False):
            means = own.drop(columns="model").groupby("years").mean()
            columns = [(means.crps, ".3f"), (means.inside, ".0%"), (means.expected / means.price - 1, "+.0%")]
            cells = [" / ".join(format(value, form) for value in values) for values, form in columns]
            print(f"| {'From' if is_later else 'Before'} {split} | {name} |", " | ".join(cells), "|")


def print_shocks(named: dict[str, Model], history: pd.Series) -> None:
    """The table of the long-run price's mean move, and its largest."""
    print("\n| Change to the history | Spikes kept | refrac |\n|---|---|---|")
    for shock, (factor, months_ago) in SHOCKS.items():
        moves = [long_run_moves(named[name], history, factor, months_ago) for name in ("Spikes kept", "refrac")]
        print(f"| {shock} |", " | ".join(f"{m.mean():+.0%} ({m[np.abs(m).argmax()]:+.0%})" for m in moves), "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("history")
    parser.add_argument("--product", choices=PRODUCTS, default="gas")
    parser.add_argument("--split", type=int)
    arguments = parser.parse_args()
    table = pd.read_csv(arguments.history).dropna()
    months = pd.to_datetime(table.iloc[:, 0]).to_numpy().astype("datetime64[M]").astype(int)
    history = pd.Series(table.iloc[:, 1].to_numpy(), months).sort_index()
    typical, split = PRODUCTS[arguments.product]
    print_scores(models(typical), history, arguments.split or split)
    print_shocks(models(typical), history)


if __name__ == "__main__":
    main()
