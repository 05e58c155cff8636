"""What one well offers the field's programme."""

from dataclasses import dataclass

from refrac_models.arrays import Floats, Ints


@dataclass(frozen=True, kw_only=True)
class Offer:
    """A well's next job, in each window month (from 1, rising) in which it may begin within the programme's span.

    `gains_usd` are over the well having no job in the programme, and may be negative. `cost_usd` is undiscounted. A new
    well is paid for in the job's month and has gas `lead_months` later. `added_mcf[option, month of the span]` is the
    expected change in the well's gas, which is negative in downtime. `npv_usd[option, price scenario]` is the job's own
    NPV against never doing it. These two are None unless a limit needs them.
    """

    well_id: str
    is_drilling: bool
    months: Ints
    gains_usd: Floats
    cost_usd: float
    lead_months: int = 0
    added_mcf: Floats | None = None
    npv_usd: Floats | None = None
