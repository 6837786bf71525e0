"""A request for a classical estimate, and the methods there are."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from core.base.errors import InputError, listed, quoted
from core.base.labels import clean_label
from core.data.risk_matrix import names_of

INTERVALS = {
    "logit": "logit",
    "normal": "normal",
    "binomial": "Clopper-Pearson",
    "likelihood": "likelihood-ratio",
}
FROM_STANDARD_ERROR = ("logit", "normal")


class Method(NamedTuple):
    title: str
    intervals: tuple[str, ...] = ()
    has_band: bool = False


METHODS = {
    "km": Method("Kaplan-Meier", tuple(INTERVALS), True),
    "turnbull": Method("Turnbull", FROM_STANDARD_ERROR),
    "binomial": Method("Binomial", tuple(INTERVALS), True),
    "actuarial": Method("Actuarial", FROM_STANDARD_ERROR),
    "actuarial-half": Method("Actuarial, half at risk", FROM_STANDARD_ERROR),
    "mean-ranks": Method("Mean ranks"),
    "median-ranks": Method("Median ranks (Benard)"),
    "median-ranks-beta": Method("Median ranks (beta)"),
    "hazard": Method("Nelson hazard"),
    "failures-only": Method("Failures only, i/n"),
    "failures-only-mean": Method("Failures only, i/(n+1)"),
}


@dataclass(frozen=True, kw_only=True)
class Estimator:
    """Which estimate, from which rows, with which confidence limits.

    method:       a key of the manual's method table; None takes "km", or "turnbull" where the data need it.
    groups, mode: the rows used (default: all), and the one mode that counts as failure (default: any).
    interval:     "logit", "normal", "binomial" or "likelihood".
    simultaneous: Nair's band in place of pointwise limits, over `band_range` = (a, b).
    width:        the length of the actuarial intervals.
    """

    method: str | None = None
    groups: Sequence[str] = ()
    mode: str | None = None
    interval: str = "logit"
    confidence: float = 0.95
    simultaneous: bool = False
    band_range: tuple[float, float] = (0.01, 0.99)
    width: float | None = None

    def __post_init__(self) -> None:
        if self.method is not None and self.method not in METHODS:
            raise InputError(f"There is no method {quoted(self.method)}. Choose {listed(METHODS, 'or')}.")
        if self.interval not in INTERVALS:
            raise InputError(
                f"There is no interval {quoted(self.interval)}. Choose {listed(INTERVALS, 'or')}."
            )
        if not 0 < self.confidence < 1 or 0.5 + self.confidence / 2 == 1:
            raise InputError(
                f"The confidence level is {self.confidence:g}. Give a value between 0 and 1, such as 0.95."
            )
        if len(self.band_range) != 2 or not 0 < self.band_range[0] < self.band_range[1] < 1:
            raise InputError("The band's range needs 0 < a < b < 1, such as 0.01 and 0.99.")
        if self.width is not None and not 0 < self.width < math.inf:
            raise InputError("The width of the actuarial intervals must be a number above 0.")
        object.__setattr__(self, "groups", names_of(self.groups))
        object.__setattr__(self, "band_range", tuple(self.band_range))
        if self.mode is not None:
            object.__setattr__(self, "mode", clean_label(self.mode))

    def describe_limits(self) -> str:
        kind = "simultaneous confidence band (Nair)" if self.simultaneous else "pointwise confidence limits"
        return f"{100 * self.confidence:.10g}% {INTERVALS[self.interval]} {kind}"
