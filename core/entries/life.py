"""Life at a given reliability, and the verdict against a target."""

import math
from bisect import bisect_left
from operator import neg

from core.base.arrays import Floats
from core.base.errors import InputError
from core.data.counting import locate
from core.methods.classical.result import Estimate, EstimateValues
from core.methods.npi.band import Band

_TOLERANCE = 1e-12
MET, NOT_MET, CANNOT_TELL = "met", "not met", "data cannot tell"


def life_at(curve: Band | Estimate, reliability: float) -> tuple[float, float]:
    """The earliest and the latest time at which reliability falls to this value; infinity if not reached.

    B10 is `reliability=0.9`. For an estimate this is read from its curve, without confidence limits.
    """
    if not 0 < reliability < 1:
        raise InputError("The reliability for a life must lie between 0 and 1, such as 0.9 for B10.")

    def first_reached(values: Floats) -> float:
        place = bisect_left(values, -(reliability + _TOLERANCE), key=neg)
        return float(curve.times[place]) if place < len(values) else math.inf

    lower, upper = (
        (curve.lower_after, curve.upper)
        if isinstance(curve, Band)
        else (curve.after.least, curve.reliability)
    )
    return first_reached(lower), first_reached(upper)


def verdict_at(curve: Band | Estimate, time: float, target: float) -> str:
    """Where an estimate is not defined, reliability still lies between that before and that after."""
    found = curve.at(time)
    if isinstance(curve, Band) or (isinstance(found, EstimateValues) and not math.isnan(found.reliability)):
        return verdict(float(found.lower), float(found.upper), target)
    place = int(locate(curve.times, time)[0])
    later = curve.lower[place + 1] if place + 1 < len(curve.times) else math.nan
    return verdict(later, curve.upper[place], target)


def verdict(lower: float, upper: float, target: float) -> str:
    """Bounds or limits that are not defined cannot tell."""
    return MET if lower >= target - _TOLERANCE else NOT_MET if upper < target - _TOLERANCE else CANNOT_TELL
