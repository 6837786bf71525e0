"""Confidence limits on reliability: pointwise, and Nair's simultaneous band."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import replace
from operator import neg
from statistics import NormalDist

import numpy as np

from core.base.arrays import Floats, blocks
from core.base.errors import InputError, listed
from core.base.number_format import time_text
from core.data.counting import RiskTable
from core.data.sample import Sample
from core.methods.classical.estimator import FROM_STANDARD_ERROR, INTERVALS, METHODS, Estimator
from core.methods.classical.likelihood_ratio import likelihood_limits
from core.methods.classical.result import Estimate


def normal_factor(confidence: float) -> float:
    return NormalDist().inv_cdf(0.5 + confidence / 2)


def nair_factor(confidence: float, a: float, b: float) -> float:
    """The e with e·φ(e)·ln[b(1 − a) / (a(1 − b))] = α, or the pointwise factor if that is larger."""
    spread = math.log(b) - math.log(a) + math.log1p(-a) - math.log1p(-b)
    low, high = 1.0, 40.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (
            (middle, high) if middle * NormalDist().pdf(middle) * spread > 1 - confidence else (low, middle)
        )
    return max(low, normal_factor(confidence))


def limits_from_error(reliability: Floats, se: Floats, factor: float, interval: str) -> tuple[Floats, Floats]:
    """Normal limits are cut to [0, 1]. Neither kind is defined where reliability is 0 or 1."""
    lower, upper = np.empty(len(se)), np.empty(len(se))
    first, stop = bisect_right(reliability, -1, key=neg), bisect_left(reliability, 0, key=neg)
    lower[:first] = upper[:first] = lower[stop:] = upper[stop:] = np.nan
    for part in blocks(stop, first):
        value, reach = reliability[part], factor * se[part]
        if interval == "normal":
            lower[part], upper[part] = np.maximum(value - reach, 0), np.minimum(value + reach, 1)
        else:
            rest = 1 - value
            spread = np.exp(np.minimum(reach / (value * rest), 700))
            np.divide(value, value + rest * spread, out=lower[part])
            spread *= value
            np.divide(spread, spread + rest, out=upper[part])
    return lower, upper


def limits_obstacle(method: str, interval: str, simultaneous: bool, sample: Sample) -> str | None:
    """Why these limits cannot go with this method on these rows."""
    offered = METHODS[method]
    if interval not in offered.intervals:
        return f"{offered.title} has {listed(offered.intervals, 'or')} limits only"
    if simultaneous and not (offered.has_band and interval in FROM_STANDARD_ERROR):
        return "a simultaneous band needs Kaplan-Meier with logit or normal limits"
    if interval == "binomial" and sample.rows.has_late_entry:
        return "they need every unit observed from time 0"
    return None


def with_limits(estimate: Estimate, estimator: Estimator, sample: Sample) -> Estimate:
    if not METHODS[estimate.method].intervals:
        return estimate
    if reason := limits_obstacle(estimate.method, estimator.interval, estimator.simultaneous, sample):
        kind = "simultaneous" if estimator.simultaneous else INTERVALS[estimator.interval]
        raise InputError(
            f"There are no {kind} limits for this {METHODS[estimate.method].title} estimate: {reason}. Choose others."
        )
    if estimate.counts and estimator.interval == "binomial":
        return _with_clopper_pearson(estimate, estimate.counts(), estimator.confidence)
    if estimate.counts and estimator.interval == "likelihood":
        lower, upper, lower_after = likelihood_limits(
            estimate.counts(), estimate.reliability, normal_factor(estimator.confidence)
        )
        return replace(estimate, lower=lower, upper=upper, limits_after=(lower_after, upper))
    if estimator.simultaneous:
        return _with_nair_band(estimate, estimator, sample.rows.units)
    factor = normal_factor(estimator.confidence)
    lower, upper = limits_from_error(estimate.reliability, estimate.se, factor, estimator.interval)
    return replace(estimate, lower=lower, upper=upper)


def _with_nair_band(estimate: Estimate, estimator: Estimator, units: int) -> Estimate:
    a, b = estimator.band_range
    factor = nair_factor(estimator.confidence, a, b)
    lower, upper = limits_from_error(estimate.reliability, estimate.se, factor, estimator.interval)
    scaled = units * (estimate.se / np.where(estimate.reliability > 0, estimate.reliability, np.nan)) ** 2
    reached = scaled / (1 + scaled)
    valid = (reached >= a * (1 - 1e-9)) & (reached <= b * (1 + 1e-9))
    lower[~valid] = upper[~valid] = np.nan
    notices = [
        f"No time lies in the band's range from a = {a:g} to b = {b:g}. Widen the range to get a band."
    ]
    if valid.any():
        first, last = np.flatnonzero(valid)[[0, -1]]
        until = "until just before" if last + 1 < len(valid) else "to"
        until += " " + time_text(estimate.times[min(last + 1, len(valid) - 1)])
        notices = [f"The band (e = {factor:.2f}) holds from {time_text(estimate.times[first])} {until}."]
    if b * (1 - a) / (a * (1 - b)) < 20:
        notices.append(
            "Nair's approximation is poor for so narrow a range: the band may be too narrow. Widen a to b."
        )
    return replace(estimate, lower=lower, upper=upper, notices=(*estimate.notices, *notices))


def _with_clopper_pearson(estimate: Estimate, counts: RiskTable, confidence: float) -> Estimate:
    from scipy.special import betaincinv

    suspended = np.flatnonzero(counts.suspended)
    valid = int(suspended[0]) + 1 if len(suspended) else len(counts.times)
    failed = np.cumsum(counts.failed[:valid])
    survived, tail = counts.at_risk[0] - failed, (1 - confidence) / 2
    lower, upper = np.full((2, len(counts.times)), np.nan)
    lower[:valid] = np.where(survived > 0, betaincinv(np.maximum(survived, 1), failed + 1, tail), 0)
    upper[:valid] = np.where(failed > 0, betaincinv(survived + 1, np.maximum(failed, 1), 1 - tail), 1)
    lower_after, upper_after = lower.copy(), upper.copy()
    lower_after[suspended] = upper_after[suspended] = np.nan
    notices = estimate.notices
    if valid < len(counts.times):
        notices += (
            f"Clopper-Pearson limits hold only up to the first suspension, at {time_text(counts.times[valid - 1])}.",
        )
    return replace(
        estimate, lower=lower, upper=upper, limits_after=(lower_after, upper_after), notices=notices
    )
