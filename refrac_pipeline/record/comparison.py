"""Setting two stored plans side by side, by the names that a user types."""

import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from refrac_pipeline.base.digests import digest_of
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of, parse_month, year_of
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.record.approvals import APPROVED, approvals_of
from refrac_pipeline.record.side import Side
from refrac_pipeline.record.tables import VARIANCE_TABLES
from refrac_pipeline.record.variance import variance_between
from refrac_pipeline.steps.catalog import PLAN_TABLES
from refrac_pipeline.steps.project import Project
from refrac_pipeline.steps.work import Progress, quietly

OWN_PLAN = "plan"
NAMES_LISTED = 20
_DECISIONS = PLAN_TABLES["decisions"]
_MONTH = re.compile(r"\d{4}-(0[1-9]|1[0-2])")


@dataclass(frozen=True)
class _Stored:
    """A stored plan. `key` is its year, or its folder under out/, and `alias` is a shorter name for it."""

    key: str
    alias: str
    year: int
    read: Callable[[], Side]

    def is_dated_by(self, name: str) -> bool:
        """Whether `name` itself says which year is meant."""
        return name not in (OWN_PLAN, APPROVED) and not re.fullmatch(r"what-if/[^/]+", self.key)


def compare(
    project: Project, first: str, second: str, year: int | None = None, progress: Progress = quietly
) -> tuple[Frames, Store]:
    """The variance of `second` from `first`, and where it is stored. A plan that begins earlier always comes first."""
    root = project.store
    root.recover()
    stored = list(_stored_plans(root))
    found = [_named(root, stored, name, year) for name in (first, second)]
    shared = set.intersection(*({each.year for each in plans} for plans in found))
    one, other = ([each for each in plans if not shared or each.year == max(shared)][-1] for plans in found)
    if one is other:
        raise InputError(f'"{first}" and "{second}"', "they are the same plan.", f"Name two plans. {_choices(stored)}")
    before, after = one.read(), other.read()
    if after.start < before.start:
        one, other, before, after = other, one, after, before
    frames = variance_between(project, before, after, progress)
    store = root.under("compare/" + f"{one.key}-vs-{other.key}".replace("/", "-"))
    parts = [(table, other.year, frames[table.name]) for table in VARIANCE_TABLES]
    store.publish(parts, digest_of(before.fingerprint, after.fingerprint), {})
    return frames, store


def _stored_plans(root: Store) -> Iterator[_Stored]:
    """Each kind in order of year, and approvals in order of revision."""
    for year in root.years(_DECISIONS):
        yield _Stored(str(year), OWN_PLAN, year, partial(Side.read, f"the {year} plan", root, month_of(year)))
    for approval in approvals_of(root):
        yield _Stored(approval.store.branch, APPROVED, approval.year, approval.read)
    yield from _reviews(root, "")
    for branch in root.folders("what-if"):
        store, name = root.under(branch), posixpath.basename(branch)
        for year in store.years(_DECISIONS):
            yield _Stored(branch, name, year, partial(Side.read, f"the what-if {name}", store, month_of(year)))
        yield from _reviews(store, f" (what-if {name})")


def _reviews(parent: Store, words: str) -> Iterator[_Stored]:
    for branch in parent.folders("as-of"):
        if _MONTH.fullmatch(month := posixpath.basename(branch)):
            read = partial(Side.read, f"the review as of {month}{words}", parent.under(branch), parse_month(month))
            yield _Stored(branch, branch if parent.branch else month, year_of(parse_month(month)), read)


def _named(root: Store, stored: list[_Stored], name: str, year: int | None) -> list[_Stored]:
    """The plans that `name` may mean. A what-if that is called "plan" or "approved" needs its full name."""
    name = name.replace("\\", "/").strip("/")
    found = [each for each in stored if each.key == name] or [each for each in stored if each.alias == name]
    if name in (OWN_PLAN, APPROVED):
        found = [each for each in found if not each.key.startswith("what-if/")]
    if found := [each for each in found if year in (None, each.year) or each.is_dated_by(name)]:
        return found
    when = "" if year is None else f" for {year}"
    if not stored:
        raise InputError(root.address(), "it holds no plan.", "Run `refrac plan` first.")
    if name == APPROVED:
        remedy = f"Run `refrac approve` first, or name two plans. {_choices(stored)}"
        raise InputError(root.address(), f"it holds no approved plan{when}.", remedy)
    raise InputError(f'"{name}"', f"no such plan is stored{when}.", _choices(stored))


def _choices(stored: list[_Stored]) -> str:
    names = list(dict.fromkeys(each.key for each in stored))
    more = f", and {len(names) - NAMES_LISTED} more" * (len(names) > NAMES_LISTED)
    return f"These are stored: {', '.join(names[:NAMES_LISTED])}{more}."
