"""Arps' decline with a terminal exponential, the power law, and the conventions in which declines are quoted."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy.special import exprel

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.columns import Columns

_TINY = 1e-9


def nominal_from_secant(secant: Any, b: Any) -> Any:
    """Nominal initial decline a year, from the share of the rate that is lost in the first year."""
    fall = -np.log1p(-secant)
    return fall * exprel(b * fall)


def secant_from_nominal(nominal: Any, b: Any) -> Any:
    """The share of the rate lost in the first year: 1 - (1 + b Di)^(-1/b)."""
    b = np.maximum(b, _TINY)
    return -np.expm1(-np.log1p(b * nominal) / b)


def cumulative_years(di: Any, b: Any, terminal: Any, years: Floats) -> Floats:
    """The integral of q(t) / qi, where q = qi (1 + b Di t)^(-1/b) until the decline has eased to `terminal`.

    Both declines are nominal, a year. Before t = 0 the rate is flat.
    """
    di, b = np.maximum(di, _TINY), np.maximum(b, _TINY)
    switch = np.maximum(1 / np.maximum(terminal, _TINY) - 1 / di, 0) / b
    fall = np.log1p(b * di * np.minimum(np.maximum(years, 0), switch)) / b
    late = np.maximum(years - switch, 0)
    hyperbolic = fall * exprel((b - 1) * fall) / di
    exponential = np.exp(-np.log1p(b * di * switch) / b) * late * exprel(-terminal * late)
    return np.minimum(years, 0) + hyperbolic + exponential


def log_shape(log_di: Any, log_b: Any, months: Any) -> tuple[Floats, Floats, Floats]:
    """log(q / qi) of the hyperbola over the month centred on `months`, and its derivatives in log Di and log b."""
    di, b = np.exp(log_di) / 12, np.exp(log_b)
    grown = 1 + (b * di) * months
    value, decline = np.log(grown) / -b, di / grown
    by_di = -decline * months
    return value + (1 + b) / 24 * decline * decline, by_di, by_di - value


@dataclass(frozen=True, kw_only=True)
class Declines(Columns):
    """Each well's curve. It is flat at `qi_mcf` a month for `flat_months` of age, and then follows Arps.

    Where `power` is a number, the curve is qi * n^-power instead. The latest refrac adds `uplift_mcf` at
    `back_age`, falling as a power law and by the share `uplift_terminal` a year. `uptime` multiplies everything.
    """

    qi_mcf: Floats
    di_nominal: Floats
    b: Floats
    terminal_nominal: Floats
    flat_months: Floats
    power: Floats
    uptime: Floats
    uplift_mcf: Floats
    back_age: Floats
    uplift_power: Floats
    uplift_terminal: Floats

    @classmethod
    def of(cls, qi_mcf: Floats, **given: Any) -> Self:
        """Curves that are flat, always on line and never refractured, but for what is `given`."""
        values = dict.fromkeys(cls.__dataclass_fields__, 0.0) | {"power": np.nan, "uptime": 1.0, "qi_mcf": qi_mcf}
        return cls(**{name: np.full(qi_mcf.shape, value, dtype=float) for name, value in (values | given).items()})

    def base_mcf(self, first_age: Any, months: int) -> Floats:
        """Expected gas with no refrac at all, in each of `months` months from `first_age`."""
        ends = np.asarray(first_age)[..., None] + np.arange(-1.0, months)
        is_power = ~np.isnan(self.power)
        if is_power.all():
            shape = self._power_law(ends[..., 1:])
        elif is_power.any():
            shape = np.where(is_power[..., None], self._power_law(ends[..., 1:]), self._arps(ends))
        else:
            shape = self._arps(ends)
        return (self.qi_mcf * self.uptime)[..., None] * shape

    def standing_mcf(self, first_age: Any, months: int) -> Floats:
        """Expected gas with no further refrac."""
        return self.base_mcf(first_age, months) + self.extra_mcf(first_age, months)

    def extra_mcf(self, first_age: Any, months: int) -> Floats | float:
        """The part of that which the latest refrac adds."""
        if not self.uplift_mcf.any():
            return 0.0
        on = (first_age - self.back_age)[..., None] + np.arange(1.0, months + 1)
        shape = uplift_shape(self.uplift_power[..., None], self.uplift_terminal[..., None], np.maximum(on, 1))
        return (self.uplift_mcf * self.uptime)[..., None] * shape * (on >= 1)

    def _power_law(self, ages: Floats) -> Floats:
        return np.maximum(ages, 1) ** -self.power[..., None]

    def _arps(self, ends: Floats) -> Floats:
        years = (ends - self.flat_months[..., None]) / 12
        total = cumulative_years(self.di_nominal[..., None], self.b[..., None], self.terminal_nominal[..., None], years)
        return 12 * np.maximum(total[..., 1:] - total[..., :-1], 0)


def uplift_shape(power: Any, terminal_per_year: Any, months_on: Floats | Ints) -> Floats:
    """A refrac's extra gas as a share of its first month's."""
    return months_on**-power * (1 - terminal_per_year) ** ((months_on - 1) / 12)
