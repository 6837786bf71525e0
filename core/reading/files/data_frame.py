"""A pandas DataFrame as a grid. Its numbers are not turned into text."""

import datetime
from collections.abc import Sequence
from typing import Any

import numpy as np

from core.base.csv_text import number_text
from core.reading.files.grid import Grid, check_size
from core.reading.files.sheet import EXACT_IN_A_FLOAT, typed_cell
from core.reading.files.typed_column import TypedColumn


def grid_from_frame(frame: Any) -> Grid:
    check_size(*frame.shape)
    return Grid([_column(str(name), series) for name, series in frame.items()])


def _column(name: str, series: Any) -> Sequence[str]:
    """The name is the first cell, as a file's header is."""
    numbers, codes = np.full(len(series) + 1, np.nan), np.zeros(len(series) + 1, np.int32)
    codes[0] = 1
    if series.dtype.kind in "fiu":
        numbers[1:] = series.to_numpy(float, na_value=np.nan)
        # Very long serial numbers would lose their last digits, so they are kept as text.
        if series.dtype.kind == "f" or not (np.abs(numbers) > EXACT_IN_A_FLOAT).any():
            return TypedColumn(numbers, codes, ["", name])
    if _is_distinct_text(series):
        return [name, *series.tolist()]
    try:
        places, values = series.factorize()
    except TypeError:  # cells such as lists cannot be hashed
        places, values = series.astype(str).factorize()
    cells = values.tolist()
    if values.inferred_type == "string" and "\n'" not in "\n" + "\n".join(cells):
        # Plain text needs no work for each value. A missing value has place -1.
        numbers[1:], codes[1:] = np.nan, np.where(places < 0, 0, places + 2)
        return TypedColumn(numbers, codes, ["", name, *cells])
    distinct = TypedColumn.of([name, *map(_cell, cells), ""])
    return distinct[np.append(0, np.where(places < 0, -1, places + 1))]


def _is_distinct_text(series: Any) -> bool:
    """Serial numbers and the like, where looking for equal values would be wasted work."""
    from pandas.api.types import infer_dtype

    head = series.iloc[:1000].tolist()
    distinct = all(isinstance(cell, str) and cell[:1] != "'" for cell in head) and len(set(head)) == 1000
    return distinct and infer_dtype(series.to_numpy(object), skipna=False) == "string"


def _cell(value: object) -> str | float:
    if isinstance(
        value, datetime.timedelta
    ):  # unlike a spreadsheet's 12:30, this is certain to be a duration
        return f"{number_text(value.total_seconds() / 3600)} hours"
    return typed_cell(value)
