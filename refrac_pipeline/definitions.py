"""What a Dagster workspace loads: `defs`, or `build_definitions` on a project's folder."""

import os
from pathlib import Path

import dagster as dg

from refrac_pipeline.orchestration.factory import build_definitions
from refrac_pipeline.orchestration.instance import PROJECT_VARIABLE
from refrac_pipeline.studies.examples.demo import DEMO_FOLDER, write_demo

__all__ = ["build_definitions", "defs"]


@dg.definitions
def defs() -> dg.Definitions:
    """The project that REFRAC_PROJECT names, or else the demo."""
    if named := os.environ.get(PROJECT_VARIABLE):
        return build_definitions(Path(named).absolute())
    if not DEMO_FOLDER.exists():
        write_demo(DEMO_FOLDER)
    return build_definitions(DEMO_FOLDER.absolute())
