"""The [audit] section of refrac.toml."""

from pydantic import Field
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class AuditSettings:
    """The job whose NPV the workbook rebuilds with live formulas."""

    well: str | None = Field(
        default=None, description="The well's id or name. Unset, it is the plan's job with the greatest gain."
    )
