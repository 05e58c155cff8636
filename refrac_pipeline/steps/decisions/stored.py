"""What later steps need of each well's solution, as working tables."""

from collections.abc import Iterable

import pandas as pd

from refrac_models.field.offer import Offer

OFFERS = "offers"
"""What each well offers the field's programme, whatever its limits are."""
JOB_CURVES = "job_curves"
"""The `volumes` of each well and `performance` over the window, with its job done in its best month."""
_OFFERED = ["well_id", "is_drilling", "months", "gains_usd", "cost_usd", "lead_months"]


def tabulate_offers(offers: Iterable[Offer]) -> pd.DataFrame:
    """The table `OFFERS`."""
    return pd.DataFrame([[getattr(offer, name) for name in _OFFERED] for offer in offers], columns=_OFFERED)


def offers_of(table: pd.DataFrame) -> list[Offer]:
    """The offers in that table."""
    return [Offer(**row) for row in table.to_dict("records")]
