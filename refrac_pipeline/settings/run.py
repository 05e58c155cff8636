"""The [run] section of refrac.toml: where the work is done and stored. It never changes a result."""

from pydantic import Field
from pydantic.dataclasses import dataclass

from refrac_models.parameters import CHECKED


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class RunSettings:
    """Where wells are solved and results are stored."""

    out: str = Field(
        default="out",
        min_length=1,
        description="Folder of the results, from the project's, or a URL that fsspec knows.",
    )
    dask: str = Field(
        default="", description="Solve wells on Dask: local, or a scheduler's address. Needs the dask extra."
    )
