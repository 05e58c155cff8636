"""Each well's next refrac: what the response model predicts, under the values that the user gave for that well."""

from collections import defaultdict
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.parameters import Response, by_number
from refrac_models.response.jobs import FIRST_YEAR, Jobs
from refrac_models.response.learning import ResponseModel
from refrac_models.response.parameters import RefracSettings
from refrac_models.response.prediction import Prediction
from refrac_models.uplift import retained_share
from refrac_pipeline.ingest.overrides import with_overrides
from refrac_pipeline.steps.response.designs import assumed_year
from refrac_pipeline.steps.response.stored import SHAPE_KEYS

_KEYS = (*(field.name for field in fields(Response)), "downtime_months")


@dataclass(frozen=True, kw_only=True)
class NextJobs:
    """`rows` are those of `designs.next_jobs`, with their `jobs` and their wells' own values from wells.csv.

    `is_peak_set` if refrac.toml gives a peak.
    """

    rows: pd.DataFrame
    jobs: Jobs
    overrides: list[dict[str, Any]]
    model: ResponseModel
    settings: RefracSettings
    is_peak_set: bool

    @cached_property
    def is_vouched_for(self) -> Bools:
        """Whether the user's own peak stands as it is: a well's always does, and the project's until jobs teach."""
        is_projects = self.is_peak_set and not len(self.model.past)
        return np.array(["peak" in own or is_projects for own in self.overrides], dtype=bool)

    @cached_property
    def prediction(self) -> Prediction:
        """Of each job's uplift in its first year."""
        luck, shared, usual = self._own("outcome_spread"), self._own("shared_spread"), self.settings
        learnt = self._learnt.with_spreads(luck, shared).with_mean(self.size_factor * self._assumed["size"])
        sigma = np.hypot(np.nan_to_num(luck, nan=usual.outcome_spread), self.jobs.k_sigma)
        own = Prediction.lognormal(self._assumed["size"], sigma)
        own = own.with_spreads(np.full(len(own), np.nan), np.nan_to_num(shared, nan=usual.shared_spread or 0.0))
        return learnt.with_rows(np.flatnonzero(self.is_vouched_for), own[self.is_vouched_for])

    @cached_property
    def size_factor(self) -> Floats:
        """The mean first year over that which the settings give this well."""
        factor = self._learnt.mean / (self.jobs.assumed_size * self.jobs.k_ratio)
        return np.where(self.is_vouched_for, 1.0, factor.round(12))

    def stored(self) -> pd.DataFrame:
        """These rows of `WELL_RESPONSES`."""
        prediction, model = self.prediction, self.model
        has_shape = ~self.is_vouched_for & ~self._assumed["has_own_shape"].astype(bool) & (len(model.past) > 0)
        year = model.shapes.shape(FIRST_YEAR).sum() if len(model.past) else 1.0
        later = np.clip(model.shared_spread**2 - prediction.shared_variance, 0, model.lifetime_variance()) * has_shape
        own_variance = np.maximum(prediction.variance - prediction.shared_variance, 0) + prediction.luck_sigma**2
        return self.rows[["well_id", "name"]].assign(
            size_factor=self.size_factor,
            peak_factor=self.size_factor * np.where(has_shape, self._assumed["year"] / year, 1.0),
            has_shape=has_shape,
            has_outcomes=~self.is_vouched_for | (prediction.shared_variance > 0),
            shared_sigma=np.sqrt(prediction.shared_variance + later),
            common_sigma=np.sqrt(prediction.common_variance + later),
            luck_sigma=np.sqrt(own_variance),
            dud_share=prediction.dud_share,
            dud_base_loss=prediction.base_loss,
            is_measured=model.is_measured & ~self.is_vouched_for,
        )

    def first_peak(self) -> Floats:
        """The `peak` that is set for each well's first refrac."""
        return self._assumed["first_peak"]

    def first_years(self) -> pd.DataFrame:
        """What each job adds to its well in its first year, and the base that it may cost."""
        base, standing = self._next_year("base_mcf"), self._next_year("standing_mcf")
        standing = np.where(np.isnan(standing), base * self._assumed["retained_now"], standing)
        left, prediction = base * self._assumed["retained"], self.prediction
        cases = {f"extra_p{100 - level}_mcf": prediction.net_quantile(level / 100, left) for level in (10, 50, 90)}
        extras = pd.DataFrame({"extra_mcf": prediction.mean} | cases, self.rows.index).add(left - standing, axis=0)
        return extras.assign(lost_base_mcf=(1 - prediction.base_kept) * left)

    @cached_property
    def _learnt(self) -> Prediction:
        return self.model.predict(self.jobs)

    def _own(self, key: str) -> Floats:
        return np.array([own.get(key) for own in self.overrides], dtype=float)

    def _next_year(self, column: str) -> Floats:
        backs = (self.rows.age - 1 + self._assumed["downtime"].astype(int)).tolist()
        curves = zip(self.rows[column], backs, strict=True)
        return np.array([np.nan if curve is None else curve[back : back + FIRST_YEAR].sum() for curve, back in curves])

    @cached_property
    def _assumed(self) -> dict[str, Floats]:
        """What the settings say of each job. Wells with the same values of their own are worked out together."""
        alike: dict[tuple, list[int]] = {(): []}
        for row, own in enumerate(self.overrides):
            alike.setdefault(tuple((key, own[key]) for key in _KEYS if key in own) if own else (), []).append(row)
        numbers, ages, k = (self.rows[name].to_numpy() for name in ("number", "age", "k"))
        assumed: dict[str, Floats] = defaultdict(lambda: np.zeros(len(self.rows)))
        for shared, rows in alike.items():
            for name, values in self._assumed_of(dict(shared), numbers[rows].astype(int), ages[rows], k[rows]).items():
                assumed[name][rows] = values
        return dict(assumed)

    def _assumed_of(self, own: dict[str, Any], numbers: Ints, ages: Ints, k: Floats) -> dict[str, Any]:
        response = with_overrides(self.settings, own)
        peak, year, _ = assumed_year(response, numbers, ages)
        retained = np.array([retained_share(response, number) for number in range(numbers.max(initial=0) + 1)])
        return {
            "size": k * peak * year,
            "year": year,
            "retained": retained[numbers],
            "retained_now": retained[numbers - 1],
            "first_peak": by_number(response.peak, 1),
            "downtime": response.downtime_months,
            "has_own_shape": not SHAPE_KEYS.isdisjoint(own),
        }
