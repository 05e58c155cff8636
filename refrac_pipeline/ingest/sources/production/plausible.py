"""Volumes that no real well could make in the unit that they were read in.

The limits are round numbers, set well outside what wells do: the best shale wells have started at about 100 MMcf/d or
10,000 bbl/d, and a field whose wells all make under 10 Mcf/d or 1 bbl/d has nothing to refracture.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from refrac_models.arrays import Bools, Floats
from refrac_pipeline.ingest.findings import Finding, remark
from refrac_pipeline.ingest.sources.production.spans import days_in, streams_of
from refrac_pipeline.ingest.sources.production.stream_units import MEASURES, UNIT_NAMES
from refrac_pipeline.ingest.sources.production.volumes import CASE

_FEWEST_MONTHS = 3
_LEAST_MCF_PER_BBL = 0.05


@dataclass(frozen=True)
class _Rates:
    """Daily rates: a `usual` well's, the `least` and `most` for a file as a whole, and the `record` for a well."""

    usual: float
    least: float
    most: float
    record: float


_RATES = {
    "gas": _Rates(usual=1_500, least=10, most=50_000, record=200_000),
    "oil": _Rates(usual=150, least=1, most=10_000, record=30_000),
    "water": _Rates(usual=300, least=0, most=30_000, record=100_000),
}


def unit_findings(rows: pd.DataFrame, files: list[str], units: list[dict[str, str]]) -> list[Finding]:
    """Warnings about whole files, and about single months."""
    file, days = rows.file.to_numpy(), days_in(rows.month.to_numpy(), 1)
    rates = {stream: rows[stream].to_numpy() / days for stream in streams_of(rows)}

    findings = []
    for stream, rate in rates.items():
        flowing, high = (np.bincount(file[rate > limit], minlength=len(files)) for limit in (0, _RATES[stream].most))
        is_high, is_low = high > flowing / 2, _is_low(stream, rates, file, units)
        for at in np.flatnonzero(is_high | is_low):
            median = float(np.median(rate[(file == at) & (rate > 0)]))
            findings.append(_misread(files[at], stream, units[at][stream], median))
        is_record = (rate > _RATES[stream].record) & ~is_high[file]
        for at in np.unique(file[is_record]):
            own = is_record & (file == at)
            record = f"{_RATES[stream].record:,} {MEASURES[stream].base}/d"
            found = f"{stream.capitalize()} of over {record} is more than a well makes"
            likely = _likely_units(stream, units[at][stream], float(np.median(rate[own])))
            action = f"It is used as it stands. Check it for a slip, or for another unit{_such_as(likely)}."
            findings.append(Finding(files[at], found, action, rows.loc[own, CASE], warning=True))
    return findings


def _is_low(stream: str, rates: dict[str, Floats], file: NDArray, units: list[dict[str, str]]) -> Bools:
    """The files with too little of a stream. Oil wells may make little gas, and gas wells little oil."""

    def total(values: NDArray) -> Floats:
        return np.bincount(file[values > 0], values[values > 0], len(units)).astype(float)

    def has_enough(name: str) -> Bools:
        if name not in rates:
            return np.zeros(len(units), bool)
        return total(rates[name] >= _RATES[name].least) > 0.1 * total(rates[name] > 0)

    is_low = ~has_enough(stream) & (total(rates[stream] > 0) >= _FEWEST_MONTHS)
    if stream == "gas" and "oil" in rates and is_low.any():
        return is_low & (~has_enough("oil") | (total(rates["gas"]) < _LEAST_MCF_PER_BBL * total(rates["oil"])))
    if stream == "oil" and is_low.any():
        has_gas = has_enough("gas")
        return is_low & ~np.where(["gas" in own for own in units], has_gas, has_gas.any())
    return is_low


def _misread(file: str, stream: str, unit: str, median: float) -> Finding:
    rate = f"{median:,.0f}" if median >= 100 else f"{median:.2g}"
    side = "more" if median > _RATES[stream].usual else "less"
    found = (
        f"Read as {UNIT_NAMES[unit]}, the {stream} is {rate} {MEASURES[stream].base}/d in the median month, "
        f"far {side} than wells make."
    )
    likely = _likely_units(stream, unit, median)
    if not likely:
        return remark(file, found, "It is used as it stands. Check that this is the right column.", warning=True)
    action = (
        f"It is used as it stands, but its unit is probably {' or '.join(UNIT_NAMES[name] for name in likely)}. "
        f'If so, set {stream}_unit = "{likely[0]}" for this file under [reading.files].'
    )
    return remark(file, found, action, warning=True)


def _such_as(likely: list[str]) -> str:
    return f", such as {UNIT_NAMES[likely[0]]}" if likely else ""


def _likely_units(stream: str, unit: str, rate: float) -> list[str]:
    """The two units in which the same numbers would be a believable rate.

    The one that brings them nearer to a usual well's is first, with a lean to the same system, metric or not.
    """
    sizes, limits = MEASURES[stream].sizes, _RATES[stream]
    rates = {name: rate * size / sizes[unit] for name, size in sizes.items() if name != unit}
    distances = {
        name: abs(np.log(own / limits.usual)) + 1.5 * (("m3" in name) != ("m3" in unit))
        for name, own in rates.items()
        if limits.least <= own <= limits.most
    }
    return sorted(distances, key=distances.__getitem__)[:2]
