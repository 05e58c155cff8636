"""What one well offers the field's programme."""

from dataclasses import dataclass

from refrac_models.arrays import Floats, Ints
from refrac_models.field.stake import Stake


@dataclass(frozen=True, kw_only=True)
class Offer:
    """A well's next job, in each window month (from 1, rising) in which it may begin within the programme's span.

    `gains_usd` are over the well having no job in the programme, and may be negative. `cost_usd` is the owner's share
    of the capex in the first of `months`, undiscounted, and it rises by `cost_escalation` a year. A new well or a DUC
    `is_drilling`: it is paid for in the job's month and has its first sales `lead_months` later. A DUC needs no rig.

    `added_mcf[option, window month]` is the expected change in the well's gross gas, an oil well's too, and is negative
    in downtime. `npv_usd[option, price scenario]` is the job's own NPV against never doing it. These two are None
    unless a limit needs them.
    """

    well_id: str
    is_drilling: bool
    months: Ints
    gains_usd: Floats
    cost_usd: float
    cost_escalation: float = 0.0
    working_interest: float = 1.0
    lead_months: int = 0
    is_duc: bool = False
    stake: Stake | None = None
    added_mcf: Floats | None = None
    npv_usd: Floats | None = None
