"""Forecast a price history out of sample, from every month that has five years behind it.

python benchmarks/price_holdout.py HISTORY.csv    (two columns: month, price)
"""

import argparse

import numpy as np
import pandas as pd
from scipy.stats import norm

from refrac_models.arrays import Floats, Ints
from refrac_models.prices.fit import fit_prices

YEARS_AHEAD = (1, 3, 5)
LEAST_MONTHS, FITTED_MONTHS = 60, 120
MODELS = {
    "One factor": {"lasting_share": 0.0, "widening": 1.0},
    "One factor, widened": {"lasting_share": 0.0},
    "Two factors": {"widening": 1.0},
    "Two factors, widened (the product)": {},
}


def forecast(model: str, months: Ints, prices: Floats) -> tuple[Floats, Floats]:
    """The mean and standard deviation of the log price in each of the next 60 months."""
    if model == "Random walk":
        return np.full(60, np.log(prices[-1])), np.diff(np.log(prices)).std() * np.sqrt(np.arange(1, 61))
    market = fit_prices(months, prices, **MODELS[model]).market(months[-1] + 1, 60)
    return np.log(market.expected) - market.log_variances / 2, np.sqrt(market.log_variances)


def scores(model: str, history: pd.Series) -> pd.DataFrame:
    """One row for each forecast whose outcome is known."""
    rows = []
    for origin in history.index[LEAST_MONTHS - 1 :]:
        known = history.loc[origin - FITTED_MONTHS + 1 : origin]
        means, sds = forecast(model, known.index.to_numpy(), known.to_numpy())
        for years in YEARS_AHEAD:
            if (price := history.get(origin + 12 * years)) is not None:
                mean, sd = means[12 * years - 1], sds[12 * years - 1]
                z = (np.log(price) - mean) / sd
                crps = sd * (z * (2 * norm.cdf(z) - 1) + 2 * norm.pdf(z) - 1 / np.sqrt(np.pi))
                rows.append((years, crps, abs(z) < norm.ppf(0.9), np.exp(mean + sd**2 / 2), price))
    return pd.DataFrame(rows, columns=["years", "crps", "inside", "expected", "price"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("history")
    table = pd.read_csv(parser.parse_args().history).dropna()
    months = pd.to_datetime(table.iloc[:, 0]).to_numpy().astype("datetime64[M]").astype(int)
    history = pd.Series(table.iloc[:, 1].to_numpy(), months).sort_index()
    print(
        "| Model | CRPS at 1 / 3 / 5 years | Inside the 80% band | Mean forecast over mean price |\n|---|---|---|---|"
    )
    for model in ("Random walk", *MODELS):
        means = scores(model, history).groupby("years").mean()
        cells = [(means.crps, ".3f"), (means.inside, ".0%"), (means.expected / means.price - 1, "+.0%")]
        print(f"| {model} |", " | ".join(" / ".join(format(x, form) for x in xs) for xs, form in cells), "|")


if __name__ == "__main__":
    main()
