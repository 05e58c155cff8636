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
_Share = Annotated[Number, Field(ge=0, lt=1)]
_Interest = Annotated[Number, Field(gt=0, le=1)]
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
    lead_months: Count = Field(default=6, ge=0, le=120, description="Months from paying for a well to its first sales.")
    duc_lead_months: Count = Field(
        default=2, ge=0, le=120, description="The same for a drilled but uncompleted well (DUC); at most lead_months."
    )
    well_life_months: Count = Field(default=480, ge=1, le=MAX_LIFE_MONTHS, description="Age when a well ends.")
    tail: bool = Field(default=True, description="Count cash after the window, at the mean of its last 12 prices.")
    abandon: bool = Field(default=True, description="Plug a well as soon as that is worth more than producing it.")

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
    """What a well earns and costs. Give costs for the whole well; the default ones were published in 2007 to 2017."""

    discount_rate: Number = Field(default=0.10, ge=0, lt=1, description="Effective yearly rate: 0.10 is 10%.")
    well_cost_usd: _Amount = Field(
        default=6_100_000.0,
        description="Drilling and completion capex. The default is the Marcellus in 2015; an oil well takes the "
        "Bakken's 5,900,000 (both from IHS for the US EIA).",
    )
    refrac_cost_usd: Amounts = Field(
        default=1_650_000.0,
        description="Capex of a refrac, or a list by refrac number. Unset, it is the mean cost_usd of refracs.csv, or "
        "else this Haynesville mean, whose range is 0.9 to 2.8 million.",
    )
    working_interest: Number = Field(default=1.0, gt=0, le=1, description="Your share of the costs: 0.75 is 75%.")
    net_revenue_interest: _Interest | None = Field(
        default=None, description="Your share of the sales. Unset, it is working_interest times (1 - royalty)."
    )
    royalty: Number = Field(
        default=0.15, ge=0, lt=1, description="Share of sales: 0.15 is 15%. Not used if net_revenue_interest is set."
    )
    production_tax: _Share = Field(
        default=0.0, description="Share of gas and NGL sales. Texas takes 0.075 and West Virginia 0.05."
    )
    oil_production_tax: _Share | None = Field(
        default=None, description="Share of oil sales. Unset, it is production_tax."
    )
    opex_usd_per_mcf: _Amount = Field(default=0.55, description="Gathering and other opex on each Mcf of gas produced.")
    opex_usd_per_bbl: _Amount = Field(
        default=0.0, description="Opex on each barrel of oil. A plan with oil wells warns until it is set."
    )
    water_usd_per_bbl: _Amount = Field(default=0.0, description="Cost to dispose of a barrel of produced water.")
    opex_usd_per_month: _Amount = Field(
        default=2000.0, description="Fixed opex of a well, which is paid during a refrac's downtime too."
    )
    plugging_cost_usd: _Amount = Field(
        default=0.0, description="Paid in a well's last month, whether its life ends or it is abandoned."
    )
    cost_escalation: Number = Field(
        default=0.0, ge=-0.5, le=0.5, description="Yearly rise in all costs from the plan's first month: 0.02 is 2%."
    )
    basis_usd_per_mmbtu: Number = Field(
        default=0.0, ge=-100, le=100, description="Your gas price less the deck's. Appalachia has seen -0.5 to -1.4."
    )
    oil_differential_usd_per_bbl: Number = Field(
        default=0.0, ge=-200, le=200, description="Your oil price less the deck's, so negative for a discount."
    )
    mmbtu_per_mcf: Number = Field(default=1.036, gt=0, le=5, description="Heat content of the gas that is sold.")
    shrink: _Share = Field(default=0.0, description="Share of the produced gas that is lost to fuel and processing.")
    ngl_bbl_per_mmcf: Number = Field(
        default=0.0, ge=0, le=1000, description="Natural gas liquids (NGL) recovered from each MMcf of produced gas."
    )
    ngl_share_of_oil: Number = Field(default=0.35, ge=0, le=2, description="The NGL price as a share of the oil price.")

    @model_validator(mode="after")
    def _revenue_within_working_interest(self) -> "Economics":
        if self.net_revenue_interest is not None and self.net_revenue_interest > self.working_interest + 1e-9:
            raise ValueError(
                f"net_revenue_interest = {self.net_revenue_interest:g} is above working_interest = "
                f"{self.working_interest:g}; give both as your share of the whole well, such as 0.4 and 0.5"
            )
        return self

    @property
    def revenue_share(self) -> float:
        """The net revenue interest in force."""
        given = self.net_revenue_interest
        return self.working_interest * (1 - self.royalty) if given is None else given

    @property
    def oil_tax(self) -> float:
        """The production tax in force on oil."""
        return self.production_tax if self.oil_production_tax is None else self.oil_production_tax


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Response:
    """The gas or oil that a refrac adds, which is its uplift. The defaults are assumptions, not measurements."""

    peak: Factors = Field(
        default=0.35, description="Uplift in the first month, as a share of the well's best month. May be a list."
    )
    decline: Factors = Field(default=0.6, description="Power-law exponent of the uplift. May be a list.")
    steepening: Factors = Field(
        default=0.0005, description="Added to that exponent for each month of age at the refrac. May be a list."
    )
    repeat: _Factor = Field(default=0.6, description="Each refrac's peak over the last one's, where no list gives it.")
    fade_per_year: Number = Field(default=0.0, ge=0, le=10, description="Exponential loss of peak per year of age.")
    retention: Factors = Field(default=1.0, description="Share of the base curve that a refrac leaves. May be a list.")
    terminal_decline_per_year: Number = Field(
        default=0.06, ge=0, lt=1, description="Further effective yearly decline of the uplift."
    )


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Rules:
    """When a refrac may begin, and how long it stops the well."""

    max_count: Count = Field(default=2, ge=0, le=MAX_REFRACS, description="Refracs in a well's life, past ones too.")
    downtime_months: Count = Field(default=1, ge=0, le=60, description="Months off line, counting the refrac's own.")
    min_age_months: Count = Field(default=60, ge=0, description="A well must be older than this to be refractured.")
    min_gap_months: Count = Field(default=36, ge=0, description="Least months from one refrac's start to the next.")

    @property
    def gap_months(self) -> int:
        """The gap in force: a well is back on line for a month before its next refrac."""
        return max(self.min_gap_months, self.downtime_months + 1)
