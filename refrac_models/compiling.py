"""Telling a user why a first run is slow: Numba compiles each fast loop once, and later runs load it from disk."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from numba.core import event


@contextmanager
def on_first_compile(tell: Callable[[], object]) -> Iterator[None]:
    """Call `tell` once, as soon as this process has to compile a loop. It is never called if all are on disk."""

    class Listener(event.Listener):
        has_told = False

        def on_start(self, event: event.Event) -> None:
            if not self.has_told:
                self.has_told = True
                tell()

        def on_end(self, event: event.Event) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
