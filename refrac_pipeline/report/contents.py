"""What the page and the workbook both hold, worked out once."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from refrac_pipeline.report.changes import Changes, changes_since
from refrac_pipeline.report.first_screen.jobs import Jobs
from refrac_pipeline.report.first_screen.screen import FirstScreen, first_screen
from refrac_pipeline.report.listing import Listing, Shown
from refrac_pipeline.report.results import Results
from refrac_pipeline.report.sections.review import review_list
from refrac_pipeline.report.variance import variance_grids
from refrac_pipeline.report.wells import gather_wells


@dataclass(frozen=True)
class Contents:
    """Of the plan `results`, which follows the plan `previous`. Each part is made when it is first asked for."""

    results: Results
    previous: Results | None = None

    @cached_property
    def wells(self) -> pd.DataFrame:
        """See `gather_wells`."""
        return gather_wells(self.results)

    @cached_property
    def jobs(self) -> Jobs:
        """The field plan's jobs."""
        return Jobs(self.results, self.wells)

    @cached_property
    def screen(self) -> FirstScreen:
        """The first screen."""
        return first_screen(self.jobs)

    @cached_property
    def review(self) -> Listing:
        """The forecasts to review first."""
        return review_list(self.results, self.wells)

    @cached_property
    def variance(self) -> list[Listing]:
        """The figures beside those of the approved plan, if there is one."""
        return [
            Listing(title, pd.DataFrame(rows, columns=list(headers)), [Shown(header, header) for header in headers])
            for title, headers, rows in variance_grids(self.results.tables)
        ]

    @cached_property
    def changes(self) -> Changes:
        """What changed since the previous plan."""
        return changes_since(self.previous, self.results)
