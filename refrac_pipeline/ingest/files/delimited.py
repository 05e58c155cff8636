"""Delimited text, in any common encoding."""

import codecs
import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import pyarrow as pa
from pyarrow import csv as arrow_csv

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files import limits
from refrac_pipeline.ingest.files.sheet import HEAD_ROWS, Body, Sheet, columns_of

_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_RARE_DELIMITERS = "}{~^!¦§\x01\x1f"
"""Chosen by a publisher because no cell holds them, so that no cell needs quotes."""
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NUMBER = re.compile(r"\s*[-$]*[0-9][0-9.,]*\s*")
_BATCH_ROWS = 50_000
_SAMPLE_CHARACTERS = 10_000_000


def text_sheets(path: Path, file: str, code_page: str | None) -> Iterator[Sheet]:
    """The file as split at each delimiter that it may have, the likeliest first."""
    encoding, lines = _decoded(path, file, code_page)
    with path.open(encoding=encoding, newline="") as stream:
        head = list(islice(stream, HEAD_ROWS))
    counts = {mark: sum(mark in line for line in head) for mark in _DELIMITERS}
    rare = {mark: sum(line.count(mark) > 1 for line in head) for mark in _RARE_DELIMITERS}
    counts |= {mark: count for mark, count in rare.items() if count > len(head) / 2}
    for mark in sorted((mark for mark in counts if counts[mark]), key=lambda mark: -counts[mark]) or [","]:
        has_quotes = mark in _DELIMITERS or any(f'"{mark}"' in line for line in head)
        yield _Text(path, file, encoding, mark, lines, has_quotes).sheet()


def _decoded(path: Path, file: str, code_page: str | None) -> tuple[str, int]:
    """The first encoding in which the whole file is text, and its count of lines."""
    with path.open("rb") as stream:
        start = stream.read(400)
    candidates = [name for mark, name in _MARKS if start.startswith(mark)][:1]
    if not candidates and start.count(0) > len(start) / 3:
        candidates = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    for encoding in candidates or ["utf-8", code_page or "cp1252"]:
        try:
            return encoding, _count_lines(path, file, encoding)
        except UnicodeError:
            if encoding == "utf-8" and not code_page:
                _refuse_mixed(path, file)
    raise InputError(
        file,
        "it is not text in UTF-8, UTF-16 or Windows-1252, nor a workbook or a Parquet file.",
        'If it is still being copied, wait. Else save it as "CSV UTF-8", or set encoding in [reading].',
    )


def _refuse_mixed(path: Path, file: str) -> None:
    """Text that is UTF-8 but for a few bytes would be garbled by any one code page."""
    with path.open(encoding="utf-8", errors="replace") as stream:
        text = stream.read(_SAMPLE_CHARACTERS)
    bad = text.count("\ufffd")
    if "\0" not in text and 0 < bad < len(text) - len(text.encode("ascii", "ignore")) - bad:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            f"{file}, line {line}", "it is not in UTF-8, as the rest is.", "Type that line's accents again."
        )


def _count_lines(path: Path, file: str, encoding: str) -> int:
    lines, last = 0, "\n"
    with path.open(encoding=encoding) as stream:
        while chunk := stream.read(limits.MAX_LINE_BYTES + 1):
            if "\0" in chunk:
                raise UnicodeError
            limits.check_limit(file, len(chunk.partition("\n")[0]), limits.MAX_LINE_BYTES, "characters in one line")
            lines, last = lines + chunk.count("\n"), chunk[-1]
            limits.check_limit(file, lines, limits.MAX_ROWS, "rows")
    return lines + (last != "\n")


@dataclass(frozen=True)
class _Text:
    path: Path
    file: str
    encoding: str
    delimiter: str
    lines: int
    has_quotes: bool

    def sheet(self) -> Sheet:
        marks = _DELIMITERS.get(self.delimiter, repr(self.delimiter))
        form = f"text in {self.encoding.removesuffix('-sig')}, split at {marks}"
        return Sheet(form=form, head=list(islice(self._rows(), HEAD_ROWS)), read=self._read, delimiter=self.delimiter)

    def _rows(self) -> Iterator[list[str]]:
        with self.path.open(encoding=self.encoding, newline="") as stream:
            quote = '"' if self.has_quotes else None
            reader = csv.reader(stream, delimiter=self.delimiter, quotechar=quote, skipinitialspace=True)
            try:
                yield from reader
            except csv.Error:
                cause = f"a cell that reaches line {reader.line_num} never ends."
                raise InputError(self.file, cause, "Look above that line for a quote that is not closed.") from None

    def _read(self, header: int, columns: Sequence[int]) -> Body:
        width = len(next(islice(self._rows(), header, None)))
        return self._read_regular(header, width, columns) or self._read_ragged(header, width, columns)

    def _read_regular(self, header: int, width: int, columns: Sequence[int]) -> Body | None:
        """The fast way, for a file in which every row is one line, as wide as the header."""
        names = [str(at) for at in range(width)]
        wanted = [str(at) for at in columns]
        encoding = self.encoding.removesuffix("-sig")
        try:
            table = arrow_csv.read_csv(
                pa.OSFile(str(self.path)),
                arrow_csv.ReadOptions(skip_rows=header + 1, column_names=names, encoding=encoding, use_threads=False),
                arrow_csv.ParseOptions(
                    delimiter=self.delimiter, quote_char=self.has_quotes and '"', ignore_empty_lines=False
                ),
                arrow_csv.ConvertOptions(include_columns=wanted, column_types=dict.fromkeys(wanted, pa.string())),
            )
        except (pa.ArrowException, UnicodeError):
            return None
        is_whole = table.num_rows == self.lines - header - 1
        return Body(table.columns) if is_whole and not self._pads_quotes(header) else None

    def _pads_quotes(self, header: int) -> bool:
        """Whether a space stands between a delimiter and a quote, which only the slow way understands."""
        with self.path.open(encoding=self.encoding) as stream:
            return any(f'{self.delimiter} "' in line for line in islice(stream, header, header + HEAD_ROWS))

    def _read_ragged(self, header: int, width: int, columns: Sequence[int]) -> Body:
        rows = enumerate(islice(self._rows(), header + 1, None), start=header + 2)
        batches, short_rows, number = [], [], 0
        while batch := list(islice(rows, _BATCH_ROWS)):
            for number, row in batch:
                self._check_row(number, row, width)
            short_rows += [number for number, row in batch if 1 < len(row) < width]
            batches.append(columns_of([row for _, row in batch], columns))
        arrays = [pa.chunked_array([batch[at] for batch in batches], pa.string()) for at in range(len(columns))]
        is_cut = short_rows == [number] and number > header + 2 and not self._ends_its_line()
        return Body(arrays, is_cut, short_rows)

    def _check_row(self, number: int, row: list[str], width: int) -> None:
        if len(row) > width and "".join(row[width:]).strip() and any(map(_NUMBER.fullmatch, row[1:])):
            raise InputError(
                f"{self.file}, row {number}",
                f"it has {len(row)} cells under a header of {width}, so its columns cannot be told apart.",
                f'Put quotes around each cell that holds a "{self.delimiter}", or give the extra column a header.',
            )
        if "\n" in "".join(row) and any(self._holds_a_row(cell, width) for cell in row):
            cause = "a quote is opened and not closed, so the rows below it have run into one cell."
            raise InputError(f"{self.file}, row {number}", cause, "Close that quote, or remove it.")

    def _holds_a_row(self, cell: str, width: int) -> bool:
        return any(line.count(self.delimiter) >= width - 1 for line in cell.splitlines()[1:])

    def _ends_its_line(self) -> bool:
        with self.path.open("rb") as stream:
            stream.seek(max(self.path.stat().st_size - 4, 0))
            return stream.read().rstrip(b"\0").endswith((b"\n", b"\r"))
