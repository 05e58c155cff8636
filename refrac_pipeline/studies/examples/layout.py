"""Writing a project's files without harming any that are there."""

from collections.abc import Mapping
from pathlib import Path

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.kinds import FOLDERS
from refrac_pipeline.ingest.project import input_files
from refrac_pipeline.steps.settings.describe import commented_defaults
from refrac_pipeline.steps.settings.load import SETTINGS_FILE, settings_path

OIL_FOLDERS = ("prices/oil", "forecasts/oil")


def write_missing(folder: Path, files: Mapping[str, str]) -> list[str]:
    """Make the layout, write each of `files` that is not there, and name those."""
    written = [name for name in files if not (folder / name).exists()]
    try:
        for name in (*FOLDERS, *OIL_FOLDERS):
            (folder / name).mkdir(parents=True, exist_ok=True)
        for name in written:
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(files[name], encoding="utf-8", newline="\n")
    except OSError as error:
        cause = f"a project cannot be written there: {error.strerror}."
        raise InputError(str(folder), cause, "Name a folder that you can write to.") from None
    return written


def init_project(folder: Path) -> list[str]:
    """Write a commented refrac.toml and the empty layout."""
    return write_missing(folder, {settings_path(folder).name: commented_defaults()})


def write_example(folder: Path, files: Mapping[str, str]) -> None:
    """Write an example, or complete one written before. Invented wells must never join a real project's."""
    settings = settings_path(folder)
    is_ours = settings.is_file() and settings.read_bytes().splitlines()[:1] == [_title(files)]
    if not is_ours and (settings.exists() or (folder.is_dir() and input_files(folder))):
        raise InputError(str(folder), "it already holds another project.", "Name a new or empty folder.")
    write_missing(folder, files)


def _title(files: Mapping[str, str]) -> bytes:
    return files[SETTINGS_FILE].splitlines()[0].encode()
