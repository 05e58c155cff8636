"""How much of a change in NPV is due to time, prices, production and settings, found by planning again."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from refrac_pipeline.base.digests import code_digest, digest_of
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.record.premises import Premises
from refrac_pipeline.record.side import Side
from refrac_pipeline.record.tables import VARIANCE_CAUSES
from refrac_pipeline.steps.plan import fingerprint_of
from refrac_pipeline.steps.project import Project
from refrac_pipeline.steps.work import Progress, Work

_CAUSES = {
    "time": Premises.with_start,
    "prices": Premises.with_prices,
    "production": Premises.with_production,
    "settings": Premises.with_settings,
}
_WITHOUT_EXPLANATIONS = {"field.explain_seconds": 0}
_METHOD = "another version of refrac, or a solve that reached its time limit"
ROUNDING_USD = 0.5


class Value(NamedTuple):
    """A plan's figures that are traced to causes."""

    base_npv_usd: float
    jobs_npv_usd: float
    capex_usd: float

    @classmethod
    def of(cls, table: Callable[[str], pd.DataFrame]) -> "Value":
        """From a plan's tables. The first release stored no NPV of the whole plan, so there its jobs' are summed."""
        decisions, summary = table("decisions"), table("field_summary").iloc[0]
        jobs_npv = summary.enpv_usd
        if pd.isna(jobs_npv):
            in_plan = decisions.well_id.isin(table("field_plan").well_id)
            jobs_npv = decisions.npv_mean_usd[in_plan].sum()
        return cls(float(decisions.base_npv_usd.sum()), float(jobs_npv), float(summary.cost_usd))


def _label(fingerprint: str) -> str:
    return f"value-{digest_of(code_digest(), fingerprint)}"


def remember_value(project: Project, fingerprint: str, value: Value) -> None:
    """Note what today's code makes of the plan with this fingerprint, so that no comparison has to plan it again."""
    project.work_area.set_label(_label(fingerprint), json.dumps(value))


@dataclass(frozen=True)
class _Valuer:
    project: Project
    progress: Progress

    def of_side(self, side: Side, premises: Premises) -> Value:
        """What today's code makes of a stored plan. If it refuses those premises, the stored figures stand."""
        with suppress(InputError):
            return self._known(side.fingerprint) or self._planned(side.fingerprint, self._work(premises, {}))
        return Value.of(side.__getitem__)

    def of_mixture(self, premises: Premises) -> Value | None:
        """None if no plan can be made of them, as of new oil wells under old settings that have no oil price."""
        with suppress(InputError):
            fingerprint = fingerprint_of(work := self._work(premises, _WITHOUT_EXPLANATIONS))
            return self._known(fingerprint) or self._planned(fingerprint, work)
        return None

    def _work(self, premises: Premises, overrides: dict) -> Work:
        def progress(doing: str, done: int, total: int) -> None:
            self.progress("Tracing the change in NPV", done, total)

        return premises.work(self.project, progress, overrides)

    def _known(self, fingerprint: str) -> Value | None:
        text = self.project.work_area.label(_label(fingerprint))
        return None if text is None else Value(*json.loads(text))

    def _planned(self, fingerprint: str, work: Work) -> Value:
        remember_value(self.project, fingerprint, value := Value.of(work.table))
        return value


def tabulate_causes(project: Project, before: Side, after: Side, progress: Progress) -> pd.DataFrame:
    """Walk from `before` to `after`, taking one group of premises at a time. The parts add up to the whole change."""
    valuer, premises, goal = _Valuer(project, progress), Premises.of(before), Premises.of(after)
    first, last = valuer.of_side(before, premises), valuer.of_side(after, goal)
    walk = {}
    for cause, take in _CAUSES.items():
        premises, changed = take(premises, goal)
        walk[cause] = premises, changed
    moving = [cause for cause, (_, changed) in walk.items() if changed]
    rows, reached, carried = [], first, list[str]()
    for cause, (premises, changed) in walk.items():
        if not changed:
            rows.append(_row(cause, np.zeros(len(first)), []))
        elif (value := last if cause == moving[-1] else valuer.of_mixture(premises)) is None:
            rows.append(_row(cause, np.full(len(first), np.nan), changed))
            carried += changed
        else:
            rows.append(_row(cause, np.subtract(value, reached), carried + changed))
            reached, carried = value, []
    rest = np.subtract(Value.of(after.__getitem__), Value.of(before.__getitem__)) - np.subtract(reached, first)
    rows.append(_row("method", rest, [_METHOD] * bool(abs(rest).max() >= ROUNDING_USD)))
    return VARIANCE_CAUSES.frame(rows)


def _row(cause: str, change: np.ndarray, changed: list[str]) -> dict[str, object]:
    part = Value(*change)
    npv = part.base_npv_usd + part.jobs_npv_usd
    return {"cause": cause, "npv_usd": npv, **part._asdict(), "changed": "; ".join(changed) or None}
