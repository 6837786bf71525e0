"""The variance of cumulative hazard, from the observed information on the intervals with mass."""

import numpy as np

from core.base.arrays import Floats
from core.base.errors import InputError
from core.methods.classical.turnbull.hazard_likelihood import Spans

MAX_JUNCTIONS = 4_000


def cumulative_hazard_variance(information: Spans) -> Floats:
    """One value before the first interval and one after each. Raises `InputError` with the reason if none.

    The information is the Laplacian of a network whose nodes are the cumulative hazards, so a variance is a
    resistance to node 0. Runs of exact failures are resistors in series; only the junctions need a matrix.
    """
    size = information.size
    spans = Spans.gathered(size, information.first, information.stop, information.weight)
    links = information.single + spans.single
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
    laplacian = np.zeros((len(junctions), len(junctions)))
    for rows, columns, sign in ((first, first, 1), (stop, stop, 1), (first, stop, -1), (stop, first, -1)):
        np.add.at(laplacian, (rows, columns), sign * conductance)
    grounded = laplacian[1:, 1:]
    try:
        singular = bool(
            (np.diagonal(np.linalg.cholesky(grounded)) ** 2 < 1e-12 * np.diagonal(grounded)).any()
        )
    except np.linalg.LinAlgError:
        singular = True
    if singular:
        raise InputError("other curves fit these data just as well")
    covariance = np.pad(np.linalg.inv(grounded), ((1, 1), (1, 1)))

    resistance = np.concatenate([[0.0], np.cumsum(resistors)])
    here, run = junction_before, np.append(runs, 0)[junction_before]
    share = (resistance - resistance[junctions[here]]) / np.where(run > 0, run, 1)
    return (
        (1 - share) ** 2 * covariance[here, here]
        + 2 * share * (1 - share) * covariance[here, here + 1]
        + share**2 * covariance[here + 1, here + 1]
        + share * (1 - share) * run
    )
