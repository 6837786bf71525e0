"""Many one-dimensional equations solved side by side."""

from collections.abc import Callable

import numpy as np

from core.base.arrays import Array, Floats, Ints

# Takes trial points and the numbers of their equations; gives the values and the derivatives there.
Equations = Callable[[Floats, Ints], tuple[Floats, Floats]]


def falling_roots(
    equations: Equations, start: Floats, scale: Floats | float, least: Floats | float, most: Floats | float
) -> Floats:
    """Where each function falls through 0, or exactly `least` or `most` if it does not do so between them.

    Newton's method, which gives way to longer strides or to bisection wherever it makes poor progress.
    `scale` is a distance that matters; the roots are found to a tiny share of it.
    """
    zeros: Array = np.zeros(len(start))
    least, most, stride = least + zeros, most + zeros, 4 * (scale + zeros)
    tolerance = 2.5e-7 * stride  # a Newton step this short leaves an error of about its square
    roots = np.clip(start, least, most)
    below, above, previous = zeros - np.inf, zeros + np.inf, zeros + np.inf
    open_ones: Array = np.arange(len(start))
    for _ in range(200):
        if not len(open_ones):
            break
        x = roots[open_ones]
        value, slope = equations(x, open_ones)
        rising = value > 0
        below, above = np.where(rising, x, below), np.where(rising, above, x)
        with np.errstate(all="ignore"):
            step = -value / slope
            middle = (below + above) / 2
        trusted = (slope < 0) & (slope > -np.inf) & (np.abs(step) <= np.minimum(stride, 0.7 * previous))
        trusted &= (x + step >= below) & (x + step <= above)
        fallback = np.where(np.isfinite(middle), middle, x + np.where(rising, stride, -stride))
        following = np.minimum(np.maximum(np.where(trusted, x + step, fallback), least), most)
        roots[open_ones] = following
        previous, stride = np.abs(following - x), np.where(trusted, stride, 3 * stride)
        going = previous > np.where(trusted, tolerance, 1e-4 * tolerance) + 1e-15 * np.abs(x)
        if not going.all():
            open_ones, below, above, previous, stride, tolerance, least, most = (
                each[going] for each in (open_ones, below, above, previous, stride, tolerance, least, most)
            )
    return roots
