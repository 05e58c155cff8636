"""The [pilot] section of refrac.toml."""

from pydantic import Field
from pydantic.dataclasses import dataclass

from refrac_models.field.stake import MAX_READ_MONTHS
from refrac_models.parameters import CHECKED, Count


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class PilotSettings:
    """A pilot is a few refracs that are done first, to measure the field's response before the rest are committed."""

    read_months: Count = Field(
        default=6, ge=1, le=MAX_READ_MONTHS, description="Months on line for which a pilot's wells are watched."
    )
    max_jobs: Count = Field(
        default=30, ge=0, le=100, description="The largest pilot to consider. 0 does every paying job at once."
    )
    candidates: Count = Field(
        default=40,
        ge=0,
        description="A pilot is valued on the refracs that are worth doing now. If a product has fewer than this, its "
        "next best wells make up the number, since a good reading could make them pay.",
    )
