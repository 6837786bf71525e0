"""The points of a probability plot (Meeker and Escobar, 1998, chapters 6 and 11)."""

import numpy as np

from core.base.arrays import Floats
from core.data.sample import Sample
from core.methods.classical.estimation import estimate_from
from core.methods.classical.estimator import Estimator
from core.methods.parametric.fit import Fit

MOST_POINTS = 2000


def plot_points(sample: Sample, fit: Fit | None = None) -> tuple[Floats, Floats]:
    """Rising times, and the fraction failed by each: above 0 and below 1, so that any paper can show it.

    Exact failures take Benard's median ranks, with one point for tied failures. Other data take the
    Kaplan-Meier or Turnbull estimate: the middle of its step at an exact failure, else its value at the
    interval's end. Where truncation hides the start or the end of life from every row, `fit` (the part's own)
    supplies the share that was hidden; without it the points are conditional on being seen.
    Beyond `MOST_POINTS`, points that would overlap are left out.
    """
    rows = sample.rows
    if not sample.failed.any():
        return np.empty(0), np.empty(0)
    by_ranks = not sample.unsuitable("median-ranks")
    estimate = estimate_from(sample, Estimator(method="median-ranks" if by_ranks else None))
    drop = -np.diff(estimate.reliability, prepend=1.0)
    times, failed, drop = (each[drop > 0] for each in (estimate.times, 1 - estimate.reliability, drop))
    if not by_ranks:
        failed -= np.where(np.isin(times, rows.time[sample.failed & (rows.end == 0)]), drop / 2, 0)
    if fit is not None:
        before, by_the_end = 1 - window_reliability(fit, rows.entry.min(), rows.limit.max())
        failed = before + failed * (by_the_end - before)
    shown = np.flatnonzero((failed > 0) & (failed < 1))
    if len(shown) > MOST_POINTS:
        log_odds = np.log(failed[shown] / (1 - failed[shown]))
        heights = np.linspace(log_odds[0], log_odds[-1], MOST_POINTS)
        shown = shown[np.unique(np.searchsorted(log_odds, heights))]
    return times[shown], failed[shown]


def window_reliability(fit: Fit, entry: float, limit: float) -> Floats:
    """The fit's reliability at both ends of a window. An entry at 0 hides nothing, even for the normal."""
    return np.array([fit.reliability(entry) if entry else 1, fit.reliability(limit) if limit < np.inf else 0])
