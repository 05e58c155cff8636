"""The [refrac] section of refrac.toml."""

from typing import Annotated

from pydantic import Field
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED, Number, Response, Rules

USUAL_SHARED_SPREAD = 0.6
"""A judgement: before any job is measured, a field's mean uplift may well be half the assumed one, or twice it."""


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class RefracSettings(Response, Rules):
    """When a refrac is allowed and what it adds. The uplift is an assumption until past refracs are measured."""

    outcome_spread: Number = Field(
        default=0.5,
        ge=0,
        le=2,
        description="How much jobs differ from each other: the standard deviation of the log of one job's uplift. "
        "Past refracs correct it.",
    )
    shared_spread: Annotated[Number, Field(ge=0, le=2)] | None = Field(
        default=None,
        description="How far off the assumed uplift may be for all of a group's jobs at once: the standard deviation "
        f"of its log. Unset, it is {USUAL_SHARED_SPREAD}, or 0 if you set peak and no past refrac is measured.",
    )
