"""The numbers of a column of the list of wells, in their role's own unit, checked against what that role usually is."""

from dataclasses import dataclass

import numpy as np

from refrac_models.arrays import Floats
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.sources.wells.headers import Understood
from refrac_pipeline.ingest.sources.wells.trade import BY_SIZE, PERCENT
from refrac_pipeline.ingest.values.cells import Cells
from refrac_pipeline.ingest.values.numbers import Mark, read_numbers

USUAL_SHARES = {
    "working_interest": 0.75,
    "net_revenue_interest": 0.6,
    "royalty": 0.15,
    "production_tax": 0.05,
    "oil_production_tax": 0.05,
    "shrink": 0.05,
    "discount_rate": 0.1,
    "cost_escalation": 0.02,
    "ngl_share_of_oil": 0.35,
    "arps_di_secant_per_year": 0.5,
    "arps_di_nominal_per_year": 0.5,
    "arps_terminal_per_year": 0.06,
}
USUAL_AMOUNTS = {
    "well_cost_usd": 7e6,
    "completion_cost_usd": 4e6,
    "refrac_cost_usd": 2e6,
    "cost_usd": 2e6,
    "plugging_cost_usd": 1e5,
    "mmbtu_per_mcf": 1.0,
}
"""These are orders of magnitude. They only tell a share from a percentage, and thousands from millions."""
_TOO_SMALL = 1e-3
_MOST_NOMINAL_DECLINE = 20.0
_MOST_SHRINK = 0.6


@dataclass(frozen=True)
class Amounts:
    """Reads the numbers of a table whose columns are `understood`."""

    table: Table
    mark: Mark
    understood: Understood

    def settle_units(self, role: str) -> None:
        """Settle a unit that only the size of the numbers can, and refuse a column that is plainly in another unit."""
        cells, factor = self.table.cells[role], self.understood.factors[role]
        bare = read_numbers(cells, self.mark)[~cells.matches("%")]
        if not len(bare := bare[bare > 0]):
            return
        name = role.removeprefix("gas_").replace("oil_arps", "arps")
        if factor == BY_SIZE:
            factor = self.understood.factors[role] = _scale_by_size(role, float(np.median(bare)))
        if name in USUAL_SHARES:
            self._check_share(role, name, bare, factor)
        elif role.endswith("_usd") and role in USUAL_AMOUNTS:
            self._check_money(role, bare * factor)
        if factor != 1 and "arps_qi" not in role:
            action = "Read as percentages." if factor == PERCENT else f"Its numbers are multiplied by {factor:,.7g}."
            self.table.note(f"The column {quoted(self.table.labels[role])} is {role} in another unit.", action)

    def read(self, role: str, cells: Cells) -> Floats:
        """The numbers of these cells of a column. A cell with its own % sign needs none in the header."""
        factor = self.understood.factors.get(role) or 1.0
        numbers = read_numbers(cells, self.mark)
        return numbers / np.where(cells.matches("%"), 1, 100) if factor == PERCENT else numbers * factor

    def _check_share(self, role: str, name: str, bare: Floats, factor: float) -> None:
        label, usual = quoted(self.table.labels[role]), float(np.median(bare))
        decline = self.understood.declines.get(role)
        is_yearly = decline is None or decline.per_year == 1
        most = _MOST_NOMINAL_DECLINE if "nominal" in role and (decline is None or decline.kind == "nominal") else 1
        if factor == PERCENT and is_yearly and bare.max() <= min(1, 10 * USUAL_SHARES[name]):
            cause = f"the column {label} says %, but {bare.max():g} may mean {bare.max():g}% or {bare.max():.0%}."
            remedy = "If its cells are fractions, take the % out of the header. If not, write % after each number."
            raise InputError(self.table.file, cause, remedy)
        if factor == 1 and usual > most and (role in self.understood.by_trade or "interest" in role):
            cause = f"the column {label} holds {bare.max():g}, where {bare.max() / 100:g} may be meant."
            remedy = "If its numbers are percentages, add % to its header. If not, write them as fractions."
            raise InputError(self.table.file, cause, remedy)
        if role == "shrink" and usual * factor > _MOST_SHRINK:
            cause = f"the column {label} holds {usual * factor:.0%}, which looks like the share of gas that is left."
            raise InputError(self.table.file, cause, f"Give the share that is lost, such as {1 - usual * factor:.2f}.")
        if name == "arps_di_nominal_per_year" and decline and is_yearly and usual * factor < 0.02:
            cause = f"the column {label} holds {usual:g}, which is too small to be a yearly decline."
            raise InputError(self.table.file, cause, 'Add its period to the header, as "(1/day)" or "(1/month)".')

    def _check_money(self, role: str, dollars: Floats) -> None:
        if dollars.min() >= _TOO_SMALL * USUAL_AMOUNTS[role]:
            return
        found = f"the column {quoted(self.table.labels[role])} holds {dollars.min():g}, which is too small in dollars."
        remedy = 'Write every cost in full, or add the unit to the header: "($K)" for thousands, "($MM)" for millions.'
        if role in self.understood.by_trade:
            raise InputError(self.table.file, found, remedy)
        self.table.note(f"T{found[1:]}", f"It is used as it stands. {remedy}", warning=True)


def _scale_by_size(role: str, median: float) -> float:
    """$M is thousands in the oil field and millions in finance. A heat content is in Btu/scf or in MMBtu/Mcf."""
    scales = (1e3, 1e6) if role.endswith("_usd") else (1.0, 1e-3)
    return min(scales, key=lambda scale: abs(np.log(median * scale / USUAL_AMOUNTS[role])))
