"""Writes settings.md and columns.md from the descriptions in the code: python docs/reference.py"""

from pathlib import Path

from refrac_pipeline.record.tables import RECORD_TABLES
from refrac_pipeline.steps.catalog import PLAN_TABLES
from refrac_pipeline.steps.settings.describe import described_keys, section_summary
from refrac_pipeline.steps.settings.load import SECTIONS
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.studies.backtest.tables import BACKTEST
from refrac_pipeline.studies.replay.tables import REPLAY

NOTICE = "<!-- Written by docs/reference.py. Change the descriptions in the code, and run it. -->"
SETTINGS_LEAD = """\
Settings go in `refrac.toml`. All are optional, and an unknown key is refused with the nearest known one. Any key of
`[economics]` or `[refrac]` may also be a column of wells.csv, as that well's own value. The default costs are published
figures from 2007 to 2017 and the default refrac response is an assumption, so set your own before you commit money."""
COLUMNS_LEAD = "[Results](results.md) says how to read these tables. A `?` marks a column that may be null."


def settings_page() -> str:
    lines = [NOTICE, "# Settings", "", SETTINGS_LEAD]
    for section in SECTIONS:
        lines += [
            "",
            f"## [{section}]",
            "",
            section_summary(section),
            "",
            "| Key | Default | Meaning |",
            "|---|---|---|",
        ]
        for key, value, meaning in described_keys(Settings(), section):
            lines.append(f"| `{key}` | {'unset' if value is None else f'`{value}`'} | {_cell(meaning)} |")
    return "\n".join(lines) + "\n"


def columns_page() -> str:
    lines = [NOTICE, "# Tables and their columns", "", COLUMNS_LEAD]
    for table in (*PLAN_TABLES.values(), *RECORD_TABLES, REPLAY, BACKTEST):
        lines += ["", f"## {table.name}", "", table.description, "", "| Column | Type | Meaning |", "|---|---|---|"]
        for column in table.columns:
            choices = f" One of {', '.join(f'`{choice}`' for choice in column.choices)}." if column.choices else ""
            lines.append(
                f"| `{column.name}` | {column.kind}{'?' * column.nullable} | {_cell(column.description)}{choices} |"
            )
    return "\n".join(lines) + "\n"


def _cell(text: str) -> str:
    return text.replace("|", "\\|").replace("*", "\\*")


PAGES = {"settings.md": settings_page, "columns.md": columns_page}

if __name__ == "__main__":
    for name, page in PAGES.items():
        Path(__file__).with_name(name).write_text(page(), encoding="utf-8")
