"""Turnbull's innermost intervals, with Frydman's correction for truncation.

The maximum likelihood estimate can put probability ("mass") only on these intervals.
"""

from dataclasses import dataclass

import numpy as np

from core.base.arrays import Floats, Ints, constant
from core.data.counting import distinct_times
from core.data.sample import Sample
from core.methods.classical.turnbull.spans import covering


@dataclass(frozen=True, eq=False)
class Innermost:
    """Interval j is (starts[j], ends[j]], or one point where they are equal.

    Row i failed in one of the intervals first[i] to stop[i] − 1, and could only have been seen had it failed
    in one of seen_first[i] to seen_stop[i] − 1.
    """

    starts: Floats
    ends: Floats
    first: Ints
    stop: Ints
    seen_first: Ints
    seen_stop: Ints
    weight: Floats


def innermost_intervals(sample: Sample) -> Innermost:
    rows, failed = sample.rows, sample.failed
    interval = np.flatnonzero(rows.end > 0)
    late = np.flatnonzero(rows.entry > 0) if rows.has_late_entry else interval[:0]
    limited = np.flatnonzero(np.isfinite(rows.limit)) if rows.has_right_truncation else interval[:0]
    times, places = distinct_times(
        np.concatenate([rows.time, rows.end[interval], rows.entry[late], rows.limit[limited]])
    )
    # To treat points and intervals alike, the time axis is cut just before time p (cut 2p) and just after it
    # (cut 2p + 1). Each row's failure then lies between a left and a right cut. The last cut is infinity.
    infinity = 2 * len(times)
    time, end, entry, limit = np.split(2 * places + 1, np.cumsum([len(rows), len(interval), len(late)]))
    right = np.where(failed, time, infinity)
    right[interval] = end
    left = time - failed
    left[interval] += 1
    if (left == 0).any():  # if some unit failed at 0, an interval from 0 includes 0 itself
        left[interval[time[interval] == 1]] = 0
    left[late] = np.minimum(np.maximum(left[late], entry), right[late] - 1)
    right[limited] = np.maximum(np.minimum(right[limited], limit), left[limited] + 1)

    # An innermost interval runs from a cut that opens a range to the very next cut, if that one closes a range.
    opens, closes = np.zeros((2, infinity + 1), bool)
    opens[left] = opens[limit] = closes[right] = closes[entry] = True
    cuts = np.flatnonzero(opens | closes)
    pairs = np.flatnonzero(opens[cuts[:-1]] & closes[cuts[1:]])
    lower, upper = cuts[pairs], cuts[pairs + 1]
    weight = rows.count.astype(float)
    if len(limited):  # an interval from a limit to an entry is kept only if some row could have failed in it
        possible = covering(left, right, weight, infinity)[lower] > 0
        lower, upper = lower[possible], upper[possible]
    before = np.cumsum(np.bincount(upper, minlength=infinity + 1))
    first, stop = before[left], before[right]
    seen_first, seen_stop = constant(0, len(rows), np.intp), constant(len(lower), len(rows), np.intp)
    if len(late) or len(limited):
        seen_first, seen_stop = seen_first.copy(), seen_stop.copy()
        seen_first[late] = np.minimum(before[entry], first[late])
        seen_stop[limited] = np.maximum(before[limit], stop[limited])
    edges = np.append(times, np.inf)
    return Innermost(edges[lower // 2], edges[upper // 2], first, stop, seen_first, seen_stop, weight)
