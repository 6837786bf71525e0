"""Confidence limits that need no large sample: Clopper-Pearson, and the beta product that extends it."""

import numpy as np

from core.base.arrays import Bools, Floats
from core.base.progress import checkpoint
from core.data.counting import RiskTable
from core.methods.beta_product import log_moments, product_quantile
from core.methods.classical.result import Limits

_QUANTILES_AT_ONCE = 10_000


def clopper_pearson_limits(counts: RiskTable, level: float) -> Limits:
    """Binomial limits, each of which holds with probability `level`. NaN after the first suspension."""
    from scipy.special import betaincinv

    suspended = np.flatnonzero(counts.suspended)
    valid = int(suspended[0]) + 1 if len(suspended) else len(counts.times)
    failed = np.cumsum(counts.failed[:valid])
    survived = counts.at_risk[0] - failed
    lower, upper = np.full((2, len(counts.times)), np.nan)
    lower[:valid] = np.where(survived > 0, betaincinv(np.maximum(survived, 1), failed + 1, 1 - level), 0)
    upper[:valid] = np.where(failed > 0, betaincinv(survived + 1, np.maximum(failed, 1), level), 1)
    lower_after, upper_after = lower.copy(), upper.copy()
    lower_after[suspended] = upper_after[suspended] = np.nan
    return Limits(lower, upper, lower_after, upper_after)


def beta_product_limits(counts: RiskTable, level: float, wanted: Bools | None = None) -> Limits:
    """The limits of Fay, Brittain and Proschan (2013), for units that were all observed from time 0.

    The upper limit is a quantile of a product of Beta(n, 1) variables, one for each failure so far, with n
    the units then at risk. The lower limit has one more, with n the survivors, as if one failed next.
    With `wanted`, only those times are computed and the others are NaN.
    """
    wanted = np.ones(len(counts.times), bool) if wanted is None else wanted
    failures_so_far = np.cumsum(log_moments(counts.at_risk, counts.failed), axis=1)[:, wanted]
    survivors, staying = counts.at_risk - counts.failed, np.append(counts.at_risk[1:], 0)
    lower, upper, lower_after = np.full((3, len(wanted)), np.nan)
    upper[wanted] = _quantiles(failures_so_far, level)
    # The lower limit at each time and the one just after it are taken in time order, where many repeat.
    extra = np.column_stack([survivors[wanted], staying[wanted]]).ravel()
    in_turn = _quantiles(np.repeat(failures_so_far, 2, axis=1) + log_moments(extra, 1), 1 - level)
    lower[wanted], lower_after[wanted] = in_turn[::2], in_turn[1::2]
    return Limits(lower, upper, lower_after, upper)


def _quantiles(moments: Floats, probability: float) -> Floats:
    """`product_quantile` of each column. It is slow, so a run of equal columns is computed once."""
    is_new = np.ones(moments.shape[1], bool)
    is_new[1:] = (moments[:, 1:] != moments[:, :-1]).any(axis=0)
    distinct = moments[:, is_new]
    quantiles = np.empty(distinct.shape[1])
    for first in range(0, len(quantiles), _QUANTILES_AT_ONCE):
        checkpoint()
        part = slice(first, first + _QUANTILES_AT_ONCE)
        quantiles[part] = product_quantile(distinct[:, part], probability)
    return quantiles[np.cumsum(is_new) - 1]
