"""The settings as text: the commented file of a new project, and the record kept beside each plan."""

import dataclasses
import inspect
import json
from collections.abc import Iterator
from typing import Any

from refrac_pipeline.steps.settings.load import SECTIONS, keys_of
from refrac_pipeline.steps.settings.sections import Settings


def toml_value(value: Any) -> str:
    """A value as it is written in refrac.toml."""
    if dataclasses.is_dataclass(value):
        return toml_value({key: entry for key, entry in vars(value).items() if entry is not None})
    if isinstance(value, dict):
        pairs = ", ".join(f"{json.dumps(key)} = {toml_value(entry)}" for key, entry in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(toml_value(entry) for entry in value)}]"
    if isinstance(value, float) and value.is_integer() and abs(value) >= 10:
        return f"{int(value):_}"
    return json.dumps(value)


def section_summary(section: str) -> str:
    """What a section is about, in a line."""
    return inspect.cleandoc(SECTIONS[section].__doc__).splitlines()[0]


def described_keys(settings: Settings, section: str) -> Iterator[tuple[str, str | None, str]]:
    """Each key of a section, its value as TOML (None if unset) and its meaning."""
    for key in keys_of(section):
        value = getattr(getattr(settings, section), key)
        yield key, None if value is None else toml_value(value), SECTIONS[section].__pydantic_fields__[key].description


def commented_defaults() -> str:
    """A refrac.toml that sets nothing, and shows every key with its default."""
    lines = ["# Every key is optional. Remove the # before a key to set it; the value shown is its default."]
    for section in SECTIONS:
        lines += ["", f"[{section}]", f"## {section_summary(section)}"]
        for key, value, meaning in described_keys(Settings(), section):
            lines.append(f"## {key}, unset: {meaning}" if value is None else f"# {key} = {value}  # {meaning}")
    return "\n".join(lines) + "\n"


def setting_rows(settings: Settings) -> list[dict[str, Any]]:
    """The settings that shape a result, one a row."""
    return [
        {"setting": f"{section}.{key}", "value": value, "given": f"{section}.{key}" in settings.given}
        for section in SECTIONS
        if section != "run"
        for key, value, _ in described_keys(settings, section)
    ]
