"""What every method and engine answers."""

from dataclasses import dataclass, field

import numpy as np

from refrac_models.arrays import Floats, Ints

TIE_USD = 1e-5


def no_schedules() -> Ints:
    """Schedules with no refrac in them."""
    return np.zeros((0, 4), dtype=np.int64)


def earliest_best(values_usd: Floats) -> int:
    """The index of the largest value; the first, on a tie."""
    return int((values_usd >= values_usd.max() - TIE_USD).argmax())


@dataclass(frozen=True, kw_only=True)
class Solution:
    """The expected NPV of acting now, in the best window `month`, and of not acting.

    `enpv_act_usd` and `month` are None where no job is allowed. `schedules` holds the refracs that follow the better
    of the two, one a row: performance index, price scenario index, refrac number (past ones count), window month.
    """

    enpv_act_usd: float | None
    month: int | None
    enpv_wait_usd: float
    schedules: Ints = field(default_factory=no_schedules)
    status: str = "optimal"
    gap: float = 0.0

    @property
    def gain_usd(self) -> float | None:
        """What acting now gains over waiting."""
        return None if self.enpv_act_usd is None else self.enpv_act_usd - self.enpv_wait_usd

    @property
    def acts(self) -> bool:
        """Whether acting now is worth more than waiting."""
        return self.gain_usd is not None and self.gain_usd > TIE_USD

    @property
    def enpv_usd(self) -> float:
        """The expected NPV of the better choice."""
        return self.enpv_wait_usd + max(self.gain_usd or 0.0, 0.0)
