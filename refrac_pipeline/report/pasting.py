"""Lines of CSV that a user can paste into an input file, or open in a spreadsheet."""

from typing import BinaryIO

from refrac_pipeline.base.months import month_text
from refrac_pipeline.report.results import Results

_BEGINS_A_FORMULA = ("=", "+", "-", "@")


def csv_cell(text: str) -> str:
    """A cell that stays text. A leading space keeps a spreadsheet from reading a formula, and our readers drop it."""
    if text.startswith(_BEGINS_A_FORMULA):
        text = f" {text}"
    needs_quotes = text.startswith((" ", "#")) or any(mark in text for mark in ',;"\t\r\n')
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def write_possible_refracs(results: Results, file: BinaryIO) -> None:
    """The unlisted rises in rate as rows of refracs.csv, the likeliest refrac first."""
    rises = results["possible_refracs"][["well_id", "month"]].itertuples(index=False)
    lines = ["well_id,month", *(f"{csv_cell(well_id)},{month_text(month)}" for well_id, month in rises)]
    file.write("".join(f"{line}\n" for line in lines).encode())
