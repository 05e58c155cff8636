"""Writing the page. Jinja escapes the text in it, and its scripts set users' text only as text."""

from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any, BinaryIO

import jinja2
from markupsafe import Markup

from refrac_pipeline.report.contents import Contents
from refrac_pipeline.report.facts import FACTS
from refrac_pipeline.report.first_screen.terms import TERMS
from refrac_pipeline.report.listing import Listing
from refrac_pipeline.report.overrides import HOW_TO_OVERRIDE
from refrac_pipeline.report.page.charts import chart_rows
from refrac_pipeline.report.page.packing import SMALLEST, STEPS_PER_LOG, json_of, rows_json
from refrac_pipeline.report.page.panels import CASH_COLUMNS, MOST_PANELS, panel_data, wells_with_panels
from refrac_pipeline.report.sections import evidence, money, programme

MOST_ROWS = 10_000
"""In any table of the page but the ranking, which holds every well."""
SCRIPTS = ("elements", "forms", "unpack", "table", "chart", "well_charts", "well", "field", "evidence", "start")
_BOKEH_FILES = ("bokeh.min.js", "bokeh-api.min.js")


def write_page(contents: Contents, file: BinaryIO) -> None:
    """Write the report. Only the first `MOST_PANELS` wells get charts."""
    results = contents.results
    shown = wells_with_panels(results, contents.wells, contents.review.rows.well_id)
    values = {
        "contents": contents,
        "results": results,
        "screen": contents.screen,
        "sections": {"programme": programme, "money": money, "evidence": evidence},
        "terms": TERMS,
        "most_rows": MOST_ROWS,
        "constants": _constants(contents),
        "charts": chart_rows(contents.jobs),
        "panels": panel_data(results, shown),
        "style": _own_file("templates/report.css"),
        "scripts": [_own_file(f"scripts/{name}.js") for name in SCRIPTS],
        "library": _charting_library(),
    }
    for text in _environment().get_template("report.html").generate(values):
        file.write(text.encode())


def _constants(contents: Contents) -> dict[str, Any]:
    return {
        "start": contents.results.start,
        "last_month": int(contents.results["price_scenarios"].month.max()),
        "span": int(contents.jobs.summary.span_months),
        "most_panels": MOST_PANELS,
        "steps_per_log": STEPS_PER_LOG,
        "smallest": SMALLEST,
        "facts": FACTS,
        "cash_columns": CASH_COLUMNS,
        "how_to_override": HOW_TO_OVERRIDE,
    }


def _own_file(name: str) -> Markup:
    return Markup(files(__package__).joinpath(name).read_text(encoding="utf-8"))


def _charting_library() -> list[Markup]:
    """BokehJS, from the installed package. Importing that package would take a second, and none of it is needed."""
    spec = find_spec("bokeh")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("The report's charts need the package bokeh. Install refrac again.")
    folder = Path(spec.origin).parent / "server/static/js"
    return [Markup((folder / name).read_text(encoding="utf-8")) for name in _BOKEH_FILES]


def _listing_json(listing: Listing, most_rows: int | None) -> Markup:
    columns = listing.used
    rows = rows_json(listing.rows[[column.key for column in columns]].iloc[:most_rows])
    return Markup('{"columns":%s,"table":%s}') % (json_of(columns), rows)


def _environment() -> jinja2.Environment:
    loader = jinja2.PackageLoader(__package__)
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters.update(json=json_of, rows_json=rows_json, listing_json=_listing_json)
    return environment
