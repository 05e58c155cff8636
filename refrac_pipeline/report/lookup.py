"""Finding a well by its id or its name."""

import difflib
import re

import pandas as pd

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.wording import printable
from refrac_pipeline.ingest.values.ids import spelling, well_key

SUGGESTIONS = 5


def _plain(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold()) or text


def find_well(wells: pd.DataFrame, typed: str, plan: str) -> str:
    """The id of the one well in the table `wells` that `typed` means, whatever its case and punctuation."""
    names = dict(zip(wells.well_id.tolist(), wells["name"].fillna("").tolist(), strict=True))
    if typed in names:
        return typed
    key, plain, where = well_key(spelling(typed)), _plain(typed), f'well "{printable(typed)}"'
    found = (
        [well for well in names if well_key(well) == key]
        or [well for well, name in names.items() if name and name.casefold() == typed.casefold()]
        or [well for well, name in names.items() if plain and plain in (_plain(well), _plain(name))]
    )
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(where, f"{len(found)} wells have that name.", f"Give one's id: {_offered(found, names)}.")
    near = _near(plain, names)
    remedy = f"Did you mean {_offered(near, names)}?" if near else "The report lists every well by name and id."
    raise InputError(where, f"no well in {plan} has that id or name.", remedy)


def _near(plain: str, names: dict[str, str]) -> list[str]:
    """The wells whose id or name holds what was typed, or else those that are spelt most like it."""
    texts = [(_plain(text), well) for well, name in names.items() for text in (well, name) if text]
    if holding := [well for text, well in texts if plain in text]:
        return list(dict.fromkeys(holding))
    by_text = dict(texts)
    return list(dict.fromkeys(by_text[text] for text in difflib.get_close_matches(plain, by_text, SUGGESTIONS, 0.6)))


def _offered(wells: list[str], names: dict[str, str]) -> str:
    shown = [f"{well} ({names[well]})" if names[well] not in ("", well) else well for well in wells[:SUGGESTIONS]]
    more = [f"one of {len(wells) - SUGGESTIONS:,} more"] * (len(wells) > SUGGESTIONS)
    return printable(" or ".join(shown + more))
