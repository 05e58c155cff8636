"""The settings that a well may have values of its own for, in wells.csv."""

import dataclasses
from collections.abc import Mapping
from typing import Any, TypeVar

from refrac_models.parameters import Economics
from refrac_models.response.parameters import RefracSettings

Section = TypeVar("Section", Economics, RefracSettings)
ECONOMICS_KEYS = frozenset(key.name for key in dataclasses.fields(Economics))
REFRAC_KEYS = frozenset(key.name for key in dataclasses.fields(RefracSettings))


def with_overrides(section: Section, overrides: Mapping[str, Any]) -> Section:
    """A section of the settings with a well's own values in it."""
    own = {key: value for key, value in overrides.items() if key in vars(section)}
    return dataclasses.replace(section, **own) if own else section
