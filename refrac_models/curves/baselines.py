"""What each well would have made without a past refrac, judged only from the months before that job."""

from dataclasses import dataclass, replace

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import Columns
from refrac_models.curves.fitting import Options, fit_wells, usual_declines
from refrac_models.curves.holdout import Forecast


@dataclass(frozen=True, kw_only=True)
class Baselines(Columns):
    """A row for each listed refrac. `well` is its row in the history, and `month` the column in which it began.

    `volumes[job, s]` is the expected volume s months after that, downtime counted, had the job not been done. The
    effect of the well's earlier refracs is in it. `sigma` is the standard deviation of its log. Unless `is_known`,
    too few months before the job are on record, and the volumes are only a guess.
    """

    well: Ints
    month: Ints
    volumes: Floats
    sigma: Floats
    is_known: Bools


def baselines(forecast: Forecast, options: Options, months: int) -> Baselines:
    """The forecast over `months` months that each listed job's well had on the eve of that job."""
    records = forecast.records
    well, place = np.nonzero(records.history.refracs > records.first_month[:, None])
    began = records.history.refracs[well, place].astype(int)
    if not well.size:
        none = np.zeros((0, months))
        return Baselines(well=well, month=began, volumes=none, sigma=none, is_known=np.zeros(0, bool))
    own = records[well]
    before = own.history.months < began[:, None]
    is_known = own.has_base & ((own.base_weights > 0) & before).any(axis=1)
    earlier = replace(
        own,
        weights=own.weights * (before | ~is_known[:, None]),
        refracs=np.where(own.refracs < began[:, None] + ~is_known[:, None], own.refracs, np.nan),
    )
    fits = fit_wells(earlier, usual_declines(records, options)[well], options)
    curves, age = replace(fits.curves, uptime=forecast.fits.curves.uptime[well]), began - own.first_month + 1
    volumes = np.where(is_known[:, None], curves.standing_mcf(age, months), curves.base_mcf(age, months))
    return Baselines(
        well=well, month=began, volumes=volumes, sigma=fits.uncertainty.sigma(curves, age, volumes), is_known=is_known
    )
