"""The internal rate of return (IRR) of monthly cash."""

from functools import lru_cache

import numpy as np

from refrac_models.arrays import Floats
from refrac_models.planning.roots import root_between

_LOG_RATES = np.log1p([-0.9, -0.7, -0.5, -0.3, -0.2, -0.1, -0.05, 0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 1, 2, 5, 20, 1000])


@lru_cache(maxsize=4)
def _discount_table(months: int) -> Floats:
    return np.exp(np.outer(np.arange(months) / -12, _LOG_RATES))


def internal_rate_of_return(cash_usd: Floats) -> float | None:
    """The effective yearly rate at which `cash_usd`, a month apart, has an NPV of 0; None outside -90% to 100,000%.

    Late costs such as plugging can give several such rates. This is the highest, above which the NPV stays negative.
    """
    table = _discount_table(1 << cash_usd.size.bit_length())[: cash_usd.size]
    paying = np.flatnonzero(cash_usd @ table > 0)
    if not paying.size or paying[-1] == _LOG_RATES.size - 1:
        return None
    years, (low, high) = np.arange(cash_usd.size) / -12, _LOG_RATES[paying[-1] : paying[-1] + 2].tolist()
    return float(np.expm1(root_between(lambda rate: float(cash_usd @ np.exp(rate * years)), low, high, 1e-7)))
