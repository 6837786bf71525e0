"""The time at which a stepped curve falls to a given reliability."""

import math
from bisect import bisect_left
from operator import neg

from core.base.arrays import Floats
from core.base.errors import InputError
from core.entries.curve import Range

TOLERANCE = 1e-12  # a curve that is flat at 0.5, but for rounding, has its median where the flat starts


def checked_reliability(reliability: float) -> float:
    if not 0 < reliability < 1:
        raise InputError("The reliability for a life must lie between 0 and 1, such as 0.9 for B10.")
    return reliability


def life_on_steps(times: Floats, lower: Floats, upper: Floats, reliability: float) -> Range:
    """The first time at which each of two falling step curves has reached the value; infinity if never."""
    level = checked_reliability(reliability) + TOLERANCE

    def first_reached(values: Floats) -> float:
        place = bisect_left(values, -level, key=neg)
        return float(times[place]) if place < len(values) else math.inf

    return Range(first_reached(lower), first_reached(upper))
