"""The parameters of the planning models. Each checks its own range, and its description is its reference entry."""

from typing import Annotated, Any

from pydantic import BeforeValidator, ConfigDict, Field, model_validator
from pydantic.dataclasses import dataclass

CHECKED = ConfigDict(extra="forbid", allow_inf_nan=False)
MAX_WINDOW_MONTHS = 600
MAX_LIFE_MONTHS = 1200
MAX_REFRACS = 12


def _no_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("it should be a number")
    return value


Number = Annotated[float, BeforeValidator(_no_flag)]
Count = Annotated[int, BeforeValidator(_no_flag)]
_Amount = Annotated[Number, Field(ge=0, le=1e12)]
_Factor = Annotated[Number, Field(ge=0, le=100)]
Amounts = _Amount | Annotated[tuple[_Amount, ...], Field(min_length=1)]
Factors = _Factor | Annotated[tuple[_Factor, ...], Field(min_length=1)]


def by_number(value: float | tuple[float, ...], number: int) -> float:
    """The entry for the `number`-th refrac, counted from 1. A list's last entry serves all later ones."""
    return value[min(number, len(value)) - 1] if isinstance(value, tuple) else value


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Horizon:
    """The months that a plan looks at."""

    months: Count = Field(default=120, ge=1, le=MAX_WINDOW_MONTHS, description="Length of the planning window.")
    step_months: Count = Field(default=1, ge=1, description="A refrac may begin in months 1, 1 + this, and so on.")
    commit_months: Count = Field(default=12, ge=1, description="Months whose jobs are decided now. The paper uses 1.")
    replan_months: Count = Field(default=12, ge=1, description="Months from one plan to the next.")
    lead_months: Count = Field(default=6, ge=0, le=120, description="Months from paying for a well to its first gas.")
    well_life_months: Count = Field(default=480, ge=1, le=MAX_LIFE_MONTHS, description="Age at which gas ends.")
    tail: bool = Field(default=True, description="Count cash after the window, at its last 12 prices' mean.")
    abandon: bool = Field(default=True, description="A well may stop for good, at no cost, once that is worth more.")

    @model_validator(mode="after")
    def _commits_within_window(self) -> "Horizon":
        if self.commit_months > self.months:
            raise ValueError(
                f"commit_months = {self.commit_months} is longer than the window, months = {self.months}; "
                "lower the first or raise the second"
            )
        return self


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Economics:
    """What gas earns and what work costs. The default costs are published figures from 2007 to 2017."""

    discount_rate: Number = Field(default=0.10, ge=0, lt=1, description="Effective, a year: 0.10 is 10%.")
    well_cost_usd: _Amount = Field(default=6_100_000.0, description="Drilling and completion. Marcellus, 2015.")
    refrac_cost_usd: Amounts = Field(
        default=1_650_000.0, description="Haynesville mean; range 0.9 to 2.8 million. May be a list by refrac number."
    )
    royalty: Number = Field(default=0.15, ge=0, lt=1, description="Share of revenue: 0.15 is 15%.")
    production_tax: Number = Field(default=0.0, ge=0, lt=1, description="Share. Texas 0.075, West Virginia 0.05.")
    opex_usd_per_mcf: _Amount = Field(default=0.55, description="Gathering and other costs that follow volume.")
    opex_usd_per_month: _Amount = Field(default=2000.0, description="Fixed cost of a well; runs through downtime.")
    basis_usd_per_mmbtu: Number = Field(
        default=0.0, ge=-100, le=100, description="Your price less the deck's. Appalachia has seen -0.5 to -1.4."
    )
    mmbtu_per_mcf: Number = Field(default=1.036, gt=0, le=5, description="Heat content of the gas.")


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Response:
    """The gas that a refrac adds. The defaults are assumptions, not measurements."""

    peak: Factors = Field(
        default=0.35, description="Extra gas in the first month, as a share of the well's best month. May be a list."
    )
    decline: Factors = Field(default=0.6, description="Power-law exponent of the extra gas. May be a list.")
    steepening: Factors = Field(
        default=0.0005, description="Added to that exponent for each month of age at the refrac. May be a list."
    )
    repeat: _Factor = Field(default=0.6, description="Each refrac's peak over the last one's, where no list gives it.")
    fade_per_year: Number = Field(default=0.0, ge=0, le=10, description="Exponential loss of peak per year of age.")
    retention: Factors = Field(default=1.0, description="Share of the base curve that a refrac leaves. May be a list.")
    terminal_decline_per_year: Number = Field(
        default=0.06, ge=0, lt=1, description="Further effective yearly decline of the extra gas."
    )


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Rules:
    """When a refrac may begin, and how long it stops the well."""

    max_count: Count = Field(default=2, ge=0, le=MAX_REFRACS, description="Refracs in a well's life, past ones too.")
    downtime_months: Count = Field(default=1, ge=0, le=60, description="Months with no gas, from the refrac's own.")
    min_age_months: Count = Field(default=60, ge=0, description="A well must be older than this to be refractured.")
    min_gap_months: Count = Field(default=36, ge=0, description="Least months from one refrac's start to the next.")

    @property
    def gap_months(self) -> int:
        """The gap in force: a well is back on line for a month before its next refrac."""
        return max(self.min_gap_months, self.downtime_months + 1)
