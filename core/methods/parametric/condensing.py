"""A few weighted points that stand in for many rows in the sum of a smooth function."""

import numpy as np

from core.base.arrays import Floats, Ints, sum_by

CELL = 1 / 16  # in units over which the summed function changes appreciably


def condense(points: Floats, weights: Floats, cell: float) -> tuple[Floats, Floats]:
    """Replace the points of each cell by two for each dimension, with the same weight, mean and covariance.

    `points` is (dimensions, n), with one or two dimensions; `weights` is (n,) and of one sign. The sum of
    a smooth function changes by a share of about cell⁴/1000.
    """
    corner = np.floor(points / cell)
    cells = _numbered(corner[0])
    if len(points) == 2:
        second = _numbered(corner[1])
        cells = _numbered(cells * (second.max() + 1.0) + second)
    size = int(cells.max()) + 1
    if 2 * len(points) * size >= len(weights):
        return points, weights
    total = sum_by(cells, weights, size)

    def average(values: Floats) -> Floats:
        return sum_by(cells, weights * values, size) / total

    mean = np.array([average(row) for row in points])
    apart = points - mean[:, cells]
    deviation = np.sqrt(average(apart[0] ** 2))
    if len(points) == 1:
        axes = [deviation[None]]
    else:
        shared = average(apart[0] * apart[1]) / np.where(deviation > 0, deviation, 1)
        rest = np.sqrt(np.maximum(average(apart[1] ** 2) - shared**2, 0))
        axes = [np.sqrt(2) * np.array(axis) for axis in ((deviation, shared), (np.zeros(size), rest))]
    spread = [mean + sign * axis for axis in axes for sign in (-1, 1)]
    return np.concatenate(spread, axis=1), np.tile(total / len(spread), len(spread))


def _numbered(whole: Floats) -> Ints:
    """Each whole number's place among the distinct ones. Counting avoids a sort where their range is small."""
    above = whole - whole.min()
    if above.max() > 4 * len(whole):
        return np.unique(whole, return_inverse=True)[1]
    places = above.astype(np.intp)
    return (np.cumsum(np.bincount(places) > 0) - 1)[places]
