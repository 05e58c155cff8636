"""Freezing a stored plan under approved/, where no run writes, and reading it back."""

import datetime as dt
import hashlib
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import BinaryIO

import pandas as pd

from refrac_pipeline.base.digests import file_digest
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of
from refrac_pipeline.base.state import locked, plan_lock
from refrac_pipeline.base.storage.store import Store, part_name
from refrac_pipeline.base.storage.workbooks import usual_name
from refrac_pipeline.ingest.project import input_files
from refrac_pipeline.record.premises import given_settings
from refrac_pipeline.record.side import COMPARED, Side
from refrac_pipeline.record.tables import APPROVAL, APPROVED_FILES
from refrac_pipeline.steps.catalog import PLAN_TABLES
from refrac_pipeline.steps.plan import Plan, fingerprint_of
from refrac_pipeline.steps.project import Project
from refrac_pipeline.steps.settings.load import settings_path

APPROVED = "approved"
_FOLDER = re.compile(rf"{APPROVED}/(\d{{4}})-([1-9]\d*)")
_RESTORE = "Restore that folder from a backup, or approve a plan again."


@dataclass(frozen=True)
class Approval:
    """One frozen plan of `year`. `root` is the project's store."""

    root: Store
    year: int
    revision: int

    @property
    def store(self) -> Store:
        """Its own folder."""
        return self.root.under(f"{APPROVED}/{self.year}-{self.revision}")

    def read(self) -> Side:
        """The plan, once its tables are seen to be those that were approved."""
        try:
            frames, _ = self.store.read([APPROVAL, APPROVED_FILES], self.year)
            files = frames[APPROVED_FILES.name].query("kind == 'result'")
            digests = dict(zip(files.file, files.sha256, strict=True))
            for name in (name for table in COMPARED if (name := part_name(table, self.year)) in digests):
                if hashlib.sha256(self.store.contents(name)).hexdigest() != digests[name]:
                    raise InputError(self.store.address(name), "it has changed since it was approved.", _RESTORE)
            day = dt.datetime.fromisoformat(frames[APPROVAL.name].approved_at.iloc[0])
            name = f"the {self.year} plan approved on {day.day} {day:%B %Y}"
            name += f" (revision {self.revision})" * (self.revision > 1)
            return Side.read(name, self.store, month_of(self.year))
        except InputError as error:
            raise InputError(
                error.where, error.cause, error.remedy.replace("Plan that year again.", _RESTORE)
            ) from None


def approvals_of(root: Store) -> list[Approval]:
    """Every approval, by year and then by revision."""
    found = [match for folder in root.folders(APPROVED) if (match := _FOLDER.fullmatch(folder))]
    return [Approval(root, *numbers) for numbers in sorted((int(match[1]), int(match[2])) for match in found)]


def approve(plan: Plan, by: str | None = None, note: str | None = None) -> tuple[Approval, bool]:
    """Freeze what is stored for `plan` as its year's next revision. Gives False if it already is the latest one."""
    project, store = plan.project, plan.store
    with plan_lock(project.folder, plan.year, plan.branch), locked(project.folder, "approve"):
        store.recover()
        inputs = _input_digests(project)
        fingerprint, results = _current_fingerprint(plan), _stored_files(store, plan.year)
        earlier = [each for each in approvals_of(project.store) if each.year == plan.year]
        if earlier and _holds(earlier[-1], Side.read("", store, plan.start)):
            return earlier[-1], False
        approval = Approval(project.store, plan.year, earlier[-1].revision + 1 if earlier else 1)
        digests = [("input", name, digest) for name, digest in inputs.items()]
        digests += [("result", name, hashlib.sha256(body).hexdigest()) for name, body in results.items()]
        row = {
            "revision": approval.revision,
            "approved_at": f"{dt.datetime.now(dt.UTC):%Y-%m-%dT%H:%M:%SZ}",
            "approved_by": by,
            "note": note,
            "what_if": plan.what_if,
            "fingerprint": fingerprint,
        }
        parts = [
            (
                APPROVED_FILES,
                plan.year,
                APPROVED_FILES.frame(pd.DataFrame(digests, columns=["kind", "file", "sha256"])),
            ),
            (APPROVAL, plan.year, APPROVAL.frame([row])),
        ]
        approval.store.publish(parts, fingerprint, {name: partial(_write, body) for name, body in results.items()})
    return approval, True


def _current_fingerprint(plan: Plan) -> str:
    """The stored plan's fingerprint, if the project's files still give that plan."""
    again = f"refrac plan {plan.project.folder} --year {plan.year}"
    if plan.year not in plan.store.years(PLAN_TABLES["decisions"]):
        remedy = "Check the what-if's name." if plan.what_if else f"Run `{again}` first, and read its report."
        raise InputError(plan.store.address(), f"it holds no plan for {plan.year}.", remedy)
    frames, fingerprint = plan.store.read([PLAN_TABLES["settings"], PLAN_TABLES["decisions"]], plan.year)
    if plan.what_if:
        again += f" --what-if {plan.what_if} --set ..."
        plan = Plan(Project(plan.project.folder, given_settings(frames["settings"])), plan.year, what_if=plan.what_if)
    if fingerprint_of(plan.work) != fingerprint:
        cause = f"the {plan.year} plan is out of date: a file, a setting or refrac has changed since it was made."
        raise InputError(plan.store.address(), cause, f"Run `{again}`, read the new report, and approve that.")
    return fingerprint


def _input_digests(project: Project) -> dict[str, str]:
    paths = [*input_files(project.folder), settings_path(project.folder)]
    return {path.relative_to(project.folder).as_posix(): file_digest(path) for path in paths if path.is_file()}


def _stored_files(store: Store, year: int) -> dict[str, bytes]:
    """The plan's files by name. A dated workbook stands in for one that was open in Excel, and so is out of date."""
    workbook = f"plan-{year}.xlsx"
    dated = [name for name in store.names() if usual_name(name) == workbook != name]
    names = [f"report-{year}.html", f"possible-refracs-{year}.csv"]
    names += [part_name(table, year) for table in PLAN_TABLES.values()]
    return {name: store.contents(name) for name in names} | {workbook: store.contents(max(dated, default=workbook))}


def _holds(approval: Approval, plan: Side) -> bool:
    """Whether the approval is sound, and is of this very plan."""
    with suppress(InputError):
        approved = approval.read()
        is_same = all(approved[name].equals(rows) for name, rows in plan.tables.items())
        return is_same and approved.fingerprint == plan.fingerprint
    return False


def _write(body: bytes, file: BinaryIO) -> None:
    file.write(body)
