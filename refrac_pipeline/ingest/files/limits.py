"""How much is read. Each limit is far above real use, and a file past one is refused before it fills the memory."""

from refrac_pipeline.base.errors import InputError

MAX_FILE_BYTES = 4_000_000_000
MAX_WORKBOOK_BYTES = 1_000_000_000
MAX_SHEET_CELLS = 50_000_000
MAX_ROWS = 30_000_000
MAX_FILES = 100_000
MAX_COLUMNS = 5_000
MAX_LINE_BYTES = 1_000_000
MAX_SCENARIOS = 2000
ROUNDING = 0.02
"""How far from 1 probabilities may sum before they are refused."""


def check_limit(file: str, count: int, limit: int, what: str) -> None:
    """Refuse a file that has more than `limit` of `what`."""
    if count > limit:
        raise InputError(
            file,
            f"it has at least {count:,} {what}; the limit is {limit:,}.",
            "Leave out the columns and rows that the plan does not need, or split the field into several projects.",
        )
