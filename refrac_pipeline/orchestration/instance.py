"""Dagster's record of a project's runs."""

import errno
import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import dagster as dg
from sqlalchemy.exc import DBAPIError

from refrac_pipeline.base.errors import InputError, RunError
from refrac_pipeline.base.state import locked, write_once
from refrac_pipeline.orchestration.connections import kept_open
from refrac_pipeline.orchestration.killed_runs import fail_killed_runs, own_dagster_home

PROJECT_VARIABLE = "REFRAC_PROJECT"
_DAGSTER_YAML = """\
telemetry:
  enabled: false
nux:
  enabled: false
python_logs:
  python_log_level: INFO
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
"""


def dagster_home(project: Path) -> Path:
    """DAGSTER_HOME if it is set, or else the project's own, with telemetry off."""
    if named := os.environ.get("DAGSTER_HOME"):
        return Path(named).expanduser().absolute()
    home = own_dagster_home(project)
    home.mkdir(exist_ok=True)
    write_once(project, home / "dagster.yaml", _DAGSTER_YAML)
    return home


@contextmanager
def open_instance(folder: Path) -> Iterator[dg.DagsterInstance]:
    """The project's Dagster instance, with killed runs marked as failed."""
    try:
        with _opened(folder) as instance, kept_open(instance):
            yield instance
    except (InputError, RunError):
        raise
    except Exception as error:
        if fault := _record_fault(error):
            raise _unusable(folder, fault) from error
        raise


def _opened(folder: Path) -> dg.DagsterInstance:
    """Two processes must not both create the database."""
    try:
        with locked(folder, "instance"):
            instance = dg.DagsterInstance.from_config(os.fspath(dagster_home(folder)))
        fail_killed_runs(folder, instance)
    except OSError as error:
        raise _unusable(folder, error.strerror or error) from error
    return instance


def _record_fault(error: BaseException | None) -> object:
    """The database's or the full disk's own words, which Dagster may have wrapped in other errors."""
    seen = set()
    while error is not None and id(error) not in seen:
        if isinstance(error, DBAPIError | sqlite3.Error):
            return getattr(error, "orig", error)
        if isinstance(error, OSError) and error.errno == errno.ENOSPC:
            return error.strerror
        seen.add(id(error))
        error = error.__cause__ or error.__context__
    return None


def _unusable(folder: Path, cause: object) -> RunError:
    home = os.environ.get("DAGSTER_HOME") or own_dagster_home(folder)
    return RunError(
        f"{home}: Dagster's record of runs cannot be used: {cause}.\n"
        "Stored results are kept. If the disk is full, free some space and run again. "
        "If the record is damaged, delete that folder: it holds no results."
    )
