"""The curves of all the wells of one product. Oil wells and gas wells never lean on each other."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.curves import holdout
from refrac_models.curves.fitting import Options
from refrac_models.curves.holdout import Forecast
from refrac_models.curves.uncertainty import USUAL_BAND
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.tables import DATA_ISSUES
from refrac_pipeline.steps.curves.describe import describe
from refrac_pipeline.steps.curves.forecast import forecast_tables, performance_table, quality_table
from refrac_pipeline.steps.curves.history import group_numbers, history_of, month_texts, numbers, well_rows
from refrac_pipeline.steps.curves.other_streams import ratios_of
from refrac_pipeline.steps.curves.own_forecasts import own_forecasts, with_own_forecasts
from refrac_pipeline.steps.curves.past_jobs import past_jobs_table
from refrac_pipeline.steps.curves.possible_refracs import possible_refracs
from refrac_pipeline.steps.curves.products import Streams
from refrac_pipeline.steps.curves.prospects import FIELD, Peers, TypeWell, type_curve_table
from refrac_pipeline.steps.curves.sheet import Sheet, idle_since, sheet_of, skip_reasons
from refrac_pipeline.steps.curves.stored import (
    CURVE_FITS,
    HISTORY_FITS,
    PAST_JOBS,
    SKIPPED,
    WELL_CURVES,
    tabulate_history_fits,
    tabulate_well_curves,
)
from refrac_pipeline.steps.curves.tables import FORECAST_QUALITY, PERFORMANCE, POSSIBLE_REFRACS, TYPE_CURVES
from refrac_pipeline.steps.curves.wells import Recorded, WellMaker
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import ISSUES


def fit_product(inputs: Inputs, settings: Settings, wells: pd.DataFrame, streams: Streams) -> Frames:
    """Fit the wells that have a history, and give the others their own curve or their group's."""
    with_history, history = history_of(inputs, wells, streams.column)
    forecast = None if history is None else holdout.forecast(history, _options(settings))
    sheet = sheet_of(wells, with_history, forecast, settings.curves.terminal_decline_per_year)
    own = own_forecasts(inputs.well_forecasts, wells, streams)
    sheet = with_own_forecasts(sheet, own)
    reasons = skip_reasons(inputs, wells, sheet, streams.product)
    planned = reasons.isna().to_numpy()
    type_wells, type_table = _type_curves(inputs, settings, wells, sheet, forecast, streams)
    refrac_ages, early_refracs = _refrac_ages(inputs.refracs, wells, sheet)
    band = forecast.band if forecast else USUAL_BAND
    maker = WellMaker(
        settings=settings,
        streams=streams,
        sheet=sheet,
        ages=sheet.ages(inputs.start),
        groups=group_numbers(wells),
        lateral_ft=numbers(wells.lateral_ft),
        forecast_sigma=sheet.uncertainty.total_sigma(sheet.curves, sheet.ages(inputs.start) + 1, band),
        overrides=wells.overrides.tolist(),
        refrac_ages=refrac_ages,
        type_wells=type_wells,
        own_forecasts={row: each for row, each in own.items() if planned[row]},
        ratios=ratios_of(inputs.production, wells, with_history, forecast.records if forecast else None, streams),
        recorded=_recorded(sheet, forecast),
        is_duc=wells.is_duc.to_numpy(bool),
    )
    rises = possible_refracs(wells.iloc[with_history], forecast.records) if forecast else POSSIBLE_REFRACS.frame([])
    made = {row: maker.well(row) for row in np.flatnonzero(planned).tolist()}
    table, flagged = describe(wells, maker, forecast, made, rises)
    producers, prospects = np.flatnonzero(planned & ~sheet.is_prospect), np.flatnonzero(planned & sheet.is_prospect)
    ids = wells.well_id.tolist()
    left_out = _months_left_out(sheet, forecast)
    fits = {ids[row]: (*_history_fit(maker, forecast, row), left_out[row]) for row in producers.tolist()}
    return forecast_tables(maker, forecast, wells.well_id, producers, inputs.start) | {
        PERFORMANCE.name: performance_table(maker, wells.well_id, prospects),
        TYPE_CURVES.name: type_table,
        FORECAST_QUALITY.name: quality_table(forecast, streams.product),
        POSSIBLE_REFRACS.name: rises,
        CURVE_FITS: table,
        WELL_CURVES: tabulate_well_curves((ids[row], well) for row, well in made.items()),
        HISTORY_FITS: tabulate_history_fits(fits),
        PAST_JOBS: past_jobs_table(maker, wells.well_id, forecast, _options(settings)),
        SKIPPED: pd.DataFrame({"well_id": wells.well_id, "reason": reasons})[~planned],
        ISSUES: pd.concat([early_refracs, flagged], ignore_index=True),
    }


def _recorded(sheet: Sheet, forecast: Forecast | None) -> Recorded:
    nothing = Recorded(
        months_before=np.zeros(len(sheet), int), last_age=np.zeros(len(sheet), int), total=np.zeros(len(sheet))
    )
    if forecast is None:
        return nothing
    history, first_month = forecast.records.history, forecast.records.first_month
    recorded = Recorded(
        months_before=np.maximum(-first_month, 0),
        last_age=history.months.size - first_month,
        total=(history.gas_mcf * history.length).sum(axis=1),
    )
    return nothing.with_rows(np.flatnonzero(sheet.fit_row >= 0), recorded)


def _months_left_out(sheet: Sheet, forecast: Forecast | None) -> list[Ints]:
    """For each well, the months with production that did not shape its fit."""
    left_out = [np.zeros(0, np.int64)] * len(sheet)
    if forecast is not None:
        history = forecast.records.history
        for row, months in zip(np.flatnonzero(sheet.fit_row >= 0).tolist(), forecast.records.left_out, strict=True):
            left_out[row] = months.nonzero()[0] + history.origin[0]
    return left_out


def _history_fit(maker: WellMaker, forecast: Forecast | None, row: int) -> tuple[int, Floats]:
    sheet, first = maker.sheet, int(maker.sheet.first_month[row])
    if row in maker.own_forecasts and sheet.fit_row[row] < 0:
        return first, maker.standing_mcf(row)[: maker.ages[row]]
    if forecast is None or (sheet.is_given[row] and row not in maker.own_forecasts):
        return first, sheet.curves[row].base_mcf(1, int(maker.ages[row]))
    origin = int(forecast.records.history.origin[0])
    return max(first, origin), forecast.fits.path_mcf[sheet.fit_row[row], max(first - origin, 0) :]


def _options(settings: Settings) -> Options:
    return Options(
        model=settings.curves.model,
        terminal_decline_per_year=settings.curves.terminal_decline_per_year,
        find_refracs=settings.curves.find_refracs,
        response=settings.refrac,
        downtime_months=settings.refrac.downtime_months,
    )


def _type_curves(
    inputs: Inputs, settings: Settings, wells: pd.DataFrame, sheet: Sheet, forecast: Forecast | None, streams: Streams
) -> tuple[dict[int, TypeWell], pd.DataFrame]:
    """The curves that prospects take, by group number, and the table of those and of each vintage's."""
    if forecast is None:
        return {}, TYPE_CURVES.frame([])
    fitted, groups = sheet.fit_row >= 0, group_numbers(wells)
    peers = Peers(
        forecast=forecast,
        is_dead=sheet.last_gas_month[fitted] <= idle_since(inputs),
        lateral_ft=numbers(wells.lateral_ft)[fitted],
        months=settings.horizon.well_life_months,
    )
    newest = peers.for_prospects(set(groups[sheet.is_prospect].tolist()))
    names = dict(zip(groups.tolist(), wells.group, strict=True)) | {FIELD: "(whole field)"}
    tabled: dict[tuple[int, int | None], TypeWell] = {
        (group, None): curve for group, curve in newest.items() if group != FIELD or len(set(groups)) > 1
    }
    return newest, type_curve_table(tabled | peers.by_vintage(), names, streams)


def _refrac_ages(
    refracs: pd.DataFrame, wells: pd.DataFrame, sheet: Sheet
) -> tuple[dict[int, tuple[int, ...]], pd.DataFrame]:
    """The ages at which each row's listed refracs began, and an issue for each that is not after its first gas."""
    listed = refracs[well_rows(refracs.well_id, wells) >= 0].sort_values(["well_id", "month"], ignore_index=True)
    rows: Ints = well_rows(listed.well_id, wells)
    ages = numbers(listed.month) - sheet.first_month[rows] + 1
    by_row: dict[int, tuple[int, ...]] = {}
    for row, age in zip(rows[ages > 1].tolist(), ages[ages > 1].tolist(), strict=True):
        by_row[row] = (*by_row.get(row, ()), int(age))
    found = "The refrac of " + month_texts(numbers(listed.month)) + " is not after the well's first production."
    issues = pd.DataFrame({"well_id": listed.well_id, "found": found, "action": "It was left out."})
    return by_row, DATA_ISSUES.frame(issues[(ages <= 1) | sheet.is_prospect[rows]].assign(file="refracs.csv"))
