"""The mathematics of refrac: arrays and frozen dataclasses in and out.

The names in `__all__` are the public interface; the modules behind them may change. Each is imported when first used,
because Numba and Pyomo are slow to load.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from refrac_models.milp.engine import solve_milp, solve_model
    from refrac_models.milp.flow import build_flow_model
    from refrac_models.milp.highs import SolveError, write_model
    from refrac_models.milp.paper import build_paper_model
    from refrac_models.parameters import Economics, Horizon, Response, Rules
    from refrac_models.planning.problem import Problem
    from refrac_models.planning.solution import Solution
    from refrac_models.planning.two_stage import solve_two_stage
    from refrac_models.prices.cone import cone_scenarios
    from refrac_models.prices.outlook import PriceScenarios
    from refrac_models.well import Performance, Well

__all__ = [
    "Economics", "Horizon", "Performance", "PriceScenarios", "Problem", "Response", "Rules", "Solution", "SolveError",
    "Well", "build_flow_model", "build_paper_model", "cone_scenarios", "solve_milp", "solve_model", "solve_two_stage",
    "write_model",
]  # fmt: skip
_HOMES = (
    "parameters", "well", "prices.outlook", "prices.cone", "planning.problem", "planning.solution",
    "planning.two_stage", "milp.highs", "milp.flow", "milp.paper", "milp.engine",
)  # fmt: skip


def __getattr__(name: str) -> Any:
    for home in _HOMES if name in __all__ else ():
        if hasattr(module := import_module(f"{__name__}.{home}"), name):
            return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
