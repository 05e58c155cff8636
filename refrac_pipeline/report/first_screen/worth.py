"""What the plan is worth, and what could go wrong."""

from collections.abc import Iterator

import pandas as pd

from refrac_pipeline.base.wording import counted, usd
from refrac_pipeline.report.first_screen.action import is_or_are
from refrac_pipeline.report.first_screen.jobs import Jobs
from refrac_pipeline.report.forms import a_chance
from refrac_pipeline.report.results import Results

SENSITIVITY = "Sensitivity"
"""This topic of `assumptions` says what could go wrong."""


def discounting(results: Results) -> str:
    """The discount rate, as it follows the word NPV."""
    if results["wells"].own_values.str.contains("discount_rate", regex=False, na=False).any():
        return "at each well's own discount rate"
    return f"at {100 * float(results.settings['economics.discount_rate']):.4g}%"


def what_it_is_worth(jobs: Jobs) -> Iterator[str]:
    """The expected NPV, beside that with no pilot, and what the field's limits cost."""
    plan = jobs.summary
    if len(jobs.all):
        npv = jobs.all.plan_npv_usd.sum() - plan.mobilisation_usd if pd.isna(plan.enpv_usd) else plan.enpv_usd
        odds = "" if pd.isna(plan.loss_probability) else f", with {a_chance(plan.loss_probability)} of a loss"
        yield f"The expected NPV {discounting(jobs.results)} is {usd(npv)}{_scope(jobs)}{odds}."
    if jobs.pilot is not None:
        yield _against_no_pilot(jobs, jobs.pilot)
        if jobs.pilot.waiting_npv_usd > 0:
            later = usd(jobs.pilot.waiting_npv_usd)
            yield f"The pilot gets no credit for {later} that later plans would earn from these wells anyway."
    refracs = jobs.all[jobs.all.job == "Refracture"]
    if len(refracs) and refracs.response_source.eq("assumed").all():
        yield "No past refrac of such wells has been measured, so the planned uplift is an assumption."
    yield from _limits(jobs)


def _against_no_pilot(jobs: Jobs, pilot: pd.Series) -> str:
    """New wells are left out of this comparison: a budget may put one off in either plan, and it is not lost."""
    plan, offered = jobs.summary, jobs.wells[jobs.wells.plan_month.notna() | jobs.wells.left_out_reason.notna()]
    if offered.job.eq("Refracture").all():
        if not plan.at_once_jobs:
            return "With no pilot, no job would be worth starting this year."
        work = f"{counted(plan.at_once_jobs, 'job')} for {usd(plan.at_once_cost_usd)}"
        return (
            f"With no pilot, doing {work} would be worth {_odds(plan.at_once_enpv_usd, plan.at_once_loss_probability)}."
        )
    none = jobs.results["pilot"].iloc[0]
    text = f"The refracs alone are worth {_odds(pilot.enpv_usd, pilot.loss_probability)}."
    if not pilot.jobs:
        return text
    if not none.firm_jobs:
        return f"{text} With no pilot, no refrac would be worth starting this year."
    worth = _odds(none.enpv_usd, none.loss_probability)
    return f"{text} With no pilot, the plan would do {counted(none.firm_jobs, 'refrac')} at once, worth {worth}."


def _odds(npv_usd: float, loss_probability: float) -> str:
    return f"{usd(npv_usd)}, with {a_chance(loss_probability)} of a loss"


def _scope(jobs: Jobs) -> str:
    if jobs.pilot is None and jobs.at("later").empty:
        return ""
    return " for the whole plan, later jobs included"


def _limits(jobs: Jobs) -> Iterator[str]:
    """What the budget, crews and other shared limits did to the plan."""
    plan, left_out = jobs.summary, len(jobs.results["field_left_out"])
    if left_out:
        yield f"{counted(left_out, 'job')} that would pay {is_or_are(left_out)} left out."
    if plan.status != "no_limits" and (lost := plan.unlimited_gain_usd - plan.gain_usd) >= 1:
        yield f"Putting jobs off to fit your budget and other limits costs {usd(lost)} of NPV."
    if missing := plan.forced_jobs_missing:
        yield f"wells.csv forces {counted(missing, 'job')} that cannot be planned."
    if plan.status == "time_limit":
        yield f"The solver ran out of time, so a plan up to {plan.gap:.1%} better may exist."


def what_could_go_wrong(jobs: Jobs) -> Iterator[str]:
    """The plan's bad outcomes, and the assumptions that would hurt most."""
    plan, firm = jobs.summary, jobs.at("firm")
    if len(jobs.all) and pd.notna(plan.cvar_usd):
        worst = f"lose {usd(-plan.cvar_usd)}" if plan.cvar_usd < 0 else f"make only {usd(plan.cvar_usd)}"
        yield (
            f"In 1 outcome in 10 the NPV is below {usd(plan.npv_p90_usd)} (P90), and in those the plan would {worst} "
            f"on average. In 1 in 10 it is above {usd(plan.npv_p10_usd)} (P10)."
        )
    if jobs.pilot is not None and jobs.pilot.cvar_usd < 0 and jobs.all.job.ne("Refracture").any():
        yield f"The refracs alone would lose {usd(-jobs.pilot.cvar_usd)} on average in their own worst tenth."
    notes = jobs.results["assumptions"]
    yield from notes.text[notes.topic == SENSITIVITY]
    if len(doubts := firm.screening_reason.dropna()):
        reasons, count = doubts.value_counts(), len(doubts)
        which = "The reason" if count == 1 else "For each, the reason" if len(reasons) == 1 else "The usual reason"
        yield (
            f"{counted(count, 'job')} {is_or_are(count)} for screening only, which means good enough to rank wells "
            f"but not yet to commit money. {which} is that {reasons.index[0]}."
        )
