"""The [curves] and [performance] sections of refrac.toml."""

import dataclasses
from typing import Annotated, Any, Literal

from pydantic import Field, model_validator
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED, Number, Response
from refrac_pipeline.ingest.files.limits import ROUNDING

MAX_PERFORMANCES = 20


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class CurveSettings:
    """How each well's history becomes its forecast."""

    model: Literal["pooled", "arps", "power_law"] = Field(
        default="pooled",
        description="pooled is Arps, leaning on the well's peers; arps fits each well alone; power_law is the paper's.",
    )
    terminal_decline_per_year: Number = Field(
        default=0.06, gt=0, le=0.5, description="Effective yearly decline at which an Arps curve turns exponential."
    )
    find_refracs: bool = Field(
        default=True, description="Treat a lasting jump in a well's rate as a refrac that refracs.csv does not list."
    )
    learn_response: bool = Field(
        default=True, description="Correct the uplift that [refrac] assumes by what past refracs added."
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
