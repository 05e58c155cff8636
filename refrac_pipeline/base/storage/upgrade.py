"""Giving a table's older years the columns that it has gained, so that its folder still reads as one data set.

pandas takes the columns of the first file that it finds, and DuckDB refuses files that differ. Each file is replaced at
once by a copy that holds the same values, so a kill loses nothing, and the next run does the files that are left.
"""

import re
from collections.abc import Collection
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.schema import Table
from refrac_pipeline.base.storage.files import Files
from refrac_pipeline.base.storage.parquet import copy_with_new_columns, missing_columns
from refrac_pipeline.base.storage.receipts import Receipt
from refrac_pipeline.base.storage.swap import Swap

FOOTER_BYTES = 1 << 18
_BRANCH_FOLDERS = ("what-if", "as-of")
_PART = re.compile(r"(?:what-if/[^/]+/)?(?:as-of/[^/]+/)?([^/]+)/plan_year=\d+/[^/.][^/]*\.parquet")


def add_new_columns(project: Path, files: Files, tables: Collection[Table], beside: list[str]) -> list[str]:
    """Bring stored files up to the columns of `tables`. Any that cannot be are left as they are, under one warning.

    The files `beside` those just stored are always looked at. Every other year, what-if and review is looked at once
    for each set of columns, because there may be thousands of files on a slow store.
    """
    named = {table.name: table for table in tables}
    columns = [(name, [column.name for column in named[name].columns]) for name in sorted(named)]
    receipt = Receipt(project, files, f"columns of {min(named, default='')}", columns)
    try:
        folders = () if receipt.matches() else (*named, *_BRANCH_FOLDERS)
        names = sorted({*beside, *(name for folder in folders for name in files.names(folder, deep=True))})
    except OSError as error:
        return [_warning([_fault(files, "", error)])]
    stored = [(named[part[1]], name) for name in names if (part := _PART.fullmatch(name)) and part[1] in named]
    faults = [fault for table, name in stored if (fault := _upgrade(files, table, name))]
    with suppress(OSError):
        Swap(files).undo()
    if faults:
        return [_warning(faults)]
    receipt.write()
    return []


def _upgrade(files: Files, table: Table, name: str) -> str | None:
    """Gives what went wrong, if anything did."""
    try:
        with files.open(name, last_bytes=FOOTER_BYTES) as file:
            missing = missing_columns(table, file, files.address(name))
        if missing:
            Swap(files).rewrite(name, partial(_copy, files, table, name))
    except InputError as error:
        return f"{error.where}: {error.cause} {error.remedy}"
    except OSError as error:
        return _fault(files, name, error)
    return None


def _copy(files: Files, table: Table, name: str, target: BinaryIO) -> None:
    with files.open(name) as source:
        copy_with_new_columns(table, source, files.address(name), target)


def _fault(files: Files, name: str, error: OSError) -> str:
    remedy = "Close it in any other program, check the free space, and run again."
    return f"{files.address(name)}: {error.strerror or error}. {remedy}"


def _warning(faults: list[str]) -> str:
    others = f" The same goes for {len(faults) - 1} more." if len(faults) > 1 else ""
    return (
        "The results are stored, but a file of an earlier plan could not be given today's columns, so pandas and DuckDB"
        f" may not read that table's years together. {faults[0]}{others}"
    )
