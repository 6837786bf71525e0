"""How many of the units now running will fail, by a fit (Meeker and Escobar, 1998, chapter 12)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Floats
from core.base.errors import InputError
from core.base.progress import checkpoint
from core.data.risk_matrix import Study
from core.data.sample import rows_of_groups
from core.methods.parametric.condensing import CELL, condense
from core.methods.parametric.fit import Fit
from core.methods.parametric.fitter import Fitter
from core.methods.parametric.inputs import checked_numbers
from core.methods.parametric.product import Product
from core.methods.parametric.single import SingleFit

_SEED = 2014
_DRAWS = (2000, 20_000)  # of the parameters: the least, and the most for a very high confidence
_COUNTS_PER_DRAW = 10
_CELLS_AT_ONCE = 32_768


@dataclass(frozen=True, eq=False)
class FitForecast:
    """Failures among the `units` now running, counted from now to each time `ahead`.

    `lower` and `upper` are prediction limits on that count. `beyond` counts the units that will by then be
    older than the fit's `last_time`. `expected` is NaN for a known shape with no failures.
    """

    ahead: Floats
    units: int
    expected: Floats
    lower: Floats
    upper: Floats
    beyond: Floats


@dataclass(frozen=True, eq=False)
class _Fleet:
    """Running units that share their modes: `modes` indexes the fit's parts."""

    ages: Floats
    counts: Floats
    modes: list[int]


Parameters = list[Floats]  # for each part, its offsets and slopes as two rows


def fit_forecast(study: Study, fitter: Fitter, fit: Fit, ahead: ArrayLike) -> FitForecast:
    """The suspended units of the fitter's groups are taken as running, and failed ones are not replaced.

    One of age a fails within h with probability 1 − R(a + h)/R(a). The limits come from a seeded simulation:
    it draws the parameters as the likelihood allows, and then the count.
    """
    horizons = checked_numbers(ahead, "A time ahead must be a number above 0.", above_zero=True).ravel()
    fleets = _running(study, fitter, fit)
    units = int(sum(fleet.counts.sum() for fleet in fleets))
    if not units:
        raise InputError(
            "No unit is still running. Add the units in service as suspended rows, at their ages."
        )
    beyond = np.zeros(len(horizons))
    for fleet in fleets:
        beyond += [fleet.counts @ (fleet.ages + each > fit.last_time * (1 + 1e-12)) for each in horizons]

    singles = [part.single for part in fit.parts]
    best = [np.array(single.best) for single in singles]
    fleets = [_condensed(fleet, singles, CELL / 2) for fleet in fleets]
    expected = _moments(fleets, singles, best, horizons)[:, 0, 0]

    confidence = fit.level(fitter.confidence, fitter.one_sided).confidence
    hopeful, cautious = _draws(singles, int(np.clip(40 / min(confidence, 1 - confidence), *_DRAWS)))
    fleets = [_condensed(fleet, singles, 4 * CELL) for fleet in fleets]
    limits = _quantiles(_moments(fleets, singles, cautious, horizons), units, confidence)
    if fit.hopeful:
        fleets = [
            _condensed(fleet, singles, 4 * CELL) for fleet in _running(study, fitter, fit, hopeful=True)
        ]
    if len(singles) > 1 and len(horizons):
        hopeful = _in_step(fleets, singles, hopeful, horizons.max(keepdims=True))
    if hopeful is not cautious or fit.hopeful:
        limits[0] = _quantiles(_moments(fleets, singles, hopeful, horizons), units, confidence)[0]
    # Chance in the simulation must not make a later count the smaller.
    order = np.argsort(horizons)
    limits[:, order] = np.maximum.accumulate(limits[:, order], axis=1)
    return FitForecast(horizons, units, expected, limits[0], limits[1], beyond)


def _running(study: Study, fitter: Fitter, fit: Fit, hopeful: bool = False) -> list[_Fleet]:
    """By mode, each group has its own modes. Where no group is named, those exposed to the mode are running."""
    curve = (fit.hopeful if hopeful else None) or fit.curve
    groups = fitter.groups or fit.parts[0].groups or study.groups
    acts = curve.acts if isinstance(curve, Product) else np.ones((1, 1), bool)
    groups_by_modes: dict[tuple[int, ...], list[str]] = {}
    for group, row in zip(groups, np.broadcast_to(acts, (len(groups), acts.shape[1])), strict=True):
        groups_by_modes.setdefault(tuple(np.flatnonzero(row).tolist()), []).append(group)
    fleets = []
    for modes, members in groups_by_modes.items():
        rows = rows_of_groups(study, members)
        rows = rows.take(rows.mode < 0)
        if rows.has_right_truncation:
            raise InputError(
                "Some suspended units are right-truncated, so they are known to have failed since. "
                "Clear their truncation time if they are still running."
            )
        fleets.append(_Fleet(rows.time, rows.count.astype(float), list(modes)))
    return fleets


def _condensed(fleet: _Fleet, singles: list[SingleFit], cell: float) -> _Fleet:
    """A few ages that stand in for many. `cell` is in units of the steepest mode's σ, on log time."""
    used = fleet.ages > 0
    if np.count_nonzero(used) < 2:
        return fleet
    oldest = fleet.ages.max()
    sigma = min(1, *(each.sigma / (1 if each.distribution.log_time else oldest) for each in singles))
    log_ages, counts = condense(np.log(fleet.ages[used])[None], fleet.counts[used], cell * sigma)
    return _Fleet(
        np.append(np.exp(log_ages[0]), 0), np.append(counts, fleet.counts[~used].sum()), fleet.modes
    )


def _draws(singles: list[SingleFit], count: int) -> tuple[Parameters, Parameters]:
    """Parameters for the lower and for the upper limit. They differ only for Weibayes, as its limits do."""
    from scipy.special import ndtri

    shares = (np.arange(count) + 0.5) / count
    if len(singles) == 1 and singles[0].exposure is not None:
        hopeful, cautious = (
            [np.array([singles[0].weibayes_offsets(extra, shares), np.ones(count)])] for extra in (0, 1)
        )
        return hopeful, cautious
    random, scores = np.random.default_rng(_SEED), np.tile(ndtri(shares), (2, 1))
    draws = [single.profile.draws(random.permuted(scores, axis=1)) for single in singles]
    return draws, draws


def _in_step(
    fleets: list[_Fleet], singles: list[SingleFit], draws: Parameters, horizon: Floats
) -> Parameters:
    """Each mode's draws in order of the failures that they predict, so that all modes are low together.

    A fit to a few failures overstates later ones on average. With independent draws these errors add up
    over the modes, and the lower limit would be far too high.
    """
    ordered = []
    for mode, parameters in enumerate(draws):
        alone = [_Fleet(fleet.ages, fleet.counts, [mode]) for fleet in fleets if mode in fleet.modes]
        ordered.append(parameters[:, np.argsort(_moments(alone, singles, draws, horizon)[0, 0])])
    return ordered


def _moments(
    fleets: list[_Fleet], singles: list[SingleFit], parameters: Parameters, horizons: Floats
) -> Floats:
    """Σp and Σp² over the units' failure probabilities, shaped (horizons, 2, draws)."""
    draws = parameters[0].shape[1]
    block = max(_CELLS_AT_ONCE // draws, 1)

    def hazard(ages: Floats, modes: list[int]) -> Floats:
        total = np.zeros((len(ages), draws))
        for mode in modes:
            scores = singles[mode].score(ages[:, None], *parameters[mode])
            total += singles[mode].distribution.standard.cumulative_hazard(scores)
        return total

    sums = np.zeros((len(horizons), 2, draws))
    for fleet in fleets:
        for first in range(0, len(fleet.ages), block):
            ages, counts = fleet.ages[first : first + block], fleet.counts[first : first + block]
            now = np.minimum(hazard(ages, fleet.modes), 1e300)
            for horizon, total in zip(horizons, sums, strict=True):
                checkpoint(first / len(fleet.ages))
                failing = -np.expm1(np.minimum(now - hazard(ages + horizon, fleet.modes), 0))
                total += counts @ failing, counts @ failing**2
    return sums


def _quantiles(moments: Floats, units: int, confidence: float) -> Floats:
    """Lower and upper limits as two rows. Given a draw, the count is the binomial with its mean and variance."""
    limits = []
    for mean, squares in moments:
        trials = np.clip(np.ceil(mean**2 / np.maximum(squares, 1e-300) - 1e-6), 1, units).astype(np.int64)
        random, shape = np.random.default_rng(_SEED), (_COUNTS_PER_DRAW, len(mean))
        counts = random.binomial(trials, np.minimum(mean / trials, 1), shape)
        limits.append(np.quantile(counts, [1 - confidence, confidence], method="inverted_cdf"))
    return np.array(limits, float).reshape(-1, 2).T
