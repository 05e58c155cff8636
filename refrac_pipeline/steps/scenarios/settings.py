"""The [prices] section of refrac.toml."""

from typing import Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED, Count, Number
from refrac_pipeline.ingest.files.limits import MAX_SCENARIOS


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class PriceSettings:
    """How price scenarios are made."""

    model: Literal["auto", "forecast", "cone", "mean_reverting"] = Field(
        default="auto", description="auto is mean_reverting where there is a price history to fit, else forecast."
    )
    history_years: Count = Field(default=10, ge=1, le=100, description="Years of history that mean_reverting fits.")
    count: Count = Field(default=50, ge=1, le=MAX_SCENARIOS, description="Paths that mean_reverting draws.")
    seed: Count = Field(default=0, ge=0, description="Seed of those paths.")
    trend: Number = Field(
        default=0.05, ge=0, le=1, description="cone: yearly rise or fall, as a share of the last price."
    )
    swing: Number = Field(default=0.15, ge=0, le=1, description="cone: height of the cycle, as a share.")
    period_months: Number = Field(default=48, gt=0, description="cone: length of the cycle.")
