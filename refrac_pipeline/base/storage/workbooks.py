"""A workbook that is open in Excel cannot be replaced, so the right one is stored beside it under a dated name."""

import datetime as dt
import re

from refrac_pipeline.base.storage.files import Files, is_locked

_SUFFIX = ".xlsx"
_DATE = re.compile(r"\.stored-\d{8}-\d{6}(?=\.xlsx$)")


def is_open_workbook(name: str, error: OSError) -> bool:
    """Whether `error`, from moving or deleting the file `name`, means only that it is a workbook in use."""
    return name.endswith(_SUFFIX) and is_locked(error)


def dated_name(name: str) -> str:
    """plan-2027.xlsx becomes plan-2027.stored-20261222-093000.xlsx, in local time."""
    return f"{usual_name(name).removesuffix(_SUFFIX)}.stored-{dt.datetime.now():%Y%m%d-%H%M%S}{_SUFFIX}"


def usual_name(name: str) -> str:
    """A file's name without the date that `dated_name` adds."""
    return _DATE.sub("", name)


def out_of_date(files: Files, locked: str, right: str) -> str:
    """The warning for the workbook `locked`, when the one that matches the tables is `right`."""
    return (
        f"{files.address(locked)} is open in Excel or is read-only, so it could not be replaced and is now out of date."
        f" The report and the tables are stored, and the workbook that matches them is {files.address(right)}."
        " Close the old workbook, and the next run of this plan will replace it."
    )
