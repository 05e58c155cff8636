"""Each well's economics: its own values, then the project's, then what past jobs cost, then its product's default."""

from collections.abc import Mapping
from functools import cache
from typing import Any, Literal, NamedTuple

import pandas as pd

from refrac_models.parameters import Economics
from refrac_pipeline.ingest.overrides import ECONOMICS_KEYS, with_overrides
from refrac_pipeline.steps.settings.sections import Settings

OIL_DEFAULTS = {"well_cost_usd": 5_900_000.0, "refrac_cost_usd": 1_800_000.0}
"""The Bakken in 2015: a well from IHS's study of upstream costs for the US EIA, and a refrac from SPE 173340."""
COMPLETION_SHARE = 0.63
"""Of a well's cost. IHS's study has completions of $2.9M to $5.6M in wells of $4.9M to $8.3M, which is 59 to 67%."""

Source = Literal["given", "past_jobs", "share_of_well", "default"]


class Costs(NamedTuple):
    """A well's economics, and where the cost of a refrac, and of drilling or completing the well, came from."""

    economics: Economics
    refrac_source: Source
    well_source: Source


class WellCosts:
    """The costs of each of `wells`, as in `Inputs`. `settings` needs [economics]."""

    def __init__(self, settings: Settings, wells: pd.DataFrame, refracs: pd.DataFrame) -> None:
        given = {key.partition(".")[2] for key in settings.given if key.startswith("economics.")}
        self._given = {key: getattr(settings.economics, key) for key in OIL_DEFAULTS if key in given}
        self._economics = cache(lambda own: with_overrides(settings.economics, dict(own)))
        self._usual_well_cost_usd = settings.economics.well_cost_usd
        facts = wells[["product", "is_duc", "completion_cost_usd", "overrides"]]
        facts = facts.assign(past_usd=past_refrac_costs_usd(wells, refracs))
        self._facts = dict(zip(wells.well_id.tolist(), facts.astype(object).itertuples(index=False), strict=True))

    def of(self, well_id: str) -> Costs:
        """One well's costs."""
        well = self._facts[well_id]
        own = self._given | {key: value for key, value in well.overrides.items() if key in ECONOMICS_KEYS}
        values: dict[str, Any] = (OIL_DEFAULTS if well.product == "oil" else {}) | own
        refrac_source, well_source = _source("refrac_cost_usd", own), _source("well_cost_usd", own)
        if refrac_source == "default" and pd.notna(well.past_usd):
            values["refrac_cost_usd"], refrac_source = well.past_usd, "past_jobs"
        if well.is_duc and pd.notna(well.completion_cost_usd):
            values["well_cost_usd"], well_source = well.completion_cost_usd, "given"
        elif well.is_duc and "well_cost_usd" not in well.overrides:
            values["well_cost_usd"] = COMPLETION_SHARE * values.get("well_cost_usd", self._usual_well_cost_usd)
            well_source = "share_of_well"
        return Costs(self._economics(tuple(values.items())), refrac_source, well_source)


def _source(key: str, own: Mapping[str, Any]) -> Source:
    return "given" if key in own else "default"


def past_refrac_costs_usd(wells: pd.DataFrame, refracs: pd.DataFrame) -> pd.Series:
    """For each well, the mean cost of the past refracs of its group and product, or else of its product, or null."""
    costs = refracs[refracs.cost_usd > 0].groupby("well_id").cost_usd.agg(["sum", "count"])
    costs = costs.reindex(wells.well_id, fill_value=0).set_index(wells.index).astype(float)
    near = costs.groupby([wells["product"], wells.group], dropna=False).transform("sum")
    far = costs.groupby(wells["product"]).transform("sum")
    return (near["sum"] / near["count"]).fillna(far["sum"] / far["count"])
