"""The [field] section of refrac.toml: what all the wells share."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, field_validator
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED, Count, Horizon, Number

DEFAULT_KEY = "default"
MAX_AMOUNT = 1e13
GAS_FOLLOW_MONTHS = 12
_PERIOD = re.compile(rf"[12][0-9]{{3}}(-(0[1-9]|1[0-2]))?|{DEFAULT_KEY}")


def _entries(limit: Any) -> list[Any]:
    if isinstance(limit, dict):
        return list(limit.values())
    return list(limit) if isinstance(limit, list | tuple) else [limit]


def _checked(limit: Any) -> Any:
    """One plain message for a bad limit, in place of one for each form that it might have had."""
    if not _entries(limit):
        raise ValueError("it is empty; give a number, or leave the key out for no limit")
    for entry in _entries(limit):
        if isinstance(entry, bool) or not isinstance(entry, int | float) or not 0 <= entry <= MAX_AMOUNT:
            raise ValueError(f"{entry!r} is not a number from 0 to {MAX_AMOUNT:g}; leave the key out for no limit")
    if not isinstance(limit, dict):
        return limit
    if bad := [key for key in limit if not _PERIOD.fullmatch(str(key))]:
        raise ValueError(f'"{bad[0]}" is not a period; write a year as 2027, a month as 2027-03, or {DEFAULT_KEY}')
    return {str(key): entry for key, entry in limit.items()}


def span_months(horizon: Horizon, years: int) -> int:
    """The window months in which the jobs of a programme of `years` may begin."""
    return min(horizon.months, max(horizon.commit_months, 12 * years))


ByPeriod = float | tuple[float, ...] | dict[str, float]
_Limit = Annotated[ByPeriod, BeforeValidator(_checked)]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class FieldSettings:
    """Limits that the wells share. Each is a number, a list by year of the plan, or a table by year or month."""

    years: Count = Field(default=1, ge=1, le=5, description="Years that the programme covers, under the same limits.")
    budget_usd: _Limit | None = Field(
        default=None, description="Your share of the capex a year, undiscounted, with mobilisation."
    )
    frac_jobs_per_month: _Limit | None = Field(
        default=None, description="Refracs and completions of new wells that the crews can do in a month."
    )
    rigs: _Limit | None = Field(
        default=None, description="Drilling rigs at hand. A new well needs one; a refrac or a DUC does not."
    )
    rig_days_per_well: Number = Field(
        default=30.0, gt=0, le=720, description="Days that a new well holds a rig, its move included; 30 is a month."
    )
    takeaway_mcf_per_day: _Limit | None = Field(
        default=None,
        description="Gross gas that the whole field can move, existing production and oil wells' gas included.",
    )
    group_takeaway_mcf_per_day: dict[str, _Limit] = Field(
        default={}, description="The same for each named group, such as { north = 40_000 }."
    )
    water_bbl_per_month: _Limit | None = Field(default=None, description="Fresh water for fracturing.")
    refrac_water_bbl: Number | None = Field(
        default=None, ge=0, le=1e9, description="Water for a refrac, where wells.csv gives no water_bbl."
    )
    new_well_water_bbl: Number | None = Field(
        default=None, ge=0, le=1e9, description="Water to complete a new well, where wells.csv gives no water_bbl."
    )
    flowback_reuse_share: Number = Field(
        default=0.0, ge=0, le=1, description="Share of a job's water that flows back and serves the next month's jobs."
    )
    mobilisation_usd: Number = Field(
        default=0.0,
        ge=0,
        le=1e12,
        description="The whole cost of bringing a frac crew to a pad, once for each month in which it works there.",
    )
    max_cvar_loss_usd: Number | None = Field(
        default=None,
        ge=0,
        le=MAX_AMOUNT,
        description="The most that the programme may lose, on average, in its worst price scenarios. 0 is break-even.",
    )
    cvar_share: Number = Field(
        default=0.1, ge=0.001, le=1, description="Those worst scenarios' share of probability: 0.1 is the worst tenth."
    )
    gap: Number = Field(default=0.001, ge=0, lt=1, description="Relative gap at which the solver stops: 0.001 is 0.1%.")
    time_limit_seconds: Number = Field(default=120.0, gt=0, description="After this, the best plan found is returned.")
    explain_seconds: Number = Field(
        default=30.0, ge=0, description="Time for all the re-solves that price the limits. 0 leaves them out."
    )

    @field_validator("frac_jobs_per_month")
    @classmethod
    def _whole_jobs(cls, limit: ByPeriod | None) -> ByPeriod | None:
        if limit is not None and (parts := [entry for entry in _entries(limit) if entry % 1]):
            raise ValueError(f"{parts[0]:g} is not a whole number of jobs; for a part-time crew, give a table by month")
        return limit

    @property
    def needs_gas(self) -> bool:
        """Whether offers must carry `added_mcf`."""
        return self.takeaway_mcf_per_day is not None or bool(self.group_takeaway_mcf_per_day)

    @property
    def needs_scenarios(self) -> bool:
        """Whether offers must carry `npv_usd`."""
        return self.max_cvar_loss_usd is not None

    @property
    def has_limits(self) -> bool:
        """Whether anything ties one well's job to another's: a limit, a cost of mobilisation or a cap on risk."""
        limits = (self.budget_usd, self.frac_jobs_per_month, self.rigs, self.water_bbl_per_month)
        is_limited = any(limit is not None for limit in limits)
        return is_limited or self.needs_gas or self.needs_scenarios or self.mobilisation_usd > 0

    def span_months(self, horizon: Horizon) -> int:
        """Jobs may begin in window months 1 to this."""
        return span_months(horizon, self.years)

    def gas_months(self, horizon: Horizon) -> int:
        """Months that `added_mcf` should cover, so that takeaway sees the first year of the last job's gas."""
        return self.span_months(horizon) + horizon.lead_months + GAS_FOLLOW_MONTHS
