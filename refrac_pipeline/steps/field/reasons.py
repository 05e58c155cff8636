"""Why a job is not in the programme, or not in its best month."""

from dataclasses import dataclass

import numpy as np

from refrac_models.arrays import Ints
from refrac_models.field.ledger import Ledger
from refrac_models.field.limits import BUDGET, MOBILISATION, RISK
from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import usd
from refrac_pipeline.steps.field.limits import limit_key


@dataclass(frozen=True)
class Reasons:
    """Tries each job against the finished plan in `ledger`."""

    ledger: Ledger
    start: int

    def left_out(self, own: Ints) -> tuple[str, str]:
        """For the options of a well with no job: the limit that bars most of them, and a sentence."""
        programme = self.ledger.programme
        own = own[np.argsort(-programme.options.gain_usd[own], kind="stable")]
        breaks = self.ledger.breaks(own)
        barred = {i: breaks[programme.limit_of_row == i].any(axis=0) for i in range(len(programme.limits))}
        index = max(barred, key=lambda i: (barred[i].sum(), barred[i][0]), default=None)
        if index is None or not barred[index].any():
            name, why = self._priced_out(int(own[0]))
            return name, f"In its best month, {why}."
        limit, count = programme.limits[index], int(barred[index].sum())
        months = "any month" if count == own.size else f"{count} of the {own.size} months"
        why = self._no_room(int(own[barred[index]][0]), index)
        return limit.name, f"There is no room for it in {months} in which it pays: {why}."

    def moved(self, option: int, best: int) -> str:
        """Why the chosen `option` is not the well's `best`."""
        programme = self.ledger.programme
        self.ledger.remove(int(programme.options.well[option]))
        broken = programme.limit_of_row[self.ledger.breaks(np.array([best]))[:, 0]]
        why = self._no_room(best, int(broken[0])) if broken.size else self._priced_out(best)[1]
        self.ledger.add(option)
        lost_usd = programme.options.gain_usd[best] - programme.options.gain_usd[option]
        return f"It would gain ${lost_usd:,.0f} more in {self._month(programme.options.month[best])}, but {why}."

    def _no_room(self, option: int, index: int) -> str:
        programme, one = self.ledger.programme, np.array([option])
        limit, rows = programme.limits[index], programme.limit_of_row == index
        period = int(np.argmax(self.ledger.breaks(one)[rows, 0]))
        key, first, last = limit_key(limit.name, limit.group), limit.periods.first[period], limit.periods.last[period]
        when = f"in {self._month(first)}" if first == last else f"from {self._month(first)} to {self._month(last)}"
        if (limit.existing > limit.periods.available)[period]:
            return f"existing production is already over {key} {when}"
        need, room, used = self.ledger.needs(one)[rows, 0][period], limit.room[period], self.ledger.used[rows][period]
        if need <= 0:
            return f"other jobs count on it to stay within {key} {when}"
        amount, key = (usd, "the budget") if limit.name == BUDGET else (_amount, key)
        if need > room:
            return f"it needs {amount(need)} of {key} {when}, and there is only {amount(room)} for all jobs"
        return f"it needs {amount(need)} of {key} {when}, and the other jobs leave {amount(max(room - used, 0))}"

    def _priced_out(self, option: int) -> tuple[str, str]:
        loss_usd = self.ledger.loss_usd(option)
        if self.ledger.programme.is_too_risky(loss_usd):
            return RISK, f"the programme's mean loss at the worst prices would be ${loss_usd:,.0f}, over {RISK}"
        visit_usd = self.ledger.mobilisation_usd(np.array([option]))[0]
        return MOBILISATION, f"a crew would come for it alone, at ${visit_usd:,.0f} of {MOBILISATION}, discounted"

    def _month(self, month: int) -> str:
        return month_text(self.start + month - 1)


def _amount(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{round(value, 3):.3g}"
