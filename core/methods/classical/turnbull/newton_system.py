"""Three ways to solve for a Newton step with the observed information: dense, banded and iterative.

Each system can multiply a vector by the information (`times`), and solve with the rows and columns of the
intervals that are marked `free` (`solve`).

In terms of cumulative hazards, the information is the Laplacian of a network. Node j is the cumulative hazard
before interval j, node 0 is fixed at 0, and each span links the nodes at its two ends. So short spans give a
matrix whose entries all lie in a narrow band around the diagonal.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.base.arrays import Bools, Floats, dot, sum_by
from core.base.progress import checkpoint
from core.methods.classical.turnbull.spans import Spans

DENSE_UP_TO = 300
SCIPY_FROM = 40  # with fewer intervals, loading SciPy would take longer than the fit
BANDED_WORK = 5e7  # the most operations, size × width², to spend on factoring a banded matrix
_RIDGE = 1e-11  # added to the diagonal, which is singular if the data cannot tell two intervals apart


class NotConcave(Exception):
    """The information is not positive definite, which right truncation can cause."""


class DenseSystem:
    """The whole matrix, for few intervals."""

    def __init__(self, information: Spans) -> None:
        size = information.size
        ends = sum_by(information.first * (size + 1) + information.stop, information.weight, (size + 1) ** 2)
        # Entry (i, j), with i ≤ j, is the total weight of the spans that cover both i and j.
        upper = np.triu(ends.reshape(size + 1, -1)[:-1, :0:-1].cumsum(axis=0).cumsum(axis=1)[:, ::-1])
        self._matrix = upper + upper.T
        np.fill_diagonal(self._matrix, (np.diagonal(upper) + information.single) * (1 + _RIDGE) + 1e-12)
        self._may_be_indefinite = information.has_negative_weight

    def times(self, vector: Floats) -> Floats:
        return self._matrix @ vector

    def solve(self, free: Bools, target: Floats) -> Floats:
        matrix = self._matrix if free.all() else self._matrix[free][:, free]
        try:
            if self._may_be_indefinite:
                np.linalg.cholesky(matrix)
            return np.linalg.solve(matrix, target).astype(float, copy=False)
        except np.linalg.LinAlgError:
            raise NotConcave from None


class BandedSystem:
    """The Laplacian's band, where no weight is negative and no span is longer than `width`."""

    def __init__(self, information: Spans, width: int) -> None:
        self._spans, self._width = _with_ridge(information), width

    def times(self, vector: Floats) -> Floats:
        spans = self._spans
        return spans.single * vector + spans.spread(spans.weight * spans.sums(vector))

    def solve(self, free: Bools, target: Floats) -> Floats:
        spans = self._spans if len(target) == len(free) else self._spans.within(free)
        return _banded_solver(spans, self._width)(target)


class IterativeSystem:
    """Conjugate gradients, for many intervals with long spans or negative weights."""

    def __init__(self, information: Spans) -> None:
        from scipy.sparse import csr_array

        nodes = information.size + 1
        edges = csr_array((information.weight, (information.first, information.stop)), (nodes, nodes))
        self._edges = edges, edges.T
        self._degrees = edges.sum(axis=0) + edges.sum(axis=1)
        joined = edges.tocoo()
        self._spans = _with_ridge(Spans(nodes - 1, information.single, joined.row, joined.col, joined.data))
        self._mostly_exact = 2 * np.count_nonzero(information.single) > information.size

    def _preconditioner(self, free: Bools) -> Callable[[Floats], Floats]:
        """An approximate solver: a narrow band of the Laplacian, or the diagonal if most failures are exact."""
        spans = self._spans.within(free)
        width, affordable = spans.width(), max(1, int((BANDED_WORK / spans.size) ** 0.5))
        if self._mostly_exact and width > affordable:
            diagonal = spans.single + spans.spread(np.abs(spans.weight))
            return lambda residual: residual / diagonal
        # If the average span covers over a fiftieth of the intervals, a wide band saves no iterations.
        long = 50 * (spans.stop - spans.first).sum() > spans.size * (len(spans.weight) + spans.size)
        positive = replace(spans, weight=np.maximum(spans.weight, 0))
        return _banded_solver(positive, min(width, 8 if long else affordable))

    def times(self, vector: Floats) -> Floats:
        level = np.append(0.0, np.cumsum(vector))
        flow = self._degrees * level - self._edges[0] @ level - self._edges[1] @ level
        return self._spans.single * vector + np.cumsum(flow[:0:-1])[::-1]

    def solve(self, free: Bools, target: Floats) -> Floats:
        size, whole = len(target), np.zeros(len(free))
        precondition = self._preconditioner(free)
        solution, residual = np.zeros(size), target.copy()
        direction = precondition(residual)
        error = first_error = dot(residual, direction)
        for _ in range(500):
            if error <= 1e-5 * first_error:
                break
            checkpoint()
            whole[free] = direction
            image = self.times(whole)[free]
            if (curvature := dot(direction, image)) <= 0:
                raise NotConcave
            solution += error / curvature * direction
            residual -= error / curvature * image
            smoothed = precondition(residual)
            error, previous = dot(residual, smoothed), error
            direction = smoothed + error / previous * direction
        return solution


def _with_ridge(spans: Spans) -> Spans:
    single = spans.single + _RIDGE * spans.spread(np.abs(spans.weight)) + 1e-12
    return Spans(spans.size, single, spans.first, spans.stop, spans.weight)


def _banded_solver(spans: Spans, width: int) -> Callable[[Floats], Floats]:
    """A solver that uses `width` diagonals on each side of the main one. It is exact if they hold every span."""
    from scipy.linalg.lapack import dpbtrf, dpbtrs

    nodes, length = spans.size + 1, spans.stop - spans.first
    weight = spans.weight * (length > 0)
    # Entry (i, k) is the link from node i to node i + k. Longer links go to column 0, which is then replaced.
    cells = spans.first * (width + 1) + length * (length <= width)
    bands = sum_by(cells, -weight, nodes * (width + 1)).reshape(nodes, -1)
    degrees = sum_by(spans.stop, weight, nodes) - bands.sum(axis=1)
    degrees[:-1] += spans.single
    degrees[1:] += spans.single
    bands[:, 0] = degrees * (1 + 1e-13)  # rounding must not make the matrix singular
    bands[:-1, 1] -= spans.single
    factor, failed = dpbtrf(bands[1:].T, lower=True, overwrite_ab=True)
    if failed:
        raise NotConcave

    def solve(target: Floats) -> Floats:
        """Differences turn the target into one for cumulative hazards, and the solution back into hazards."""
        flows = target.copy()
        flows[:-1] -= target[1:]
        level = dpbtrs(factor, flows, lower=True)[0]
        level[1:] -= level[:-1]
        return level

    return solve


System = DenseSystem | BandedSystem | IterativeSystem


def newton_system(information: Spans) -> System:
    """The quickest of the three systems for this information."""
    size = information.size
    if len(information.weight) > 30 * size:  # many spans then have the same ends
        information = information.joined()
    width = information.width()
    if size >= SCIPY_FROM and size * width**2 <= BANDED_WORK and not information.has_negative_weight:
        return BandedSystem(information, width)
    return DenseSystem(information) if size <= DENSE_UP_TO else IterativeSystem(information)
