"""The refrac response of one product's wells, from the settings and from whatever past jobs were measured.

uplift(s) = size * shape(s)                        the shape sums to 1 over the first 12 months back on line
log size  = mu[group] + beta * log(k / k_group) + sum of c * trait + luck        unless the job is a dud
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from refrac_models.arrays import Floats, Ints
from refrac_models.response import duds
from refrac_models.response.inference import Belief, Evidence, Posterior, infer
from refrac_models.response.jobs import FIRST_YEAR, Jobs, Readings
from refrac_models.response.outcomes import Outcomes
from refrac_models.response.prediction import COMMON_SHARE, Prediction
from refrac_models.response.shape import ShapeModel
from refrac_models.response.traits import BEST_MONTH, LARGEST_K_RATIO, TRAITS

UNSEEN_MONTHS_SIGMA = 0.2
"""A judgement: the error that all young jobs share when their first year is projected from 1/e of it."""
UNSEEN_YEARS_SHARE = 0.5
"""A judgement: the uplift after the months seen keeps this share of `shared_spread`, however well its size is known."""
MEASURED_JOB_YEARS = 2.0
"""The response counts as measured once this many first years have been seen, such as four jobs for six months."""
_MEANS, _SIGMAS = np.array([BEST_MONTH, *TRAITS.values()]).T
_SLICES = (np.arange(24) + 0.5) / 24
_VALUED_MONTHS, _DISCOUNT_RATE = 360, 0.10


@dataclass(frozen=True, kw_only=True)
class ResponseModel:
    """What the `past` jobs, each with its row of `readings`, teach. With none, it is the prior."""

    past: Jobs
    readings: Readings
    shared_spread: float
    outcome_spread: float
    terminal_per_year: float

    @property
    def is_measured(self) -> bool:
        """Whether enough has been seen to rely on it."""
        return bool(self.readings.first_year_months.sum() >= MEASURED_JOB_YEARS * FIRST_YEAR)

    @cached_property
    def shapes(self) -> ShapeModel:
        """The shape of the uplift. It needs at least one past job."""
        return ShapeModel(self.readings, float(np.median(self.past.exponent)), self.terminal_per_year)

    @cached_property
    def posterior(self) -> Posterior:
        """Of the size."""
        return infer(self._evidence(), self.outcome_spread)

    def predict(self, jobs: Jobs) -> Prediction:
        """The first year of each of `jobs`. A group with no past job keeps all the doubt that is its own."""
        posterior, design = self.posterior, self._design(jobs)
        unseen = ~np.isin(jobs.group, self._groups) * (1 - COMMON_SHARE) * self.shared_spread**2
        belief = posterior.belief(design)
        shared = posterior.belief(design * (np.arange(design.shape[1]) <= self._groups.size)).variance + unseen
        loss, _ = duds.base_loss(self.readings, posterior.dud_chance)
        prediction = self._prediction(
            jobs, belief._replace(variance=belief.variance + unseen), np.full(len(jobs), loss)
        )
        common = np.minimum(posterior.covariance[0, 0] * COMMON_SHARE * self.shared_spread**2, shared)
        return replace(prediction, shared_variance=shared, common_variance=common)

    def predict_each_from_others(self) -> Prediction:
        """What the other jobs predict of each past one, over as much of its first year as it has been seen for."""
        posterior, months = self.posterior, self.readings.first_year_months
        year = self._prediction(
            self.past, posterior.without_each, duds.base_loss(self.readings, posterior.dud_chance)[1]
        )
        so_far, noise = self.shapes.first_years_without_each().cumsum(axis=1), _reading_variance(months)
        share = so_far[np.arange(months.size), months - 1] / so_far[:, -1]
        return replace(year, median=year.median * share * np.exp(-noise / 2), variance=year.variance + noise)

    def lifetime_variance(self) -> float:
        """What the months that jobs have not reached yet add to the shared variance of the log of a job's value."""
        if not len(self.past):
            return 0.0
        worth = self.shapes.shape(_VALUED_MONTHS) * (1 + _DISCOUNT_RATE) ** (-np.arange(_VALUED_MONTHS) / 12)
        seen = self.shapes.months_seen[self.shapes.months_seen > 0]
        beyond = worth[max(int(np.median(seen)) if seen.size else 0, FIRST_YEAR) :].sum() / worth.sum()
        return float((UNSEEN_YEARS_SHARE * self.shared_spread * beyond) ** 2)

    @cached_property
    def _groups(self) -> Ints:
        return np.unique(self.past.group)

    def _design(self, jobs: Jobs, unseen_months: Floats | float = 0.0) -> Floats:
        """Columns for the project, each group with past jobs, k, each trait, and the error that young jobs share."""
        project = np.full(len(jobs), self.shared_spread * np.sqrt(COMMON_SHARE))
        groups = (jobs.group[:, None] == self._groups) * self.shared_spread * np.sqrt(1 - COMMON_SHARE)
        return np.column_stack([project, groups, _regressors(jobs) * _SIGMAS, unseen_months + np.zeros(len(jobs))])

    def _log_prior_median(self, jobs: Jobs) -> Floats:
        """Placed so that before any job, the median well's mean uplift, duds counted, is just what the settings give.

        Far above the group's k, the prior's trend goes on. Far below it, the uplift falls in proportion to k.
        """
        centring = (self.shared_spread**2 + self.outcome_spread**2) / 2 + np.log1p(-duds.USUAL_SHARE)
        beyond = np.log(jobs.k_ratio) - _regressors(jobs)[:, 0]
        trend = _regressors(jobs) @ _MEANS + np.minimum(beyond, BEST_MONTH.mean * beyond)
        return np.log(jobs.assumed_size) - centring + trend

    def _prediction(self, jobs: Jobs, belief: Belief, base_loss: Floats) -> Prediction:
        of_k, nothing = _k_variance(jobs), np.zeros(len(jobs))
        return Prediction(
            median=np.exp(self._log_prior_median(jobs) + belief.mean - of_k / 2),
            variance=belief.variance + of_k,
            shared_variance=nothing,
            common_variance=nothing,
            luck_sigma=belief.luck_sigma,
            dud_share=belief.dud_share,
            base_loss=base_loss,
        )

    def _evidence(self) -> Evidence:
        """Each job's first year, projected by the shape where it is not over yet."""
        readings, months = self.readings, self.readings.first_year_months
        so_far = self.shapes.shape(FIRST_YEAR).cumsum() if months.size else np.ones(FIRST_YEAR)
        full_years = (self.shapes.months_seen >= FIRST_YEAR).sum() if months.size else 0
        uplifts, chance = _possible_uplifts(readings)
        centre = self._log_prior_median(self.past) - _k_variance(self.past) / 2
        return Evidence(
            design=self._design(self.past, UNSEEN_MONTHS_SIGMA * np.log(FIRST_YEAR / months) / np.sqrt(1 + full_years)),
            log_sizes=np.log(uplifts * (so_far[-1] / so_far[months - 1])[:, None]) - centre[:, None],
            weights=chance[:, None] / _SLICES.size / uplifts,
            variance=_reading_variance(months) + _k_variance(self.past),
            dud_density=duds.dud_density(readings),
        )


def _regressors(jobs: Jobs) -> Floats:
    return np.column_stack([np.log(jobs.k_ratio.clip(1 / LARGEST_K_RATIO, LARGEST_K_RATIO)), jobs.traits])


def _k_variance(jobs: Jobs) -> Floats:
    """An estimated k may be wrong, so its job says less of the trend with k, and is itself predicted less surely."""
    return (BEST_MONTH.mean**2 + BEST_MONTH.sigma**2) * jobs.k_sigma**2


def _reading_variance(months: Ints) -> Floats:
    """Of the log of a first year that is projected from its first `months`."""
    return Outcomes.reading_sigma(1) ** 2 * (1 / months - 1 / FIRST_YEAR)


def _possible_uplifts(readings: Readings) -> tuple[Floats, Floats]:
    """Equally likely true uplifts of each job, given the error of its base and that it gained; and that chance."""
    error = readings.first_year_error
    sigmas = np.maximum(readings.first_year_uplift / error, -8)
    chance = ndtr(sigmas)
    return (sigmas[:, None] - ndtri(chance[:, None] * _SLICES)) * error[:, None], chance * ~readings.made_nothing
