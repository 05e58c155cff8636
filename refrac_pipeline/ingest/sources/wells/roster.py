"""The wells that a plan knows: those of the production before it, and those of the list of wells."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from refrac_pipeline.base.months import month_text
from refrac_pipeline.ingest.findings import ALWAYS, MAX_LISTED, Finding, remark
from refrac_pipeline.ingest.sources.wells.columns import TYPES
from refrac_pipeline.ingest.values.ids import preferred

_NO_MATCH = "matches no well in the production before the plan"


@dataclass
class Roster:
    """`wells` is indexed by key. `file` is the list of wells."""

    wells: pd.DataFrame
    file: str | None
    findings: list[Finding] = field(default_factory=list)

    def flag(self, flagged: pd.Series, found: str, action: str) -> pd.Series:
        """Report the flagged wells, and return the flags with none missing."""
        flagged = flagged.fillna(False).astype(bool)
        if flagged.any():
            cases = pd.DataFrame({"known": ALWAYS, "well": self.wells.well_id[flagged], "row": self.wells.row[flagged]})
            self.findings.append(Finding(self.file, found, action, cases))
        return flagged

    def fault(self, flagged: pd.Series, cause: str) -> None:
        """Give the flagged wells a fault, unless they have one."""
        rows = self.wells.row[flagged & self.wells.fault.isna()]
        self.wells["fault"] = self.wells.fault.fillna(f"{self.file}, row " + rows.astype("str") + f": {cause}")


def known_wells(
    listed: pd.DataFrame, file: str | None, production: pd.DataFrame, descriptions: pd.DataFrame, start: int
) -> Roster:
    """Join the list of wells to the production known before `start`, and settle each well's status."""
    described = descriptions[descriptions.known < start]
    ids, respelt = _ids(described[described.column == "well_id"], listed)
    wells = listed.reindex(ids.index).assign(well_id=ids)
    for column, own in described[described.column != "well_id"].groupby("column"):
        latest = own.drop_duplicates("well", keep="last").set_index("well").value
        wells[column] = wells[column].fillna(latest.astype(TYPES[column]))
    wells["spud"] = wells.spud.mask((wells.spud >= start).fillna(False))
    wells["overrides"] = [dict(own) if isinstance(own, dict) else {} for own in wells.overrides]
    roster = Roster(wells, file, [respelt])
    first_gas = _first_gas(production).reindex(wells.index)
    _settle_first_month(roster, first_gas, start)
    _settle_status(roster, first_gas, described.well, start)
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


def _first_gas(production: pd.DataFrame) -> pd.Series:
    """The last month of each well's first period with gas."""
    has_gas = production.gas.to_numpy() > 0
    first = np.full(len(production.well.cat.categories), np.inf)
    np.minimum.at(first, production.well.cat.codes.to_numpy()[has_gas], production.known.to_numpy(float)[has_gas])
    return pd.Series(np.where(np.isinf(first), np.nan, first), production.well.cat.categories)


def _settle_first_month(roster: Roster, first_gas: pd.Series, start: int) -> None:
    wells = roster.wells
    is_wrong = roster.flag(
        wells.first_month > first_gas, "It made gas before its first_month", "first_month is not used."
    )
    is_idle = (wells.status == "prospect") & first_gas.isna()
    found = "It is a prospect with no gas, but its first_month has passed"
    is_late = roster.flag(is_idle & (wells.first_month < start), found, "Planned as a prospect.")
    wells["first_month"] = wells.first_month.mask(is_wrong | is_late | is_idle)


def _settle_status(roster: Roster, first_gas: pd.Series, produced: pd.Series, start: int) -> None:
    wells = roster.wells
    has_rows = pd.Series(pd.Index(produced.unique()).get_indexer(wells.index) >= 0, wells.index)
    is_prospect, has_curve = wells.status == "prospect", wells.curve_k.notna() | wells.arps_qi_mcf_per_day.notna()
    is_drilled = roster.flag(is_prospect & first_gas.notna(), "A prospect that has made gas", "Planned as producing.")
    found = f"Its first_month is not before {month_text(start)}, so it is not yet producing"
    is_future = roster.flag(wells.first_month >= start, found, "It has no part in this plan.")
    is_dated = wells.first_month.notna() | wells.arps_month.lt(start).fillna(False)
    is_unplaced = wells.status.isna() & ~has_rows & ~is_dated
    found = f"It has a curve but no status, and {_NO_MATCH}"
    is_new = roster.flag(is_unplaced & has_curve, found, "Planned as a prospect.")
    is_stray = ~has_rows & ~is_prospect & ~is_new & ~is_future & ~(has_curve & is_dated)
    remedy = "check the id, or set its status to prospect, or give it a curve and a first_month"
    roster.fault(is_stray, f"the id {_NO_MATCH}; {remedy}")
    wells["status"] = np.where((is_prospect & ~is_drilled) | is_new, "prospect", "producing")
    wells["first_month"] = wells.first_month.mask(is_future)
    roster.wells = wells[has_rows | ~is_future]


def fault_findings(wells: pd.DataFrame) -> list[Finding]:
    """A finding for each of the first few wells that cannot be planned; `decisions` gives every one's reason."""
    faults = wells.fault.dropna()
    parts = faults.head(MAX_LISTED).str.extract(r"^(?P<file>.*?), rows? (?P<row>[0-9]+)[^:]*: (?P<cause>.*)")
    findings = [
        Finding(file, cause, "The well is skipped.", pd.DataFrame({"known": [ALWAYS], "well": key, "row": int(row)}))
        for key, file, row, cause in parts.itertuples()
    ]
    if len(faults) > MAX_LISTED:
        found = f"{len(faults) - MAX_LISTED:,} more wells have a row that cannot be used."
        findings.append(remark(None, found, "They are skipped; each one's note in decisions says why."))
    return findings
