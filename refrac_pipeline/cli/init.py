"""`refrac init`: a project's layout and settings, and a list of its wells to fill in."""

import filecmp
import shutil
from pathlib import Path

from rich.console import Console

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.wording import counted
from refrac_pipeline.ingest.files.folder import Folder
from refrac_pipeline.ingest.project import read_history
from refrac_pipeline.ingest.sources.wells.template import template_text
from refrac_pipeline.steps.settings.load import SETTINGS_FILE, load_settings
from refrac_pipeline.studies.examples.layout import init_project, write_missing

PRODUCTION, WELLS = "production", "wells.csv"


def start_project(path: Path, console: Console) -> None:
    """Start a project in the folder `path`, or around the production file `path`."""
    folder = _folder_around(path) if path.is_file() else path
    console.print(
        f"Wrote {folder / SETTINGS_FILE}." if init_project(folder) else f"Kept the {SETTINGS_FILE} that is there."
    )
    if path.is_file() and folder == path.parent:
        console.print(f"The production is in {_copied(path, folder / PRODUCTION / path.name)}.")
    try:
        console.print(_list_wells(folder))
    except InputError as error:
        console.print(f"No {WELLS} was written, because the project could not be read.\n{error}")
    console.print(f"Put a history of gas prices in {folder / 'prices'}, and one of oil in {folder / 'prices/oil'}.")
    console.print(f"Then run: refrac plan {folder}")


def _folder_around(file: Path) -> Path:
    """The project whose production/ holds the file, or else the file's own folder."""
    return next((folder.parent for folder in file.parents if folder.name.casefold() == PRODUCTION), file.parent)


def _copied(file: Path, copy: Path) -> Path:
    try:
        if not copy.exists():
            shutil.copyfile(file, copy)
        elif not filecmp.cmp(file, copy, shallow=False):
            raise InputError(str(copy), "another file of this name is already there.", "Rename one of the two.")
    except OSError as error:
        raise InputError(
            str(copy), f"it cannot be written: {error.strerror}.", "Copy the file there yourself."
        ) from None
    return copy


def _list_wells(folder: Path) -> str:
    """Write the list of wells if there is production and no list, and say what was done."""
    files = Folder(folder, load_settings(folder, {}))
    if listed := files.only_list("wells"):
        return f"Kept the {listed} that is there."
    descriptions = read_history(files).descriptions
    if descriptions.empty:
        return f"Put production exports in {folder / PRODUCTION}, and run this again for a {WELLS} to fill in."
    text = template_text(descriptions)
    write_missing(folder, {WELLS: text if text.isascii() else f"\ufeff{text}"})  # Excel needs the mark to read UTF-8.
    wells = counted(descriptions.well.nunique(), "well")
    return f"Wrote {folder / WELLS}, which lists {wells}. Fill in what you know: a blank cell changes nothing."
