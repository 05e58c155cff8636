"""Which of the columns that were not recognised is likely to be the one that is missing."""

import re

from refrac_pipeline.ingest.files.across import NUMBER, is_date
from refrac_pipeline.ingest.files.locate import Header
from refrac_pipeline.ingest.files.sheet import Sheet
from refrac_pipeline.ingest.values import units

_WORDS = {
    "gas_mcf": r"gas|gaz|m?ms?cf|\bg\b",
    "oil_bbl": r"oil|crude|petr|\bo\b",
    "well_id": r"api|uwi|well|bore|lease|permit|serial|pozo|entity|prop",
    "month": r"date|month|mth|period|cycle|time|\bym\b",
    "price": r"price|settle|close|usd|hub",
}
_PRODUCED = r"prod|prd|vol|qty|quantity|amount|amt|flow|gross|total"
_NO_VOLUME = (
    r"flar|vent|lift|inj|iny|fuel|used|shrink|loss|cum|allow|limit|price|revenue|value|tax|btu|grav|press|temp|ratio"
    r"|\bgor\b|day|hour|hrs|date|stock|invent|\bbal|disp|\bip\b|eur\b|test|interest|\b(code|no|num|number|id|type|flag)\b"
)
_OTHER_FLUIDS = {"gas_mcf": r"oil|cond|wat|wtr|ngl|bbl", "oil_bbl": r"gas|wat|wtr|ngl|mcf"}
_NO_ID = r"operator|company|county|field|district|status|type|formation"


def likely_column(sheet: Sheet, header: Header, role: str, taken: list[int]) -> int | None:
    """The column with no role whose header and first cells best suit this one, if any does at all."""
    free = [*header.others, *header.roles.get("volume", [])]
    scores = {at: _score(role, header.names[at], _sample(sheet, header, at)) for at in free if at not in taken}
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and scores[best] > 0 else None


def unread_volume(sheet: Sheet, header: Header, role: str) -> int | None:
    """A column of numbers with no role, whose header names this role's fluid and nothing but a volume of it."""
    at = likely_column(sheet, header, role, [])
    if at is None:
        return None
    words = units.words(header.names[at])
    return (
        at if re.search(_WORDS[role], words) and not re.search(f"{_NO_VOLUME}|{_OTHER_FLUIDS[role]}", words) else None
    )


def _sample(sheet: Sheet, header: Header, at: int) -> list[str]:
    rows = sheet.head[header.row + 1 + header.skipped :][:60]
    return [row[at].strip() for row in rows if at < len(row) and row[at].strip()]


def _score(role: str, name: str, cells: list[str]) -> float:
    """Cells of the wrong kind rule a column out. Otherwise the words of its header count most."""
    words, count = units.words(name), max(len(cells), 1)
    score = 1.0 + 4 * bool(re.search(_WORDS.get(role, role), words))
    dates = sum(map(is_date, cells)) / count
    if role == "month":
        is_month_number = all(cell.isdigit() and int(cell) <= 12 for cell in cells)
        has_months = dates > 0.5 and any(len(cell) > 4 for cell in cells)
        return score + 2 * has_months if has_months or (is_month_number and score > 1) else 0
    if role == "well_id":
        is_amount = any(re.fullmatch(r"[0-9,]*\.[0-9]+", cell) for cell in cells) or re.search(_PRODUCED, words)
        is_ruled_out = score == 1 and (dates > 0.5 or is_amount or re.search(_NO_ID, words))
        return 0 if is_ruled_out else score + bool(re.search(r"\b(no|num|number|id|key)\b", words))
    if cells and sum(bool(NUMBER.fullmatch(cell)) for cell in cells) / count <= 0.5:
        return 0
    score += bool(re.search(_PRODUCED, words)) + len(set(cells)) / count
    if role in _OTHER_FLUIDS:
        score -= 6 * bool(re.search(_NO_VOLUME, words)) + 4 * bool(re.search(_OTHER_FLUIDS[role], words))
    return score
