"""The sections of refrac.toml that say how to read a file that does not explain itself."""

import dataclasses
from fnmatch import fnmatchcase
from typing import Literal, Protocol

from pydantic import Field, field_validator
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED, Economics
from refrac_models.response.parameters import RefracSettings

Headers = str | tuple[str, ...]
GasUnit = Literal["mcf", "mmcf", "bcf", "scf", "m3", "thousand_m3", "million_m3", "billion_m3"]
LiquidUnit = Literal["bbl", "thousand_bbl", "million_bbl", "m3", "thousand_m3", "million_m3"]
Per = Literal["period", "calendar_day", "producing_day"]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class ColumnSettings:
    """Your own header for a column, or a list of headers where files differ. It is tried before the usual names."""

    well_id: Headers = Field(default=(), description="The well's id.")
    well_id_parts: tuple[str, ...] = Field(
        default=(), description="Columns of production that name a well only together, such as lease and well number."
    )
    month: Headers = Field(default=(), description="The month or date of a row.")
    year: Headers = Field(default=(), description="The year, where it has a column of its own.")
    quarter: Headers = Field(default=(), description="The quarter, 1 to 4, beside a year.")
    period_end: Headers = Field(default=(), description="The last day that a row of production covers.")
    gas_mcf: Headers = Field(default=(), description="Gas, in the unit that its header or [reading] gives.")
    casinghead_mcf: Headers = Field(default=(), description="Casinghead gas, which is added to the gas.")
    oil_bbl: Headers = Field(default=(), description="Oil, in the unit that its header or [reading] gives.")
    condensate_bbl: Headers = Field(default=(), description="Condensate, which is added to the oil.")
    water_bbl: Headers = Field(default=(), description="Water, in the unit that its header or [reading] gives.")
    product: Headers = Field(default=(), description="The product of a row, where each has rows of its own.")
    volume: Headers = Field(default=(), description="The volume of that product.")
    days_on: Headers = Field(default=(), description="Time on line, in days unless its header or [reading] says not.")
    reservoir: Headers = Field(default=(), description="What tells apart rows of one well and month that add up.")
    amendment: Headers = Field(default=(), description="The number or flag by which a row replaces an earlier one.")
    filed: Headers = Field(default=(), description="The date on which a row was filed. The latest replaces the others.")
    spud: Headers = Field(default=(), description="The date on which drilling began.")
    first_month: Headers = Field(default=(), description="The month of first gas, in wells.csv.")
    group: Headers = Field(default=(), description="Wells that share a type curve, such as a county or a formation.")
    pad: Headers = Field(default=(), description="The well's pad.")
    name: Headers = Field(default=(), description="The well's name.")
    lateral_ft: Headers = Field(default=(), description="Lateral length, in feet unless its header says metres.")
    status: Headers = Field(default=(), description="Producing or prospect, in wells.csv.")
    price: Headers = Field(default=(), description="The gas price, in $/MMBtu unless its header says $/Mcf.")
    oil_price: Headers = Field(default=(), description="The oil price, in $/bbl.")
    basis: Headers = Field(default=(), description="The local gas price less the benchmark's.")
    scenario: Headers = Field(default=(), description="A forecast's scenario.")
    probability: Headers = Field(default=(), description="That scenario's probability.")
    issued: Headers = Field(default=(), description="The date on which a forecast was issued.")

    def headers(self, role: str) -> tuple[str, ...]:
        """The headers given for a column."""
        given = getattr(self, role, ())
        return (given,) if isinstance(given, str) else given


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class FileSettings:
    """How to read a file. A key that is left out is settled from the file itself."""

    gas_unit: GasUnit | None = Field(default=None, description="The unit of gas where the file names none; else Mcf.")
    oil_unit: LiquidUnit | None = Field(default=None, description="The same for oil and condensate; else bbl.")
    water_unit: LiquidUnit | None = Field(default=None, description="The same for water; else bbl.")
    uptime_unit: Literal["days", "hours", "percent", "fraction"] | None = Field(
        default=None, description="The same for time on line; else days."
    )
    gas_per: Per | None = Field(
        default=None, description="Whether gas is the volume of the row's period, or a daily rate."
    )
    oil_per: Per | None = Field(default=None, description="The same for oil and water.")
    period: Literal["day", "month", "quarter"] | None = Field(
        default=None, description="What one row of production covers."
    )
    well_id_from: Literal["file_name", "sheet_name"] | None = Field(
        default=None, description="Where the well's id is, for production with one well to a file or a sheet."
    )
    date_order: Literal["month_first", "day_first", "year_first"] | None = Field(
        default=None, description="How to read a date such as 01/03/24."
    )
    decimal: Literal["point", "comma"] | None = Field(default=None, description="The decimal mark.")
    encoding: str | None = Field(
        default=None, description="The code page of text that is not Unicode; else Windows-1252."
    )
    sheet: str | None = Field(default=None, description="The sheet of a workbook to read.")
    row: str | None = Field(default=None, description="Of prices with months across: the label of the row to read.")
    issued: str | None = Field(
        default=None,
        pattern=r"^(19|20)[0-9]{2}-(0[1-9]|1[0-2])$",
        description='The month, such as "2015-01", in which a forecast with no such column was issued.',
    )
    decline: Literal["nominal", "secant", "tangent"] | None = Field(
        default=None, description="What an initial decline Di in wells.csv is, where its header does not say."
    )
    qi_per: Literal["day", "month"] | None = Field(
        default=None, description="What an initial rate Qi in wells.csv is per, where its header does not say."
    )

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except (LookupError, ValueError):
            raise ValueError(f'"{name}" is not an encoding; try one such as "cp1250"') from None
        return name


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class ReadingSettings(FileSettings):
    """How to read files that do not explain themselves. A key that is left out is settled from each file."""

    files: dict[str, FileSettings] = Field(
        default={},
        description='The same keys for some files alone, by name or pattern: { "steo*" = { sheet = "2tab" } }.',
    )

    def patterns_for(self, file: str) -> list[str]:
        """The keys of `files` that match a path from the project folder, or its last part."""
        names = (file.casefold(), file.casefold().rpartition("/")[2])
        return [key for key in self.files if any(n == key.casefold() or fnmatchcase(n, key.casefold()) for n in names)]

    def for_file(self, file: str, *, only_its_own: bool = False) -> FileSettings:
        """The settings in force for one file. Of the patterns that match it, the longer has the last word."""
        own = [self.files[key] for key in sorted(self.patterns_for(file), key=lambda key: (len(key), key))]
        layers = own if only_its_own else [self, *own]
        keys = [field.name for field in dataclasses.fields(FileSettings)]
        return FileSettings(**{key: getattr(layer, key) for layer in layers for key in keys if getattr(layer, key)})


class IngestSettings(Protocol):
    """The sections of refrac.toml that reading depends on. A well's own values are checked against the last two."""

    @property
    def columns(self) -> ColumnSettings: ...
    @property
    def reading(self) -> ReadingSettings: ...
    @property
    def economics(self) -> Economics: ...
    @property
    def refrac(self) -> RefracSettings: ...
