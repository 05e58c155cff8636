"""A plan's variance from the approved plan, or from any other, in sentences and in tables of text."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from refrac_pipeline.base.months import first_day
from refrac_pipeline.base.wording import counted, printable, usd, usd_to_the_cent
from refrac_pipeline.record.causes import ROUNDING_USD
from refrac_pipeline.record.tables import AHEAD, MEASURES, STATUSES, TO_DATE, WHOLE

Tables = Mapping[str, pd.DataFrame]
_CAUSES = {
    "time": "the later start",
    "prices": "prices",
    "production": "production and work done",
    "settings": "settings",
    "method": "a change of method",
}
_STREAMS = {"gas_mcf": "gas", "oil_bbl": "oil"}
_PRICES = {"price_usd_per_mmbtu": ("gas", "/MMBtu"), "price_usd_per_bbl": ("oil", "/bbl")}
_UNITS = {"gas_mcf": ("Mcf", "MMcf", "Bcf"), "oil_bbl": ("bbl", "Mbbl", "MMbbl")}
NOTICED_SHARE = 0.0005


class Grid(NamedTuple):
    """A table of text, ready to show."""

    title: str
    headers: tuple[str, ...]
    rows: list[tuple[str, ...]]


def variance_sentences(tables: Tables) -> list[str]:
    """What has changed, in a few sentences. There are none if `tables` holds no variance."""
    if "variance" not in tables:
        return []
    lines = {(line.period, line.measure): line for line in tables["variance"].itertuples()}
    npv, causes = lines[WHOLE, "npv_usd"], tables["variance_causes"]
    if causes.changed.isna().all():
        return [f"{_capital(npv.after_plan)} is the same as {npv.before_plan}."]
    sentences = [_value_sentence(npv), _causes_sentence(causes), _jobs_sentence(lines, tables["variance_jobs"])]
    sentences += [_period_sentence(lines, TO_DATE), _period_sentence(lines, AHEAD)]
    return [sentence for sentence in sentences if sentence]


def variance_grids(tables: Tables) -> list[Grid]:
    """The figures side by side, the causes, and the jobs that changed. There are none without a variance."""
    if "variance" not in tables:
        return []
    first = tables["variance"].iloc[0]
    grids = [
        Grid(
            f"Before is {first.before_plan}, and after is {first.after_plan}",
            ("Period", "Measure", "Before", "After", "Change", "Note"),
            [_measure_row(line) for line in tables["variance"].itertuples()],
        ),
        Grid(
            "Why the NPV changed, taking one cause at a time in this order",
            ("Cause", "NPV", "Of wells as they are", "Of jobs", "Capex", "What changed"),
            [_cause_row(line) for line in tables["variance_causes"].dropna(subset="changed").itertuples()],
        ),
        Grid(
            "Jobs that changed",
            ("Well", "Job", "Status", "Before", "After", "Note"),
            [_job_row(job) for job in tables["variance_jobs"].itertuples() if job.status != "unchanged"],
        ),
    ]
    return [grid for grid in grids if grid.rows]


def _value_sentence(npv: Any) -> str:
    change = f"{usd(abs(npv.change))} {'more' if npv.change > 0 else 'less'} than"
    return (
        f"In {npv.after_plan}, the wells and jobs together have an expected NPV of {usd(npv.after)}, which is"
        f" {change if abs(npv.change) >= ROUNDING_USD else 'the same as'} in {npv.before_plan}."
    )


def _causes_sentence(causes: pd.DataFrame) -> str:
    parts, carried = [], []
    for line in causes.dropna(subset="changed").itertuples():
        carried.append(_CAUSES[line.cause])
        if pd.notna(line.npv_usd):
            parts += [(" with ".join(carried), line.npv_usd)] * (abs(line.npv_usd) >= ROUNDING_USD)
            carried = []
    if len(parts) == 1:
        return f"All of that change is due to {parts[0][0]}."
    return f"That change is made up of {_listed([f'{_signed(npv)} from {cause}' for cause, npv in parts])}." * bool(
        parts
    )


def _jobs_sentence(lines: dict, jobs: pd.DataFrame) -> str:
    counts, capex = jobs.status.value_counts(), lines[WHOLE, "capex_usd"]
    parts = {
        status: f"{counts[status]:,} {'is' if counts[status] == 1 else 'are'} {words}"
        for status, words in STATUSES.items()
        if status in counts
    }
    others = [parts.pop(status) for status in ("added", "done_unplanned") if status in parts]
    old = int(lines[WHOLE, "jobs"].before)
    fate = f"Of that plan's {counted(old, 'job')}, {_listed(list(parts.values()))}" if old else "That plan had no job"
    spend = f"goes from {usd(capex.before)} to" if abs(capex.change) >= ROUNDING_USD else "stays at"
    return f"{fate}{f'; {_listed(others)}' if others else ''}. The capex still to spend {spend} {usd(capex.after)}."


def _period_sentence(lines: dict, period: str) -> str:
    """Volumes and prices, where they differ enough to show. What has already happened is always said."""
    spans: dict[str, list[str]] = {}
    for measure in (*_STREAMS, *_PRICES):
        line = lines.get((period, measure))
        if line is None or (period == AHEAD and abs(line.change) <= NOTICED_SHARE * abs(line.before)):
            continue
        after, before = _amount(measure, line.after), _amount(measure, line.before)
        if measure in _STREAMS:
            verb = "was" if period == TO_DATE else "is expected to be"
            text = f"gross {_STREAMS[measure]} {verb} {after} against {before}{_share(line)}"
        else:
            product, unit = _PRICES[measure]
            verb = "averaged" if period == TO_DATE else "is expected to average"
            text = f"the {product} price {verb} {after}{unit} against {before}"
        spans.setdefault(_span(line), []).append(text)
    return " ".join(f"For {span}, {_listed(texts)}." for span, texts in spans.items())


def _measure_row(line: Any) -> tuple[str, ...]:
    period = {TO_DATE: "Actual, ", AHEAD: "Expected, "}.get(line.period)
    change = "+" * (line.change > 0) + _amount(line.measure, line.change) + _share(line)
    return (
        period + _span(line, "%b") if period else "Whole plan",
        MEASURES[line.measure],
        _amount(line.measure, line.before),
        _amount(line.measure, line.after),
        change if abs(line.change) > 1e-9 * abs(line.before) else "none",
        _text(line.note),
    )


def _cause_row(line: Any) -> tuple[str, ...]:
    amounts = (line.npv_usd, line.base_npv_usd, line.jobs_npv_usd, line.capex_usd)
    cells = ["with the next" if pd.isna(amount) else _signed(amount) for amount in amounts]
    return _capital(_CAUSES[line.cause]), *cells, _text(line.changed)


def _job_row(job: Any) -> tuple[str, ...]:
    def stance(month: Any, cost: float) -> str:
        words = ["" if pd.isna(month) else f"{first_day(month):%b %Y}", "" if pd.isna(cost) else usd(cost)]
        return ", ".join(filter(None, words))

    well = job.well_id if pd.isna(job.name) or job.name == job.well_id else f"{job.name} ({job.well_id})"
    stances = stance(job.month_before, job.cost_before_usd), stance(job.month_after, job.cost_after_usd)
    return printable(well), job.decision, STATUSES[job.status], *stances, _text(job.note)


def _amount(measure: str, amount: float) -> str:
    if measure in _UNITS:
        power = sum(abs(amount) >= 999.5 * 1000**place for place in (0, 1))
        size = amount / 1000**power
        return f"{size:,.{2 if abs(size) < 10 else 1 if abs(size) < 100 else 0}f} {_UNITS[measure][power]}"
    if measure in _PRICES:
        return usd_to_the_cent(amount)
    return usd(amount) if measure.endswith("_usd") else f"{amount:,.0f}"


def _share(line: Any) -> str:
    is_telling = line.measure != "jobs" and line.before > 0 and abs(line.change) > NOTICED_SHARE * line.before
    return f" ({line.change / line.before:+.1%})" if is_telling else ""


def _span(line: Any, month: str = "%B") -> str:
    first, last = first_day(line.first_month), first_day(line.last_month)
    opening = f"{first:{month}}{f' {first.year}' * (first.year != last.year)} to " * (first != last)
    return f"{opening}{last:{month} %Y}"


def _signed(amount: float) -> str:
    return "+" * bool(amount >= ROUNDING_USD) + usd(amount)


def _listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _text(cell: Any) -> str:
    return "" if pd.isna(cell) else printable(cell)
