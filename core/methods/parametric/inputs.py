"""Checks on the numbers that a fit is asked about."""

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Floats
from core.base.errors import InputError


def checked_numbers(
    values: ArrayLike, message: str, above_zero: bool = False, below: float = np.inf
) -> Floats:
    """The values as floats from 0 up to, but not including, `below`. Anything else raises `message`."""
    try:
        numbers = np.array(values, float)
    except (TypeError, ValueError):
        raise InputError(message) from None
    if not np.all((numbers > 0 if above_zero else numbers >= 0) & (numbers < below)):
        raise InputError(message)
    return numbers


def checked_times(times: ArrayLike) -> Floats:
    return checked_numbers(times, "A time to evaluate at must be a number, 0 or more.")
