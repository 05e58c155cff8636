"""The choice of method."""

from collections.abc import Callable
from typing import Literal

from refrac_models.planning.multistage_valuation import MultistageDrill, MultistageRefrac
from refrac_models.planning.price_table import PriceTable, price_table
from refrac_models.planning.problem import Problem
from refrac_models.planning.two_stage_valuation import TwoStageDrill, TwoStageRefrac
from refrac_models.planning.valuation import Valuation
from refrac_models.prices.outlook import Outlook

Method = Literal["two_stage", "multistage"]
_OF_PRODUCING_WELL = {"two_stage": TwoStageRefrac, "multistage": MultistageRefrac}
_OF_PROSPECT = {"two_stage": TwoStageDrill, "multistage": MultistageDrill}


def value_well(problem: Problem, outlook: Outlook, method: Method, prices: PriceTable | None = None) -> Valuation:
    """The valuation that fits this kind of well. Many wells can share the table of the outlook's `prices`."""
    kind: Callable[..., Valuation] = (_OF_PROSPECT if problem.well.is_prospect else _OF_PRODUCING_WELL)[method]
    prices = prices or price_table(outlook.scenarios, problem.horizon.months)
    return kind(problem, outlook.of(problem.well.product), prices)
