"""Each past job's months back on line, from which the response is learnt."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_models.response.jobs import FIRST_YEAR, Readings
from refrac_models.response.parameters import RefracSettings
from refrac_models.uplift import retained_share

LEAST_MONTHS = 3
"""A job teaches once it has been on line this long, or has made nothing for this long after its downtime."""


def with_months_on_line(jobs: pd.DataFrame, last_month: int, downtime_months: int) -> pd.DataFrame:
    """`PAST_JOBS`, with the months `on_record` from each job to the next or to `last_month`, and those on line.

    A well is `back` in its first producing month after the downtime, counted from 0 in the job's month. One that never
    comes back counts as on line from the end of its downtime, making nothing.
    """
    ends = jobs.groupby("well_id").month.shift(-1, fill_value=last_month + 1).clip(upper=last_month + 1)
    on_record = np.minimum((ends - jobs.month).clip(lower=0), np.array([each.size for each in jobs.base], dtype=int))
    volumes = [np.pad(made, (0, months))[:months] for made, months in zip(jobs.volumes, on_record, strict=True)]
    back = downtime_months + np.array([np.append(made[downtime_months:] > 0, 0).argmax() for made in volumes], int)
    months = (on_record - back).clip(lower=0)
    return jobs.assign(
        volumes=pd.Series(volumes, jobs.index, object),
        on_record=on_record,
        back=back,
        months_on_line=months,
        teaches=months >= LEAST_MONTHS,
    )


def by_month_on_line(jobs: pd.DataFrame, column: str) -> Floats:
    """One of the jobs' arrays, with a row for each job and 0 after its last month on line."""
    table = np.zeros((len(jobs), max(jobs.months_on_line.to_numpy().max(initial=0), FIRST_YEAR)))
    for row, (values, back, months) in enumerate(zip(jobs[column], jobs.back, jobs.months_on_line, strict=True)):
        table[row, :months] = values[back : back + months]
    return table


def readings_of(jobs: pd.DataFrame, settings: RefracSettings) -> Readings:
    """A job's uplift is measured above the share of the base that `retention` says it leaves."""
    retained = np.array([retained_share(settings, number) for number in jobs.number])
    return Readings(
        volume=by_month_on_line(jobs, "volumes"),
        base=by_month_on_line(jobs, "base") * retained[:, None],
        months=jobs.months_on_line.to_numpy(),
        base_sigma=jobs.base_sigma.to_numpy(),
    )
