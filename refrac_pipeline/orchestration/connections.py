"""Keeping Dagster's SQLite event log open for the length of a command.

Left alone, Dagster opens the database, compiles its statement, syncs the disk and closes again for every event. A plan
has some 700 such visits, which take longer than planning a small field.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import dagster as dg
import sqlalchemy as sql

_INDEX = "index"
_BUSY_SECONDS = 30
Visit = AbstractContextManager[sql.Connection]


@contextmanager
def kept_open(instance: dg.DagsterInstance) -> Iterator[None]:
    """Reuse the connections of the instance's event log, if that is Dagster's usual one, with a file for each run."""
    log: Any = instance.event_log_storage
    if type(log).__name__ != "SqliteEventLogStorage":
        yield
        return
    engines: dict[str, sql.Engine] = {}
    usual_run, usual_index = log.run_connection, log.index_connection

    def visit(file: str, usual: Callable[[], Visit]) -> Visit:
        if file not in engines:
            with usual() as first:  # Dagster makes the file and its tables on this first visit.
                engines[file] = _engine(first.engine.url)
        return engines[file].begin()

    log.run_connection = lambda run_id=None: visit(run_id, lambda: usual_run(run_id))
    log.index_connection = lambda: visit(_INDEX, usual_index)
    try:
        yield
    finally:
        del log.run_connection, log.index_connection
        for engine in engines.values():
            engine.dispose()


def _engine(url: sql.URL) -> sql.Engine:
    """Dagster keeps a write-ahead log, so with fewer syncs a power cut can cost the last events but not the file."""
    engine = sql.create_engine(url, connect_args={"timeout": _BUSY_SECONDS})
    sql.event.listen(engine, "connect", lambda connection, _: connection.execute("PRAGMA synchronous = NORMAL"))
    return engine
