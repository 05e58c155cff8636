"""Show how each file was understood."""

import pandas as pd
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted, printable
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.project import Sources


def print_readings(sources: Sources, console: Console) -> None:
    """For each file: its form, its header row, the column that has each role, its units and dates, and its extent."""
    for reading in sources.readings:
        facts = Table.grid(padding=(0, 2))
        facts.add_column(style="dim", no_wrap=True)
        facts.add_column(overflow="fold")
        for label, fact in reading.facts.items():
            facts.add_row(Text(label), Text(fact))
        console.print(Text(reading.file, style="bold"))
        console.print(Padding(facts, (0, 0, 1, 2), expand=False))


def print_known(inputs: Inputs, console: Console) -> None:
    """What a plan would know, and the first issue of each kind."""
    kinds = inputs.wells.status.value_counts()
    counts = {
        "drilled well": kinds.get("producing", 0),
        "prospect": kinds.get("prospect", 0),
        "past refrac": len(inputs.refracs),
        "monthly price": len(inputs.prices),
        "price forecast": inputs.forecasts.scenario.nunique(),
    }
    known = ", ".join(counted(count, noun) for noun, count in counts.items())
    console.print(f"A plan from {month_text(inputs.start)} would know {known}.")
    for _, alike in inputs.issues.groupby(["file", "action"], dropna=False, sort=False):
        first = alike.iloc[0]
        places = {"": first.file, "row ": first.row, "well ": first.well_id}
        where = ", ".join(f"{label}{place}" for label, place in places.items() if pd.notna(place))
        more = f" (And {len(alike) - 1} more.)" if len(alike) > 1 else ""
        console.print(Text(printable(f"- {where}: {first.found} {first.action}{more}")))
