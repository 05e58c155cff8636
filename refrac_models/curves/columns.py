"""Records of many wells, held as one array for each field, with a row for each well."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any, Self, TypeVar

import numpy as np

from refrac_models.arrays import Floats, Ints

BATCH_WELLS = 500


@dataclasses.dataclass(frozen=True)
class Columns:
    """Every field is an array, or another `Columns`, whose first axis is the well."""

    def __getitem__(self, rows: Any) -> Self:
        return type(self)(**{name: values[rows] for name, values in vars(self).items()})

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def with_rows(self, rows: Ints, other: Self) -> Self:
        """A copy in which `other` stands in `rows`."""
        return type(self)(**{name: _put(values, rows, getattr(other, name)) for name, values in vars(self).items()})


def _put(values: Any, rows: Ints, other: Any) -> Any:
    if isinstance(values, Columns):
        return values.with_rows(rows, other)
    values = values.copy()
    values[rows] = other
    return values


Part = TypeVar("Part", bound=Columns | np.ndarray)


def _joined(parts: Sequence[Any]) -> Any:
    if not isinstance(parts[0], Columns):
        return np.concatenate(parts)
    return type(parts[0])(**{name: _joined([getattr(part, name) for part in parts]) for name in vars(parts[0])})


def in_batches(work: Callable[[slice], Part], count: int) -> Part:
    """`work` on `count` rows, few enough at a time that its arrays stay in the processor's cache."""
    return _joined([work(slice(at, at + BATCH_WELLS)) for at in range(0, max(count, 1), BATCH_WELLS)])


def evenly(rows: Ints, most: int) -> Ints:
    """At most `most` of `rows`, spread evenly through them."""
    kept = min(rows.size, most)
    return rows[((np.arange(kept) + 0.5) * rows.size / max(kept, 1)).astype(int)]


def pooled_sum(values: Floats, labels: Ints) -> Floats:
    """For each row, the sum of `values` over all the rows that share its label."""
    distinct, index = np.unique(labels, return_inverse=True)
    sums = np.zeros((distinct.size, *values.shape[1:]))
    np.add.at(sums, index, values)
    return sums[index]


def rows_by_label(labels: Ints) -> dict[int, Ints]:
    """The rows that hold each label, in order."""
    order = np.argsort(labels, kind="stable")
    distinct, starts = np.unique(labels[order], return_index=True)
    return dict(zip(distinct.tolist(), np.split(order, starts[1:]), strict=False))
