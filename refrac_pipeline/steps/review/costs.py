"""What the plan says of the default costs that it rests on."""

import pandas as pd

from refrac_models.parameters import Economics
from refrac_pipeline.base.wording import usd
from refrac_pipeline.steps.step import Given, Line

_CAPITAL = {"refrac_cost_usd": "a refrac", "well_cost_usd": "a well"}
_RUNNING = {"royalty": "{:.0%} royalty", "opex_usd_per_mcf": "${:.2f}/Mcf", "opex_usd_per_month": "${:,.0f} a month"}


def cost_lines(given: Given, planned: pd.DataFrame) -> dict[str, Line]:
    """By topic, for the rows of `decisions` that were not skipped."""
    defaulted = _defaulted(given, planned)
    return {"Basis": _basis(defaulted), "Costs": _costs(given.settings.economics, defaulted)}


def _defaulted(given: Given, planned: pd.DataFrame) -> set[str]:
    """The keys of [economics] whose default some planned well depends on."""
    overrides = given.inputs().wells.set_index("well_id").overrides
    keys = set()
    for key in (*_CAPITAL, *_RUNNING, "basis_usd_per_mmbtu"):
        wells = planned.well_id[planned.model == "development"] if key == "well_cost_usd" else planned.well_id
        if f"economics.{key}" not in given.settings.given and any(key not in own for own in overrides[wells]):
            keys.add(key)
    return keys


def _basis(defaulted: set[str]) -> Line:
    if "basis_usd_per_mmbtu" not in defaulted:
        return None
    text = "Not set, so gas sells at the deck's price. Appalachia has sold $0.50 to $1.40 below Henry Hub."
    return f"{text} Set basis_usd_per_mmbtu under [economics].", True


def _costs(economics: Economics, defaulted: set[str]) -> Line:
    parts = [f"{usd(getattr(economics, key))} {what}" for key, what in _CAPITAL.items() if key in defaulted]
    parts += [form.format(getattr(economics, key)) for key, form in _RUNNING.items() if key in defaulted]
    if not parts:
        return None
    return f"Defaults from figures published in 2007 to 2017: {', '.join(parts)}. Set yours under [economics].", True
