"""All that the files say of each well, as a working table."""

import json

import pandas as pd

WELL_DETAILS = "well_details"


def details_of(wells: pd.DataFrame) -> pd.DataFrame:
    """The table, from `Inputs.wells`. Each well's own settings become text."""
    return wells.assign(overrides=pd.array([json.dumps(own, sort_keys=True) for own in wells.overrides], dtype="str"))


def wells_of(details: pd.DataFrame) -> pd.DataFrame:
    """`Inputs.wells`, from the table."""
    parsed = {
        text: {key: tuple(value) if isinstance(value, list) else value for key, value in json.loads(text).items()}
        for text in details.overrides.unique()
    }
    return details.assign(overrides=pd.Series([parsed[text] for text in details.overrides.tolist()], dtype=object))
