"""A file as a rectangle of text cells, before any meaning is given to them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest

from core.base.errors import InputError
from core.base.progress import checkpoint
from core.base.size_limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS

ROWS_ABOVE_TABLE = 100
LONGEST_CELL = 1_000_000
_ROWS_AT_ONCE = 500


@dataclass(frozen=True, eq=False)
class Grid:
    """Row i of the columns is row i + 1 of the file. `dot_is_decimal` settles cells like 1.250.

    Of a workbook, `hidden_rows` are the rows that are hidden or filtered out, and `merged_rows` gives for a
    column the rows whose cell is merged with the one above. Both count from 0.
    """

    columns: Sequence[Sequence[str]]
    dot_is_decimal: bool = True
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    notices: tuple[str, ...] = ()
    hidden_rows: Sequence[int] = ()
    merged_rows: Mapping[int, Sequence[int]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def row(self, index: int) -> list[str]:
        return [column[index].strip() for column in self.columns]


def check_size(rows: int, columns: int) -> None:
    if rows > MAX_ROWS + ROWS_ABOVE_TABLE:
        raise InputError(f"The table has over {MAX_ROWS:,} rows. Join equal rows with a count column.")
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"The table has over {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. Keep only the life data columns."
        )


def long_cell_error() -> InputError:
    return InputError(f"A cell holds over {LONGEST_CELL:,} characters. Clear it, or keep only the life data.")


class ColumnBuilder:
    """Collects cells a block at a time, sharing repeated text so that a long file stays small."""

    def __init__(self) -> None:
        self.columns: list[list[str]] = []
        self._length = 0
        self._shared: dict[str, str] = {}

    def add_columns(self, block: Sequence[Sequence[str]], rows: int) -> None:
        check_size(self._length + rows, max(len(block), len(self.columns)))
        self.columns += [[""] * self._length for _ in range(len(block) - len(self.columns))]
        for column, cells in zip_longest(self.columns, block):
            if cells is None:
                column += [""] * rows
            elif len(set(cells[:100])) < 50:
                column.extend(map(self._shared.setdefault, cells, cells))
            else:
                column.extend(cells)
        self._length += rows

    def add_rows(self, rows: Iterable[Sequence[str]]) -> "ColumnBuilder":
        remaining = iter(rows)
        while block := list(islice(remaining, _ROWS_AT_ONCE)):
            checkpoint()
            check_size(0, max(map(len, block)))
            self.add_columns(list(zip_longest(*block, fillvalue="")), len(block))
        return self
