"""From the planning models' cash lines to the columns of `cash_flow` and `budget`."""

from collections.abc import Mapping

import pandas as pd

from refrac_models.arrays import Floats
from refrac_models.planning.cash import CashLines
from refrac_pipeline.steps.curves.history import well_rows


def net_shares(ownership: pd.DataFrame, well_ids: pd.Series) -> dict[str, Floats]:
    """For each stream that is sold, the share of these wells' gross volume that is the owner's."""
    rows = well_rows(well_ids, ownership)
    interest, shrink = (ownership[name].to_numpy(float)[rows] for name in ("revenue_interest", "shrink"))
    return {"gas_mcf": interest * (1 - shrink), "oil_bbl": interest, "ngl_bbl": interest}


def line_columns(lines: CashLines, shares: Mapping[str, Floats]) -> dict[str, Floats]:
    """The lines with net volumes and net cash, and with plugging counted as capex."""
    columns = lines._asdict()
    net = {f"net_{stream}": columns[stream] * share for stream, share in shares.items()}
    return columns | net | {"capex_usd": lines.capex_usd + lines.plugging_usd, "net_cash_usd": lines.net_cash_usd}
