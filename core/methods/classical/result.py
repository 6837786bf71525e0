"""A classical estimate of reliability over all time."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Bools, Floats, constant
from core.base.table import COUNT, EXACT, STATISTIC, Format, Table
from core.data.counting import RiskTable, locate


@dataclass(frozen=True, eq=False)
class EstimateValues:
    """Shaped like the times asked for; NaN where not defined.

    `lower` and `upper` are confidence limits. Where `reliability` is not defined, the data still place
    the estimate from `least` to `most`.
    """

    reliability: Floats
    se: Floats
    lower: Floats
    upper: Floats
    least: Floats
    most: Floats


@dataclass(frozen=True, eq=False)
class Estimate:
    """Values at `times`, which start at 0. Each holds until the next time only where `holds` says so.

    `counts` and `working` serve the calculation table, which may list more times than these.

    The public parts are `method`, `notices`, `at`, `steps` and `calculation`; for Turnbull `log_likelihood`
    and `converged`; and for the hazard method `hazard_fits`.
    """

    method: str
    times: Floats
    reliability: Floats
    holds: Bools
    se: Floats
    lower: Floats
    upper: Floats
    limits_after: tuple[Floats, Floats] | None = None
    counts: Callable[[], RiskTable] | None = None
    working: Callable[[], Mapping[str, Floats]] = dict
    suspension_times: Floats | None = None
    notices: tuple[str, ...] = ()
    log_likelihood: float | None = None
    converged: bool = True
    hazard_fits: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    def at(self, times: ArrayLike) -> EstimateValues:
        places, exact = locate(self.times, times)
        known = exact | self.holds[places]
        lower_after, upper_after = self.limits_after or (self.lower, self.upper)
        most = self.reliability[places]
        following = np.where(
            places + 1 < len(self.times), self.reliability.take(places + 1, mode="clip"), 0.0
        )
        return EstimateValues(
            np.where(known, most, np.nan),
            np.where(known, self.se[places], np.nan),
            np.where(exact, self.lower[places], np.where(known, lower_after[places], np.nan)),
            np.where(exact, self.upper[places], np.where(known, upper_after[places], np.nan)),
            np.where(known, most, following),
            most,
        )

    @cached_property
    def after(self) -> EstimateValues:
        """The values on the open stretch after each time."""
        lower, upper = self.limits_after or (self.lower, self.upper)
        reliability, se, lower, upper = (
            np.where(self.holds, v, np.nan) for v in (self.reliability, self.se, lower, upper)
        )
        least = np.where(self.holds, self.reliability, np.append(self.reliability[1:], 0.0))
        return EstimateValues(reliability, se, lower, upper, least, self.reliability)

    @cached_property
    def suspensions(self) -> tuple[Floats, Floats]:
        """Where suspended units sit on the curve."""
        if self.suspension_times is None and self.counts:
            times = self.counts().times[self.counts().suspended > 0]
        else:
            times = np.unique(() if self.suspension_times is None else self.suspension_times)
        return times, self.at(times).reliability

    def steps(self) -> Table:
        """time, reliability, se, lower, upper wherever the estimate drops; if it never does, where it ends."""
        rows = np.diff(self.reliability, prepend=1.0) != 0
        if self.method.startswith("actuarial"):
            rows[1:] = True
        rows[-1] |= not rows.any()
        return Table(
            {name: values[rows] for name, values in {"time": self.times, **self._estimates()}.items()}
        )

    def calculation(self) -> Table:
        """The working behind the estimate, a row for each time."""
        columns = {"time": self.times}
        from_zero = self.reliability[0] < 1 or len(self.times) == 1
        if self.counts:
            counts = self.counts()
            columns = {
                "time": counts.times,
                "at risk": counts.at_risk,
                "failed": counts.failed,
                "suspended": counts.suspended,
            }
            from_zero |= counts.suspended[0] > 0
        amounts, places = tuple(columns), locate(self.times, columns["time"])[0]
        columns |= {**self.working(), **{name: values[places] for name, values in self._estimates().items()}}
        first = int(not from_zero)
        filled = {
            name: values[first:].copy()
            for name, values in columns.items()
            if name in amounts or not np.isnan(values).all()
        }
        formats = dict.fromkeys(amounts, COUNT) | dict.fromkeys(("rank", "cumulative hazard"), STATISTIC)
        return Table(filled, self.notices, formats | {"time": EXACT, "se": Format("statistic", "Std. error")})

    def _estimates(self) -> dict[str, Floats]:
        return {"reliability": self.reliability, "se": self.se, "lower": self.lower, "upper": self.upper}


def undefined(length: int) -> Floats:
    return constant(np.nan, length)


def holds_to_last_time(reliability: Floats) -> Bools:
    """Past the last observation nothing is known, unless the estimate has reached 0."""
    holds = np.ones(len(reliability), bool)
    holds[-1] = reliability[-1] == 0
    return holds
