"""Files in which gas, oil and water share one column of volumes, and each row names its product."""

import re
from functools import lru_cache

import numpy as np
import pandas as pd

from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.sources.production.columns import PRODUCTION, STREAMS
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.cells import Cells, squashed

_CODES = {
    "gas_mcf": "g|ng|gw|(dry|wet|shale|tight|associated|nonassociated|coalbed|sour|sweet|gaswell)gas|cbm|gaz",
    "casinghead_mcf": "ch|chg|oilwellgas|solutiongas",
    "oil_bbl": "o|petroleo|(light|heavy|medium|shale|tight)oil",
    "condensate_bbl": "c|cn|condensado|gascondensate",
    "water_bbl": "w|sw|agua",
}
_PERIOD = ("well_id", "year", "quarter", "month", "day")
_MOST_PRODUCTS = 200
_FLUID = re.compile(r"gas|oil|crude|cond|water")


@lru_cache(maxsize=10_000)
def product_role(text: str) -> str:
    """The column that a row of this product belongs in, or "" for any other product, such as NGL or flared gas."""
    key = squashed(units.words(re.sub(r"\(.*\)|\[.*\]", "", text)))
    if not key or key.isdigit():
        return ""
    if coded := next((role for role, codes in _CODES.items() if re.fullmatch(codes, key)), None):
        return coded
    return next((role for role in (*STREAMS, "days_on") if _rank(text, role) is not None), "")


def _rank(text: str, role: str) -> float | None:
    return PRODUCTION.rank(text, role, PRODUCTION.names[role])


def split_products(table: Table) -> None:
    """Give each product a column of its own, which is blank in the rows of the others."""
    shared = _shared_column(table)
    if shared is None:
        table.pass_over("product", "volume")
        return
    products = table.cells["product"].used()
    roles = _roles(table, products.values.to_pylist())
    _report(table, roles)
    table.cells["product_role"] = Cells(products.mapped(roles.__getitem__).values, products.codes)
    volumes, label = table.cells.pop(shared), table.labels.pop(shared)
    for role in sorted(set(roles.values()) - {""}):
        table.cells[role] = volumes.blank_unless(table.cells["product_role"].matches(f"^{role}$"))
        table.labels[role] = " ".join([label, *[text for text in roles if roles[text] == role][:1]])
    table.keep(~table.cells["product_role"].is_missing())


def _shared_column(table: Table) -> str | None:
    """The one column of volumes, if its header names no one fluid, or a well has rows of several products at once."""
    given = [role for role in STREAMS if role in table.cells] or ["volume"]
    if len(given) > 1:
        return None
    label = units.words(table.labels[given[0]])
    is_unsaid = len(set(_FLUID.findall(label))) != 1 and not (given == ["oil_bbl"] and "cond" in label)
    named = table.cells.get("product")
    is_named = named is not None and (is_unsaid or _has_several_products(table, named))
    return given[0] if is_named or _find_products(table, is_unsaid=is_unsaid) else None


def _find_products(table: Table, *, is_unsaid: bool) -> bool:
    """Take as the products a column with an unknown header, if it gives one well's period several of them."""
    first_rows = table.sheet.head[table.header.row + 1 :][:20]
    places = [
        at
        for at in table.header.others
        if (is_unsaid and not first_rows)
        or any(product_role(row[at]) in STREAMS for row in first_rows if at < len(row))
    ]
    for at, cells in zip(places, table.read_columns(places), strict=True):
        if _has_several_products(table, cells):
            table.cells["product"], table.facts["product"] = cells, quoted(table.header.names[at])
            return True
    return False


def _has_several_products(table: Table, products: Cells) -> bool:
    """Whether most periods of a well have rows of several streams, unlike a column that gives the well's type."""
    if len(products.values) > _MOST_PRODUCTS:
        return False
    named = [STREAMS.get(product_role(text), "") for text in products.values.to_pylist()]
    if len(set(named) - {""}) < 2:
        return False
    streams = np.array(named)[products.codes]
    period = {role: table.cells[role].codes for role in _PERIOD if role in table.cells}
    rows = pd.DataFrame(period).assign(stream=streams)[streams != ""].drop_duplicates()
    return bool(rows.duplicated(list(period), keep=False).sum() > len(rows) / 2)


def _roles(table: Table, texts: list[str]) -> dict[str, str]:
    """Each product's role. Of gas produced and gas sold, only the first is read, since one includes the other."""
    roles = {text: product_role(text) for text in sorted(texts)}
    ranks = {text: max(_rank(text, role) or 0, 0) for text, role in roles.items() if role}
    best = {roles[text]: ranks[text] for text in sorted(ranks, key=lambda text: -ranks[text])}
    return {text: role if role and ranks[text] == best[role] else "" for text, role in roles.items()}


def _report(table: Table, roles: dict[str, str]) -> None:
    if not set(roles.values()) & set(STREAMS):
        cause = "no row's product is gas, oil or water; this one's is {}."
        table.refuse(np.ones(len(table.rows), bool), "product", cause, "Write the products as gas, oil and water.")
    table.facts["products"] = ", ".join(f"{quoted(text)} is {role}" for text, role in roles.items() if role)
    table.note("A column names each row's product.", "Each row's volume is read as that product.")
    if others := [quoted(text) for text, role in roles.items() if not role]:
        table.note(f"Rows of other products: {', '.join(others[:10])}.", "Left out.")
