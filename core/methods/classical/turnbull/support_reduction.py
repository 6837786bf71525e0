"""Maximising the likelihood by Newton steps on the support, which is the set of intervals with mass.

Each step adds the most promising intervals to the support and drops those whose hazard reaches 0.
"""

from dataclasses import dataclass, replace

import numpy as np

from core.base.arrays import Bools, Floats, Ints, dot
from core.base.progress import checkpoint
from core.methods.classical.turnbull.hazard_likelihood import HazardLikelihood
from core.methods.classical.turnbull.newton_system import NotConcave, System, newton_system
from core.methods.classical.turnbull.spans import Spans

TOLERANCE = 1e-9
MAX_ITERATIONS = 500
_EXCHANGES = 10


@dataclass(frozen=True, eq=False)
class Maximum:
    """At the maximum the gradient is 0 on the support and at most 0 elsewhere.

    `violation` is the largest relative amount by which `hazard` misses these conditions.
    """

    hazard: Floats
    log_likelihood: float
    violation: float
    information: Spans

    @property
    def converged(self) -> bool:
        return self.violation <= 100 * TOLERANCE


def maximise(likelihood: HazardLikelihood) -> Maximum:
    hazard = _starting_point(likelihood)
    value = likelihood.value(hazard)
    for iteration in range(MAX_ITERATIONS + 1):
        checkpoint()
        gradient, scale, information = likelihood.derivatives(hazard)
        slope = np.where(likelihood.fatal, 0, gradient / scale)
        violation = float(np.where(hazard > 0, np.abs(slope), slope).max())
        if violation <= TOLERANCE or iteration == MAX_ITERATIONS:
            break
        # A Newton step can at most double a hazard that is far too small. An EM step corrects it at once.
        if (too_small := (hazard > 0) & (slope > 1)).any():
            raised = np.where(too_small, hazard * (1 + slope), hazard)
            if (reached := likelihood.value(raised)) > value:
                hazard, value = raised, reached
                continue
        working = hazard > 0
        working[_best_newcomers(hazard, slope)] = True
        step = np.zeros(len(hazard))
        step[working] = _newton_step(information.within(working), hazard[working], gradient[working])
        moved = _line_search(likelihood, hazard, value, step, dot(gradient, step))
        if moved is None:
            break
        hazard, value = moved
    # Where both the gradient and the mass are 0 at the maximum, Newton steps only bring the mass close to 0.
    negligible = (hazard > 0) & (hazard * scale < 1e-7) & (hazard < 1e-7) & (likelihood.spans.single == 0)
    if negligible.any() and likelihood.value(cleared := np.where(negligible, 0.0, hazard)) >= value - 1e-9:
        hazard = cleared
    return Maximum(hazard, value, violation, information)


def _starting_point(likelihood: HazardLikelihood) -> Floats:
    """Hazards on as few intervals as give every span one. A span shares its failures evenly among them."""
    spans = likelihood.spans
    support = spans.single > 0
    open_spans = (spans.weight > 0) & (spans.sums(support.astype(float)) == 0)
    soonest_stop = np.full(spans.size + 1, spans.size + 1)
    np.minimum.at(soonest_stop, spans.first[open_spans], spans.stop[open_spans])
    soonest_stop = np.minimum.accumulate(soonest_stop[::-1])[::-1]
    place = 0
    while (place := soonest_stop[place]) <= spans.size:
        support[place - 1] = True
    shares = np.maximum(spans.weight, 0) / np.maximum(spans.sums(support.astype(float)), 1)
    failures = np.where(support, spans.single + spans.spread(shares), 0)
    return np.log1p(failures / np.maximum(likelihood.survivors, 1))


def _best_newcomers(hazard: Floats, slope: Floats) -> Ints:
    """In each gap of the support, the interval where adding mass would raise the likelihood fastest."""
    candidates = np.flatnonzero((hazard == 0) & (slope > TOLERANCE))
    if not len(candidates):
        return candidates
    gap, gain = np.flatnonzero(hazard > 0).searchsorted(candidates), slope[candidates]
    best_gain, best = np.zeros(gap[-1] + 1), np.full(gap[-1] + 1, len(hazard))
    np.maximum.at(best_gain, gap, gain)
    is_best = gain == best_gain[gap]
    np.minimum.at(best, gap[is_best], candidates[is_best])  # the first, if several are equal
    return best[best_gain > 0]


def _newton_step(information: Spans, hazard: Floats, gradient: Floats) -> Floats:
    # Right truncation can make the likelihood not concave. Its negative weights are then shrunk until it is.
    spans = information
    for share in (1.0, 0.99, 0.9, 0.5, 0.0):
        if share < 1:
            spans = replace(information, weight=np.maximum(information.weight, share * information.weight))
        try:
            return _constrained_step(newton_system(spans), hazard, gradient)
        except NotConcave:
            continue
    return np.zeros(len(hazard))


def _constrained_step(system: System, hazard: Floats, gradient: Floats) -> Floats:
    """A step that raises the quadratic model and keeps every hazard at 0 or more."""

    def best_with(free: Bools) -> Floats:
        """The best step that takes the hazards that are not free to 0."""
        step = np.where(free, 0.0, -hazard)
        if free.any():
            step[free] = system.solve(free, (gradient - system.times(step) if step.any() else gradient)[free])
        return step

    # The quick way fixes all hazards that would turn negative at 0 together. If that step does not raise
    # the model, it frees those again whose gradient has become positive, and tries once more.
    free = np.ones(len(hazard), bool)
    step = unconstrained = best_with(free)
    for _ in range(_EXCHANGES):
        while (overshot := hazard + step < 0).any():
            free &= ~overshot
            step = best_with(free)
        if step is unconstrained:
            return step
        bend = system.times(step)
        if dot(gradient, step) > dot(step, bend) / 2:
            return step
        free |= gradient > bend
        step = best_with(free)

    # The slow way always raises the model: move towards the solution until one hazard reaches 0, fix that
    # hazard, and solve again.
    free, step, target = np.ones(len(hazard), bool), np.zeros(len(hazard)), unconstrained
    while (negative := np.flatnonzero(hazard + target < 0)).size:
        checkpoint()
        reach = (hazard + step)[negative] / (step - target)[negative]
        step = np.maximum(step + reach.min() * (target - step), -hazard)
        free[negative[reach == reach.min()]] = False
        target = best_with(free)
    return target


def _line_search(
    likelihood: HazardLikelihood, hazard: Floats, value: float, step: Floats, rise: float
) -> tuple[Floats, float] | None:
    """Halve the step until the likelihood rises by a fair part of what its slope promises. None if it never does."""
    length = 1.0
    for _ in range(50 if step.any() else 0):
        trial = np.maximum(hazard + length * step, 0)
        # Near the maximum the rise is smaller than the rounding error, which the last term allows for.
        if (reached := likelihood.value(trial)) >= value + 0.2 * length * rise - 1e-12 * abs(value):
            return trial, reached
        length /= 2
    return None
