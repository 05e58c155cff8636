"""The table of the wells that a plan knew."""

import tomllib

import pandas as pd

from refrac_pipeline.base.months import month_text, parse_month
from refrac_pipeline.base.schema import WELL_ID, Column, Table, optional_number
from refrac_pipeline.ingest.sources.wells.columns import MONTHS, TYPES
from refrac_pipeline.steps.settings.describe import toml_value

PRODUCT = Column(
    "product",
    "text",
    "Whether it is planned as a gas or an oil well.",
    nullable=True,
    choices=("gas", "oil"),
    in_older_plans="gas",
)

WELLS = Table(
    "wells",
    "Every well known before the window, from wells.csv and the production files.",
    (
        WELL_ID,
        Column("status", "text", "Its kind.", choices=("producing", "prospect")),
        Column("name", "text", "Its name.", nullable=True),
        Column("group", "text", "Its group.", nullable=True),
        Column("pad", "text", "Its pad.", nullable=True),
        Column("lateral_ft", "number", "Its lateral length.", nullable=True),
        Column("first_month", "month", "Its first producing month, where given.", nullable=True),
        Column("spud", "month", "The month in which drilling began, where given.", nullable=True),
        Column("usable", "flag", "False if its row of wells.csv or refracs.csv has a fault, so that it is skipped."),
        Column("own_values", "text", "Its other cells of wells.csv, as a TOML table.", nullable=True),
        PRODUCT,
        optional_number("latitude", "Its latitude in degrees, where given."),
        optional_number("longitude", "Its longitude in degrees, where given; negative to the west."),
    ),
    key=("well_id",),
)


def tabulate_wells(wells: pd.DataFrame) -> pd.DataFrame:
    """The table, from `Inputs.wells`."""
    named = [column.name for column in WELLS.columns if column.name in wells]
    wells = wells.assign(is_duc=wells.is_duc.where(wells.is_duc))
    others = wells.drop(columns=[*named, "overrides", "row", "fault"]).dropna(axis=1, how="all").astype(object)
    for name in others.columns.intersection(["arps_month", "job_month"]):
        others[name] = others[name].map(month_text, na_action="ignore")
    own = [
        {key: cell for key, cell in zip(others.columns, row, strict=True) if pd.notna(cell)}
        | dict(sorted(keys.items()))
        for row, keys in zip(others.to_numpy(), wells.overrides, strict=True)
    ]
    return WELLS.frame(
        wells[named].assign(
            usable=wells.fault.isna(), own_values=[toml_value(cells) if cells else None for cells in own]
        )
    )


def wells_from(table: pd.DataFrame) -> pd.DataFrame:
    """`Inputs.wells`, from a stored table. Only each well's row number and the words of its fault are lost."""
    texts = table.own_values.fillna("{}").tolist()
    parsed = {text: tomllib.loads(f"cells = {text}")["cells"] for text in set(texts)}
    own = [parsed[text] for text in texts]
    wells = pd.DataFrame(own, table.index, [name for name in TYPES if name not in table], dtype=object)
    for name in wells.columns.intersection(MONTHS):
        wells[name] = wells[name].map(parse_month, na_action="ignore")
    wells = pd.concat([table, wells], axis=1).assign(
        overrides=[{key: _setting(cell) for key, cell in cells.items() if key not in TYPES} for cells in own],
        fault=table.usable.map({False: "its row of wells.csv or refracs.csv has a fault"}),
        is_duc=wells.is_duc.eq(True),
        product=table["product"].fillna("gas"),
    )
    return wells[list(TYPES)].astype(TYPES).reset_index(drop=True)


def _setting(cell: object) -> object:
    return tuple(cell) if isinstance(cell, list) else cell
