"""Lower and upper reliability of the next unit, over all time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Floats
from core.base.table import EXACT, Table
from core.data.counting import locate


@dataclass(frozen=True, eq=False)
class Bounds:
    """`lower` and `upper` values of reliability, each shaped like the times that were asked for.

    From `Band.at` they are NPI lower and upper probabilities (Coolen-Maturi and Coolen, 2014).
    """

    lower: Floats
    upper: Floats


@dataclass(frozen=True, eq=False)
class Band:
    """NPI lower and upper reliability of the next unit, as step functions. The arrays have one length.

    times:       0 and the observed times, ascending.
    lower_at:    the lower bound at each of those times.
    lower_after: the lower bound from just after each time to just before the next. It can be lower.
    upper:       the upper bound from each time to just before the next.

    Failures come just before suspensions at the same time.
    Source: Coolen-Maturi and Coolen (2014), equations (1) to (13).
    """

    times: Floats
    lower_at: Floats
    lower_after: Floats
    upper: Floats

    def __post_init__(self) -> None:
        # Bands are cached and shared, so nobody may change one.
        for values in (self.times, self.lower_at, self.lower_after, self.upper):
            values.flags.writeable = False

    def __reduce__(self) -> tuple[type["Band"], tuple[Floats, ...]]:
        """Unpickle through the constructor, so that the copy is read-only too."""
        return Band, (self.times, self.lower_at, self.lower_after, self.upper)

    def at(self, times: ArrayLike) -> Bounds:
        """The bounds on the probability that the next unit outlives each of `times`."""
        places, exact = locate(self.times, times)
        return Bounds(np.where(exact, self.lower_at[places], self.lower_after[places]), self.upper[places])

    def steps(self) -> Table:
        """from, to, lower, upper on each open interval between observed times; the last runs to infinity."""
        ends = np.append(self.times[1:], np.inf)
        columns = {"from": self.times, "to": ends, "lower": self.lower_after, "upper": self.upper}
        return Table(
            {name: values.copy() for name, values in columns.items()}, (), {"from": EXACT, "to": EXACT}
        )
