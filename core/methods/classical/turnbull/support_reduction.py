"""Maximising the likelihood by Newton steps on a changing support, until the optimality conditions hold."""

from dataclasses import dataclass, replace

import numpy as np

from core.base.arrays import Bools, Floats
from core.base.progress import checkpoint
from core.methods.classical.turnbull.hazard_likelihood import HazardLikelihood, Spans
from core.methods.classical.turnbull.newton_system import NotConcave, System, newton_system

TOLERANCE = 1e-9
MAX_ITERATIONS = 500
_EXCHANGES = 10


@dataclass(frozen=True, eq=False)
class Maximum:
    """`violation` is the largest relative breach of: gradient = 0 where there is mass, ≤ 0 elsewhere."""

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
        # Newton only doubles a mass that is far too small; an EM step restores it at once.
        if (starved := (hazard > 0) & (slope > 1)).any():
            fed = np.where(starved, hazard * (1 + slope), hazard)
            if (reached := likelihood.value(fed)) > value:
                hazard, value = fed, reached
                continue
        working = (hazard > 0) | _best_newcomers(hazard, slope)
        step = np.zeros(len(hazard))
        step[working] = _newton_step(information.within(working), hazard[working], gradient[working])
        moved = _line_search(likelihood, hazard, value, step, float(gradient @ step))
        if moved is None:
            break
        hazard, value = moved
    # Where the gradient and the mass are both 0 at the maximum, Newton leaves a crumb.
    crumbs = (hazard * scale < 1e-7) & (hazard < 1e-7) & (likelihood.spans.single == 0)
    if likelihood.value(swept := np.where(crumbs, 0.0, hazard)) >= value - 1e-9:
        hazard = swept
    return Maximum(hazard, value, violation, information)


def _starting_point(likelihood: HazardLikelihood) -> Floats:
    """Few intervals that meet every span, each with an even share of the spans' failures."""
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


def _best_newcomers(hazard: Floats, slope: Floats) -> Bools:
    """Between each two intervals with mass, the one that would gain most from some."""
    wanting = np.flatnonzero((hazard == 0) & (slope > TOLERANCE))
    newcomers = np.zeros(len(hazard), bool)
    if len(wanting):
        begins = np.diff(np.cumsum(hazard > 0)[wanting], prepend=-1) != 0
        gap = np.cumsum(begins) - 1
        best = np.flatnonzero(
            slope[wanting] == np.maximum.reduceat(slope[wanting], np.flatnonzero(begins))[gap]
        )
        newcomers[wanting[best[np.diff(gap[best], prepend=-1) != 0]]] = True
    return newcomers


def _newton_step(information: Spans, hazard: Floats, gradient: Floats) -> Floats:
    # Where the likelihood is not concave, less and less of the convex part is counted.
    for share in (1.0, 0.99, 0.9, 0.5, 0.0):
        weight = np.where(information.weight < 0, share * information.weight, information.weight)
        try:
            return _constrained_step(newton_system(replace(information, weight=weight)), hazard, gradient)
        except NotConcave:
            continue
    return np.zeros(len(hazard))


def _constrained_step(system: System, hazard: Floats, gradient: Floats) -> Floats:
    """A step that raises the quadratic model and keeps every hazard at 0 or more."""

    def best_with(free: Bools) -> Floats:
        step = np.where(free, 0.0, -hazard)
        if free.any():
            step[free] = system.solve(free, (gradient - system.times(step) if step.any() else gradient)[free])
        return step

    # Dropping all that turn negative at once, and taking back those that then want mass, is quick and
    # nearly always an ascent.
    free = np.ones(len(hazard), bool)
    step = unconstrained = best_with(free)
    for _ in range(_EXCHANGES):
        while (overshot := hazard + step < 0).any():
            free &= ~overshot
            step = best_with(free)
        bend = system.times(step)
        if step is unconstrained or gradient @ step > step @ bend / 2:
            return step
        free |= gradient > bend
        step = best_with(free)

    # Otherwise walk towards each solution only until the first hazard reaches 0, which always is one.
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
    length = 1.0
    for _ in range(50 if step.any() else 0):
        trial = np.maximum(hazard + length * step, 0)
        # Close to the top, the rise is lost in the rounding of the sum.
        if (reached := likelihood.value(trial)) >= value + 0.2 * length * rise - 1e-12 * abs(value):
            return trial, reached
        length /= 2
    return None
