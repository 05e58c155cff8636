"""What to do, and what it costs."""

from collections.abc import Iterator

import pandas as pd

from refrac_pipeline.base.wording import counted, usd
from refrac_pipeline.report.first_screen.jobs import Jobs, capex_usd
from refrac_pipeline.report.forms import PRODUCTS, a_chance, listed, month_name, month_span
from refrac_pipeline.report.wells import TOSS_UP

_NOUNS = {"Drill": "well", "Complete": "drilled well", "Refracture": "well"}


def _work(jobs: pd.DataFrame) -> str:
    counts = jobs.job.value_counts()
    return listed(f"{job.lower()} {counted(counts[job], noun)}" for job, noun in _NOUNS.items() if job in counts)


def is_or_are(count: int) -> str:
    """The verb for so many things."""
    return "is" if count == 1 else "are"


def _toss_ups(jobs: pd.DataFrame) -> pd.DataFrame:
    return jobs[jobs.outcome == TOSS_UP]


def headline(jobs: Jobs) -> str:
    """The plan in a few words. A toss-up is never counted as a job to do."""
    firm, close_calls = jobs.at("firm"), len(_toss_ups(jobs.at("firm")))
    clear = firm.drop(_toss_ups(firm).index)
    if jobs.pilot is not None:
        start = "start with a pilot" if len(jobs.at("pilot")) else "wait for the pilot's result"
        return start + (f"; also {_work(clear)}" if len(clear) else "")
    if len(clear):
        return _work(clear) + (f"; {close_calls:,} more {is_or_are(close_calls)} too close to call" * bool(close_calls))
    if close_calls := int(jobs.wells.outcome.eq(TOSS_UP).sum()):
        return f"no clear job, and {counted(close_calls, 'well')} too close to call"
    return "do no job yet"


def what_to_do(jobs: Jobs) -> Iterator[str]:
    """A paragraph for what recent refracs showed, for the pilot, and for the other jobs."""
    yield from _readings(jobs.results["pilot_reading"])
    if jobs.pilot is not None:
        yield " ".join(_pilot(jobs, jobs.pilot))
    if text := " ".join([*_firm(jobs), *_totals(jobs), *_close_calls(jobs), *_later(jobs)]):
        yield text


def _pilot(jobs: Jobs, pilot: pd.Series) -> Iterator[str]:
    first, after = jobs.at("pilot"), jobs.at("after_pilot")
    if first.empty:
        yield "Your recent refracs are a pilot: they measure what a refrac adds before more money is committed."
    else:
        yield (
            f"Refracture {counted(len(first), 'well')} {month_span(first.plan_month)}, for {usd(capex_usd(first))}. "
            "This is a pilot: it measures what a refrac adds here before more money is committed."
        )
    if len(after):
        when = month_span(after.plan_month)
        yield f"{_test(pilot)}, refracture {len(after):,} more {when}, for {usd(capex_usd(after))}."
        if (rest := pilot.after_pilot_jobs - len(after)) > 0:
            yield f"Another {rest:,} would follow in later plans."
    elif pilot.after_pilot_jobs:
        yield (
            f"{_test(pilot)}, a later plan can refracture {pilot.after_pilot_jobs:,} more from "
            f"{month_name(pilot.after_pilot_month)}, for {usd(pilot.after_pilot_cost_usd)}."
        )
    else:
        return
    yield "If not, stop."
    if pd.notna(pilot.go_on_probability):
        expected, odds = _rates(pilot, "expected"), a_chance(pilot.go_on_probability)
        yield f"The expected reading is {expected}, but it is very uncertain, so there is {odds} of going on."


def _rates(pilot: pd.Series, kind: str) -> str:
    """The reading that is `needed` or `expected`, for each product that the pilot has."""
    by_product = {product: pilot[f"reading_{kind}_{product.unit}_per_day"] for product in PRODUCTS.values()}
    rates = {product.name: product.rate_text(rate) for product, rate in by_product.items() if rate > 0}
    return " or ".join(text + f" for {name}" * (len(rates) > 1) for name, text in rates.items())


def _test(pilot: pd.Series) -> str:
    """The reading that is needed to go on, as the first half of a sentence."""
    if not (rate := _rates(pilot, "needed")):
        return "If the pilot shows that more refracs pay"
    subject = "it adds more than {} over its" if pilot.jobs == 1 else "they add on average more than {} each over their"
    return f"If {subject.format(rate)} first {counted(pilot.read_months, 'month')}"


def _firm(jobs: Jobs) -> Iterator[str]:
    firm = jobs.at("firm")
    if len(clear := firm.drop(_toss_ups(firm).index)):
        work = _work(clear).capitalize() if jobs.pilot is None else f"Whatever the pilot shows, {_work(clear)}"
        yield f"{work} {month_span(clear.plan_month)}, for {usd(capex_usd(clear))}."
    elif jobs.pilot is None:
        months = counted(int(jobs.results.settings["horizon.commit_months"]), "month")
        yield f"No job is {'clearly ' * bool(jobs.wells.outcome.eq(TOSS_UP).any())}worth starting in the next {months}."


def _totals(jobs: Jobs) -> Iterator[str]:
    now, after = capex_usd(jobs.at("pilot", "firm")), capex_usd(jobs.at("after_pilot"))
    if after and len(jobs.at("firm")):
        yield f"So the plan commits {usd(now)} now, and {usd(now + after)} in all if the pilot goes well."


def _close_calls(jobs: Jobs) -> Iterator[str]:
    funded, others = _toss_ups(jobs.at("firm")), _toss_ups(jobs.wells.loc[jobs.wells.plan_month.isna(), ["outcome"]])
    if not (count := len(funded) + len(others)):
        return
    noun = "other well" if len(jobs.at("pilot", "firm", "after_pilot")) > len(funded) else "well"
    yield (
        f"For {counted(count, noun)} it is a toss-up: acting now and waiting differ by less than the model can "
        "resolve, so decide on other grounds."
    )
    if len(funded):
        share = "that job" if count == 1 else "those jobs" if others.empty else f"{len(funded):,} of those jobs"
        yield f"The plan keeps {usd(capex_usd(funded))} for {share}."


def _later(jobs: Jobs) -> Iterator[str]:
    if len(later := jobs.at("later")):
        yield (
            f"{counted(len(later), 'later job')} for {usd(capex_usd(later))} {is_or_are(len(later))} pencilled in "
            f"{month_span(later.plan_month).replace('in ', 'for ', 1)}, which is not a commitment."
        )


_VERDICTS = {"go_on": "go on", "stop": "stop", "too_early": "too early to tell"}


def _readings(readings: pd.DataFrame) -> Iterator[str]:
    for reading in readings.itertuples():
        yield f"The verdict on your recent {reading.product} refracs is: {_VERDICTS[reading.verdict]}. {reading.note}"
