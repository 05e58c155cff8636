"""A project folder, read once, from which any year's inputs can be cut."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.folder import Folder
from refrac_pipeline.ingest.files.kinds import SUFFIXES, candidate_files
from refrac_pipeline.ingest.files.table import Reading
from refrac_pipeline.ingest.findings import Finding, issues_before, warnings_before
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.settings import IngestSettings
from refrac_pipeline.ingest.sources.prices import basis, forecasts
from refrac_pipeline.ingest.sources.prices import columns as price_columns
from refrac_pipeline.ingest.sources.prices.history import PriceHistory, read_prices
from refrac_pipeline.ingest.sources.production import columns as production_columns
from refrac_pipeline.ingest.sources.production.history import History, combine
from refrac_pipeline.ingest.sources.production.reader import read_production
from refrac_pipeline.ingest.sources.well_forecasts import reader as own_reader
from refrac_pipeline.ingest.sources.well_forecasts import serving as well_forecasts
from refrac_pipeline.ingest.sources.wells import refracs
from refrac_pipeline.ingest.sources.wells.columns import TYPES, WELLS
from refrac_pipeline.ingest.sources.wells.directory import Directory
from refrac_pipeline.ingest.sources.wells.products import has_liquids, settle_products
from refrac_pipeline.ingest.sources.wells.reader import no_wells, read_wells
from refrac_pipeline.ingest.sources.wells.roster import fault_findings, fault_warnings, first_flows, known_wells
from refrac_pipeline.ingest.tables import PRODUCTION


def input_files(folder: Path) -> list[Path]:
    """The files that a plan reads, sorted by name."""
    return [path for path in candidate_files(folder) if path.suffix.casefold() in SUFFIXES]


@dataclass(frozen=True, kw_only=True)
class Sources:
    """Every file of a project, parsed."""

    history: History
    wells: pd.DataFrame
    wells_file: str | None
    refracs: pd.DataFrame
    well_forecasts: pd.DataFrame
    prices: PriceHistory
    oil_prices: PriceHistory
    decks: pd.DataFrame
    basis: pd.DataFrame
    sells_ngl: bool
    findings: tuple[Finding, ...]
    readings: tuple[Reading, ...]

    @property
    def newest_production(self) -> int | None:
        """The last month with a row of production."""
        return int(self.history.rows.month.max()) if len(self.history.rows) else None

    @property
    def price_history(self) -> pd.DataFrame:
        """The table `prices`, with every month in the files."""
        return self.prices.whole()

    def known_before(self, start: int) -> Inputs:
        """The inputs of a plan whose window begins in month `start`."""
        rows, restated = self.history.before(start)
        own, replaced = well_forecasts.issued_before(self.well_forecasts, start)
        roster = known_wells(self.wells, self.wells_file, rows, self.history.descriptions, own, start)
        priced, price_findings = self._prices_before(start, has_liquids=has_liquids(roster.wells, rows, own))
        settle_products(roster, rows, own, priced=_priced_products(priced))
        undated = self.refracs.dropna(subset="fault").drop_duplicates("well").set_index("well").fault
        wells = roster.wells.assign(fault=roster.wells.fault.fillna(undated.astype("str"))).sort_values("well_id")
        ids = dict(zip(wells.index.tolist(), wells.well_id.tolist(), strict=True))
        done, unmatched = refracs.done_before(self.refracs, start, wells, first_flows(rows))
        forecast, unused = well_forecasts.tabulate(own, wells, start)
        findings = [*self.findings, *restated, *roster.findings, *fault_findings(wells), *unmatched, *price_findings]
        differentials, basis_findings = basis.serving(self.basis, start, wells.group)
        findings += [*replaced, *unused, *basis_findings]
        warnings = [*fault_warnings(wells, roster.unsurprising), *warnings_before(findings, start, ids)]
        return Inputs(
            start=start,
            production=_production(rows, wells.well_id),
            wells=wells.reset_index(drop=True)[list(TYPES)].astype(TYPES),
            refracs=done,
            well_forecasts=forecast,
            basis=differentials,
            issues=issues_before(findings, start, ids),
            warnings={"Your files": warnings},
            **priced,
        )

    def _prices_before(self, start: int, *, has_liquids: bool) -> tuple[dict[str, pd.DataFrame], list[Finding]]:
        """The histories and the decks that serve a plan, by the names of their tables.

        Oil prices that only stand beside those of gas, as in a bank's deck, are left out of a plan of dry gas.
        """
        known = {"prices": self.prices.before(start), "forecasts": forecasts.serving(self.decks, start, "gas")}
        oil_decks = self.decks[self.decks["product"] == "oil"]
        if has_liquids or self.sells_ngl or not (self.oil_prices.quotes.is_extra.all() and oil_decks.is_extra.all()):
            known["oil_prices"] = self.oil_prices.before(start)
            known["oil_price_forecasts"] = forecasts.serving(self.decks, start, "oil")
        findings = [finding for _, own in known.values() for finding in own]
        return {name: table for name, (table, _) in known.items()}, findings


def _priced_products(tables: dict[str, pd.DataFrame]) -> set[str]:
    return {"oil" if name.startswith("oil") else "gas" for name, table in tables.items() if len(table)}


def _production(rows: pd.DataFrame, ids: pd.Series) -> pd.DataFrame:
    """The table `production`, in the order of `ids`."""
    place = ids.index.get_indexer(rows.well.cat.categories)[rows.well.cat.codes.to_numpy()]
    order = np.argsort(place, kind="stable")
    columns = {"month": rows.month, "gas_mcf": rows.gas, "days_on": rows.days}
    columns |= {"oil_bbl": rows.oil, "water_bbl": rows.water}
    values = {name: column.to_numpy()[order] for name, column in columns.items()}
    return PRODUCTION.frame({"well_id": ids.array.take(place[order]), **values})


def read_history(files: Folder) -> History:
    """Parse a project's production."""
    return combine(files.read("production", production_columns.PRODUCTION, read_production))


def read_project(folder: Path, settings: IngestSettings) -> Sources:
    """Parse every file of a project."""
    files, heat = Folder(folder, settings), settings.economics.mmbtu_per_mcf
    wells_file, _ = files.only_list("wells"), files.only_list("refracs")
    history = read_history(files)
    directory = Directory.of_production(history.descriptions)
    listed = files.read("wells", WELLS, partial(read_wells, settings=settings, directory=directory))
    if history.rows.empty and not listed:
        remedy = f"Put production files ({', '.join(SUFFIXES)}) in production/, or list wells in wells.csv."
        raise InputError(str(folder), "there are no wells.", remedy)
    well_list = listed[0] if listed else no_wells()
    directory = directory.with_list(*well_list)
    done = files.read("refracs", refracs.LAYOUT, partial(refracs.read_refracs, directory=directory))
    own = files.read("well_forecasts", own_reader.LAYOUT, partial(own_reader.read_well_forecasts, directory=directory))
    prices = files.read("prices", price_columns.PRICES, partial(read_prices, mmbtu_per_mcf=heat))
    decks = files.read("forecasts", price_columns.FORECASTS, partial(forecasts.read_forecasts, mmbtu_per_mcf=heat))
    differentials = files.read("basis", price_columns.BASIS, partial(basis.read_basis, mmbtu_per_mcf=heat))
    files.report_unused()
    return Sources(
        history=history,
        wells=well_list.wells,
        wells_file=wells_file,
        refracs=done[0] if done else pd.DataFrame(columns=refracs.COLUMNS),
        well_forecasts=well_forecasts.combined(own),
        prices=PriceHistory.of(prices, "gas"),
        oil_prices=PriceHistory.of(prices, "oil"),
        decks=pd.concat(decks or [pd.DataFrame(columns=forecasts.COLUMNS)], ignore_index=True),
        basis=pd.concat(differentials or [pd.DataFrame(columns=basis.COLUMNS)], ignore_index=True),
        sells_ngl=settings.economics.ngl_bbl_per_mmcf > 0,
        findings=(*files.findings, *history.findings),
        readings=tuple(files.readings),
    )
