"""Johnson's ranks, and the two curves that ignore suspensions (Geurts, section 2 and figure 1)."""

import numpy as np

from core.base.arrays import Floats
from core.data.counting import RiskTable
from core.data.sample import Sample
from core.methods.classical.result import Estimate, holds_to_last_time, undefined


def point_estimate(
    method: str, counts: RiskTable, reliability: Floats, working: dict[str, Floats]
) -> Estimate:
    """An estimate that has no standard error."""
    nothing = undefined(len(reliability))
    holds = holds_to_last_time(reliability)
    return Estimate(
        method,
        counts.times,
        reliability,
        holds,
        nothing,
        nothing,
        nothing,
        counts=lambda: counts,
        working=lambda: working,
    )


def johnson_ranks(sample: Sample, method: str) -> Estimate:
    counts = sample.counts
    units = counts.at_risk[0]
    # Each failure shrinks n + 1 − rank by r/(r + 1), so tied failures need no loop.
    log_left = np.cumsum(np.log1p(-counts.failed / (counts.at_risk + 1)))
    rank = 0.0 - (units + 1) * np.expm1(log_left)
    if method == "mean-ranks":
        reliability = np.exp(log_left)
    elif method == "median-ranks":
        reliability = np.where(rank > 0, 1 - (rank - 0.3) / (units + 0.4), 1.0)
    else:
        from scipy.special import betaincinv

        reliability = np.ones(len(rank))
        reliability[rank > 0] = betaincinv(units + 1 - rank[rank > 0], rank[rank > 0], 0.5)
    return point_estimate(method, counts, reliability, {"rank": rank})


def failures_only(sample: Sample, method: str) -> Estimate:
    counts = Sample(sample.rows.take(sample.failed)).counts
    rank = np.cumsum(counts.failed)
    return point_estimate(
        method, counts, 1 - rank / (rank[-1] + (method == "failures-only-mean")), {"rank": rank}
    )
