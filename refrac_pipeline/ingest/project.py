"""A project folder, read once, from which any year's inputs can be cut."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files import headers
from refrac_pipeline.ingest.files.folder import Folder
from refrac_pipeline.ingest.files.kinds import SUFFIXES, candidate_files
from refrac_pipeline.ingest.files.table import Reading
from refrac_pipeline.ingest.findings import Finding, issues_before, warnings_before
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.settings import IngestSettings
from refrac_pipeline.ingest.sources.prices import forecasts
from refrac_pipeline.ingest.sources.prices.history import PriceHistory, read_prices
from refrac_pipeline.ingest.sources.production import columns as production_columns
from refrac_pipeline.ingest.sources.production.history import History, combine
from refrac_pipeline.ingest.sources.production.reader import read_production
from refrac_pipeline.ingest.sources.wells import refracs
from refrac_pipeline.ingest.sources.wells.columns import TYPES, WELLS
from refrac_pipeline.ingest.sources.wells.products import settle_products
from refrac_pipeline.ingest.sources.wells.reader import no_wells, read_wells
from refrac_pipeline.ingest.sources.wells.roster import fault_findings, known_wells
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
    prices: PriceHistory
    oil_prices: PriceHistory
    decks: pd.DataFrame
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
        roster = known_wells(self.wells, self.wells_file, rows, self.history.descriptions, rows[:0], start)
        undated = self.refracs.dropna(subset="fault").drop_duplicates("well").set_index("well").fault
        prices, gaps = self.prices.before(start)
        oil_prices, oil_gaps = self.oil_prices.before(start)
        deck, unused = forecasts.serving(self.decks, start, "gas")
        oil_deck, oil_unused = forecasts.serving(self.decks, start, "oil")
        counts = {"gas": len(prices) + len(deck), "oil": len(oil_prices) + len(oil_deck)}
        settle_products(roster, rows, rows[:0], priced={product for product, count in counts.items() if count})
        wells = roster.wells.assign(fault=roster.wells.fault.fillna(undated.astype("str"))).sort_values("well_id")
        ids = dict(zip(wells.index.tolist(), wells.well_id.tolist(), strict=True))
        done, unmatched = refracs.done_before(self.refracs, start, ids)
        findings = [*self.findings, *restated, *roster.findings, *fault_findings(wells), *unmatched, *gaps, *unused]
        findings += [*oil_gaps, *oil_unused]
        return Inputs(
            start=start,
            production=_production(rows, wells.well_id),
            wells=wells.reset_index(drop=True)[list(TYPES)].astype(TYPES),
            refracs=done,
            prices=prices,
            forecasts=deck,
            oil_prices=oil_prices,
            oil_price_forecasts=oil_deck,
            issues=issues_before(findings, start, ids),
            warnings={"Your files": warnings_before(findings, start, ids)},
        )


def _production(rows: pd.DataFrame, ids: pd.Series) -> pd.DataFrame:
    """The table `production`, in the order of `ids`."""
    place = ids.index.get_indexer(rows.well.cat.categories)[rows.well.cat.codes.to_numpy()]
    order = np.argsort(place, kind="stable")
    columns = {"month": rows.month, "gas_mcf": rows.gas, "days_on": rows.days}
    columns |= {"oil_bbl": rows.oil, "water_bbl": rows.water}
    values = {name: column.to_numpy()[order] for name, column in columns.items()}
    return PRODUCTION.frame({"well_id": ids.array.take(place[order]), **values})


def read_project(folder: Path, settings: IngestSettings) -> Sources:
    """Parse every file of a project."""
    files, heat = Folder(folder, settings), settings.economics.mmbtu_per_mcf
    wells_file, _ = files.only_list("wells"), files.only_list("refracs")
    history = combine(files.read("production", production_columns.PRODUCTION, read_production))
    listed = files.read("wells", WELLS, partial(read_wells, settings=settings))
    if history.rows.empty and not listed:
        remedy = f"Put production files ({', '.join(SUFFIXES)}) in production/, or list wells in wells.csv."
        raise InputError(str(folder), "there are no wells.", remedy)
    done = files.read("refracs", headers.REFRACS, refracs.read_refracs)
    prices = files.read("prices", headers.PRICES, partial(read_prices, mmbtu_per_mcf=heat))
    decks = files.read("forecasts", headers.FORECASTS, partial(forecasts.read_forecasts, mmbtu_per_mcf=heat))
    files.report_unused()
    return Sources(
        history=history,
        wells=listed[0] if listed else no_wells(),
        wells_file=wells_file,
        refracs=done[0] if done else pd.DataFrame(columns=refracs.COLUMNS),
        prices=PriceHistory.of(prices, "gas"),
        oil_prices=PriceHistory.of(prices, "oil"),
        decks=pd.concat(decks or [pd.DataFrame(columns=forecasts.COLUMNS)], ignore_index=True),
        findings=(*files.findings, *history.findings),
        readings=tuple(files.readings),
    )
