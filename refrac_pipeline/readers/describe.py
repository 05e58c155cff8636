"""Show how each file was understood."""

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from refrac_pipeline.readers.project import Sources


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
