"""Arps parameters under the trade's headers. A rate must say per what, and a decline which kind it is."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from refrac_models.calendar import DAYS_PER_MONTH
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.sources.wells.trade import PERCENT, spelt_out
from refrac_pipeline.ingest.values import units

_PARAMETERS = {
    "terminal": r"d ?(min|lim|term|sw|exp)|decl ?min|(terminal|min|minimum|limiting|final) (decline|decl|d|de|di)",
    "start": r"(forecast|curve|decline|qi|effective|segment) (start )?(date|month)|start date|forecast start",
    "qi": r"q ?i|q start|q0|initial (rate|production)|initial(?= (oil|gas) rate)",
    "di": r"d ?i|dei?|ai|d0|(initial )?(decline|decl)",
    "b": r"[bn] ?factor|b( value| exponent)?|(hyperbolic|hyp) (exponent|exp|factor|b)",
}
_WORDS = {
    "oil": r"oil|condensate|bbls?|stb|bo|barrels|bo?pd|bopm|bblp?d",
    "gas": r"gas|(m{0,2}|b)s?cf(p?[dm])?|e3m3",
    "nominal": r"nom(inal)?|ai",
    "secant": r"sec(ant)?",
    "tangent": r"tan(gent)?",
    "effective": r"eff(ective)?|dei?",
    "day": r"day|daily|d|bo?pd|bblp?d|m{0,2}s?cfp?d",
    "month": r"month(ly)?|mo|mon|mth|m|bopm|m{0,2}s?cfp?m",
    "year": r"year(ly)?|yr|y|annual|annum",
    "percent": r"pct|percent",
    "filler": r"arps|rate|per|1|in|gross|initial|realized|fraction|frac|decimal|dec",
}
_PER_YEAR = {"day": 12 * DAYS_PER_MONTH, "month": 12.0, "year": 1.0}
_KINDS = ("nominal", "secant", "tangent")
_ROLES = {"b": "arps_b", "terminal": "arps_terminal_per_year", "di": "arps_di_nominal_per_year"}
_RATE_ROLES = {"gas": "arps_qi_mcf_per_day", "oil": "arps_qi_bbl_per_day", None: "arps_qi_per_day"}


class ArpsHeader(NamedTuple):
    """A header that names `parameter`. `says` holds the keys of _WORDS that the rest of it names."""

    label: str
    parameter: str
    says: frozenset[str]

    def one_of(self, *choices: str) -> str | None:
        """The only one of these that it names."""
        named = [choice for choice in choices if choice in self.says]
        return named[0] if len(named) == 1 else None

    @property
    def stream(self) -> str | None:
        """Gas or oil, or None if it serves whichever is the well's product."""
        return self.one_of("gas", "oil")


class ArpsColumn(NamedTuple):
    """A column is read as `role`, times `factor`. A decline is of a `kind`, over 1/`per_year` of a year."""

    role: str
    factor: float = 1.0
    kind: str | None = None
    per_year: float = 1.0


def arps_header(label: str) -> ArpsHeader | None:
    """The header, understood, if every word of it is one that is used of an Arps parameter."""
    plain = spelt_out(label)
    for parameter, name in _PARAMETERS.items():
        if match := re.search(rf"\b(?:{name})\b", plain):
            rest = f"{plain[: match.start()]} {plain[match.end() :]}".split()
            meanings = [{key for key, words in _WORDS.items() if re.fullmatch(words, word)} for word in rest]
            in_name = {key for key in ("nominal", "effective") if re.fullmatch(_WORDS[key], match[0])}
            if all(meanings):
                return ArpsHeader(label, parameter, frozenset(in_name.union(*meanings)))
    return None


def arps_column(table: Table, header: ArpsHeader) -> ArpsColumn:
    """How to read the column, from its header or else the settings. If neither says, the user is asked."""
    if header.parameter == "start":
        return ArpsColumn("arps_month")
    if header.parameter == "qi":
        return ArpsColumn(_RATE_ROLES[header.stream], _rate_factor(table, header))
    prefix = f"{header.stream}_" * bool(header.stream)
    role, factor = prefix + _ROLES[header.parameter], PERCENT if "percent" in header.says else 1.0
    if header.parameter == "b":
        return ArpsColumn(role)
    kind, period = _decline_kind(table, header), header.one_of(*_PER_YEAR) or "year"
    if header.parameter == "di" and (kind, period) == ("secant", "year"):
        role = f"{prefix}arps_di_secant_per_year"
    table.note(f"The column {quoted(header.label)} is an Arps decline.", f"Read as {_described(kind)}, per {period}.")
    return ArpsColumn(role, factor, kind, _PER_YEAR[period])


def _described(kind: str) -> str:
    return kind if kind == "nominal" else f"{kind} effective"


def _rate_factor(table: Table, header: ArpsHeader) -> float:
    """From the header's unit to Mcf or barrels a day."""
    period = header.one_of(*_PER_YEAR) or table.options.qi_per
    if period is None:
        cause = f"the column {quoted(header.label)} does not say whether its rate is per day or per month."
        remedy = 'Head it "Qi (Mcf/d)", "Qi (bbl/d)" or "Qi (Mcf/month)", or set qi_per = "day" or "month" '
        raise InputError(table.file, cause, remedy + "under [reading] in refrac.toml.")
    unit = units.gas_unit(re.sub(r"(?i)(?<=cf)p?m\b", "", header.label)) if header.stream == "gas" else None
    factor = units.MCF_PER_UNIT.get(unit or "mcf", 1.0) * _PER_YEAR[period] / _PER_YEAR["day"]
    if factor != 1:
        table.note(f"The column {quoted(header.label)} is an Arps rate.", f"Multiplied by {factor:.4g}, to be daily.")
    return factor


def _decline_kind(table: Table, header: ArpsHeader) -> str:
    """Reserves software means the secant by an effective decline, and states a terminal one as effective."""
    named, setting = header.one_of(*_KINDS), table.options.decline
    if header.parameter == "terminal":
        return "nominal" if named == "nominal" else "tangent"
    if named or "effective" in header.says:
        return named or ("tangent" if setting == "tangent" else "secant")
    if setting is None:
        cause = f"the column {quoted(header.label)} does not say whether its decline is nominal or effective."
        remedy = (
            'Head it "Di effective" if it is the share of the rate that is lost in the first year, as reserves '
            'software shows it, or else "Di nominal" or "Di tangent". Keep any % sign. Or set decline = "secant" '
            '(which is effective), "nominal" or "tangent" under [reading] in refrac.toml.'
        )
        raise InputError(table.file, cause, remedy)
    return setting


def yearly_decline(column: ArpsColumn, decline: pd.Series, b: pd.Series) -> pd.Series:
    """A decline of any kind and period as its role holds it.

    An effective decline De is the nominal decline -ln(1 - De) on the tangent, and ((1 - De)^-b - 1) / b on the secant.
    """
    is_terminal = column.role.endswith("terminal_per_year")
    if column.role.endswith("secant_per_year") or (is_terminal and (column.kind, column.per_year) == ("tangent", 1)):
        return decline
    nominal = decline if column.kind == "nominal" else -np.log1p(-decline.where(decline < 1))
    if column.kind == "secant":
        nominal = (np.expm1(b * nominal) / b).where(b > 0, nominal)
    return -np.expm1(-nominal * column.per_year) if is_terminal else nominal * column.per_year
