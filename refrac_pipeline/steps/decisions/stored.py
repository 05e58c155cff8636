"""What later steps need of each well's solution, as working tables."""

from collections.abc import Iterable

import pandas as pd

from refrac_models.field.offer import Offer
from refrac_models.field.stake import Stake

OFFERS = "offers"
"""What each well offers the field's programme, whatever its limits are."""
JOB_CURVES = "job_curves"
"""The `volumes` of each well and `performance` over the window, with its job done in its best month."""
_OFFERED = ["well_id", "is_drilling", "months", "gains_usd", "cost_usd", "cost_escalation", "lead_months", "is_duc"]
_STAKED = [f"stake_{name}" for name in Stake._fields]


def tabulate_offers(offers: Iterable[Offer]) -> pd.DataFrame:
    """The table `OFFERS`, of offers that have a stake."""
    rows = [[*(getattr(offer, name) for name in _OFFERED), *(offer.stake or ())] for offer in offers]
    return pd.DataFrame(rows, columns=_OFFERED + _STAKED)


def offers_of(table: pd.DataFrame) -> list[Offer]:
    """The offers in that table."""
    stakes = map(Stake._make, table[_STAKED].itertuples(index=False, name=None))
    return [Offer(**row, stake=stake) for row, stake in zip(table[_OFFERED].to_dict("records"), stakes, strict=True)]
