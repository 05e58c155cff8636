"""The wells that a plan knows: those of the production before it, and those of the list of wells."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted
from refrac_pipeline.ingest.findings import ALWAYS, MAX_LISTED, Finding, quoted, remark
from refrac_pipeline.ingest.sources.wells.columns import ARPS_RATES, TYPES
from refrac_pipeline.ingest.sources.wells.reader import EARLIEST_DATE
from refrac_pipeline.ingest.values.ids import preferred

_NO_MATCH = "matches no well in the production before the plan"
_NO_PRODUCER = {
    "cancelled": "a cancelled or expired permit",
    "dry": "a dry hole",
    "service": "an injection, disposal or storage well",
}


@dataclass
class Roster:
    """`wells` is indexed by key. `file` is the list of wells. `unsurprising` holds the keys of the wells that are
    skipped for no mistake of the user's, such as the plugged wells of a regulator's list.
    """

    wells: pd.DataFrame
    file: str | None
    findings: list[Finding] = field(default_factory=list)
    unsurprising: set[str] = field(default_factory=set)

    def flag(self, flagged: pd.Series, found: str, action: str, *, warning: bool = False) -> pd.Series:
        """Report the flagged wells, and return the flags with none missing."""
        flagged = flagged.fillna(False).astype(bool)
        if flagged.any():
            cases = pd.DataFrame({"known": ALWAYS, "well": self.wells.well_id[flagged], "row": self.wells.row[flagged]})
            self.findings.append(Finding(self.file, found, action, cases, warning))
        return flagged

    def fault(self, flagged: pd.Series, cause: str | pd.Series, *, is_mistake: bool = True) -> None:
        """Skip the flagged wells for this cause, unless they are already skipped."""
        if flagged.any() and len(rows := self.wells.row[flagged & self.wells.fault.isna()]):
            self.unsurprising.update([] if is_mistake else rows.index)
            self.wells["fault"] = self.wells.fault.fillna(f"{self.file}, row " + rows.astype("str") + ": " + cause)


def known_wells(
    listed: pd.DataFrame,
    file: str | None,
    production: pd.DataFrame,
    descriptions: pd.DataFrame,
    forecasts: pd.DataFrame,
    start: int,
) -> Roster:
    """Join the list of wells to the production known before `start`, and settle each well's dates and status."""
    described = descriptions[descriptions.known < start]
    ids, respelt = _ids(described[described.column == "well_id"], listed)
    wells = listed.reindex(ids.index).assign(well_id=ids)
    for column, own in described[described.column != "well_id"].groupby("column"):
        latest = own.drop_duplicates("well", keep="last").set_index("well").value
        wells[column] = wells[column].fillna(latest.astype(TYPES[column]))
    wells["overrides"] = [dict(own) if isinstance(own, dict) else {} for own in wells.overrides]
    roster = Roster(wells, file, [respelt])
    first_flow = first_flows(production).reindex(wells.index)
    has_rows = pd.Series(pd.Index(described.well.unique()).get_indexer(wells.index) >= 0, wells.index)
    is_later = _forget_later_statuses(roster, start)
    _settle_first_month(roster, first_flow, start)
    _settle_spud(roster, first_flow, start)
    _doubt_plugged(roster, production)
    is_future = _settle_status(roster, first_flow.notna(), has_rows, forecasts, start)
    roster.wells = wells[has_rows | ~(is_future | is_later)].copy()
    for column in ("group", "pad"):
        _merge_spellings(roster, column)
    return roster


def _ids(spellings: pd.DataFrame, listed: pd.DataFrame) -> tuple[pd.Series, Finding]:
    """Each key's id, and a finding of the other spellings."""
    produced = pd.DataFrame({"well": spellings.well, "text": spellings.value.astype("str")})
    pairs = pd.concat([produced, pd.DataFrame({"well": listed.index, "text": listed.well_id.array})], ignore_index=True)
    pairs = pairs.drop_duplicates()
    is_shared = pairs.well.duplicated(keep=False)
    several: dict[str, list[str]] = {}
    for key, text in zip(pairs.well[is_shared].tolist(), pairs.text[is_shared].tolist(), strict=True):
        several.setdefault(key, []).append(text)
    chosen = pairs[~is_shared | pairs.text.isin([preferred(texts) for texts in several.values()])]
    others = pairs.drop(index=chosen.index).assign(known=ALWAYS)
    return chosen.set_index("well").text, Finding(None, "The id is also spelt another way", "Read as one well.", others)


def first_flows(production: pd.DataFrame) -> pd.Series:
    """The last month of each well's first period with gas or oil, by key."""
    flows = (production.gas.to_numpy() > 0) | (production.oil.to_numpy() > 0)
    first = np.full(len(production.well.cat.categories), np.inf)
    np.minimum.at(first, production.well.cat.codes.to_numpy()[flows], production.known.to_numpy(float)[flows])
    return pd.Series(np.where(np.isinf(first), np.nan, first), production.well.cat.categories)


def _forget_later_statuses(roster: Roster, start: int) -> pd.Series:
    """A status dated in or after the window was not known to the plan, and a well spudded then was not yet drilled."""
    wells = roster.wells
    is_later = (wells.status_month >= start).fillna(False)
    is_undrilled = (wells.status == "duc") & (wells.spud >= start).fillna(False)
    wells["status"] = wells.status.mask(is_undrilled, "prospect").mask(is_later)
    return is_later


def _settle_first_month(roster: Roster, first_flow: pd.Series, start: int) -> None:
    wells = roster.wells
    is_wrong = roster.flag(
        wells.first_month > first_flow, "The well produced before its first_month", "first_month is not used."
    )
    is_idle = wells.status.isin(["prospect", "duc"]) & first_flow.isna()
    found = "The well is a prospect with no production, but its first_month has passed"
    roster.flag(is_idle & (wells.first_month < start), found, "Planned as a prospect.")
    wells["first_month"] = wells.first_month.mask(is_wrong | is_idle)


def _settle_spud(roster: Roster, first_flow: pd.Series, start: int) -> None:
    wells = roster.wells
    spud = wells.spud.mask(((wells.spud >= start) | (wells.spud < EARLIEST_DATE)).fillna(False))
    found = "The spud date is after the well's first production, as it is after a re-entry"
    is_late = roster.flag((spud > wells.first_month) | (spud > first_flow), found, "The spud date is not used.")
    wells["spud"] = spud.mask(is_late)


def _doubt_plugged(roster: Roster, production: pd.DataFrame) -> None:
    """A code may be misread, or the list may be newer than the plan."""
    if (is_plugged := roster.wells.status == "plugged").any() and len(production):
        last = production[production.month == production.month.max()]
        flowing = last.well[(last.gas > 0) | (last.oil > 0)]
        found = "The well is listed as plugged or abandoned, but it produced in the last month of the files"
        action = "It is skipped. If it is still on line, set its status to producing."
        roster.flag(is_plugged & roster.wells.index.isin(flowing), found, action, warning=True)


def _settle_status(
    roster: Roster, has_flowed: pd.Series, has_rows: pd.Series, forecasts: pd.DataFrame, start: int
) -> pd.Series:
    """Make every well producing or a prospect, and return which of them come on line only after `start`."""
    wells = roster.wells
    _skip_by_status(roster, has_flowed)
    is_prospect = wells.status.isin(["prospect", "duc"])
    has_curve = wells[["curve_k", "arps_qi_per_day", *ARPS_RATES.values()]].notna().any(axis=1)
    has_forecast = wells.index.isin(forecasts.well.unique().tolist())
    has_curve |= has_forecast
    found = "The well is listed as a prospect, but has produced"
    is_drilled = roster.flag(is_prospect & has_flowed, found, "Planned as producing.")
    found = f"The well's first_month is not before {month_text(start)}, so it is not yet producing"
    is_future = roster.flag(wells.first_month >= start, found, "It has no part in this plan.")
    is_dated = wells.first_month.notna() | wells.arps_month.lt(start).fillna(False)
    is_dated |= has_forecast & (wells.status == "producing")
    is_unplaced = wells.status.isna() & wells.status_month.lt(start).fillna(True) & ~has_rows & ~is_dated
    found = f"The well has a curve but no status, and {_NO_MATCH}"
    is_new = roster.flag(is_unplaced & has_curve, found, "Planned as a prospect.")
    is_stray = ~has_rows & ~is_prospect & ~is_new & ~is_future & ~(has_curve & is_dated)
    remedy = "check the id, or set its status to prospect, or give it a curve and a first_month"
    has_values = has_curve | wells.job.notna() | wells.overrides.map(bool).astype(bool)
    for is_mistake in (True, False):
        roster.fault(is_stray & (has_values == is_mistake), f"the id {_NO_MATCH}; {remedy}", is_mistake=is_mistake)
    wells["is_duc"] = (wells.status == "duc") & ~is_drilled
    wells["status"] = np.where((is_prospect & ~is_drilled) | is_new, "prospect", "producing")
    wells["first_month"] = wells.first_month.mask(is_future)
    return is_future


def _skip_by_status(roster: Roster, has_flowed: pd.Series) -> None:
    """Of the wells that have produced, only those that are plugged or abandoned are skipped."""
    wells = roster.wells
    if not (wells.status.isin(["plugged", *_NO_PRODUCER]).any() or wells.well_type.notna().any()):
        return
    said = "it is listed as " + wells.status_code + ", which means "
    roster.fault(wells.status == "plugged", said + "plugged or abandoned", is_mistake=False)
    cause = f"its type is {_NO_PRODUCER['service']}, and it has no production"
    roster.fault((wells.well_type == "service") & ~has_flowed, cause, is_mistake=False)
    for status, meaning in _NO_PRODUCER.items():
        cause = said + f"{meaning}, and it has no production"
        roster.fault((wells.status == status) & ~has_flowed, cause, is_mistake=False)


def _merge_spellings(roster: Roster, column: str) -> None:
    """Names that differ only in case are one name, spelt as most wells spell it."""
    counts = roster.wells[column].value_counts()
    names = sorted(counts.index, key=lambda name: (counts[name], name.istitle(), name))
    usual = {name.casefold(): name for name in names}
    if others := {name: usual[name.casefold()] for name in names if name != usual[name.casefold()]}:
        roster.wells[column] = roster.wells[column].replace(others)
        found = f"A {column} is spelt in both upper and lower case"
        cases = pd.DataFrame({"known": ALWAYS, "text": list(others)})
        roster.findings.append(Finding(None, found, f"Its spellings are read as one {column}.", cases))


def fault_warnings(wells: pd.DataFrame, unsurprising: set[str]) -> list[str]:
    """The line for the first screen, if any well is skipped for a mistake in a list."""
    faults = wells.sort_values("row", kind="stable").fault.dropna()
    if (faults := faults[~faults.index.isin(unsurprising)]).empty:
        return []
    others = f", like {counted(len(faults) - 1, 'other well')} with a fault," * (len(faults) > 1)
    return [f"The well {quoted(wells.well_id[faults.index[0]])}{others} is left out of the plan. {faults.iloc[0]}."]


def fault_findings(wells: pd.DataFrame) -> list[Finding]:
    """A finding for each of the first few wells that cannot be planned; `decisions` gives every one's reason."""
    if (faults := wells.fault.dropna()).empty:
        return []
    parts = faults.head(MAX_LISTED).str.extract(r"^(?P<file>.*?), rows? (?P<row>[0-9]+)[^:]*: (?P<cause>.*)")
    findings = [
        Finding(file, cause, "The well is skipped.", pd.DataFrame({"known": [ALWAYS], "well": key, "row": int(row)}))
        for key, file, row, cause in parts.itertuples()
    ]
    if len(faults) > MAX_LISTED:
        found = f"{len(faults) - MAX_LISTED:,} more wells have a row that cannot be used."
        findings.append(remark(None, found, "They are skipped; each one's note in decisions says why."))
    return findings
