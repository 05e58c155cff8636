"""Type curves by group, and the ways in which a prospect may turn out."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import rows_by_label
from refrac_models.curves.holdout import Forecast
from refrac_models.curves.type_curves import (
    CASE_PROBABILITIES,
    CASES,
    TypeCurve,
    case_scales,
    peers_of_new_well,
    type_curve,
)
from refrac_models.parameters import Response
from refrac_models.well import Performance
from refrac_pipeline.steps.curves.products import Streams
from refrac_pipeline.steps.curves.settings import PerformanceSettings
from refrac_pipeline.steps.curves.tables import TYPE_CURVES

FIELD = -1
"""The group number of all the wells together."""
TABLED_MONTHS = 120
LEAST_TABLED_WELLS = 3


@dataclass(frozen=True)
class TypeWell:
    """A set of wells' type curve, and that per foot of lateral if some of their lengths are given."""

    whole: TypeCurve
    per_foot: TypeCurve | None

    def for_length(self, lateral_ft: float) -> TypeCurve:
        """The curve of a well of this length, which may be NaN."""
        return self.per_foot.times(lateral_ft) if self.per_foot and lateral_ft > 0 else self.whole


@dataclass(frozen=True, kw_only=True)
class Peers:
    """The fitted wells, from which type curves `months` long are made."""

    forecast: Forecast
    is_dead: Bools
    lateral_ft: Floats
    months: int

    def for_prospects(self, groups: set[int]) -> dict[int, TypeWell]:
        """What a new well would be in each of `groups` that has wells, and in the field as a whole."""
        records = self.forecast.records
        members = rows_by_label(records.history.group) | {FIELD: np.arange(len(records))}
        wanted = [group for group, rows in members.items() if group in {*groups, FIELD} or self._is_tabled(rows)]
        return {group: self._type_well(peers_of_new_well(records, members[group]), self.months) for group in wanted}

    def by_vintage(self) -> dict[tuple[int, int | None], TypeWell]:
        """The type curve of each group and year of first gas."""
        records = self.forecast.records
        return {
            (group, 1970 + year): self._type_well(rows[within], min(self.months, TABLED_MONTHS))
            for group, rows in rows_by_label(records.history.group).items()
            for year, within in rows_by_label(records.vintage[rows]).items()
            if self._is_tabled(within)
        }

    def _is_tabled(self, rows: Ints) -> bool:
        return rows.size >= min(LEAST_TABLED_WELLS, self.is_dead.size)

    def _type_well(self, rows: Ints, months: int) -> TypeWell:
        def mean(members: Ints, size: Floats) -> TypeCurve:
            return type_curve(self.forecast.records, self.forecast.fits, members, self.is_dead[members], size, months)

        measured = rows[self.lateral_ft[rows] > 0]
        per_foot = mean(measured, self.lateral_ft[measured]) if measured.size else None
        return TypeWell(mean(rows, np.ones(rows.size)), per_foot)


def type_curve_table(
    curves: dict[tuple[int, int | None], TypeWell], group_names: dict[int, str], streams: Streams
) -> pd.DataFrame:
    """The first years of each curve, keyed by group number and vintage."""
    parts = []
    for (group, vintage), curve in curves.items():
        gas = curve.whole.gas_mcf[:TABLED_MONTHS]
        columns = {
            "product": streams.product,
            "group": group_names.get(group),
            "vintage": vintage,
            "age_months": np.arange(1, gas.size + 1),
            "wells": curve.whole.wells,
            "wells_observed": curve.whole.observed[: gas.size],
            "gas_mcf": gas,
            "gas_mcf_per_ft": curve.per_foot.gas_mcf[: gas.size] if curve.per_foot else np.nan,
        }
        parts.append(streams.in_own_unit(pd.DataFrame(columns)))
    return TYPE_CURVES.frame(pd.concat(parts) if parts else [])


def performances(
    base_mcf: Floats, k_mcf: float, sigma: float, response: Response, given: PerformanceSettings
) -> tuple[Performance, ...]:
    """The cases in [performance], else three that span the spread `sigma` of the logs of its peers' gas."""
    if given.scales:
        cases = [(name, scale, given.probability(name)) for name, scale in given.scales.items()]
    else:
        cases = list(zip(CASES, case_scales(sigma).tolist(), CASE_PROBABILITIES, strict=True))
    ages = np.arange(1.0, base_mcf.size + 1)
    return tuple(
        Performance(
            name=name,
            probability=probability,
            k_mcf=scale * k_mcf,
            base_mcf=scale * (k_mcf * ages ** -given.curve_a[name] if name in given.curve_a else base_mcf),
            response=replace(response, **given.refrac[name]) if name in given.refrac else response,
        )
        for name, scale, probability in cases
    )
