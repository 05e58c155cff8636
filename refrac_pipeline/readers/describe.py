"""Show how each file was understood."""

from rich.console import Console

from refrac_pipeline.readers.project import Sources


def print_readings(sources: Sources, console: Console) -> None:
    """List the files that were read."""
    for reading in sources.readings:
        console.print(reading, markup=False)
