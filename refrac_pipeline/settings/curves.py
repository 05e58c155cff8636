"""The [curves] section of refrac.toml."""

from typing import Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED, Number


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
        default=True, description="Correct the peak and decline in [refrac] by what the group's past refracs added."
    )
