"""What the readers repaired, left out or assumed, kept with its dates so that a plan hears only of its own past."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted
from refrac_pipeline.ingest.tables import DATA_ISSUES

ALWAYS = -(10**6)
MAX_LISTED = 25


@dataclass(frozen=True)
class Finding:
    """One kind of trouble in one file.

    `cases` has a line for each time it was seen. Its column `known` is the last month that the case depends on. It may
    also have `well` (a key), `month`, `row` and `text`. A case with a month gives no row, so that the same data in
    another order, or with later months among it, gives the same issues. A `warning` may change the plan's
    answer, so it is also shown on the first screen.
    """

    file: str | None
    found: str
    action: str
    cases: pd.DataFrame
    warning: bool = False


def remark(file: str | None, found: str, action: str, known: int = ALWAYS, *, warning: bool = False) -> Finding:
    """A finding about a whole file, which concerns plans that start after month `known`."""
    return Finding(file, found, action, pd.DataFrame({"known": [known]}), warning)


def quoted(text: object) -> str:
    """A user's text as it stands in a message: in quotes, on one line, with no control codes, and not too long."""
    plain = "".join(c if c.isprintable() else " " for c in str(text)[:81]).strip()
    return f'"{plain}"' if len(plain) <= 80 else f'"{plain[:77]}..."'


def issues_before(findings: Iterable[Finding], start: int, ids: Mapping[str, str]) -> pd.DataFrame:
    """The data_issues of a plan that starts in month `start`. `ids` spells each well's key."""
    seen = (finding for finding in findings if len(finding.cases))
    rows = [row for finding in seen for row in _rows(finding, finding.cases[finding.cases.known < start], ids)]
    issues = DATA_ISSUES.frame(rows).drop_duplicates()
    return issues.sort_values(list(issues.columns), na_position="first", ignore_index=True)


def warnings_before(findings: Iterable[Finding], start: int, ids: Mapping[str, str]) -> list[str]:
    """The lines for the first screen of a plan that starts in month `start`: one for each kind of warning."""
    alike: dict[tuple[str, str], list[Finding]] = {}
    for finding in findings:
        if finding.warning and len(finding.cases) and (is_known := finding.cases.known < start).any():
            known = replace(finding, cases=finding.cases[is_known])
            alike.setdefault((finding.found, finding.action), []).append(known)
    return sorted(_warning(same, ids) for same in alike.values())


def _warning(alike: list[Finding], ids: Mapping[str, str]) -> str:
    """One line for the same trouble in any number of files."""
    cases = pd.concat([finding.cases for finding in alike], ignore_index=True)
    wells = sorted(ids.get(key, key) for key in cases.well.dropna().unique()) if "well" in cases else []
    files = sorted({finding.file for finding in alike if finding.file})
    places = [_first_of(files, "file"), f"well {_first_of(wells, 'well')}" * bool(wells)]
    where = ", ".join(filter(None, places))
    return f"{where}{': ' * bool(where)}{_described(alike[0].found, cases)} {alike[0].action}"


def _first_of(names: list[str], noun: str) -> str:
    return f"{names[0]} and {counted(len(names) - 1, f'other {noun}')}" if len(names) > 1 else "".join(names)


def _rows(finding: Finding, cases: pd.DataFrame, ids: Mapping[str, str]) -> list[dict]:
    """One row for each well, or else each row of the file, up to MAX_LISTED; then one for all the rest."""
    if cases.empty:
        return []
    cases = cases.reset_index(drop=True)
    common = {"file": finding.file, "action": finding.action}
    subject = next((name for name in ("well", "row") if name in cases), None)
    if subject is None:
        return [common | {"found": _described(finding.found, cases)}]
    subjects = sorted(cases[subject].unique())
    is_listed = cases[subject].isin(subjects[:MAX_LISTED])
    rows = [
        common | _place(own, ids) | {"found": _described(finding.found, own)}
        for _, own in cases[is_listed].groupby(subject, observed=True)
    ]
    if rest := subjects[MAX_LISTED:]:
        found = f"{len(rest):,} more {subject}{'s' * (len(rest) > 1)}: {_described(finding.found, cases[~is_listed])}"
        rows.append(common | {"found": found})
    return rows


def _place(cases: pd.DataFrame, ids: Mapping[str, str]) -> dict:
    well = cases.well.iloc[0] if "well" in cases else None
    return {"row": cases.row.min() if "row" in cases else None, "well_id": well and ids.get(well, well)}


def _described(found: str, cases: pd.DataFrame) -> str:
    found = found.removesuffix(".")
    if "text" in cases:
        found += f"{', such as' if cases.text.nunique() > 1 else ':'} {quoted(cases.text.min())}"
    if "month" not in cases:
        return f"{found}."
    months = np.unique(cases.month)
    span = f"{len(months):,} months from {month_text(months[0])} to " if len(months) > 1 else ""
    return f"{found}, in {span}{month_text(months[-1])}."
