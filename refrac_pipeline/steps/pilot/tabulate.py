"""The pilot's tables, and the columns of the field's tables that rest on it."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from refrac_models.pilot.risk import risk_of
from refrac_models.pilot.staging import Staging
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.base.wording import usd
from refrac_pipeline.steps.decisions.cautions import SHUT_IN, has_caution
from refrac_pipeline.steps.field.planning import Solved
from refrac_pipeline.steps.field.tables import AFTER_PILOT, FIELD_PLAN, FIELD_SUMMARY
from refrac_pipeline.steps.pilot.study import PilotStudy
from refrac_pipeline.steps.pilot.tables import PILOT, PILOT_READING
from refrac_pipeline.steps.pilot.values import FIRM_REFRACS, NEW_WELLS
from refrac_pipeline.steps.step import ASSUMPTIONS, NOTES

_UNITS = {False: "mcf", True: "bbl"}


def with_pilot(tables: Frames, study: PilotStudy, solved: Solved) -> Frames:
    """The field's `tables` of the `solved` plan, completed, and the pilot's own."""
    risk, new_jobs = _risk_cells(study, solved), study.pool.jobs.is_oil[study.chosen.rows]
    readings = [earlier.row(int((new_jobs == is_oil).sum())) for is_oil, earlier in study.doubts.earlier.items()]
    return tables | {
        FIELD_PLAN.name: FIELD_PLAN.frame(tables[FIELD_PLAN.name].assign(**_job_columns(study, solved))),
        FIELD_SUMMARY.name: FIELD_SUMMARY.frame(tables[FIELD_SUMMARY.name].assign(**risk)),
        PILOT.name: PILOT.frame([_pilot_row(study, staging) for staging in study.stagings]),
        PILOT_READING.name: PILOT_READING.frame(readings),
        NOTES: _notes(solved, risk["cvar_usd"]),
    }


def _pilot_row(study: PilotStudy, way: Staging) -> dict[str, Any]:
    worth, field = study.worth(way).plus(study.firm_refracs), study.at_once.field
    risk, lined_up = risk_of(worth.npvs_usd), way.followers[way.lined_up]
    row = {
        "jobs": len(way.pilot),
        "cost_usd": sum(job.cost_usd for job in way.pilot),
        "enpv_usd": worth.enpv_usd,
        "loss_probability": risk.loss_probability,
        "cvar_usd": risk.cvar_usd,
        "read_months": study.pool.watch.months,
        "firm_jobs": int(way.unchanged.sum()) + study.firm_refracs.jobs,
        "after_pilot_month": field.inputs.start + way.after_month - 1 if way.waits.any() else None,
        "after_pilot_jobs": lined_up.size,
        "after_pilot_cost_usd": study.pool.capex_usd[lined_up].sum(),
        "waiting_npv_usd": way.waiting_usd,
        "well_id": field.candidates.offers[study.wells[way.rows[-1]]].well_id if way.pilot else None,
        "chosen": way is study.chosen,
    }
    for is_oil, score in way.needed_together.items():
        row[f"reading_needed_{_UNITS[is_oil]}_per_day"] = way.readings[is_oil].per_day(score)
        row[f"reading_expected_{_UNITS[is_oil]}_per_day"] = way.readings[is_oil].expected_per_day
    if way.needed_together:
        row["go_on_probability"] = 1 - ndtr(list(way.needed_together.values())).prod()
    return row


def _job_columns(study: PilotStudy, solved: Solved) -> dict[str, Any]:
    jobs, way = solved.field.programme.options.take(solved.plan.chosen), study.chosen
    wells = study.doubts.decisions.iloc[jobs.well]
    stakes = map(study.valuer.stake, jobs.well.tolist(), jobs.month.tolist())
    columns = {
        "product": wells["product"].to_numpy(),
        "shut_in": has_caution(wells, SHUT_IN).to_numpy(),
        "npv_usd": np.array([stake.npv_usd for stake in stakes]),
    }
    for is_oil, reading in way.readings.items():
        is_in = (solved.field.candidates.stages[jobs.well] == AFTER_PILOT) & ((columns["product"] == "oil") == is_oil)
        needed = columns[f"reading_needed_{_UNITS[is_oil]}_per_day"] = np.full(len(jobs), np.nan)
        needed[is_in] = reading.per_day(way.choices_in(study.rows_of(jobs.well[is_in]), jobs.month[is_in]).needed)
    return columns


def _risk_cells(study: PilotStudy, solved: Solved) -> dict[str, Any]:
    first, valuer = study.at_once, study.valuer
    worth = at_once = study.worth_at_once.plus(study.firm_refracs).plus(valuer.firm(first, NEW_WELLS))
    if solved is not first:
        worth = study.worth(study.chosen).plus(valuer.firm(solved, FIRM_REFRACS)).plus(valuer.firm(solved, NEW_WELLS))
    risk, risk_at_once = risk_of(worth.npvs_usd), risk_of(at_once.npvs_usd)
    return {
        "enpv_usd": worth.enpv_usd,
        "loss_probability": risk.loss_probability,
        "cvar_usd": risk.cvar_usd,
        "npv_p90_usd": risk.p90_usd,
        "npv_p50_usd": risk.p50_usd,
        "npv_p10_usd": risk.p10_usd,
        "at_once_jobs": first.plan.chosen.size,
        "at_once_cost_usd": first.field.programme.cost_usd(first.plan.chosen),
        "at_once_enpv_usd": at_once.enpv_usd,
        "at_once_loss_probability": risk_at_once.loss_probability,
        "at_once_cvar_usd": risk_at_once.cvar_usd,
    }


def _notes(solved: Solved, cvar_usd: float) -> pd.DataFrame:
    """A cap on the loss at low prices can read as a cap on all loss, so say when the whole risk is over it."""
    cap_usd = solved.field.settings.field.max_cvar_loss_usd
    if cap_usd is None or -cvar_usd <= cap_usd:
        return ASSUMPTIONS.frame([])
    text = (
        f"max_cvar_loss_usd caps the loss at {usd(cap_usd)}, but it counts only the price scenarios. With the wells' "
        f"own results counted too, the plan loses {usd(-cvar_usd)} on average in the worst tenth of outcomes."
    )
    return ASSUMPTIONS.frame([{"topic": "Risk", "text": text, "warning": True}])
