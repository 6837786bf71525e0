"""Confidence limits by the beta product procedure (Fay, Brittain and Proschan, 2013).

Each number n stands for an independent Beta(n, 1) variable. Their product is approximated by the beta
distribution with the same mean m and variance m²v. Both m and 1 + v are products over the numbers, so
they are kept as sums of logarithms.
"""

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Floats


def log_moments(at_risk: ArrayLike, failed: ArrayLike) -> Floats:
    """log m and log(1 + v), as two rows, for the numbers r, r − 1, …, r − d + 1 of d tied failures.

    m = Π n/(n + 1) and 1 + v = Π (1 + 1/(n(n + 2))) telescope, so a large d needs no loop.
    The number 0 (r = 0, d = 1) gives m = 0.
    """
    r, d = np.broadcast_arrays(np.asarray(at_risk, float), np.asarray(failed, float))
    with np.errstate(divide="ignore"):
        return np.array([np.log1p(-d / (r + 1)), np.log1p(d / ((r - d + 1) * (r + 2)))])


def product_quantile(moments: Floats, probability: float) -> Floats:
    """A quantile of the product, given the sums of `log_moments`. No numbers give 1; a number 0 gives 0."""
    from scipy.special import betaincinv

    log_mean, log_spread = np.asarray(moments[0]), np.asarray(moments[1])
    quantile = np.array(np.exp(log_mean))
    uncertain = (quantile > 0) & (log_spread > 0)
    mean, rest = quantile[uncertain], -np.expm1(log_mean[uncertain])
    size = rest / (mean * np.expm1(log_spread[uncertain])) - 1
    quantile[uncertain] = betaincinv(mean * size, rest * size, probability)
    return quantile
