"""Lower and upper reliability of the next unit, over all time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Floats
from core.base.table import EXACT, Table
from core.data.counting import locate


@dataclass(frozen=True, eq=False)
class Bounds:
    """Lower and upper probabilities, shaped like the times that were asked for."""

    lower: Floats
    upper: Floats


@dataclass(frozen=True, eq=False)
class Band:
    """Step functions over `times`, which start at 0.

    The lower bound at an observed time can differ from the step after it, so both are kept.
    """

    times: Floats
    lower_at: Floats
    lower_after: Floats
    upper: Floats

    def __post_init__(self) -> None:
        # Bands are cached and shared, so nobody may change one.
        for values in (self.times, self.lower_at, self.lower_after, self.upper):
            values.flags.writeable = False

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
