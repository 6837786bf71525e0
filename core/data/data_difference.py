"""The rows in which two tables differ. Undo stores these in place of whole tables."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.base.arrays import Array, Ints
from core.data.life_data import LifeData
from core.data.row_edits import without_rows


@dataclass(frozen=True, eq=False)
class _Side:
    """What one of the two tables has that the other lacks. `tail` also carries its labels and unit."""

    cells: dict[str, tuple[Ints, Array]]
    tail: LifeData


class DataDifference:
    """`after` is `before` less the `deleted` rows, with any cells changed and any rows appended."""

    def __init__(self, before: LifeData, after: LifeData, deleted: Ints | None = None) -> None:
        self._deleted = np.unique(np.zeros(0, int) if deleted is None else deleted)
        self._deleted_rows = before.take(self._deleted)
        base = without_rows(before, self._deleted) if len(self._deleted) else before
        self._shared = shared = min(len(base), len(after))
        changed = {
            name: np.flatnonzero(column[:shared] != after.columns[name][:shared])
            for name, column in base.columns.items()
            if column is not after.columns[name]
        }
        self._before, self._after = (
            _Side(
                {name: (rows, side.columns[name][rows]) for name, rows in changed.items() if len(rows)},
                side.take(np.arange(shared, len(side))),
            )
            for side in (base, after)
        )

    def forward(self, before: LifeData) -> LifeData:
        return self._become(
            without_rows(before, self._deleted) if len(self._deleted) else before, self._after
        )

    def backward(self, after: LifeData) -> LifeData:
        base = self._become(after, self._before)
        if not len(self._deleted):
            return base
        places = self._deleted - np.arange(len(self._deleted))
        restored: dict[str, Any] = {
            name: np.insert(column, places, self._deleted_rows.columns[name])
            for name, column in base.columns.items()
        }
        return replace(base, **restored)

    def _become(self, data: LifeData, side: _Side) -> LifeData:
        columns: dict[str, Any] = {}
        for name, column in data.columns.items():
            column = column[: self._shared]
            if len(side.tail) or name in side.cells:
                column = np.concatenate([column, side.tail.columns[name]])
            if name in side.cells:
                rows, values = side.cells[name]
                column[rows] = values
            columns[name] = column
        return replace(side.tail, **columns)
