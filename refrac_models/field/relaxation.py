"""The programme's linear relaxation, kept in HiGHS between solves. It gives bounds and prices."""

import highspy
import numpy as np
from scipy import sparse

from refrac_models.arrays import Floats, Ints
from refrac_models.field.matrix import quiet_highs
from refrac_models.field.model import UNIT_USD
from refrac_models.field.programme import Programme


class Relaxation:
    """The programme with fractional jobs, and with no mobilisation or cap on risk, over the options added so far."""

    def __init__(self, programme: Programme) -> None:
        self.programme, options = programme, programme.options
        self.is_in = np.zeros(len(options), dtype=bool)
        self.well = np.unique(options.well, return_inverse=True)[1]
        self.scale = 1 / np.maximum(abs(programme.use).max(axis=1).toarray().ravel(), 1.0)
        is_forced = options.is_forced[options.starts]
        lower = np.append(np.full(self.scale.size, -np.inf), np.where(is_forced, 1.0, -np.inf))
        upper = np.append(programme.room * self.scale, np.ones(is_forced.size))
        self.highs = quiet_highs()
        self.highs.addRows(lower.size, lower, upper, 0, [], [], [])
        self.wells = is_forced.size

    def add(self, options: Ints) -> None:
        """Give each of these options a column."""
        count = options.size
        own = sparse.csc_array((np.ones(count), (self.well[options], np.arange(count))), shape=(self.wells, count))
        block = sparse.csc_array(sparse.vstack([sparse.diags_array(self.scale) @ self.programme.use[:, options], own]))
        costs, bounds = -self.programme.options.gain_usd[options] / UNIT_USD, (np.zeros(count), np.full(count, np.inf))
        self.highs.addCols(count, costs, *bounds, block.nnz, block.indptr[:-1], block.indices, block.data)
        self.is_in[options] = True

    def add_sums(self, sets: list[Ints]) -> None:
        """Add a free row for the sum of each set of columns."""
        self.sums = self.highs.getNumRow() + np.arange(len(sets))
        for columns in sets:
            self.highs.addRow(0.0, np.inf, columns.size, columns, np.ones(columns.size))

    def bound_sums(self, lower: Floats, upper: Floats) -> None:
        """Hold those sums within bounds."""
        for row, low, high in zip(self.sums.tolist(), lower, upper, strict=True):
            self.highs.changeRowBounds(row, low, high)

    def solve(self, seconds: float) -> float | None:
        """The gain, from the last basis: -inf if there is no solution, and None if the solve did not finish."""
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + max(seconds, 0.0))
        self.highs.run()
        status = self.highs.getModelStatus()
        if status == highspy.HighsModelStatus.kOptimal:
            return -UNIT_USD * self.highs.getObjectiveValue()
        return -np.inf if status == highspy.HighsModelStatus.kInfeasible else None

    def shares(self) -> Floats:
        """Each column's x."""
        return np.array(self.highs.getSolution().col_value)

    def prices_usd(self) -> tuple[Floats, Floats]:
        """The price of each row of the limits, and of each well."""
        duals = -UNIT_USD * np.array(self.highs.getSolution().row_dual)
        return np.maximum(duals[: self.scale.size], 0.0) * self.scale, duals[self.scale.size :][: self.wells]
