"""What is expected of each of some refracs over its first year on line."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import ndtr

from refrac_models.arrays import Floats
from refrac_models.curves.columns import Columns
from refrac_models.response.outcomes import luck_weights

COMMON_SHARE = 2 / 3
"""A judgement: this share of the shared variance is common to all of a project's groups, so they lean on each other."""
_VARIANCE_RATIOS = np.exp(np.arange(-2.5, 5.0))
_HALVINGS, _WIDEST_SIGMAS = 20, 12


@dataclass(frozen=True, kw_only=True)
class Prediction(Columns):
    """A job that works adds `median` times a lognormal factor of log `variance`, times its luck.

    Of that variance, `shared_variance` is shared by all its group's jobs, and `common_variance` by all groups. The
    share `dud_share` of jobs add nothing, and the share `base_loss` of those lose the well.
    """

    median: Floats
    variance: Floats
    shared_variance: Floats
    common_variance: Floats
    luck_sigma: Floats
    dud_share: Floats
    base_loss: Floats

    @classmethod
    def lognormal(cls, mean: Floats, sigma: Floats) -> Self:
        """Of jobs whose `mean` the user vouches for: no duds and no shared doubt, only a spread of their own."""
        nothing = dict.fromkeys(cls.__dataclass_fields__, np.zeros_like(mean))
        return cls(**nothing | {"variance": sigma**2}).with_mean(mean)

    @property
    def mean(self) -> Floats:
        """The expected uplift, duds counted.

        Luck enters as if it were lognormal. Its heavy tails keep a freak job from swaying the fit, but a plan does not
        count on freak successes to pay for it.
        """
        return (1 - self.dud_share) * self.median * np.exp((self.variance + self.luck_sigma**2) / 2)

    @property
    def base_kept(self) -> Floats:
        """The share of its base that the mean job leaves a well."""
        return 1 - self.dud_share * self.base_loss

    def with_spreads(self, luck_sigma: Floats, shared_sigma: Floats) -> Self:
        """The same means, with these spreads wherever they are not NaN."""
        shared = np.where(np.isnan(shared_sigma), self.shared_variance, shared_sigma**2)
        spread = replace(
            self,
            variance=self.variance - self.shared_variance + shared,
            shared_variance=shared,
            common_variance=np.where(np.isnan(shared_sigma), self.common_variance, COMMON_SHARE * shared),
            luck_sigma=np.where(np.isnan(luck_sigma), self.luck_sigma, luck_sigma),
        )
        return spread.with_mean(self.mean)

    def with_mean(self, mean: Floats) -> Self:
        """The same spreads about other means."""
        return replace(self, median=mean / replace(self, median=np.ones(len(self))).mean)

    def net_mean(self, base: Floats) -> Floats:
        """The expected uplift, less the expected loss of the `base` that the well would make over the same months."""
        return self.mean - (1 - self.base_kept) * base

    def net_quantile(self, level: float, base: Floats) -> Floats:
        """The net gain that the share `level` of such jobs fall short of. It is negative where that is a lost well."""
        among_working = (level - self.dud_share) / (1 - self.dud_share)
        of_dud = np.where(level <= 1 - self.base_kept, -base, 0.0)
        return np.where(among_working > 0, self.median * np.exp(self._log_quantile(among_working)), of_dud)

    def _log_quantile(self, levels: Floats) -> Floats:
        """Of a normal value plus luck, by bisection."""
        weights = luck_weights(_VARIANCE_RATIOS, 1.0)
        sigmas = np.sqrt(self.variance[:, None] + self.luck_sigma[:, None] ** 2 * _VARIANCE_RATIOS + 1e-24)
        guess, step = np.zeros(len(self)), _WIDEST_SIGMAS * np.sqrt(self.variance + self.luck_sigma**2)
        for _ in range(_HALVINGS):
            step = step / 2
            guess += np.where(ndtr(guess[:, None] / sigmas) @ weights < levels, step, -step)
        return guess
