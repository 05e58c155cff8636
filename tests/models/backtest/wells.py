"""A four-year market, and wells to plan in it."""

from dataclasses import replace

import numpy as np

from refrac_models.backtest.trial import yearly
from refrac_models.parameters import Horizon, Response
from refrac_models.planning.problem import Problem
from refrac_models.prices.fit import TYPICAL
from refrac_models.prices.markets import Markets
from refrac_models.prices.process import Market
from refrac_models.well import Performance, Well
from tests.models.planning import reference

GAS = Market(process=TYPICAL, expected=np.linspace(2.8, 3.2, 48), spot=2.8)
MARKET = Markets(gas=GAS)


def problem_of(k_mcf, *, is_prospect=False, age=70, decline=0.7):
    case = Performance(k_mcf=k_mcf, base_mcf=k_mcf * np.arange(1, 481) ** -decline, response=Response())
    return Problem(well=Well(performances=(case,), age_months=age, is_prospect=is_prospect), horizon=Horizon(months=48))


def small_problem(seed, *, is_prospect):
    """A random problem in which each rule binds now and then. The market has no oil price, so oil sells at $60."""
    problem, _ = reference.random_problem(seed, is_prospect=is_prospect, well_life_months=40 + seed % 50)
    problem = replace(problem, economics=replace(problem.economics, oil_differential_usd_per_bbl=60))
    return replace(problem, horizon=yearly(problem.horizon, 4))
