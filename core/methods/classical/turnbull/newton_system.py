"""Linear algebra with the observed information: direct for a small support, iterative for a large one."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.base.arrays import Bools, Floats, sum_by
from core.base.progress import checkpoint
from core.methods.classical.turnbull.hazard_likelihood import Spans

DIRECT_UP_TO = 300
BANDED_FROM = 40  # below this, loading SciPy would take longer than the fit
_SHORT_SPAN = 40
_BANDED_WORK = 5e7
_RIDGE = 1e-11  # keeps intervals that the data cannot tell apart solvable


class NotConcave(Exception):
    """The information is not positive definite, which only right truncation can cause."""


class DenseSystem:
    def __init__(self, information: Spans) -> None:
        size = information.size
        ends = sum_by(information.first * (size + 1) + information.stop, information.weight, (size + 1) ** 2)
        # Entry (i, j), i ≤ j, is the weight of the spans that start by i and stop after j.
        upper = np.triu(ends.reshape(size + 1, -1)[:-1, :0:-1].cumsum(axis=0).cumsum(axis=1)[:, ::-1])
        self._matrix = upper + upper.T
        np.fill_diagonal(self._matrix, (np.diagonal(upper) + information.single) * (1 + _RIDGE) + 1e-12)
        self._may_be_indefinite = bool((information.weight < 0).any())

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
    """In cumulative hazards the information is a graph Laplacian, no wider than the longest span."""

    def __init__(self, information: Spans) -> None:
        self._spans = _with_ridge(information)

    def times(self, vector: Floats) -> Floats:
        spans = self._spans
        return spans.single * vector + spans.spread(spans.weight * spans.sums(vector))

    def solve(self, free: Bools, target: Floats) -> Floats:
        return _banded_solver(self._spans if free.all() else self._spans.within(free), len(target))(target)


class IterativeSystem:
    """Conjugate gradients. The Laplacian's middle diagonals make a good preconditioner.

    Where exact failures hold most of the mass and spans cover many of them, the plain diagonal does.
    """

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
        spans = self._spans.within(free)
        lengths, affordable = spans.stop - spans.first, max(1, int((_BANDED_WORK / spans.size) ** 0.5))
        if self._mostly_exact and _exact_width(spans) > affordable:
            diagonal = spans.single + spans.spread(np.abs(spans.weight))
            return lambda residual: residual / diagonal
        # Long spans tie the whole network together, and then a wide band saves no iterations.
        long = 50 * lengths.sum() > spans.size * (len(lengths) + spans.size)
        return _banded_solver(spans, 8 if long else affordable)

    def times(self, vector: Floats) -> Floats:
        level = np.append(0.0, np.cumsum(vector))
        flow = self._degrees * level - self._edges[0] @ level - self._edges[1] @ level
        return self._spans.single * vector + np.cumsum(flow[:0:-1])[::-1]

    def solve(self, free: Bools, target: Floats) -> Floats:
        size, whole = len(target), np.zeros(len(free))
        precondition = self._preconditioner(free)
        solution, residual = np.zeros(size), target.copy()
        direction = precondition(residual)
        error = first_error = float(residual @ direction)
        for _ in range(500):
            if error <= 1e-5 * first_error:
                break
            checkpoint()
            whole[free] = direction
            image = self.times(whole)[free]
            if (curvature := direction @ image) <= 0:
                raise NotConcave
            solution += error / curvature * direction
            residual -= error / curvature * image
            smoothed = precondition(residual)
            error, previous = float(residual @ smoothed), error
            direction = smoothed + error / previous * direction
        return solution


def _exact_width(spans: Spans) -> int:
    """The diagonals that hold every span. Those from 0 touch the main diagonal only."""
    return int((spans.stop - spans.first)[spans.first > 0].max(initial=0))


def _with_ridge(spans: Spans) -> Spans:
    return replace(spans, single=spans.single + _RIDGE * spans.spread(np.abs(spans.weight)) + 1e-12)


def _banded_solver(spans: Spans, widest: int) -> Callable[[Floats], Floats]:
    """Solves with the Laplacian's middle diagonals: exactly, if no span is longer than they are wide."""
    from scipy.linalg import cho_solve_banded, cholesky_banded

    size = spans.size
    first, stop = np.append(spans.first, np.arange(size)), np.append(spans.stop, np.arange(1, size + 1))
    strength = np.append(np.maximum(spans.weight, 0) * (spans.stop > spans.first), spans.single)
    length = stop - first
    width = min(int(length[first > 0].max(initial=0)), widest)
    near = (first > 0) & (length <= width)
    bands = -sum_by(length[near] * size + first[near] - 1, strength[near], (width + 1) * size).reshape(
        -1, size
    )
    bands[0] = (sum_by(first, strength, size + 1) + sum_by(stop, strength, size + 1))[1:] * (1 + 1e-13)
    factor = cholesky_banded(bands, lower=True, check_finite=False)

    def solve(residual: Floats) -> Floats:
        flows = residual.copy()
        flows[:-1] -= residual[1:]
        level = cho_solve_banded((factor, True), flows, check_finite=False)
        level[1:] -= level[:-1]
        return level

    return solve


System = DenseSystem | BandedSystem | IterativeSystem


def newton_system(information: Spans) -> System:
    if information.size > DIRECT_UP_TO:
        return IterativeSystem(information)
    short = _exact_width(information) <= _SHORT_SPAN
    banded = short and information.size >= BANDED_FROM and not (information.weight < 0).any()
    return BandedSystem(information) if banded else DenseSystem(information)
