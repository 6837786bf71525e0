"""Work on a whole column of cells, without a Python string per cell where the column is packed or typed."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from core.base.arrays import Array, Bools, Ints, distinct
from core.base.labels import factorize
from core.reading.files.packed import PackedColumn, byte_matrix
from core.reading.files.typed_column import TypedColumn

_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)  # any large odd number will do


def picked(column: Sequence[str], rows: Ints) -> Sequence[str]:
    if isinstance(column, PackedColumn):
        return PackedColumn(column.cells[rows])
    return column[rows] if isinstance(column, TypedColumn) else [column[row] for row in rows.tolist()]


def rewritten(column: Sequence[str], change: Callable[[str], str]) -> Sequence[str]:
    """The column with each text changed. Cells that are already numbers stay as they are."""
    if isinstance(column, TypedColumn):
        return replace(column, texts=["", *map(change, column.texts[1:])])
    return [change(cell) for cell in column]


def is_filled(column: Sequence[str]) -> Bools:
    if isinstance(column, TypedColumn):
        return column.is_number | is_filled(column.texts)[column.codes]
    if isinstance(column, PackedColumn):
        return np.asarray(np.strings.strip(column.cells) != b"")
    return np.array([bool(cell.strip()) for cell in column], bool)


def starts_with_digit(column: Sequence[str]) -> Bools:
    if isinstance(column, TypedColumn):
        return ((column.numbers >= 0) & (column.numbers < np.inf)) | starts_with_digit(column.texts)[
            column.codes
        ]
    if isinstance(column, PackedColumn):
        first = byte_matrix(column.cells)[:, 0]
    else:
        first = np.array(column, "U1").view(np.uint32)
    return (first >= ord("0")) & (first <= ord("9"))


def unlike_numbers(column: Sequence[str]) -> Sequence[str]:
    """The cells that hold more than digits, points, commas and spaces."""
    if not isinstance(column, PackedColumn):
        texts = column.text_cells() if isinstance(column, TypedColumn) else column
        return [cell for cell in texts if cell.strip("0123456789., ")]
    characters = byte_matrix(column.cells)
    odd = ~np.isin(np.arange(256), list(b"0123456789., \0"))[characters]
    return picked(column, distinct(np.flatnonzero(odd) // odd.shape[1]))


def distinct_cells(column: Sequence[str]) -> tuple[list[str], Ints]:
    """The distinct cells in order of appearance, and each cell's place among them."""
    if isinstance(column, TypedColumn) and len(column):
        keys = column.keys()
    elif isinstance(column, PackedColumn) and column.cells.itemsize <= 8 and len(column):
        integers = _as_integers(column)[:, 0]
        ordered = np.sort(integers)
        keys = np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]).searchsorted(integers)
    else:
        return factorize(column)
    first_rows = np.full(keys.max() + 1, len(keys))
    np.minimum.at(first_rows, keys, np.arange(len(keys)))
    rank = first_rows.argsort().argsort().astype(np.int32)
    return list(picked(column, np.sort(first_rows[first_rows < len(keys)]))), rank[keys]


def all_different(column: Sequence[str]) -> bool:
    """A quick test for long columns. True is certain; False may, very rarely, be two cells with one hash."""
    if isinstance(column, TypedColumn):
        keys = column.numbers if column.is_number.all() else column.keys()
    elif isinstance(column, PackedColumn):
        keys = np.zeros(len(column), np.uint64)
        for part in _as_integers(column).T:
            keys = keys * _HASH_FACTOR + part
    else:
        return len(set(column)) == len(column)
    ordered = np.sort(keys)
    return bool((ordered[1:] != ordered[:-1]).all())


def _as_integers(column: PackedColumn) -> Array:
    """A row for each cell, with every eight of its bytes as one integer. Integers sort far faster than text."""
    words = -(-column.cells.itemsize // 8)
    return column.cells.astype(f"S{8 * words}").view(np.uint64).reshape(len(column), words)
