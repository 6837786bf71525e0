"""How many of M future units fail, given a list of risk numbers.

Start with all M alive. Each number n thins the a units still alive to J, with
P(J ≤ j | a) = C(n + j, j) / C(n + a, a). Equivalently, the units share one reliability that is a product of
independent Beta(n, 1) variables. A run of consecutive numbers is a single beta variable.
"""

import numpy as np

from core.base.arrays import Floats, running_total
from core.base.progress import checkpoint
from core.methods.npi.tally import Numbers

# Work is counted in probabilities updated. Each number also has a fixed cost, worth this many.
_COST_OF_A_NUMBER = 300
MOST_WORK = 60_000_000


def _is_one_beta(numbers: Numbers) -> bool:
    order = np.argsort(-numbers.at_risk)
    return np.array_equal((numbers.at_risk - numbers.failed)[order][:-1], numbers.at_risk[order][1:])


def _all_fail(numbers: Numbers) -> bool:
    """A number 0 leaves no unit alive. A thousand small numbers can do the same, to within rounding."""
    return bool(numbers.mean() < 1e-100)


def exact_work(numbers: Numbers, most: int) -> float:
    """The work of `at_most` with `exact`; 0 where the beta-binomial is exact anyway."""
    if _all_fail(numbers) or _is_one_beta(numbers):
        return 0
    return float(numbers.failed.sum()) * (most + _COST_OF_A_NUMBER)


def at_most(numbers: Numbers, units: int, most: int, exact: bool) -> Floats:
    """The probability that at most 0, 1, …, `most` of `units` fail, where `most` ≤ `units`.

    Without `exact`, the product is replaced by the beta variable with the same two moments.
    """
    if not len(numbers.failed):
        return np.ones(most + 1)
    alive = units - np.arange(most + 1.0)
    if _all_fail(numbers):
        return (alive == 0).astype(float)
    method = _thinned if exact and not _is_one_beta(numbers) else _beta_binomial
    chances = np.exp(method(numbers, alive))
    if most == units:
        chances /= chances.sum()
    return np.where(alive == 0, 1, np.minimum(np.cumsum(chances), 1))


def _thinned(numbers: Numbers, alive: Floats) -> Floats:
    """log P(J = j) for each j of `alive`, which counts down from M. Logarithms keep the binomials in range.

    One number gives P(J = j) = n/(n + j) · C(n + j, j) · Σ P(a) / C(n + a, a), summed over a ≥ j.
    """
    log_chances = np.where(alive == alive[0], 0, -np.inf)
    for run, (at_risk, failed) in enumerate(zip(numbers.at_risk, numbers.failed, strict=True)):
        for n in at_risk - np.arange(failed):
            checkpoint(run / len(numbers.failed))
            log_binomials = -running_total(np.log1p(n / alive[:-1]))  # relative to the first
            summed = np.logaddexp.accumulate(log_chances - log_binomials)
            log_chances = summed + log_binomials - np.log1p(alive / n)
    return log_chances


def _beta_binomial(numbers: Numbers, alive: Floats) -> Floats:
    """As `_thinned`, from the chance that none fails and the ratio of each chance to the one before."""
    from scipy.special import betaln

    log_mean, log_spread = numbers.moments().sum(axis=1)
    mean, rest = np.exp(log_mean), -np.expm1(log_mean)
    if _is_one_beta(numbers):
        b = numbers.failed.sum()
        a = numbers.at_risk.max() - b + 1
    else:
        size = rest / (mean * np.expm1(log_spread)) - 1
        a, b = mean * size, rest * size
    units, j = alive[0], alive[:-1]
    failed = units - j
    none_fails = betaln(a + b, units) - betaln(a, units)
    return none_fails + running_total(np.log(j / (failed + 1) * (b + failed) / (j - 1 + a)))
