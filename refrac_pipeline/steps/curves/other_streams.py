"""Each well's byproduct and water for a unit of its product: as given, as fitted, or as its group's new wells make."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.columns import rows_by_label
from refrac_models.curves.ratios import Ratios, StreamHistory
from refrac_models.curves.records import Records
from refrac_models.curves.type_curves import peers_of_new_well
from refrac_pipeline.steps.curves.history import group_numbers, numbers, well_rows
from refrac_pipeline.steps.curves.products import Streams


def ratios_of(
    production: pd.DataFrame, wells: pd.DataFrame, fitted: Ints, records: Records | None, streams: Streams
) -> list[Ratios]:
    """The ratios of the byproduct and of water for each of `wells`. `records` are those of the rows `fitted`."""
    found = []
    for column, own_column in zip(streams.other_columns, streams.ratios, strict=True):
        ratios = Ratios.constant(np.zeros(len(wells)))
        if records is not None and (production[column] > 0).any():
            history = _stream_history(production, wells.iloc[fitted], records, streams.column, column)
            ratios = _of_new_wells(group_numbers(wells), history, records).with_rows(fitted, history.forecast())
        own = numbers(wells[own_column]) / streams.ratio_units
        given = np.flatnonzero(~np.isnan(own))
        found.append(ratios.with_rows(given, Ratios.constant(own[given])))
    return found


def _stream_history(
    production: pd.DataFrame, wells: pd.DataFrame, records: Records, product_column: str, column: str
) -> StreamHistory:
    """A blank is 0, as exports leave out what was not made, but for the months in which no well has a figure."""
    history, rows = records.history, well_rows(production.well_id, wells)
    months = production.month.to_numpy("int64") - history.origin[0]
    kept = (rows >= 0) & (months >= 0) & (months < history.months.size)

    def by_month(name: str) -> Floats:
        volumes = np.full((len(wells), history.months.size), np.nan)
        volumes[rows[kept], months[kept]] = numbers(production[name])[kept]
        return volumes

    product, stream = np.nan_to_num(by_month(product_column)), by_month(column)
    return StreamHistory(
        product=product,
        stream=np.nan_to_num(stream),
        age=np.maximum(history.months - records.first_month[:, None] + 1.0, 1),
        known=(product > 0) & ~np.isnan(stream).all(axis=0),
        group=history.group,
    )


def _of_new_wells(groups: Ints, history: StreamHistory, records: Records) -> Ratios:
    """For each well, the ratio of its group's newest wells, or else of the field's."""
    members, ratios = rows_by_label(history.group), Ratios.constant(np.zeros(groups.size))
    field = history[peers_of_new_well(records, np.arange(len(records)))].of_new_well()
    for group, rows in rows_by_label(groups).items():
        peers = history[peers_of_new_well(records, members[group])].of_new_well() if group in members else field
        ratios = ratios.with_rows(rows, peers)
    return ratios
