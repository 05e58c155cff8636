import itertools

import pytest

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of, month_text
from refrac_pipeline.ingest.project import read_project
from refrac_pipeline.ingest.settings import ColumnSettings, ReadingSettings
from refrac_pipeline.ingest.tables import DATA_ISSUES, FORECASTS, PRICES, PRODUCTION, REFRACS
from refrac_pipeline.steps.settings.sections import Settings


class Projects:
    """Writes invented projects and reads them. A file is text, bytes, or a function that writes to a path."""

    def __init__(self, root):
        self._folders = (root / str(number) for number in itertools.count())

    def write(self, files):
        folder = next(self._folders)
        if not any(name.startswith(("production/", "wells.")) for name in files):
            files = files | {"wells.csv": "well_id,status\nP,prospect\n"}
        for name, content in files.items():
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            if callable(content):
                content(path)
            else:
                path.write_bytes(content.encode() if isinstance(content, str) else content)
        return folder

    def sources(self, files, /, columns=None, **reading):
        settings = Settings(columns=ColumnSettings(**columns or {}), reading=ReadingSettings(**reading))
        return read_project(self.write(files), settings)

    def inputs(self, files, /, start=(2025, 1), **settings):
        inputs = self.sources(files, **settings).known_before(month_of(*start))
        for table in (PRODUCTION, REFRACS, PRICES, FORECASTS):
            assert getattr(inputs, table.name).empty or table.faults(getattr(inputs, table.name)) == []
        assert inputs.issues.empty or DATA_ISSUES.faults(inputs.issues) == []
        return inputs

    def gas(self, content, **settings):
        """The gas of one file of production, by well and month."""
        return self.by_month(self.inputs({"production/a.csv": content}, **settings).production, "gas_mcf")

    def refusal(self, files, **settings):
        with pytest.raises(InputError) as caught:
            self.inputs(files, **settings)
        return str(caught.value)

    @staticmethod
    def by_month(frame, column):
        """A column by month, or by well or scenario and month, with None for null."""
        values = [None if value != value else round(value, 6) for value in frame[column]]
        months = [month_text(month) for month in frame.month]
        owner = next((name for name in ("well_id", "scenario") if name in frame), None)
        return dict(zip(zip(frame[owner], months, strict=True) if owner else months, values, strict=True))

    @staticmethod
    def warned(inputs):
        """All the warnings for the first screen, one to a line."""
        return "\n".join(line for lines in inputs.warnings.values() for line in lines)

    @staticmethod
    def said(inputs):
        """All the issues, one to a line."""
        return "\n".join(" | ".join(map(str, row)) for row in inputs.issues.itertuples(index=False))


@pytest.fixture
def projects(tmp_path):
    return Projects(tmp_path)
