"""The [refrac] section of refrac.toml."""

from pydantic import Field
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED, Number, Response, Rules


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class RefracSettings(Response, Rules):
    """When a refrac is allowed and what it adds. The response is an assumption until past refracs teach it."""

    outcome_spread: Number = Field(
        default=0.5, ge=0, le=2, description="Standard deviation of the log of one refrac's extra gas; for risk only."
    )
