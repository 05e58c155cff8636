"""Two small tables and a workbook, to store again and again."""

import errno
from pathlib import Path

import pytest

from refrac_pipeline.base.schema import WELL_ID, Column, Table
from refrac_pipeline.base.storage import files

RATES = Table("rates", "", (WELL_ID, Column("month", "month", ""), Column("gas_mcf", "number", "")))
JOBS = Table("jobs", "", (WELL_ID,))


def publish(store, word, year=2025, tables=(RATES, JOBS), **options):
    """Store a plan whose fingerprint, page and workbook are all `word`."""
    rows = {"rates": {"well_id": ["007", "A"], "month": [650, 651], "gas_mcf": [1.5, 2.5]}, "jobs": {"well_id": [word]}}
    parts = [(table, year, table.frame(rows.get(table.name, []))) for table in tables]
    others = dict.fromkeys((f"report-{year}.html", f"plan-{year}.xlsx"), lambda file: file.write(word.encode()))
    store.publish(parts, word, others, **options)


def hold_open(monkeypatch: pytest.MonkeyPatch, name):
    """As on Windows, a file of this name can be read, but not renamed, replaced or deleted."""

    def refusing(real):
        def change(*paths, **options):
            for path in map(Path, paths):
                if path.name == name and path.exists():
                    raise PermissionError(errno.EACCES, "It is being used by another process", str(path))
            return real(*paths, **options)

        return change

    monkeypatch.setattr(files, "LOCK_PAUSES_SECONDS", ())
    for function in ("replace", "rename", "remove", "unlink"):
        monkeypatch.setattr(files.os, function, refusing(getattr(files.os, function)))
