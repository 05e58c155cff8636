"""The choice of method."""

from typing import Literal

from refrac_models.planning.multistage_valuation import MultistageDrill, MultistageRefrac
from refrac_models.planning.problem import Problem
from refrac_models.planning.two_stage_valuation import TwoStageDrill, TwoStageRefrac
from refrac_models.planning.valuation import Valuation
from refrac_models.prices.outlook import Outlook

Method = Literal["two_stage", "multistage"]


def value_well(problem: Problem, outlook: Outlook, method: Method) -> Valuation:
    """The valuation that fits this kind of well."""
    outlook = outlook.of(problem.well.product)
    if method == "multistage":
        return MultistageDrill(problem, outlook) if problem.well.is_prospect else MultistageRefrac(problem, outlook)
    return TwoStageDrill(problem, outlook) if problem.well.is_prospect else TwoStageRefrac(problem, outlook)
