"""What makes a row of life data valid. The same rules apply to arrays, files and typed cells."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from core.base.arrays import Array, Bools, squeezed
from core.base.size_limits import MAX_COUNT, MAX_TIME
from core.data.counting import TIME_NOISE


class Fault(NamedTuple):
    rows: Bools
    column: str
    reason: str


def row_faults(columns: Mapping[str, Array]) -> Iterator[Fault]:
    """Every rule that some row breaks. The columns are those of `LifeData`."""
    length = len(columns["time"])
    for rows, column, reason in _rules(columns):
        if np.count_nonzero(rows):
            yield Fault(np.broadcast_to(rows, length), column, reason)


def _rules(columns: Mapping[str, Array]) -> Iterator[tuple[Bools, str, str]]:
    time, mode = columns["time"], columns["mode"]
    end, count, entry, limit = (squeezed(columns[name]) for name in ("end", "count", "entry", "limit"))
    for name, values in (("time", time), ("end", end), ("entry", entry)):
        yield ~((values >= 0) & (values <= MAX_TIME)), name, f"must be a number from 0 to {MAX_TIME:g}"
    yield ~(limit > 0), "limit", "must be a time above 0, or left empty"
    whole = (count >= 1) & (count <= MAX_COUNT) & (count == np.floor(count))
    yield ~whole, "count", f"must be a whole number from 1 to {MAX_COUNT:,}"
    interval = end > 0
    if interval.any():
        yield interval & (end * (1 - TIME_NOISE) <= time), "end", "must be later than the interval's start"
        yield interval & (mode < 0), "end", "must be left empty for a suspended unit"
    if entry.any():
        last_seen = np.maximum(time, end)
        too_late = np.where(
            mode < 0, entry * (1 - TIME_NOISE) > last_seen, entry >= last_seen * (1 - TIME_NOISE)
        )
        yield (entry > 0) & too_late, "entry", "must be earlier than the unit's failure or suspension"
    if np.isfinite(limit).any():
        exact = (mode >= 0) & ~interval
        earliest = np.maximum(time, entry)
        too_early = np.where(exact, limit < time * (1 - TIME_NOISE), limit * (1 - TIME_NOISE) <= earliest)
        yield (limit > 0) & too_early, "limit", "must be later than the unit's time and its entry"
