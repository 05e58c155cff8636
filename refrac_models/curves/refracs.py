"""The forecast of a well that was refractured: its base curve, and an uplift fitted to the months since."""

from dataclasses import dataclass, replace

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.arps import Declines, uplift_shape
from refrac_models.curves.columns import Columns, in_batches
from refrac_models.curves.history import first_true, last_true
from refrac_models.curves.records import Records
from refrac_models.curves.smoothing import Method, Normal, Smoothed, smooth
from refrac_models.parameters import Response, by_number
from refrac_models.uplift import peak_share, retained_share

JOB_COVARIANCE = np.diag([1.0**2, 0.2**2])
"""Of one job's log peak and exponent about the assumed ones."""
BASE_SIGMA = 0.04
"""The error of the base curve's level at a job. It grows with the root of the years since."""
JOB_METHOD = Method(drift=0.15, bounds=((-6.0, -0.55), (3.0, 1.5)), steps=10)


@dataclass(frozen=True, kw_only=True)
class Jobs(Columns):
    """A row for each past refrac. `months` marks those from it to the next; `back` is its first month on line.

    `peak_mcf` and `power` are those of the assumed response.
    """

    well: Ints
    months: Bools
    back: Ints
    is_latest: Bools
    retained: Floats
    peak_mcf: Floats
    power: Floats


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
    share = np.array([peak_share(response, number) for number in numbers]) * np.exp(-response.fade_per_year * age / 12)
    steepening = np.array([by_number(response.steepening, number) for number in numbers])
    return Jobs(
        well=well,
        months=months,
        back=back,
        is_latest=np.isnan(following),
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
    prior = Normal(mean=np.zeros((len(jobs), 2)), covariance=np.tile(JOB_COVARIANCE, (len(jobs), 1, 1)))
    since_base = np.maximum(last_true(weights > 0) - last_true(own.base_weights > 0), 0)
    level_sigma = np.where(own.has_base, BASE_SIGMA * np.sqrt(1 + since_base / 12), 1.0)
    return smooth(own.log_rate, np.asarray(weights, float), shape, prior, JOB_METHOD, level_sigma)


def with_uplift(base: Declines, jobs: Jobs, fitted: Smoothed, first_month: Ints, terminal_per_year: float) -> Declines:
    """The curves of the jobs' wells, scaled to what they have made since. `jobs` are each well's latest."""
    own = base[jobs.well]
    return replace(
        own,
        qi_mcf=own.qi_mcf * np.exp(fitted.level) * jobs.retained,
        uplift_mcf=jobs.peak_mcf * np.exp(fitted.level + fitted.parameters.mean[:, 0]),
        back_age=(jobs.back - first_month[jobs.well] + 1).astype(float),
        uplift_power=np.maximum(jobs.power + fitted.parameters.mean[:, 1], 0.05),
        uplift_terminal=np.full(len(jobs), terminal_per_year),
    )
