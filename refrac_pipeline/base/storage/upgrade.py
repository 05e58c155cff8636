"""Giving a table's older years the columns that it has gained, so that its folder still reads as one data set.

pandas takes the columns of the first file that it finds, and DuckDB refuses files that differ. Each file is replaced at
once by a copy that holds the same values, so a kill loses nothing, and the next run does the files that are left.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import BinaryIO

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.schema import Table
from refrac_pipeline.base.storage.files import Files
from refrac_pipeline.base.storage.parquet import copy_with_new_columns, missing_columns
from refrac_pipeline.base.storage.swap import Swap

FOOTER_BYTES = 1 << 18


def lacks_columns(files: Files, table: Table, name: str) -> bool:
    """Whether the file `name` was stored before `table` had all its columns."""
    with files.open(name, last_bytes=FOOTER_BYTES) as file:
        return bool(missing_columns(table, file, files.address(name)))


def add_new_columns(swap: Swap, stored: Iterable[tuple[Table, str]]) -> list[str]:
    """Bring each file up to its table's columns. Those that cannot be are left as they are, under one warning."""
    faults = []
    for table, name in stored:
        try:
            if lacks_columns(swap.files, table, name):
                swap.rewrite(name, partial(_copy, swap.files, table, name))
        except InputError as error:
            faults.append(f"{error.where}: {error.cause} {error.remedy}")
        except OSError as error:
            remedy = "Close it in any other program, check the free space, and run again."
            faults.append(f"{swap.files.address(name)}: {error.strerror or error}. {remedy}")
    with suppress(OSError):
        swap.undo()
    if not faults:
        return []
    others = f" The same goes for {len(faults) - 1} more." if len(faults) > 1 else ""
    return [
        "The results are stored, but a file of another year could not be given today's columns, so pandas and DuckDB"
        f" may not read that table's years together. {faults[0]}{others}"
    ]


def _copy(files: Files, table: Table, name: str, target: BinaryIO) -> None:
    with files.open(name) as source:
        copy_with_new_columns(table, source, files.address(name), target)
