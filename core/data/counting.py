"""The counting step under every method: distinct times, and the units at risk at each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Bools, Floats, Ints, blocks, squeezed, sum_by
from core.base.errors import InputError

TIME_NOISE = 1e-12


@dataclass(frozen=True, eq=False)
class RiskTable:
    """Units at each distinct time. `times[0]` is always 0, whether or not anything happens there."""

    times: Floats
    at_risk: Floats
    failed: Floats
    leaving: Floats | None = None  # needed only where `at_risk` does not tell

    @cached_property
    def suspended(self) -> Floats:
        leaving = self.at_risk - np.append(self.at_risk[1:], 0) if self.leaving is None else self.leaving
        return leaving - self.failed


def _begins_new_time(ordered: Floats) -> Bools:
    begins = np.empty(len(ordered), bool)
    begins[0] = True
    for part in blocks(len(ordered) - 1):
        np.greater(ordered[1:][part] * (1 - TIME_NOISE), ordered[part], out=begins[1:][part])
    return begins


def distinct_times(values: Floats) -> tuple[Floats, Ints]:
    """Sorted times from 0, with float noise merged, and each value's place among them."""
    with_zero = np.append(values, 0.0)
    order = np.argsort(with_zero)
    ordered = with_zero[order]
    begins = _begins_new_time(ordered)
    places = np.empty(len(order), np.intp)
    places[order] = np.cumsum(begins) - 1
    return ordered[begins], places[:-1]


def locate(times: Floats, at: ArrayLike) -> tuple[Ints, Bools]:
    """For each of `at`: the last of `times` not after it, and whether it is that very time."""
    try:
        wanted = np.asarray(at, float)
    except (TypeError, ValueError):
        wanted = np.array(np.nan)
    if not np.all(np.isfinite(wanted) & (wanted >= 0)):
        raise InputError("A time to evaluate at must be a number, 0 or more.")
    places = np.searchsorted(times, np.minimum(wanted, 1e300) / (1 - TIME_NOISE), "right") - 1
    return places, times[places] >= wanted * (1 - TIME_NOISE)


def total_from(counts: Floats) -> Floats:
    """Each count plus all later ones."""
    return np.cumsum(counts[::-1])[::-1]


def count_units(time: Floats, failed: Bools, count: Ints, entry: Floats) -> RiskTable:
    """Count rows of equal length. Failures come just before suspensions at the same time.

    A unit is at risk on (entry, time]; entry 0 means from the start, time 0 included.
    """
    late = bool(squeezed(entry).any())
    if not late and single_units(count):
        return count_single_units(time, failed)
    times, places = distinct_times(np.concatenate([time, entry]) if late else time)
    leaves = places[: len(time)]
    failures = sum_by(leaves, count * failed, len(times))
    leaving = sum_by(leaves, count, len(times))
    at_risk = total_from(leaving)
    if late:
        enters = np.minimum(places[len(time) :], leaves - failed)
        waiting = (entry > 0) & (enters >= 0)
        at_risk = at_risk - total_from(sum_by(enters[waiting], count[waiting], len(times)))
    return RiskTable(times, at_risk, failures, leaving)


def single_units(count: Ints) -> bool:
    return bool(squeezed(count).max(initial=1) == 1)


def count_single_units(time: Floats, failed: Bools, every_time: bool = True) -> RiskTable:
    """One unit to a row, all at risk from the start.

    Without `every_time`, times that have no failure may be left out, other than 0 and the last.
    """
    # Non-negative floats sort as their bits do. Shifting out the sign makes room for the status, so a
    # plain sort does the work of an argsort at a fraction of its cost. Key 0 stands for time 0.
    keys = np.zeros(len(time) + 1, np.uint64)
    np.left_shift(time.view(np.uint64), 1, out=keys[1:])
    keys[1:] |= failed
    keys.sort()
    status = (keys.astype(np.uint8) & 1).view(bool)
    keys >>= 1
    times = keys.view(float)

    begins = _begins_new_time(times)
    if 2 * np.count_nonzero(begins) < len(begins):
        rows: Ints = np.flatnonzero(begins)
        failures = np.add.reduceat(status, rows, dtype=np.int32).astype(float)
    else:
        rows, failures = _count_with_few_ties(begins, status, every_time)
    at_risk = np.subtract(len(keys), rows, dtype=float)
    at_risk[0] -= 1
    return RiskTable(times.take(rows), at_risk, failures)


def _count_with_few_ties(begins: Bools, failed: Bools, every_time: bool) -> tuple[Ints, Floats]:
    """The first row of each time that is kept, and the failures at that time."""
    repeats = np.flatnonzero(~begins)
    firsts = np.maximum.accumulate((repeats - 1) * begins[repeats - 1])  # the row that each one repeats
    failures = failed.astype(np.int32)
    np.add.at(failures, firsts, failures[repeats])
    kept = begins if every_time else begins & (failures > 0)
    kept[[0, -1 if begins[-1] else firsts[-1]]] = True
    rows = np.flatnonzero(kept)
    return rows, failures.take(rows).astype(float)
