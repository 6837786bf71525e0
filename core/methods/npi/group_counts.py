"""The units at risk in each group at chosen times, without a groups-by-times array for the whole table."""

from collections.abc import Sequence

import numpy as np

from core.base.arrays import Floats, Ints


class GroupCounts:
    """Rows are sorted by group and then by their last place on the time grid, so a count is one search."""

    def __init__(self, group: Ints, last: Ints, count: Floats, grid_size: int) -> None:
        self._stride = grid_size + 1
        keys = group.astype(np.int64) * self._stride + last
        order = np.argsort(keys)
        self._keys = keys[order]
        self._before = np.append(0.0, np.cumsum(count[order]))

    def at(self, groups: Sequence[int] | Ints, places: Ints) -> Floats:
        """Groups by places: the units whose last place is that one or later. A place may be one past the grid."""
        firsts = np.asarray(groups, np.int64)[:, None] * self._stride
        to_the_end = self._before[self._keys.searchsorted(firsts + self._stride)]
        return to_the_end - self._before[self._keys.searchsorted(firsts + places)]

    def total(self, groups: Sequence[int], places: Ints) -> Floats:
        return self.at(groups, places).sum(axis=0)
