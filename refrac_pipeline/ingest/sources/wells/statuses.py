"""What the status of a well means, in our own words, a regulator's codes or a vendor's."""

import re

from refrac_pipeline.ingest.values.cells import squashed

OWN_WORDS = ("producing", "prospect", "duc")
CODES = {
    "North Dakota DMR": {
        "producing": "A IA IAW TA TAO F",
        "prospect": "LOC PNS",
        "duc": "DRL NC NCW TASC TATD",
        "plugged": "PA PNA PANF AB",
        "dry": "DRY",
        "cancelled": "PNC EXP LOCR",
    },
    "Colorado ECMC": {
        "producing": "PR AC SI TA SO",
        "prospect": "AP XX",
        "duc": "DG WO",
        "plugged": "PA AB",
        "dry": "DA",
        "cancelled": "AL EP",
        "service": "IJ",
    },
    "Utah DOGM": {"producing": "P S", "prospect": "APD NEW", "duc": "DRL OPS", "cancelled": "LA RET"},
    "Wyoming OGCC": {"producing": "PG PO FL GL PH PL PS SI", "duc": "SP", "plugged": "PA", "dry": "DH"},
    "New Mexico OCD": {"producing": "A T E", "prospect": "N"},
    "Alberta AER": {"producing": "FLOW PUMP SUSP", "plugged": "ABD ABZONE", "cancelled": "CANC"},
    "reserves categories": {"producing": "PDP PDNP PDSI PNP", "prospect": "PUD PROB POSS"},
    "common abbreviations": {
        "producing": "ACT PROD PRO PGW POW SH SHUT GSI OSI I IN PAI PII SAI SII",
        "duc": "DUC WOC DRLG",
        "plugged": "PANDA ABAN ABND",
        "service": "INJ SWD WIW WDW",
    },
}
"""Each publisher's short codes, by meaning. A shut-in or suspended well counts as producing.

A list does not say whose codes it uses, so a code must have one meaning here. Where states differ, as over P and AL,
it takes the meaning that cannot skip a well that has produced.
"""
PHRASES = (
    ("producing", r"temp\w*ab|^t\w?abandon|plug(ged)?back|notplugged"),
    ("cancelled", r"cancel|expire|revoked|withdrawn|denied|void|duplicate|never|notdrilled"),
    ("cancelled", r"(loc|location|permit)abandon|abandonedloc"),
    ("plugged", r"(?<!un)plugg|aband|^abd|orphan|reclaim|restor|minedthrough"),
    ("dry", r"^dry(?!gas)"),
    ("duc", r"^duc|(un|not|in)complete|(waiting|awaiting)(on)?(completion|frac)|^drill(ed|ing)|^spud|completing"),
    ("prospect", r"prospect|undrilled|undeveloped|planned|propos|permit|location|probable|possible"),
    ("service", r"inject|dispos|storage|observation|monitor|watersupply|watersource"),
    ("producing", r"produc|active|online|shutin|suspend|idle|flowing|pumping|lift|completed|dormant|confidential"),
)
"""What is sought in a longer status, such as Pennsylvania's, without its spaces. The first that is found counts."""
_BY_CODE = {
    code.casefold(): status for own in CODES.values() for status, codes in own.items() for code in codes.split()
}
_WELL_TYPES = (
    ("oil", r"(crude|cr|shale|tight)?oil(well|producer)?|o|ow"),
    ("gas", r"(dry|wet|natural|shale)?gas(well|producer|condensate)?|g|gw|gas[cdn]|cbm"),
    ("service", r"swd|w[id]|g[is]|inj.*|.*(injection|injector|disposal|storage)(well)?"),
)


def status_of(text: str) -> str | None:
    """One of the meanings in CODES, or None for a status that is not known."""
    key = squashed(text)
    by_phrase = (status for status, phrase in PHRASES if re.search(phrase, key))
    first_word = squashed(re.split(r"[ (/:-]", text.strip())[0])
    return _BY_CODE.get(key) or next(by_phrase, None) or _BY_CODE.get(first_word * (len(first_word) > 1))


def well_type_of(text: str) -> str | None:
    """Whether a type of well is oil, gas or service. A type such as "oil and gas" says none of these."""
    return next((kind for kind, words in _WELL_TYPES if re.fullmatch(words, squashed(text))), None)
