"""What recent refracs, such as last year's pilot, say of doing more: go on, stop, or too early to tell."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from refrac_models.calendar import DAYS_PER_MONTH
from refrac_models.pilot.reading import Watch
from refrac_models.pilot.stakes import Stakes
from refrac_models.pilot.verdict import is_settled, pay_probability
from refrac_models.response.jobs import FIRST_YEAR
from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted

GO_ON, STOP, TOO_EARLY = "go_on", "stop", "too_early"
UNITS = {"gas": ("mcf", "Mcf/d"), "oil": ("bbl", "bbl/d")}
ENOUGH_WELLS = 3
"""A pilot can be read once half of its wells, or this many, have been on line for `read_months`."""
WELL_KNOWN_SIGMA = 0.2
"""A judgement: where a reading could settle less doubt than this, no job waits for one."""


@dataclass(frozen=True, kw_only=True)
class Earlier:
    """A product's `recent` rows of the job readings, and its `remaining` refracs. The plan begins in month `start`."""

    product: str
    recent: pd.DataFrame
    remaining: Stakes
    watch: Watch
    start: int

    @cached_property
    def months_on_line(self) -> int:
        """Of the last of the wells that a reading needs."""
        needed = min(math.ceil(len(self.recent) / 2), ENOUGH_WELLS)
        return int(np.sort(self.recent.months_on_line.to_numpy())[-needed])

    @cached_property
    def unread(self) -> pd.DataFrame:
        """The recent jobs that have not been watched for long enough."""
        return self.recent[self.recent.months_on_line < self.watch.months]

    @cached_property
    def is_running(self) -> bool:
        """Whether the other jobs should wait for the `unread` ones."""
        jobs = self.remaining
        sigma = np.median(np.hypot(self.watch.readable_sigma(jobs.common_sigma), jobs.group_sigma))
        is_open = self.months_on_line < self.watch.months or not is_settled(jobs)
        return bool(len(self.unread) and sigma >= WELL_KNOWN_SIGMA and is_open)

    @property
    def is_settled(self) -> bool:
        """Whether the question needs no further pilot."""
        return not self.is_running and is_settled(self.remaining)

    @property
    def read_month(self) -> int:
        """The first window month after half of the `unread` jobs have been watched for long enough."""
        begun = int(np.sort(self.unread.month.to_numpy())[(len(self.unread) - 1) // 2])
        return max(begun + int(self.remaining.downtime_months.max()) + self.watch.months - self.start + 1, 1)

    def row(self, new_pilot_jobs: int) -> dict[str, Any]:
        """Its row of `pilot_reading`, in a plan that has this many pilot jobs of its product."""
        paying, chance = int((self.remaining.npv_usd > 0).sum()), pay_probability(self.remaining)
        is_open = self.is_running or (new_pilot_jobs and not self.is_settled)
        measured, breakeven, unit = *self._rates(), UNITS[self.product][0]
        sentences = self._result(measured, breakeven), self._outlook(paying, chance), self._next(new_pilot_jobs)
        return {
            "product": self.product,
            "verdict": TOO_EARLY if is_open else GO_ON if paying else STOP,
            "jobs": len(self.recent),
            "duds": int((self.recent.status == "dud").sum()),
            "months_on_line": self.months_on_line,
            f"measured_{unit}_per_day": measured,
            f"breakeven_{unit}_per_day": breakeven,
            "paying_jobs": paying,
            "pay_probability": chance,
            "note": " ".join(filter(None, sentences)),
        }

    def _rates(self) -> tuple[float | None, float]:
        """The mean daily uplift so far, and that at which the best remaining job breaks even over the same months."""
        seen = self.recent[self.recent.months_on_line > 0]
        months = np.minimum(seen.months_on_line.to_numpy(int), FIRST_YEAR)
        best = self.remaining[[self.remaining.breakeven_factor.argmin()]]
        rates = [best.uplift_per_day(span)[0] for span in months.tolist() or [self.watch.months]]
        measured = float((seen.extra / months).mean() / DAYS_PER_MONTH) if len(seen) else None
        return measured, float(np.mean(rates) * best.breakeven_factor[0])

    def _result(self, measured: float | None, breakeven: float) -> str:
        jobs, unit = counted(len(self.recent), "recent refrac"), UNITS[self.product][1]
        if measured is None:
            return f"The data has no month on line yet after the {jobs}."
        return (
            f"The {jobs} added {measured:,.0f} {unit} a well so far, and the best remaining well would need "
            f"{breakeven:,.0f} {unit} to break even."
        )

    def _outlook(self, paying: int, chance: float) -> str:
        if self.is_running:
            return ""
        odds = f"{min(max(chance, 0.01), 0.99):.0%}"
        if not paying:
            return f"No other refrac is expected to pay, and the chance that the best of them would is {odds}."
        jobs = f"{counted(paying, 'more refrac')} {'is' if paying == 1 else 'are'}"
        return f"{jobs} expected to pay, and the chance that the field's response is high enough for that is {odds}."

    def _next(self, new_pilot_jobs: int) -> str:
        if self.is_running:
            needs = f"A reading needs {counted(self.watch.months, 'month')} on line"
            if self.read_month == 1:
                return f"{needs}. They should be on record by now, so bring production/ up to date and plan again."
            return f"{needs}, so plan again in {month_text(self.start + self.read_month - 1)}."
        if new_pilot_jobs and self.is_settled:
            return "The new pilot is for groups that have had no refrac."
        return f"That leaves the question open, so the plan tries {new_pilot_jobs:,} more first." * bool(new_pilot_jobs)
