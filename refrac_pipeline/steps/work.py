"""Running the steps of one plan, each only if the work area does not already hold its tables."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import pandas as pd

from refrac_pipeline.base.digests import code_digest, digest_of
from refrac_pipeline.base.errors import raise_faults
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.steps.catalog import MAKERS
from refrac_pipeline.steps.project import Project
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import REMARKS, Check, Given, Step

Progress = Callable[[str, int, int], None]
_PASSED = "passed"
"""A table that is written last, once a step's checks have passed. It holds the version of each of its tables."""


def quietly(doing: str, done: int, total: int) -> None:
    """Show no progress."""


@dataclass
class Made:
    """A step's tables with their versions, and what each check found. `unstored` are not yet in the work area."""

    digest: str
    frames: Frames
    versions: dict[str, str]
    faults: dict[Check, list[str]] = field(default_factory=dict)
    unstored: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class Work:
    """The tables of the window that opens in month `start`. It knows the steps only by what they declare."""

    project: Project
    start: int
    settings: Settings
    models: Path
    progress: Progress = quietly
    _made: dict[Step, Made] = field(default_factory=dict, init=False)

    def table(self, name: str) -> pd.DataFrame:
        """A table that has passed its step's checks."""
        return self.finish(MAKERS[name]).frames[name]

    def version(self, name: str) -> str:
        """A digest that changes whenever the table does.

        A table that was read from the files goes by its cells, so a change to one file leaves the others' users alone.
        """
        step = MAKERS[name]
        return self.make(step).versions[name] if step.reads_files else self._digest(step)

    def whole_version(self) -> str:
        """A digest that changes whenever any table does."""
        return digest_of([self.version(name) for name in MAKERS])

    def given(self, reads: Iterable[str]) -> Given:
        """Some tables, with all the settings, for work that is not a step."""
        return self._given(reads, self.settings, "Working")

    def make(self, step: Step) -> Made:
        """The step's tables, from the work area or else worked out and checked."""
        if step not in self._made:
            digest = self._digest(step)
            self._made[step] = self._reused(step, digest) or self._run(step, digest)
        return self._made[step]

    def assume(self, step: Step, frames: Frames) -> None:
        """Take `frames` for the tables of the step that reads the files, so that no file is read."""
        frames = frames | {step.remarks(kind): table.frame([]) for kind, table in REMARKS.items()}
        versions = {name: digest_of(name, frames=[frame]) for name, frame in frames.items()}
        self._made[step] = Made(digest_of(versions), frames, versions)

    def store(self, name: str, frame: pd.DataFrame) -> str:
        """Put one table in the work area, unless it is there, and give the digest under which it stands."""
        made = self.make(MAKERS[name])
        if name in made.unstored:
            self.project.work_area.put(made.digest, name, frame)
            made.unstored.remove(name)
        return made.digest

    def finish(self, step: Step) -> Made:
        """Stop if a check found a fault. Otherwise store the rest of the step's tables, and let them be reused."""
        made, area = self.make(step), self.project.work_area
        raise_faults([fault for faults in made.faults.values() for fault in faults])
        if made.unstored:
            for name in made.unstored - {_PASSED}:
                self.store(name, made.frames[name])
            area.put(made.digest, _PASSED, pd.DataFrame([made.versions]))
            made.unstored.clear()
            area.prune(self.settings.run.work_area_mb * 1e6, keep=[each.digest for each in self._made.values()])
        return made

    def _digest(self, step: Step) -> str:
        if step in self._made:
            return self._made[step].digest
        upstream = [self.project.files_digest] if step.reads_files else [self.version(name) for name in step.reads]
        return digest_of(code_digest(), step.name, self.start, self.settings.only(step.settings).values(), upstream)

    def _given(self, reads: Iterable[str], settings: Settings, doing: str, *, reads_files: bool = False) -> Given:
        return Given(
            start=self.start,
            settings=settings,
            tables={name: self.table(name) for name in reads},
            progress=partial(self.progress, doing),
            models=self.models,
            sources=self.project.sources if reads_files else None,
        )

    def _reused(self, step: Step, digest: str) -> Made | None:
        area = self.project.work_area
        if not step.is_reusable(self.settings) or (passed := area.get(digest, _PASSED)) is None:
            return None
        frames = {name: area.get(digest, name) for name in step.makes}
        return None if any(frame is None for frame in frames.values()) else Made(digest, frames, dict(passed.iloc[0]))

    def _run(self, step: Step, digest: str) -> Made:
        given = self._given(step.reads, self.settings.only(step.settings), step.doing, reads_files=step.reads_files)
        given.progress(0, 1)
        frames = dict(step.run(given))
        frames |= {step.remarks(kind): table.frame(frames.pop(kind, [])) for kind, table in REMARKS.items()}
        if set(frames) != set(step.makes):
            raise KeyError(f"The step {step.name} and its declaration differ in {set(frames) ^ set(step.makes)}.")
        versions = {
            name: digest_of(name, frames=[frame]) if step.reads_files else digest for name, frame in frames.items()
        }
        faults = {check: check.find(given, frames) for check in step.all_checks}
        return Made(digest, frames, versions, faults, unstored={*frames, _PASSED})
