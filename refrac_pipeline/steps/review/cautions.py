"""What the plan says of funded jobs whose wells need a second look."""

import pandas as pd

from refrac_pipeline.base.wording import counted
from refrac_pipeline.steps.decisions.cautions import GASSY, MAY_BE_TOO_YOUNG, SHUT_IN, has_caution, ranked
from refrac_pipeline.steps.step import Line

MOST_NAMED = 5
_TEXTS = {
    "Shut-in wells": (
        SHUT_IN,
        "The plan refractures {count} that had stopped producing when the data ends: {names}. The forecast takes "
        "each to restart, so find out why it is shut in before funding the job.",
    ),
    "Well age": (
        MAY_BE_TOO_YOUNG,
        "The plan refractures {count} whose age is only estimated, and may be below min_age_months: {names}. Give "
        "first_month in wells.csv to settle it.",
    ),
    "Gassy oil wells": (
        GASSY,
        "The plan refractures {count} whose gas-oil ratio has risen to that of a gas well: {names}. The added oil is "
        "taken to bring gas at that ratio, but fresh rock may not. Give gor_mcf_per_bbl in wells.csv to test it.",
    ),
}


def caution_lines(funded: pd.DataFrame) -> dict[str, Line]:
    """By topic, for the rows of `decisions` whose jobs are in the field plan."""
    lines: dict[str, Line] = {}
    for topic, (flag, text) in _TEXTS.items():
        wells = ranked(funded[has_caution(funded, flag)])
        names = wells["name"].fillna(wells.well_id).tolist()
        listed = ", ".join(names[:MOST_NAMED]) + f" and {len(names) - MOST_NAMED:,} more" * (len(names) > MOST_NAMED)
        lines[topic] = (text.format(count=counted(len(names), "well"), names=listed), True) if names else None
    return lines
