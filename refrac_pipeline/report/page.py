"""The report: one HTML file that works offline. Its script sets users' text only as text."""

import itertools
from collections.abc import Iterator
from typing import Any, BinaryIO

import jinja2
import numpy as np
import pandas as pd

from refrac_models.arrays import weighted_quantiles
from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import usd, usd_to_the_cent
from refrac_pipeline.report.changes import changes_since
from refrac_pipeline.report.details import FORECAST_STEP_MONTHS, well_details
from refrac_pipeline.report.facts import FACTS
from refrac_pipeline.report.headline import Headline
from refrac_pipeline.report.results import Results

MOST_PANELS = 10_000
PANELS_A_BLOCK = 100
HISTORY_MONTHS = 180
_RANKED = (
    "well_id",
    "name",
    "group",
    "decision",
    "month",
    "job_value_usd",
    "gain_usd",
    "breakeven_price_usd_per_mmbtu",
    "loss_probability",
    "note",
)
_LISTED = ("field_plan", "field_limits", "field_relaxations", "field_left_out", "field_budget_curve", "data_issues")


def _columns(frame: pd.DataFrame) -> dict[str, list[Any]]:
    """A frame for the page's script, with money to the dollar."""
    rounded = frame.round({name: 0 if name.endswith("_usd") else 3 for name in frame.select_dtypes("float")})
    return {name: cells.astype(object).where(cells.notna(), None).tolist() for name, cells in rounded.items()}


def _prices(results: Results) -> dict[str, Any]:
    history, scenarios = results.tables["prices"].tail(HISTORY_MONTHS), results.tables["price_scenarios"]
    paths = scenarios.pivot(index="month", columns="scenario", values="price_usd_per_mmbtu")
    chances = scenarios.groupby("scenario").probability.first()[paths.columns].to_numpy()
    low, high = np.array([weighted_quantiles(month, chances, (0.1, 0.9)) for month in paths.to_numpy()]).T
    fan = {"low": low, "mean": paths.to_numpy() @ chances, "high": high}
    return {"history": _columns(history), **{name: prices.round(3).tolist() for name, prices in fan.items()}}


def _blocks(panels: Iterator[dict[str, Any]]) -> Iterator[list[dict[str, Any]]]:
    """The page parses a block only when one of its wells is opened."""
    while block := list(itertools.islice(panels, PANELS_A_BLOCK)):
        yield block


def _environment() -> jinja2.Environment:
    loader = jinja2.PackageLoader("refrac_pipeline.report")
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters.update(usd=usd, cents=usd_to_the_cent, month=month_text)
    environment.tests["given"] = pd.notna
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


def write_page(results: Results, previous: Results | None, file: BinaryIO) -> None:
    """Write the report of `results`. Only the first `MOST_PANELS` wells of the ranking get charts."""
    headline, changes = Headline(results), changes_since(previous, results)
    data = {
        "start": results.start,
        "window": int(results.tables["price_scenarios"].month.nunique()),
        "span": int(headline.field.span_months),
        "panels": {"count": MOST_PANELS, "block": PANELS_A_BLOCK, "step": FORECAST_STEP_MONTHS},
        "facts": {title: [label for label, _, _ in facts] for title, facts in FACTS.items()},
        "ranking": _columns(headline.ranking[list(_RANKED)]),
        "prices": _prices(results),
        "changes": changes.wells,
        **{name: _columns(results.tables[name]) for name in _LISTED},
    }
    blocks = _blocks(well_details(results, headline.ranking.head(MOST_PANELS)))
    page = _environment().get_template("report.html")
    for text in page.generate(results=results, headline=headline, changes=changes, data=data, blocks=blocks):
        file.write(text.encode())
