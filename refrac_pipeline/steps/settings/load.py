"""Reading refrac.toml, with errors that name the key and what to try."""

import dataclasses
import difflib
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, get_type_hints

from pydantic import TypeAdapter, ValidationError

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.steps.settings.sections import Settings

SETTINGS_FILE = "refrac.toml"
OVERRIDES = "the run's settings"
SECTIONS: dict[str, Any] = {name: kind for name, kind in get_type_hints(Settings).items() if name != "given"}


def load_settings(folder: Path, overrides: Mapping[str, Any] | None = None) -> Settings:
    """The project's settings. `overrides`, keyed as "section.key" or nested by section, win over the file."""
    return settings_of(overrides or {}, _read(settings_path(folder)))


def settings_of(overrides: Mapping[str, Any], in_file: Mapping[str, Any] | None = None) -> Settings:
    """The defaults, under the sections `in_file`, under `overrides`."""
    sections = _known(dict(in_file or {}), SETTINGS_FILE)
    changes = _known(_nested(overrides), OVERRIDES)
    checked = {}
    for name in sections | changes:
        where = f"{SETTINGS_FILE} with {OVERRIDES}" if name in changes else SETTINGS_FILE
        sections[name] = sections.get(name, {}) | changes.get(name, {})
        checked[name] = _checked(name, sections[name], where)
    settings = Settings(**checked, given=frozenset(f"{name}.{key}" for name in sections for key in sections[name]))
    _check_solver(settings)
    return settings


def settings_path(folder: Path) -> Path:
    """The project's settings file, in whatever letter case it has."""
    found = sorted(path for path in folder.glob("*.*") if path.name.casefold() == SETTINGS_FILE)
    if len(found) > 1:
        raise InputError(" and ".join(path.name for path in found), "each holds settings.", "Keep one of them.")
    return found[0] if found else folder / SETTINGS_FILE


def parse_override(text: str) -> tuple[str, Any]:
    """The key and value of "economics.royalty=0.2". The value is TOML, or else a bare word."""
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--set {text}", "it has no value.", "Write it as --set economics.royalty=0.2.")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return key.strip(), value.strip()


def _read(path: Path) -> dict[str, Any]:
    try:
        raw = path.read_bytes()
        return tomllib.loads(raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except FileNotFoundError:
        return {}
    except OSError as error:
        raise InputError(path.name, f"it cannot be read: {error.strerror}.", "Make it a readable file.") from None
    except UnicodeDecodeError:
        raise InputError(path.name, "it is not UTF-8 text.", "Save it again as UTF-8.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        remedy = 'Write one key = value a line, text in "quotes", and numbers as 0.15 or 1_650_000.'
        if "twice" in str(error) or "overwrite" in str(error):
            remedy = "A [section] and a key may each stand only once. Put the keys under the heading that is there."
        raise InputError(path.name, f"it is not valid TOML: {error}.", remedy) from None


def _nested(overrides: Mapping[str, Any]) -> dict[str, Any]:
    nested: dict[str, Any] = {}
    for name, value in overrides.items():
        section, dot, key = name.partition(".")
        keys = {key: value} if dot else value
        nested[section] = nested.get(section, {}) | keys if isinstance(keys, dict) else keys
    return nested


def keys_of(section: str) -> list[str]:
    """A section's keys."""
    return [key.name for key in dataclasses.fields(SECTIONS[section])]


def _known(sections: dict[str, Any], where: str) -> dict[str, Any]:
    for name, keys in sections.items():
        if not isinstance(keys, dict):
            raise InputError(where, f"{name} stands outside any section.", _nearest_key(name, None))
        if name not in SECTIONS:
            raise InputError(where, f"there is no section [{name}].", f"Did you mean [{_nearest(name, SECTIONS)}]?")
        if unknown := [key for key in keys if key not in keys_of(name)]:
            raise InputError(where, f"[{name}] has no key {unknown[0]}.", _nearest_key(unknown[0], name))
    return sections


def _nearest(word: str, known: Iterable[str]) -> str:
    return difflib.get_close_matches(word.lower(), list(known), n=1, cutoff=0)[0]


def _nearest_key(key: str, section: str | None) -> str:
    homes = {known: name for name in SECTIONS for known in keys_of(name)}
    if section:
        homes |= dict.fromkeys(keys_of(section), section)
    starting = [known for known in homes if known.startswith(key.lower()) and homes[known] == section]
    nearest = _nearest(key, starting if starting and key not in homes else homes)
    return f"Did you mean {nearest}, under [{homes[nearest]}]?"


def _checked(section: str, keys: dict[str, Any], where: str) -> Any:
    try:
        return TypeAdapter(SECTIONS[section]).validate_python(keys)
    except ValidationError as error:
        first = error.errors()[0]
    cause = first["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if not first["loc"]:
        raise InputError(where, f"in [{section}], {cause}.", "Change those keys, or leave them out for the defaults.")
    key = str(first["loc"][0])
    meaning = SECTIONS[section].__pydantic_fields__[key].description
    raise InputError(
        where, f"[{section}] {key} = {keys[key]!r:.200}: {cause}.", f"Change it, or leave it out. {key}: {meaning}"
    )


def _check_solver(settings: Settings) -> None:
    solver = settings.solver
    if solver.engine == "paper" and settings.horizon.abandon:
        remedy = 'Set abandon = false under [horizon], or use engine = "milp".'
        raise InputError(SETTINGS_FILE, "the paper's MILP has no abandonment, and abandon is true.", remedy)
    if solver.engine != "dp" and solver.method == "multistage":
        cause = f'engine = "{solver.engine}" solves the two-stage models only, and method is "multistage".'
        raise InputError(SETTINGS_FILE, cause, 'Under [solver], set method = "two_stage" or engine = "dp".')
