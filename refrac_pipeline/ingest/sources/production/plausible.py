"""Volumes that no real well could make in the unit that they were read in.

The limits are round numbers, set well outside what wells do: the best shale wells have started at about 100 MMcf/d or
10,000 bbl/d, and a field whose wells all make under 10 Mcf/d or 1 bbl/d has nothing to refracture.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools
from refrac_pipeline.ingest.findings import Finding, remark
from refrac_pipeline.ingest.sources.production.spans import days_in, streams_of
from refrac_pipeline.ingest.sources.production.stream_units import MEASURES, UNIT_NAMES
from refrac_pipeline.ingest.sources.production.volumes import CASE

_FEWEST_MONTHS = 3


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
    """Warnings about whole files, and about single months. Little gas is no surprise beside oil, nor the reverse."""
    file, days = rows.file.to_numpy(), days_in(rows.month.to_numpy(), 1)
    rates = {stream: rows[stream].to_numpy() / days for stream in streams_of(rows)}

    def count(flags: Bools) -> np.ndarray:
        return np.bincount(file[flags], minlength=len(files))

    flowing = {stream: count(rate > 0) for stream, rate in rates.items()}
    sound = {s: count(rates[s] >= _RATES[s].least) > 0.1 * flowing[s] for s in ("gas", "oil") if s in rates}
    findings = []
    for stream, rate in rates.items():
        is_high = count(rate > _RATES[stream].most) > 0.5 * flowing[stream]
        is_low = (flowing[stream] >= _FEWEST_MONTHS) & _is_low(stream, sound, rates, rows)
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


def _is_low(stream: str, sound: dict[str, Bools], rates: dict[str, np.ndarray], rows: pd.DataFrame) -> Bools | bool:
    """An oil well's gas is too low only below 200 scf a barrel. Oil is judged only if no file has much gas or oil."""
    if stream == "water":
        return False
    if stream == "oil":
        return ~sound["oil"] & ~np.any([flags.any() for flags in sound.values()])
    if "oil" not in sound:
        return ~sound["gas"]
    gas, oil = (np.bincount(rows.file, np.nan_to_num(rates[name]), len(sound["gas"])) for name in ("gas", "oil"))
    return ~sound["gas"] & (~sound["oil"] | (gas < 0.2 * oil))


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
