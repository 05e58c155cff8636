"""The [run] section of refrac.toml: where the work is done and stored. It never changes a result."""

from pydantic import Field
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED, Count


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class RunSettings:
    """Where wells are solved and results are stored."""

    out: str = Field(
        default="out",
        min_length=1,
        description="Folder of the results, from the project's, or a URL that fsspec knows.",
    )
    work_area_mb: Count = Field(
        default=2000,
        ge=0,
        description="The most that .refrac/work keeps for reuse, in MB. The newest plan's tables are always kept.",
    )
    processes: Count = Field(
        default=0, ge=0, le=256, description="Processes that solve wells. 0 is one a core, up to 4, from 1,000 wells."
    )
    dask: str = Field(
        default="", description="Solve wells on Dask: local, or a scheduler's address. Needs the dask extra."
    )
