"""What a user should check in each curve, and how much that matters."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools
from refrac_models.curves.history import at, last_true, spikes
from refrac_models.curves.holdout import Forecast
from refrac_pipeline.ingest.sources.wells.products import OIL_WELL_MCF_PER_BBL
from refrac_pipeline.ingest.tables import DATA_ISSUES
from refrac_pipeline.steps.curves.forecast import YOUNG_MONTHS
from refrac_pipeline.steps.curves.history import month_texts, numbers
from refrac_pipeline.steps.curves.possible_refracs import likeliest_first
from refrac_pipeline.steps.curves.sheet import Sheet
from refrac_pipeline.steps.curves.wells import WellMaker

LARGE_DIFFERENCE = 1.25
NOISY = 0.1
"""A fit that misses half its months by more than this share."""


@dataclass(frozen=True)
class Flag:
    """Something to check in the wells to which it `applies`.

    `weight` is a judgement of the share by which it may put their forecasts off. It only orders the review list.
    """

    name: str
    applies: Bools
    found: str | pd.Series
    action: str
    weight: float = 0.0


def flagged(
    wells: pd.DataFrame,
    table: pd.DataFrame,
    maker: WellMaker,
    forecast: Forecast | None,
    rises: pd.DataFrame,
    planned: Bools,
) -> tuple[dict[str, pd.Series], pd.DataFrame]:
    """The columns `flags`, `review_score` and `review_reason`, and an issue for each flag of the `planned` wells."""
    flags = _listing_flags(wells, maker) + _given_curve_flags(table, maker) + _ratio_flags(wells, table)
    if forecast is not None:
        flags += _age_flags(table, maker, forecast) + _rise_flags(wells, maker.sheet, rises)
        flags += _fit_flags(maker.sheet, forecast)
    names, issues = pd.Series("", index=table.index, dtype="str"), [DATA_ISSUES.frame([])]
    for flag in flags:
        if not flag.applies.any():
            continue
        names = names.mask(flag.applies, names + "; " + flag.name)
        found = pd.DataFrame({"well_id": wells.well_id, "found": flag.found, "action": flag.action})
        issues.append(found[flag.applies & planned])
    columns = {"flags": names.str.removeprefix("; ").where(names != "")} | _review(table, flags, maker.sheet)
    return columns, DATA_ISSUES.frame(pd.concat(issues))


def _review(table: pd.DataFrame, flags: list[Flag], sheet: Sheet) -> dict[str, pd.Series]:
    """The forecast's standard error and its flags' weights, added in quadrature, and the weightiest reason."""
    usual = np.select(
        [
            sheet.is_given,
            sheet.is_prospect,
            table.age_months < YOUNG_MONTHS,
            table.get("fit_error", 0 * sheet.k_mcf) > NOISY,
        ],
        [
            "Its forecast is your own.",
            "It has not been drilled, so its forecast is a type curve.",
            "It is under two years old, so its own history says little of its later decline.",
            "Its monthly rates scatter widely about its curve.",
        ],
        "Nothing stands out in its fit.",
    )
    reason, variance = pd.Series(usual, table.index, dtype="str"), table.forecast_sigma**2
    for flag in sorted(flags, key=lambda flag: flag.weight):
        if flag.weight and flag.applies.any():
            reason, variance = reason.mask(flag.applies, flag.found), variance + flag.applies * flag.weight**2
    return {"review_score": np.sqrt(variance).clip(upper=1), "review_reason": reason}


def _scales_by_length(maker: WellMaker) -> Bools:
    peers = map(maker.type_well, range(maker.groups.size))
    return np.array([bool(one and one.per_foot) for one in peers], dtype=bool)


def _listing_flags(wells: pd.DataFrame, maker: WellMaker) -> list[Flag]:
    sheet = maker.sheet
    return [
        Flag(
            "field's type curve",
            sheet.on_type_curve & ~np.isin(maker.groups, maker.groups[sheet.fit_row >= 0]),
            "No producing well shares this prospect's group.",
            "It takes the type curve of the whole field.",
            weight=0.3,
        ),
        Flag(
            "length not used",
            sheet.on_type_curve & (maker.lateral_ft > 0) & ~_scales_by_length(maker),
            "It has a lateral_ft, but the wells of its type curve have none.",
            "It takes their mean curve, whatever its length. Give their lateral_ft too.",
            weight=0.2,
        ),
        Flag(
            "past end of life",
            maker.ages >= maker.settings.horizon.well_life_months,
            "It is older than horizon.well_life_months.",
            "It is forecast to produce nothing. Raise that setting if it will.",
            weight=0.5,
        ),
        Flag(
            "gas before first_month",
            sheet.first_month < numbers(wells.first_month),
            "It produced before its first_month.",
            "Its age counts from its first production.",
        ),
    ]


def _given_curve_flags(table: pd.DataFrame, maker: WellMaker) -> list[Flag]:
    last = np.full(len(table), np.nan)
    for row, forecast in maker.own_forecasts.items():
        if forecast.product[-1] > 0 and forecast.months[-1] + 1 < maker.own_first_month(row) + maker.life_months:
            last[row] = forecast.months[-1]
    ratio = table.given_over_fitted
    return [
        Flag(
            "forecast extended",
            ~np.isnan(last),
            "Its forecast in well_forecasts/ ends in " + month_texts(last) + ", before the end of its life.",
            "It declines from there as its fitted curve does, or else as in the forecast's last year. To end it there, "
            "add a month of 0.",
        ),
        Flag(
            "differs from our fit",
            differs_much(ratio).to_numpy(),
            "Over the next five years your forecast is " + ratio.map("{:.2f}".format).astype("str") + " times our fit "
            "of its production.",
            "Your forecast was used. Ours stands beside it in the well's chart and in the forecast table.",
            weight=0.4,
        ),
    ]


def _ratio_flags(wells: pd.DataFrame, table: pd.DataFrame) -> list[Flag]:
    if "gor_mcf_per_bbl" not in table:
        return []
    return [
        Flag(
            "gassy now",
            (table.gor_mcf_per_bbl >= OIL_WELL_MCF_PER_BBL).to_numpy() & wells.gor_mcf_per_bbl.isna().to_numpy(),
            table.gor_mcf_per_bbl.map("It is an oil well, but now makes {:.0f} Mcf a barrel.".format).astype("str"),
            "Its gas, and that of a refrac, is forecast from that ratio. gor_mcf_per_bbl in wells.csv replaces it.",
            weight=0.2,
        )
    ]


def differs_much(given_over_fitted: pd.Series) -> pd.Series:
    """Whether the user's forecast and our fit are further apart than a five-year forecast usually errs."""
    return (given_over_fitted > LARGE_DIFFERENCE) | (given_over_fitted < 1 / LARGE_DIFFERENCE)


def _age_flags(table: pd.DataFrame, maker: WellMaker, forecast: Forecast) -> list[Flag]:
    sheet, records, is_estimated = maker.sheet, forecast.records, table.age_source.isin(["spud", "shape"]).to_numpy()
    youngest = maker.ages - sheet.of_fit(records.latest_first_month - records.first_month, 0)
    usual = maker.settings.refrac.min_age_months
    least_age = np.array([own.get("min_age_months", usual) for own in maker.overrides])
    return [
        Flag(
            "may be too young to refracture",
            is_estimated & (youngest < least_age) & (least_age < maker.ages + 12),
            "Its age is estimated, and could be as little as " + pd.Series(youngest).astype("str") + " months.",
            "It is treated as old enough to refracture in the plan's first year. Give first_month in wells.csv.",
        ),
        Flag(
            "age uncertain",
            is_estimated,
            "Its record begins after its first production, which is put at about "
            + month_texts(sheet.first_month)
            + ".",
            "Its age and best month are estimates. Give first_month in wells.csv, or add its early production.",
            weight=0.05,
        ),
        Flag(
            "shut in",
            sheet.last_gas_month < np.nanmax(sheet.last_gas_month),
            "It has not produced since " + month_texts(sheet.last_gas_month) + ".",
            "It is forecast to be back on line when the window opens.",
            weight=0.5,
        ),
    ]


def _rise_flags(wells: pd.DataFrame, sheet: Sheet, rises: pd.DataFrame) -> list[Flag]:
    """Each well's flag tells of its likeliest rise."""
    rise = likeliest_first(rises).drop_duplicates("well_id").set_index("well_id").reindex(wells.well_id)
    rose = "Its rate jumped and stayed up after " + month_texts(numbers(rise.month))
    return [
        Flag(
            "unlisted refrac",
            sheet.is_fitted & rise.likelihood.isin(["likely", "possible"]).to_numpy(),
            rose + ", as after a refrac, but none is listed.",
            "It is forecast from the months since. If that was a refrac, confirm it by adding it to refracs.csv.",
            weight=0.3,
        ),
        Flag(
            "rate rose",
            sheet.is_fitted & rise.likelihood.isin(["unlikely"]).to_numpy(),
            rose + ", more as after a workover or a neighbour's frac than a refrac.",
            "It is forecast from the months since. If it was a refrac after all, add it to refracs.csv.",
            weight=0.15,
        ),
    ]


def _is_low(forecast: Forecast) -> Bools:
    history = forecast.records.history
    last = last_true(history.gas_mcf > 0)
    return at(history.rate_mcf, last) < at(forecast.fits.path_mcf, last) / 2


def _fit_flags(sheet: Sheet, forecast: Forecast) -> list[Flag]:
    records = forecast.records
    lone = spikes(records.history)
    spike = sheet.of_fit(np.where(lone.any(axis=1), last_true(lone) + records.history.origin, np.nan), np.nan)
    return [
        Flag(
            "spike",
            ~np.isnan(spike),
            "Its volume in " + month_texts(spike) + " is far above that of the months around it.",
            "That month is kept in its history, but is not taken as its best month. Check the figure.",
            weight=0.1,
        ),
        Flag(
            "not declining",
            sheet.is_fitted & sheet.of_fit(records.is_level, False),
            "Its history is flat, rising or too short to show a decline.",
            "Its forecast declines as its group's wells do.",
            weight=0.25,
        ),
        Flag(
            "below its curve",
            sheet.is_fitted & sheet.of_fit(_is_low(forecast), False),
            "Its latest rate is under half of its curve's.",
            "That was taken as a passing fault. If it will last, give the well its own curve in wells.csv.",
            weight=0.4,
        ),
        Flag(
            "parameter at bound",
            sheet.is_fitted & sheet.of_fit(forecast.fits.at_bound, False),
            "A parameter of its curve is at the end of its range.",
            "The curve was kept. Look at its fit before relying on it.",
            weight=0.15,
        ),
    ]
