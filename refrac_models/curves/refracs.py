"""What past refracs added to their wells, and what that says of the next one."""

from dataclasses import dataclass, replace

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.arps import Declines, uplift_shape
from refrac_models.curves.columns import Columns, in_batches, pooled_sum
from refrac_models.curves.history import first_true, last_true
from refrac_models.curves.records import Records
from refrac_models.curves.smoothing import Belief, Method, Smoothed, smooth
from refrac_models.parameters import Response, by_number
from refrac_models.uplift import peak_share, retained_share

JOB_COVARIANCE = np.diag([1.0**2, 0.2**2])
"""Of one job's log peak and exponent about the assumed ones."""
BASE_SIGMA = 0.04
JOB_METHOD = Method(drift=0.15, bounds=((-6.0, -0.55), (3.0, 1.5)), steps=10)
LEAST_MONTHS_AFTER = 3
SETTINGS_WORTH_JOBS = 1.0
OWN_SHARE = 0.5


@dataclass(frozen=True, kw_only=True)
class Jobs(Columns):
    """A row for each past refrac. `months` marks those from it to the next; `back` is its first month on line.

    `peak_mcf` and `power` are those of the assumed response; `teaches` if it is listed and seen on both sides.
    """

    well: Ints
    months: Bools
    back: Ints
    is_latest: Bools
    teaches: Bools
    retained: Floats
    peak_mcf: Floats
    power: Floats


@dataclass(frozen=True, kw_only=True)
class Lessons(Columns):
    """For each well: a factor on the assumed peak, an addition to the assumed decline, and the jobs behind them."""

    peak_factor: Floats
    added_decline: Floats
    own_jobs: Floats
    group_factor: Floats
    group_jobs: Floats

    @classmethod
    def none(cls, count: int) -> "Lessons":
        """For wells with no past refrac in their group."""
        ones, zeros = np.ones(count), np.zeros(count)
        return cls(peak_factor=ones, added_decline=zeros, own_jobs=zeros, group_factor=ones, group_jobs=zeros)

    def of_groups(self, group: Ints, other_group: Ints) -> "Lessons":
        """What these wells, each in its `group`, teach other wells, each in its `other_group`."""
        member = np.full(max(group.max(), other_group.max()) + 1, -1)
        member[group] = np.arange(group.size)
        taught = np.flatnonzero(member[other_group] >= 0)
        peers = self[member[other_group[taught]]]
        shared = replace(peers, peak_factor=peers.group_factor, own_jobs=np.zeros(taught.size))
        return Lessons.none(other_group.size).with_rows(taught, shared)


def past_jobs(records: Records, k_mcf: Floats, response: Response, downtime_months: int) -> Jobs:
    """Every past refrac. One that the data cover is back on line when its rate has risen, within four months."""
    well, place = np.nonzero(~np.isnan(records.refracs))
    began = records.refracs[well, place].astype(int)
    following = np.pad(records.refracs, ((0, 0), (0, 1)), constant_values=np.nan)[well, place + 1]
    columns = records.history.months
    months = (columns >= began[:, None] + downtime_months) & ~(columns >= following[:, None])
    rate = records.history[well].rate_mcf * (months & (records.weights[well] > 0))
    early = rate * (columns < first_true(rate > 0)[:, None] + 4)
    is_covered = (began >= first_true(records.weights[well] > 0)) & rate.any(axis=1)
    back = np.where(is_covered, first_true(early >= 0.8 * early.max(axis=1, keepdims=True)), began + downtime_months)
    age, numbers = began - records.first_month[well] + 1, (place + 1).tolist()
    months &= columns >= back[:, None]
    is_measured = records.has_base[well] & (((rate > 0) & months).sum(axis=1) >= LEAST_MONTHS_AFTER)
    share = np.array([peak_share(response, number) for number in numbers]) * np.exp(-response.fade_per_year * age / 12)
    steepening = np.array([by_number(response.steepening, number) for number in numbers])
    return Jobs(
        well=well,
        months=months,
        back=back,
        is_latest=np.isnan(following),
        teaches=is_measured & (began != records.unlisted[well]),
        retained=np.array([max(retained_share(response, number), 0.01) for number in numbers]),
        peak_mcf=k_mcf[well] * np.maximum(share, 0.01),
        power=np.array([by_number(response.decline, number) for number in numbers]) + steepening * age,
    )


def fit_jobs(records: Records, base: Declines, jobs: Jobs, terminal_per_year: float) -> Smoothed:
    """Fit base + r * t^-a to the months after each job. The parameters are log r and a, less the assumed ones."""
    return in_batches(lambda rows: _fit_jobs(records, base, jobs[rows], terminal_per_year), len(jobs))


def _fit_jobs(records: Records, base: Declines, jobs: Jobs, terminal_per_year: float) -> Smoothed:
    own, months = records[jobs.well], records.history.months
    peak_mcf, power = jobs.peak_mcf[:, None], jobs.power[:, None]
    base_mcf = base[jobs.well].base_mcf(1 - own.first_month, months.size) * jobs.retained[:, None] + 1e-9 * peak_mcf
    months_on = np.maximum(months - jobs.back[:, None] + 1.0, 1)

    def shape(log_factor: Floats, added: Floats) -> tuple[Floats, Floats, Floats]:
        extra = peak_mcf * np.exp(log_factor) * uplift_shape(power + added, terminal_per_year, months_on)
        share = extra / (base_mcf + extra)
        return np.log(base_mcf + extra), share, -share * np.log(months_on)

    weights = (own.weights > 0) * jobs.months * np.where(months <= jobs.back[:, None] + 1, 1.0, own.weights)
    prior = Belief(mean=np.zeros((len(jobs), 2)), covariance=np.tile(JOB_COVARIANCE, (len(jobs), 1, 1)))
    since_base = np.maximum(last_true(weights > 0) - last_true(own.base_weights > 0), 0)
    level_sigma = np.where(own.has_base, BASE_SIGMA * np.sqrt(1 + since_base / 12), 1.0)
    return smooth(own.log_rate, np.asarray(weights, float), shape, prior, JOB_METHOD, level_sigma)


def with_uplift(base: Declines, jobs: Jobs, fitted: Smoothed, first_month: Ints, terminal_per_year: float) -> Declines:
    """The curves of the jobs' wells, scaled to what they have made since. `jobs` are each well's latest."""
    own = base[jobs.well]
    return replace(
        own,
        qi_mcf=own.qi_mcf * np.exp(fitted.level) * jobs.retained,
        uplift_mcf=jobs.peak_mcf * np.exp(fitted.level + fitted.belief.mean[:, 0]),
        back_age=(jobs.back - first_month[jobs.well] + 1).astype(float),
        uplift_power=np.maximum(jobs.power + fitted.belief.mean[:, 1], 0.05),
        uplift_terminal=np.full(len(jobs), terminal_per_year),
    )


def lessons(jobs: Jobs, fitted: Smoothed, group: Ints) -> Lessons:
    """The group's mean response, shrunk toward the assumed one; halfway to a well's own where it has one.

    Peaks are averaged as they are, not as logs, since a plan values the mean and duds belong in it. An exponent counts
    for as much as the data fixed it, and as much as its job added, so a dud's counts for nothing.
    """
    factor = np.exp(fitted.belief.mean[:, 0] + fitted.level)
    sureness = np.clip(1 - fitted.belief.covariance[:, 1, 1] / JOB_COVARIANCE[1, 1], 0, 1)
    size = factor / max(factor[jobs.teaches].mean(), 1) if jobs.teaches.any() else factor
    terms = np.column_stack([np.ones(len(jobs)), factor, size * sureness, size * fitted.belief.mean[:, 1]])
    own = np.zeros((len(group), 4))
    np.add.at(own, jobs.well[jobs.teaches], terms[jobs.teaches])
    count, factors, known, added = pooled_sum(own, group).T
    usual = (factors + SETTINGS_WORTH_JOBS) / (count + SETTINGS_WORTH_JOBS)
    mine = np.where(own[:, 0] > 0, own[:, 1] / np.maximum(own[:, 0], 1), usual)
    return Lessons(
        peak_factor=usual + OWN_SHARE * (mine - usual),
        added_decline=added / (known + SETTINGS_WORTH_JOBS),
        own_jobs=own[:, 0],
        group_factor=usual,
        group_jobs=count,
    )


def learnt_response(assumed: Response, peak_factor: float, added_decline: float) -> Response:
    """The assumed response, corrected by a lesson."""
    peak = np.clip(np.multiply(assumed.peak, peak_factor), 0, 100).tolist()
    decline = np.clip(np.add(assumed.decline, added_decline), 0.05 * (added_decline < 0), 100).tolist()
    return replace(assumed, peak=peak, decline=decline)
