"""Which files of a project are inputs, and opening one by what it holds, whatever it is called."""

import re
from collections.abc import Iterable
from pathlib import Path

from refrac_pipeline.ingest.files import limits
from refrac_pipeline.ingest.files.delimited import text_sheets
from refrac_pipeline.ingest.files.parquet import parquet_sheet
from refrac_pipeline.ingest.files.sheet import Sheet
from refrac_pipeline.ingest.files.workbook import workbook_sheets
from refrac_pipeline.ingest.settings import FileSettings

FOLDERS = ("production", "prices", "forecasts", "basis", "well_forecasts")
LISTS = ("wells", "refracs")
SUFFIXES = (".csv", ".tsv", ".txt", ".dsv", ".psv", ".tab", ".dat", ".xls", ".xlsx", ".xlsm", ".parquet")
_NO_DATA = re.compile(
    r"[.~#].*|readme.*|thumbs\.db|desktop\.ini|__macosx|_success|.*(~|\.(tmp|temp|part|partial|filepart|crdownload"
    r"|download|swp|lock|bak|crc|md))",
    re.IGNORECASE,
)
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def kind_of(folder: Path, path: Path) -> str:
    """What a file holds, from where it is: one of FOLDERS or LISTS."""
    return path.relative_to(folder).parts[0].casefold().partition(".")[0]


def candidate_files(folder: Path) -> list[Path]:
    """Every file that stands where an input would, sorted by name, without lock, hidden and partial files."""
    entries = list(folder.iterdir()) if folder.is_dir() else []
    paths = [entry for entry in entries if entry.stem.casefold() in LISTS]
    paths += [path for entry in entries if entry.name.casefold() in FOLDERS for path in entry.rglob("*")]
    kept = [
        path for path in paths if path.is_file() and not any(map(_NO_DATA.fullmatch, path.relative_to(folder).parts))
    ]
    return sorted(kept, key=lambda path: (path.as_posix().casefold(), path.as_posix()))


def open_sheets(path: Path, file: str, options: FileSettings, usual_sheets: tuple[str, ...] = ()) -> Iterable[Sheet]:
    """The grids in which the file's table may stand."""
    size = path.stat().st_size
    limits.check_limit(file, size, limits.MAX_FILE_BYTES, "bytes")
    with path.open("rb") as stream:
        mark = stream.read(4)
    if mark == b"PAR1":
        return [parquet_sheet(path, file)]
    if mark in _WORKBOOK_MARKS:
        limits.check_limit(file, size, limits.MAX_WORKBOOK_BYTES, "bytes")
        return workbook_sheets(path, file, options.sheet, usual_sheets)
    return text_sheets(path, file, options.encoding)
