"""A project whose ids, names and groups look like numbers, formulas and markup."""

import csv
import io

from tests.pipeline.projects import given_project

ODD_IDS = [
    "007",
    "=1+1",
    "<img src=x onerror=alert(1)>",
    "</script><b>",
    "<!--<script>",
    "[red]x[/red]",
    "<r>&</r>",
    "http://x.example",
    "$$x^2$$",
    'a,"b"_x0041_',
]


def odd_project(folder):
    wells = io.StringIO()
    header = ["well_id", "name", "group", "first_month", "curve_k", "curve_a", "latitude", "longitude"]
    rows = ([text, text, text, "2016-01", 600000, 0.7, 40 + n / 100, -80] for n, text in enumerate(ODD_IDS))
    csv.writer(wells).writerows([header, *rows])
    return given_project(folder, "[field]\nfrac_jobs_per_month = 1\nbudget_usd = 9e6", wells.getvalue())
