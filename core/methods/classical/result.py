"""A classical estimate of reliability over all time."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Array, Bools, Floats, constant
from core.base.table import COUNT, EXACT, STATISTIC, Format, Table
from core.data.counting import RiskTable, locate


class Limits(NamedTuple):
    """Confidence limits at each of an estimate's times, and on the open stretch after each."""

    lower: Floats
    upper: Floats
    lower_after: Floats
    upper_after: Floats


@dataclass(frozen=True, eq=False)
class EstimateValues:
    """What `Estimate.at` returns: arrays shaped like the times asked for, with NaN where not defined.

    reliability:  the estimate of P(life > t).
    se:           its standard error: Greenwood's, or for Turnbull from the observed information.
    lower, upper: the confidence limits that the `Estimator` asked for.
    least, most:  the range in which the data place the estimate. Where `reliability` is defined, both equal
                  it. They differ between inspections and past the data, and are not confidence limits.
    """

    reliability: Floats
    se: Floats
    lower: Floats
    upper: Floats
    least: Floats
    most: Floats


@dataclass(frozen=True, eq=False)
class Estimate:
    """A classical estimate of reliability (Geurts, 1979; Meeker and Escobar, 1998, chapter 3).

    Read it with `at`, `steps` and `calculation`, which return new arrays each time. It also has:

    method:         the key of the method that was used, such as "km".
    notices:        sentences that a reader of the numbers should see.
    log_likelihood: for Turnbull, its value at the maximum; otherwise None.
    converged:      False if Turnbull's search ended short of the maximum.
    hazard_fits:    for the hazard method, the parameters of its least squares lines.

    The other attributes are internal. They are read-only arrays of values at `times`, which start at 0;
    `holds` tells whether each value lasts until the next time. `counts` and `working` are called only when
    needed, and may list more times.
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
    hazard_parameters: tuple[tuple[str, tuple[tuple[str, float], ...]], ...] = ()

    def __post_init__(self) -> None:
        # Estimates are cached and share arrays, so a change in place would corrupt later answers.
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray):
                object.__setattr__(self, name, _read_only(value))
        if self.limits_after:
            object.__setattr__(self, "limits_after", tuple(map(_read_only, self.limits_after)))

    def __reduce__(self) -> tuple[Any, ...]:
        """Local functions cannot be pickled, so `counts` and `working` are stored as their results."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        values |= {name: partial(copy, values[name]()) for name in ("counts", "working") if values[name]}
        return Estimate, tuple(values.values())

    @property
    def hazard_fits(self) -> dict[str, dict[str, float]]:
        """The parameters of the least squares line on each kind of hazard paper, as `["weibull"]["shape"]`.

        They describe Nelson's plot, and are not maximum likelihood estimates. Empty for other methods.
        """
        return {paper: dict(parameters) for paper, parameters in self.hazard_parameters}

    @property
    def limits(self) -> Limits:
        return Limits(self.lower, self.upper, *(self.limits_after or (self.lower, self.upper)))

    def with_limits(self, limits: Limits, *notices: str) -> Estimate:
        """The same curve with these limits, and these notices added."""
        return replace(
            self,
            lower=limits.lower,
            upper=limits.upper,
            limits_after=(limits.lower_after, limits.upper_after),
            notices=(*self.notices, *notices),
        )

    def at(self, times: ArrayLike) -> EstimateValues:
        """The estimate at one time, or at an array of times of any shape. Each must be finite and 0 or more.

        The value at a failure time is the one after the drop. Nothing is defined inside an interval with
        failures, nor past the last observation unless the estimate has reached 0.
        """
        places, exact = locate(self.times, times)
        known = exact | self.holds[places]
        _, _, lower_after, upper_after = self.limits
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
        _, _, lower, upper = self.limits
        reliability, se, lower, upper = (
            np.where(self.holds, v, np.nan) for v in (self.reliability, self.se, lower, upper)
        )
        least = np.where(self.holds, self.reliability, np.append(self.reliability[1:], 0.0))
        return EstimateValues(*map(_read_only, (reliability, se, lower, upper, least, self.reliability)))

    @cached_property
    def suspensions(self) -> tuple[Floats, Floats]:
        """The distinct suspension times, and the estimate at each."""
        if self.suspension_times is None and self.counts:
            times = self.counts().times[self.counts().suspended > 0]
        else:
            times = np.unique(() if self.suspension_times is None else self.suspension_times)
        return _read_only(times), _read_only(self.at(times).reliability)

    def steps(self) -> Table:
        """A `Table` of time, reliability, se, lower and upper, with a row for each time at which it drops.

        An actuarial table has a row for every interval. An estimate that never drops has one, where it ends.
        """
        rows = np.diff(self.reliability, prepend=1.0) != 0
        if self.method.startswith("actuarial"):
            rows[1:] = True
        rows[-1] |= not rows.any()
        return Table(
            {name: values[rows] for name, values in {"time": self.times, **self._estimates()}.items()}
        )

    def calculation(self) -> Table:
        """A `Table` of the working, with a row for each observed time, as in the sources' worked examples.

        It has the units at risk, failed and suspended (not for Turnbull), the method's own intermediate
        column, and those of reliability, se, lower and upper that are defined anywhere.
        """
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


def _read_only(values: Array) -> Array:
    view = values.view()
    view.flags.writeable = False
    return view


def undefined(length: int) -> Floats:
    return constant(np.nan, length)


def holds_to_last_time(reliability: Floats) -> Bools:
    """Past the last observation nothing is known, unless the estimate has reached 0."""
    holds = np.ones(len(reliability), bool)
    holds[-1] = reliability[-1] == 0
    return holds
