"""The confidence limits that decisions rest on: one-sided limits, read at a time or at a reliability."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Bools, Floats
from core.base.errors import InputError
from core.data.counting import locate
from core.data.sample import Sample
from core.methods.classical.actuarial import recounted
from core.methods.classical.confidence import with_limits
from core.methods.classical.estimator import METHODS, Estimator
from core.methods.classical.exact_limits import beta_product_limits
from core.methods.classical.product_limit import kaplan_meier
from core.methods.classical.result import Estimate, Limits

_TOLERANCE = 1e-12


def one_sided_limits(
    sample: Sample, estimator: Estimator, estimate: Estimate, confidence: float
) -> Estimate | None:
    """The same curve with pointwise limits that each hold at `confidence`; None if the method has no limits.

    `estimate` is what `estimator` gave for `sample`. The limits are of the estimator's kind, except where
    those are not defined or the estimate is 0 or 1. There the product-limit methods get beta product limits,
    unless units entered late. The result has no notices, since those of `estimate` may speak of other limits.
    """
    if not METHODS[estimate.method].intervals:
        return None
    pointwise = replace(estimator, confidence=confidence, one_sided=True, simultaneous=False)
    if estimate.method in ("km", "binomial"):
        # Beta product limits also change at suspensions, which the estimate may have left out.
        estimate = kaplan_meier(sample, estimate.method, every_time=True)
    limits = with_limits(estimate, pointwise, sample).limits
    estimate = replace(estimate, notices=())
    if estimator.interval == "beta":
        return estimate.with_limits(limits)

    # Likelihood-ratio limits exist without failures, but let 8 survivors show 0.9 at 90%, which takes 22.
    at_an_end = (estimate.reliability == 0) | (estimate.reliability == 1)
    limits = Limits(*(np.where(at_an_end, np.nan, values) for values in limits))
    if estimate.counts and not sample.rows.has_late_entry:
        return _completed_by_beta_product(estimate, limits, confidence)
    # Reliability never rises, so a later lower limit and an earlier upper limit hold too. With late entry,
    # though, the later limit may rest on units that say nothing about earlier times.
    lower, upper, lower_after, upper_after = limits
    if not sample.rows.has_late_entry and not np.isnan(lower).all():
        lower = lower_after = _next_defined(lower, 0.0)
    return estimate.with_limits(
        Limits(lower, _last_defined(upper, np.nan), lower_after, _last_defined(upper_after, np.nan))
    )


def _completed_by_beta_product(estimate: Estimate, limits: Limits, confidence: float) -> Estimate:
    missing = np.isnan(limits.lower) | np.isnan(limits.lower_after)
    exact = _beta_product(estimate, confidence, missing)
    limits = Limits(*(np.where(np.isnan(own), beta, own) for own, beta in zip(limits, exact, strict=True)))
    # Normal limits after one failure can lie above the exact limit for none. A failure must not raise it.
    unfailed = estimate.reliability == 1
    ceiling = np.where(estimate.holds, exact.lower_after, exact.lower)[unfailed].min(initial=1)
    lower, lower_after = (
        np.where(unfailed, values, np.minimum(values, ceiling))
        for values in (limits.lower, limits.lower_after)
    )
    return estimate.with_limits(limits._replace(lower=lower, lower_after=lower_after))


def _beta_product(estimate: Estimate, confidence: float, wanted: Bools) -> Limits:
    assert estimate.counts
    counts = estimate.counts()
    if not estimate.method.startswith("actuarial"):
        return beta_product_limits(counts, confidence, wanted)
    # A life table does not tell when a unit was suspended, so each limit takes its own worst case.
    fewest, most = (
        beta_product_limits(recounted(counts, estimate.method, method), confidence, wanted)
        for method in ("actuarial-start", "actuarial")
    )
    return fewest._replace(upper=most.upper, upper_after=most.upper_after)


def limits_at(estimate: Estimate, times: ArrayLike) -> tuple[Floats, Floats]:
    """The lower and the upper confidence limit, shaped like `times`; NaN where the estimate has none.

    Between inspections and past the data the estimate is not defined, but reliability never rises. So the
    lower limit is that at the next known time (0 past the data), and the upper that at the last known time.
    """
    places, exact = locate(estimate.times, times)
    lower, upper, lower_after, upper_after = _limits_at_all_times(estimate)
    return np.where(exact, lower[places], lower_after[places]), np.where(
        exact, upper[places], upper_after[places]
    )


def life_limits(estimate: Estimate, reliability: float) -> tuple[float, float]:
    """Confidence limits of the life at this reliability (0.9 for B10), by inverting the estimate's limits.

    They are the first time at which the lower limit is at most `reliability`, and the time from which the
    upper limit stays so. Infinity means not reached. Both are NaN if the estimate has no limits.
    """
    if not 0 < reliability < 1:
        raise InputError("The reliability for a life must lie between 0 and 1, such as 0.9 for B10.")
    if np.isnan(estimate.lower).all():
        return math.nan, math.nan
    limits = _limits_at_all_times(estimate)
    # Entry 2i is the limit at time i, and entry 2i + 1 is the limit on the stretch after it.
    lower = _next_defined(np.column_stack([limits.lower, limits.lower_after]).ravel(), 0.0)
    upper = _last_defined(np.column_stack([limits.upper, limits.upper_after]).ravel(), 1.0)
    starts = np.append(np.repeat(estimate.times, 2), math.inf)
    earliest = np.flatnonzero(lower <= reliability + _TOLERANCE).min(initial=len(lower))
    latest = np.flatnonzero(upper > reliability + _TOLERANCE).max(initial=-1) + 1
    return float(starts[earliest]), float(starts[latest])


def _limits_at_all_times(estimate: Estimate) -> Limits:
    lower, upper, lower_after, upper_after = estimate.limits
    past_the_data = 0.0 if METHODS[estimate.method].intervals else np.nan
    return Limits(
        lower,
        upper,
        np.where(estimate.holds, lower_after, np.append(lower[1:], past_the_data)),
        np.where(estimate.holds, upper_after, upper),
    )


def _last_defined(values: Floats, otherwise: float) -> Floats:
    """Each NaN replaced by the last value before it, or by `otherwise` if there is none."""
    defined = ~np.isnan(values)
    return np.append(otherwise, values[defined])[np.cumsum(defined)]


def _next_defined(values: Floats, otherwise: float) -> Floats:
    return _last_defined(values[::-1], otherwise)[::-1]
