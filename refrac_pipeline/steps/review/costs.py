"""What the plan says of the costs and price differences that the user did not give."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from refrac_models.parameters import Economics, by_number
from refrac_pipeline.base.wording import counted, usd
from refrac_pipeline.steps.decisions.costs import COMPLETION_SHARE, OIL_DEFAULTS
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.step import Given, Line

_DEFAULTS = Economics()
_CAPEX = {
    ("gas", "refracturing"): f"{usd(by_number(_DEFAULTS.refrac_cost_usd, 1))} to refracture a gas well (Haynesville)",
    ("oil", "refracturing"): f"{usd(OIL_DEFAULTS['refrac_cost_usd'])} to refracture an oil well (Bakken)",
    ("gas", "development"): f"{usd(_DEFAULTS.well_cost_usd)} for a new gas well (Marcellus)",
    ("oil", "development"): f"{usd(OIL_DEFAULTS['well_cost_usd'])} for a new oil well (Bakken)",
}
_OPEX = {
    "opex_usd_per_mcf": f"opex of ${_DEFAULTS.opex_usd_per_mcf:.2f}/Mcf",
    "opex_usd_per_month": f"fixed opex of ${_DEFAULTS.opex_usd_per_month:,.0f} a month",
}


@dataclass(frozen=True)
class _Wells:
    """Some rows of `decisions`, with the means to tell which settings apply to each."""

    rows: pd.DataFrame
    problems: Problems
    set_keys: frozenset[str]

    def of(self, product: str) -> "_Wells":
        return _Wells(self.rows[self.rows["product"] == product], self.problems, self.set_keys)

    def lacking(self, *keys: str) -> list[str]:
        """The wells for which neither refrac.toml nor wells.csv gives any of these keys of [economics]."""
        if any(f"economics.{key}" in self.set_keys for key in keys):
            return []
        return [well for well in self.rows.well_id.tolist() if self.problems.overrides[well].keys().isdisjoint(keys)]


def cost_lines(given: Given, planned: pd.DataFrame) -> dict[str, Line]:
    """By topic, for the rows of `decisions` that were not skipped."""
    wells = _Wells(planned, Problems(given), given.settings.given)
    return {
        "Oil wells": _line(_oil_wells(wells.of("oil"))),
        "NGL": _line(_unpriced_ngl(wells, given.settings.economics)),
        "Basis": _line(_basis(wells.of("gas"))),
        "Costs": _costs(wells),
    }


def _line(sentences: Iterator[str]) -> Line:
    text = " ".join(sentences)
    return (text, True) if text else None


def _basis(wells: _Wells) -> Iterator[str]:
    if any(wells.problems.basis(well) is None for well in wells.lacking("basis_usd_per_mmbtu")):
        yield (
            "No basis is set, so gas sells at the deck's price. Appalachia has sold $0.50 to $1.40 below Henry Hub. "
            "Set basis_usd_per_mmbtu under [economics], or put a monthly basis in basis/."
        )


def _oil_wells(wells: _Wells) -> Iterator[str]:
    if free := len(wells.lacking("opex_usd_per_bbl")):
        yield (
            f"Oil is produced at no cost a barrel in {counted(free, 'oil well')}, which overstates NPV and reserves. "
            "Set opex_usd_per_bbl under [economics]; about $10 is usual in the Bakken."
        )
    if borrowed := [text for key, text in _OPEX.items() if wells.lacking(key)]:
        yield f"Oil wells are charged defaults that were published for shale gas wells: {' and '.join(borrowed)}."
    if wells.lacking("oil_differential_usd_per_bbl"):
        yield "Oil sells at the deck's price, since oil_differential_usd_per_bbl is not set."


def _unpriced_ngl(wells: _Wells, economics: Economics) -> Iterator[str]:
    if wells.problems.scenarios.oil_prices is not None:
        return
    key, own = "ngl_bbl_per_mmcf", wells.problems.overrides
    if count := sum(own[well].get(key, economics.ngl_bbl_per_mmcf) > 0 for well in wells.rows.well_id.tolist()):
        yield (
            f"The natural gas liquids of {counted(count, 'well')} earn nothing, because they are priced from oil and "
            "there is no oil price. Put one in prices/oil/ or forecasts/oil/."
        )


def _costs(wells: _Wells) -> Line:
    rows, assumed = wells.rows, list(_assumed_costs(wells))
    past = rows.cost_source.eq("past_jobs").sum()
    learnt = (
        f"The refrac capex of {counted(past, 'well')} is the mean cost of like jobs in refracs.csv, with no inflation."
    )
    sentences = assumed + [learnt] * bool(past)
    return (" ".join(sentences), bool(assumed)) if sentences else None


def _assumed_costs(wells: _Wells) -> Iterator[str]:
    rows = wells.rows
    kinds = set(rows.loc[rows.cost_source == "default", ["product", "model"]].itertuples(index=False, name=None))
    prospects = rows.loc[rows.model == "development", ["well_id", "product"]].itertuples(index=False)
    kinds |= {(p, "refracturing") for well, p in prospects if wells.problems.costs.of(well).refrac_source == "default"}
    parts = [text for kind, text in _CAPEX.items() if kind in kinds]
    parts += [f"a {_DEFAULTS.royalty:.0%} royalty"] * bool(wells.lacking("royalty", "net_revenue_interest"))
    parts += [text for key, text in _OPEX.items() if wells.of("gas").lacking(key)]
    if parts:
        yield f"These are defaults, published in 2007 to 2017: {'; '.join(parts)}. Set your own under [economics]."
    if ducs := rows.cost_source.eq("share_of_well").sum():
        yield (
            f"Completing {counted(ducs, 'drilled but uncompleted well')} is taken to cost {COMPLETION_SHARE:.0%} of a "
            "new well. Give completion_cost_usd in wells.csv."
        )
