"""A mixed-integer model as arrays, and its solution by HiGHS, in which a failure can never pass for a plan."""

from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from refrac_models.arrays import Floats, Ints

_Status = highspy.HighsModelStatus


class Infeasible(RuntimeError):
    """No plan holds the forced jobs within the limits."""


class Solution(NamedTuple):
    """The `values` of the columns, or None if no solution was found in time. No solution is above the `bound`."""

    values: Floats | None
    bound: float
    is_finished: bool


def quiet_highs() -> highspy.Highs:
    """A solver that prints nothing and uses one thread."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


class Matrix:
    """Maximise `gains` @ columns. Each column lies between `lower` and `upper`, and each row between its own bounds."""

    def __init__(self) -> None:
        self.gains, self.lower, self.upper, self.is_whole = np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0, bool)
        self._rows: list[tuple[sparse.csr_array, Ints, Floats, Floats]] = []

    def add_columns(self, gains: Floats, *, is_whole: bool = False, lower: Any = 0.0, upper: Any = 1.0) -> Ints:
        """Add a column for each gain, and give their numbers."""
        first, each = self.gains.size, np.ones(gains.size)
        self.gains, self.is_whole = np.append(self.gains, gains), np.append(self.is_whole, each * is_whole > 0)
        self.lower, self.upper = np.append(self.lower, each * lower), np.append(self.upper, each * upper)
        return np.arange(first, self.gains.size)

    def add_rows(self, terms: Any, columns: Ints, lower: Any, upper: Any) -> None:
        """lower <= terms @ these columns <= upper"""
        each = np.ones(terms.shape[0])
        self._rows.append((sparse.csr_array(terms), columns, each * lower, each * upper))

    def solve(
        self, *, gap: float, seconds: float, start: tuple[Ints, Floats] | None = None, **options: Any
    ) -> Solution:
        """Solve to within the relative `gap`. `start` gives some columns' values in a known solution."""
        highs = self._loaded()
        for name, value in {"mip_rel_gap": gap, "time_limit": max(seconds, 1e-3), **options}.items():
            highs.setOptionValue(name, value)
        if start is not None:
            highs.setSolution(start[0].size, start[0].astype(np.int32), start[1])
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
            raise Infeasible("No plan holds the forced jobs within the limits.")
        if status not in (_Status.kOptimal, _Status.kTimeLimit, _Status.kSolutionLimit):
            raise RuntimeError(f"HiGHS stopped with no field plan: {highs.modelStatusToString(status)}.")
        is_finished, is_found = (
            status == _Status.kOptimal,
            info.primal_solution_status == highspy.kSolutionStatusFeasible,
        )
        bound = info.mip_dual_bound if self.is_whole.any() else info.objective_function_value if is_finished else np.inf
        return Solution(np.array(highs.getSolution().col_value) if is_found else None, bound, is_finished)

    def _loaded(self) -> highspy.Highs:
        highs, count = quiet_highs(), self.gains.size
        if not all(np.isfinite(values).all() for values in (self.gains, *(terms.data for terms, *_ in self._rows))):
            raise ArithmeticError("The field's model holds a number that is not finite. Check the costs and curves.")
        highs.addCols(count, self.gains, self.lower, self.upper, 0, [], [], [])
        highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), self.is_whole.astype(np.uint8))
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        for terms, columns, lower, upper in self._rows:
            highs.addRows(lower.size, lower, upper, terms.nnz, terms.indptr[:-1], columns[terms.indices], terms.data)
        return highs
