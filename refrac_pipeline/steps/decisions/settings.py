"""The [solver] section of refrac.toml."""

from typing import Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED, Number


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class SolverSettings:
    """Which model values each well, and what solves it."""

    method: Literal["auto", "two_stage", "multistage"] = Field(
        default="auto", description="auto is multistage on mean_reverting prices with the dp engine, else two_stage."
    )
    engine: Literal["dp", "milp", "paper"] = Field(
        default="dp", description="The two-stage engine. All give one answer; dp is by far the fastest."
    )
    time_limit_seconds: Number = Field(default=600.0, gt=0, description="milp and paper: limit for one well.")
    gap: Number = Field(default=0.0, ge=0, lt=1, description="milp and paper: relative gap at which to stop.")
    write_models: Literal["none", "mps", "lp"] = Field(
        default="none", description="milp and paper: also write each well's model to models/ in the project."
    )
    lattice_density: Number = Field(
        default=1.0, ge=0.5, le=3, description="multistage: multiplies the price nodes along each factor."
    )
