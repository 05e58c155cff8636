"""Warnings about a run that did finish, such as a workbook that could not be replaced.

They go to the logger "refrac", so a program that sets up nothing sees them on its standard error.
"""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

_LOGGER = logging.getLogger("refrac")


def warn(notices: Iterable[str]) -> None:
    """Pass each warning to whoever is listening."""
    for notice in notices:
        _LOGGER.warning(notice)


@contextmanager
def notices_to(hear: Callable[[str], object]) -> Iterator[None]:
    """Call `hear` with each warning that is given inside this block."""

    class Listener(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            hear(record.getMessage())

    _LOGGER.addHandler(listener := Listener())
    try:
        yield
    finally:
        _LOGGER.removeHandler(listener)
