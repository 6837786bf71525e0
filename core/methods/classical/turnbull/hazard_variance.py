"""The variance of cumulative hazard, from the observed information on the intervals with mass."""

import numpy as np

from core.base.arrays import Floats, Ints, sum_by
from core.base.errors import InputError
from core.methods.classical.turnbull.newton_system import SCIPY_FROM
from core.methods.classical.turnbull.spans import Spans

MAX_JUNCTIONS = 4_000


def cumulative_hazard_variance(information: Spans) -> Floats:
    """One value before the first interval and one after each. Raises `InputError` with the reason if none.

    The variances are the diagonal of the inverse information. The information is the Laplacian of a network
    (see `newton_system`), so they can be found as in an electrical circuit: a node's variance is its
    resistance to node 0. Consecutive exact failures are resistors in series, which add up to one run. Only
    the junctions, where a longer span ends or the chain is broken, need a matrix.
    """
    size = information.size
    spans = information.joined()
    links = spans.single
    broken = np.flatnonzero(links <= 0)
    is_junction = np.zeros(size + 1, bool)
    is_junction[np.concatenate([[0, size], spans.first, spans.stop, broken, broken + 1])] = True
    junctions, junction_before = np.flatnonzero(is_junction), np.cumsum(is_junction) - 1
    if len(junctions) > MAX_JUNCTIONS:
        raise InputError(f"the failure intervals tie together over {MAX_JUNCTIONS:,} steps of the curve")
    if size == 0:
        return np.zeros(1)

    resistors = 1 / np.where(links > 0, links, np.inf)
    runs = np.add.reduceat(resistors, junctions[:-1])
    chain = np.arange(len(runs))
    first = np.concatenate([chain, junction_before[spans.first]])
    stop = np.concatenate([chain + 1, junction_before[spans.stop]])
    conductance = np.concatenate(
        [np.where(runs > 0, 1 / np.where(runs > 0, runs, 1), links[junctions[:-1]]), spans.weight]
    )
    variance, with_next = _junction_covariances(len(junctions), first, stop, conductance)

    # A node inside a run is a weighted mean of the junctions at its ends, plus a variance of its own.
    resistance = np.concatenate([[0.0], np.cumsum(resistors)])
    here, run = junction_before, np.append(runs, 0)[junction_before]
    share = (resistance - resistance[junctions[here]]) / np.where(run > 0, run, 1)
    return (
        (1 - share) ** 2 * variance[here]
        + 2 * share * (1 - share) * with_next[here]
        + share**2 * variance[here + 1]
        + share * (1 - share) * run
    )


def _junction_covariances(nodes: int, first: Ints, stop: Ints, conductance: Floats) -> tuple[Floats, Floats]:
    """Each junction's variance, and its covariance with the next. Both are padded with 0 at the end.

    They are two diagonals of the inverse Laplacian. With the Laplacian as L·Lᵀ, entry (i, j) of its inverse is
    the product of columns i and j of L⁻¹, so the rest of the inverse need not be computed.
    """
    laplacian = sum_by(first * nodes + stop, -conductance, nodes**2).reshape(nodes, nodes).T
    diagonal = sum_by(first, conductance, nodes) + sum_by(stop, conductance, nodes)
    np.fill_diagonal(laplacian, diagonal)
    inverse = _inverse_cholesky_factor(laplacian[1:, 1:])
    # A pivot that is tiny beside its diagonal entry is rounding error in a singular matrix.
    if inverse is None or (np.diagonal(inverse) ** 2 * diagonal[1:] > 1e12).any():
        raise InputError("other curves fit these data just as well")
    variance, with_next = np.zeros((2, nodes + 1))
    variance[1:-1] = np.einsum("ki,ki->i", inverse, inverse)
    with_next[1:-2] = np.einsum("ki,ki->i", inverse[:, :-1], inverse[:, 1:])
    return variance, with_next


def _inverse_cholesky_factor(lower_triangle: Floats) -> Floats | None:
    """L⁻¹ for the symmetric matrix L·Lᵀ, or None if that matrix is not positive definite."""
    if len(lower_triangle) < SCIPY_FROM:
        try:
            return np.linalg.inv(np.linalg.cholesky(lower_triangle)).astype(float, copy=False)
        except np.linalg.LinAlgError:
            return None
    from scipy.linalg.lapack import dpotrf, dtrtri

    factor, failed = dpotrf(lower_triangle, lower=True)
    return None if failed else dtrtri(factor, lower=True, overwrite_c=True)[0]
