"""Columns of short cells as byte arrays. One array per column avoids a Python string per cell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np

from core.base.arrays import Array, blocks
from core.base.progress import checkpoint
from core.reading.files.grid import check_size

WIDEST_CELL = 48
_BYTES_AT_ONCE = 300_000


@dataclass(frozen=True, eq=False)
class PackedColumn(Sequence[str]):
    """`cells` holds UTF-8 padded with zero bytes."""

    cells: Array

    def __len__(self) -> int:
        return len(self.cells)

    @overload
    def __getitem__(self, place: int) -> str: ...

    @overload
    def __getitem__(self, place: slice) -> "PackedColumn": ...

    def __getitem__(self, place: int | slice) -> "str | PackedColumn":
        return PackedColumn(self.cells[place]) if isinstance(place, slice) else self.cells[place].decode()

    def __iter__(self) -> Iterator[str]:
        for part in blocks(len(self)):
            yield from map(bytes.decode, self.cells[part].tolist())


def packed_columns(text: str, separator: str) -> list[PackedColumn] | None:
    """The columns of unquoted lines, or None unless all lines have the same number of short cells."""
    if not separator.isascii():
        return None
    raw = text.encode(errors="replace")
    width = raw.count(separator.encode(), 0, raw.index(b"\n")) + 1
    check_size(raw.count(b"\n"), width)
    pieces, position = [], 0
    while position < len(raw):
        checkpoint(position / len(raw))
        stop = raw.find(b"\n", position + _BYTES_AT_ONCE) + 1 or len(raw)
        piece, position = _packed_lines(raw[position:stop], ord(separator), width), stop
        if piece is None:
            return None
        pieces.append(piece)
    return [PackedColumn(np.concatenate(parts)) for parts in zip(*pieces, strict=True)]


def _packed_lines(lines: bytes, separator: int, width: int) -> list[Array] | None:
    characters = np.frombuffer(lines + bytes(WIDEST_CELL), np.uint8)
    line_ends = characters == ord("\n")
    ends = np.flatnonzero(line_ends | (characters == separator))
    starts = np.append(0, ends[:-1] + 1)
    lengths = ends - starts
    regular = len(ends) == width * np.count_nonzero(line_ends) and line_ends[ends[width - 1 :: width]].all()
    if not regular or lengths.max() > WIDEST_CELL:
        return None
    columns = []
    for column in range(width):
        size = max(int(lengths[column::width].max()), 1)
        # Overlapping windows: item i is the `size` bytes from byte i on. Picking the windows at the cells'
        # starts copies every cell in one step, together with some bytes that follow it.
        from_every_byte: Array = np.ndarray(len(lines), f"S{size}", characters, strides=(1,))
        cells = from_every_byte[starts[column::width]]
        # Row n of this triangle is n ones and then zeros, so multiplying clears the bytes past a cell's end.
        inside_cell = np.tri(size + 1, size, -1, np.uint8).take(lengths[column::width], axis=0)
        byte_matrix(cells)[:] *= inside_cell
        columns.append(cells)
    return columns


def byte_matrix(cells: Array) -> Array:
    """A row of bytes for each packed cell."""
    return cells[:, np.newaxis].view(np.uint8)
