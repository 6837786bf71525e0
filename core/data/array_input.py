"""Checking and converting the arrays that a caller hands in."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Array, Bools, Floats, Ints, constant
from core.base.errors import InputError, quoted
from core.base.labels import (
    UNKNOWN_MODE,
    UNNAMED_MODE,
    clean_label,
    encode,
    factorize,
    means_suspended,
)


def _check_shape(values: Array, name: str, length: int | None) -> None:
    if values.ndim != 1 or length not in (None, len(values)):
        raise InputError(f"{name} must be a flat list with one value for each row.")


def aligned_with(time: Any, **columns: Any) -> list[Any]:
    """The columns, with each pandas Series put in the order of the index of `time`."""
    series = {name: values for name, values in {"time": time, **columns}.items() if hasattr(values, "iloc")}
    first = next(iter(series), "")
    for name, values in series.items():
        index = series[first].index
        if values.index.equals(index):
            continue
        same_rows = index.is_unique and values.index.is_unique and len(values) == len(index)
        if first != "time" or not (same_rows and values.index.isin(index).all()):
            raise InputError(
                f"{first} and {name} have different indexes, so their rows cannot be paired. "
                "Take both from one DataFrame, or use .to_numpy() on each to pair them by position."
            )
        columns[name] = values.reindex(index)
    return list(columns.values())


def number_column(values: ArrayLike, name: str, length: int | None) -> Floats:
    if np.asarray(values).dtype.kind in "mM":
        raise InputError(f"{name} holds dates or durations. Convert them to numbers in your time unit.")
    try:
        numbers = np.asarray(values, float) + 0.0  # a copy, with no negative zero
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold numbers only: {error}") from None
    _check_shape(numbers, name, length)
    return numbers


def status_column(failed: ArrayLike, length: int) -> Bools:
    given = np.asarray(failed)
    _check_shape(given, "failed", length)
    if given.dtype == bool:
        return given
    status = given == 1
    unclear = ~status & (given != 0)
    if unclear.any():
        row = int(np.argmax(unclear))
        raise InputError(f"Row {row + 1}: failed is {quoted(given[row])}. Use True or 1, and False or 0.")
    return status


def name_column(values: ArrayLike, name: str, length: int) -> tuple[list[str], Ints]:
    given = np.asarray(values, object)
    _check_shape(given, name, length)
    distinct, places = factorize(given.tolist())
    return [clean_label(value) for value in distinct], places


def mode_column(mode: ArrayLike | None, status: Bools | None, length: int) -> tuple[tuple[str, ...], Ints]:
    if mode is None:
        codes = constant(0, length, np.int32) if status is None else np.subtract(status, 1, dtype=np.int32)
        return (UNNAMED_MODE,), codes
    names, places = name_column(mode, "mode", length)
    labels, codes = encode("" if means_suspended(name) else name for name in names)
    if status is None:
        return labels, codes[places]
    labels, (unknown,) = encode([UNKNOWN_MODE if labels else UNNAMED_MODE], labels)
    return labels, np.where(status, np.where(codes < 0, unknown, codes)[places], -1)
