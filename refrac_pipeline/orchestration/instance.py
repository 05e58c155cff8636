"""Dagster's record of a project's runs."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import dagster as dg
from sqlalchemy.exc import DBAPIError

from refrac_pipeline.base.errors import RunError
from refrac_pipeline.base.state import locked, state_folder, write_once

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
    home = state_folder(project).absolute() / "dagster"
    home.mkdir(exist_ok=True)
    write_once(project, home / "dagster.yaml", _DAGSTER_YAML)
    return home


@contextmanager
def open_instance(folder: Path) -> Iterator[dg.DagsterInstance]:
    """The project's Dagster instance. Two processes must not both create its database."""
    home = dagster_home(folder)
    try:
        with locked(folder, "instance"):
            instance = dg.DagsterInstance.from_config(os.fspath(home))
        with instance:
            yield instance
    except DBAPIError as error:
        raise RunError(
            f"{home}: Dagster's record of runs cannot be used: {error.orig}.\n"
            "If the disk is full, free some space. If the record is damaged, delete that folder: it holds no results."
        ) from error
