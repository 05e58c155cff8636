"""What the status of a well means, in our own words, a regulator's codes or a vendor's."""

import re

from refrac_pipeline.ingest.values.cells import squashed

OWN_WORDS = ("producing", "prospect", "duc")
CODES = {
    "producing": "a ac act p pr prod pro pgw pow flow pump f s si sh shut gsi osi i ia in ta tao susp so pai pii sai sii "
    "pdp pdnp pdsi pnp",
    "prospect": "loc ap apd xx n new pns pud prob poss",
    "duc": "duc nc ncw woc wo drl drlg dg ops tasc tatd",
    "plugged": "pa pna panda panf ab abd aban abnd abzone abandpa",
    "dry": "dry da dh",
    "cancelled": "al la pnc exp ep cp canc ret locr",
    "service": "ij inj swd wiw wdw",
}
"""The short codes of North Dakota, Colorado, Utah, Wyoming, New Mexico and Alberta, and the reserves categories.

States give some codes different meanings. Such a code takes the meaning that cannot skip a well that has produced.
"""
PHRASES = (
    ("producing", r"temp\w*ab|^t\w?abandon|plug(ged)?back|notplugged"),
    ("cancelled", r"cancel|expire|revoked|withdrawn|denied|void|never|notdrilled|(loc|location|permit)abandon|abandonedloc"),
    ("plugged", r"(?<!un)plugg|aband|^abd|orphan|reclaim|restor|minedthrough"),
    ("dry", r"^dry"),
    ("duc", r"^duc|(un|not|in)complete|(waiting|awaiting)(on)?(completion|frac)|^drill(ed|ing)|^spud|completing"),
    ("prospect", r"prospect|undrilled|undeveloped|planned|propos|permit|location|probable|possible"),
    ("service", r"inject|dispos|storage|observation|monitor|watersupply|watersource"),
    ("producing", r"produc|active|online|shutin|suspend|idle|flowing|pumping|lift|completed|dormant|confidential"),
)
"""What is sought in a longer status, without its spaces. The first that is found counts."""
_BY_CODE = {code: status for status, codes in CODES.items() for code in codes.split()}
_WELL_TYPES = (
    ("oil", r"(crude|cr|shale|tight)?oil(well|producer)?|o|ow"),
    ("gas", r"(dry|wet|natural|shale)?gas(well|producer|condensate)?|g|gw|gas[cdn]|cbm"),
    ("service", r"swd|w[id]|g[is]|inj.*|.*(injection|injector|disposal|storage)(well)?"),
)


def status_of(text: str) -> str | None:
    """A key of CODES, or None for a status that is not known. A shut-in or suspended well counts as producing."""
    key = squashed(text)
    by_phrase = (status for status, phrase in PHRASES if re.search(phrase, key))
    first_word = squashed(re.split(r"[ (/:-]", text.strip())[0])
    return _BY_CODE.get(key) or next(by_phrase, None) or _BY_CODE.get(first_word * (len(first_word) > 1))


def well_type_of(text: str) -> str | None:
    """Whether a type of well is oil, gas or service. A type such as "oil and gas" says none of these."""
    return next((kind for kind, words in _WELL_TYPES if re.fullmatch(words, squashed(text))), None)
