"""Array types and small helpers."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Array = NDArray[Any]


def constant(value: float, length: int, dtype: type = np.float64) -> Array:
    """A column of one repeated value, which takes no memory."""
    return np.broadcast_to(np.array(value, dtype), length)


def squeezed(column: Array) -> Array:
    """Just one cell of a column that `constant` made, so that any, min and max need not visit every row."""
    return column[:1] if column.strides == (0,) else column


def sum_by(places: Ints, weights: Array, length: int) -> Floats:
    """The total weight at each place from 0 to length − 1."""
    return np.bincount(places, weights, length).astype(float, copy=False)


def blocks(stop: int, start: int = 0) -> Iterator[slice]:
    """Slices short enough for their temporary arrays to stay in the processor's cache."""
    return (slice(first, min(first + 16_384, stop)) for first in range(start, stop, 16_384))
