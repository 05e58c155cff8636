"""The sections of refrac.toml that shape each well's decision."""

import dataclasses
from typing import Annotated, Any, Literal

from pydantic import Field, model_validator
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED, Number, Response, Rules

MAX_PERFORMANCES = 20
ROUNDING = 0.02


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class RefracSettings(Response, Rules):
    """When a refrac is allowed and what it adds. The response is an assumption until past refracs teach it."""

    outcome_spread: Number = Field(
        default=0.5, ge=0, le=2, description="Standard deviation of the log of one refrac's extra gas; for risk only."
    )


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class PerformanceSettings:
    """How a prospect may turn out. With no scales, the cases come from the spread of its group's wells."""

    scales: dict[str, Annotated[Number, Field(gt=0, le=100)]] = Field(
        default={}, max_length=MAX_PERFORMANCES, description="Each case's multiple of the prospect's curve."
    )
    probabilities: dict[str, Annotated[Number, Field(ge=0)]] = Field(
        default={}, description="Each case's probability. Equal if left out."
    )
    curve_a: dict[str, Annotated[Number, Field(ge=0, le=10)]] = Field(
        default={}, description="A case's own decline: its base curve becomes k * n ** -curve_a."
    )
    refrac: dict[str, dict[str, Any]] = Field(
        default={}, description="A case's own refrac response, such as { high = { peak = 0.05 } }."
    )

    @model_validator(mode="after")
    def _cases_agree(self) -> "PerformanceSettings":
        if unknown := sorted({*self.probabilities, *self.curve_a, *self.refrac} - set(self.scales)):
            raise ValueError(f"{', '.join(unknown)} is not among the scales; give every case a scale")
        if self.probabilities and (missing := sorted(set(self.scales) - set(self.probabilities))):
            raise ValueError(f"{', '.join(missing)} has no probability; give one for every case, or none")
        total = sum(self.probabilities.values())
        if self.probabilities and min(abs(total - 1), abs(total / 100 - 1)) > ROUNDING:
            raise ValueError(f"the probabilities sum to {total:g}; make them sum to 1")
        for name, own in self.refrac.items():
            try:
                Response(**own)
            except ValueError:
                keys = ", ".join(field.name for field in dataclasses.fields(Response))
                raise ValueError(f"refrac.{name} = {own} is no response; it takes {keys}, as in [refrac]") from None
        return self

    def probability(self, name: str) -> float:
        """A case's probability, rescaled so that they all sum to exactly 1."""
        if not self.probabilities:
            return 1 / len(self.scales)
        return self.probabilities[name] / sum(self.probabilities.values())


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
