"""What the reader has to tell: questions it will not guess at, bad cells, and notices."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from core.base.arrays import Bools, Ints
from core.base.errors import InputError, listed


class AmbiguityError(InputError):
    """The file can be read more than one way. `flags` names the options that settle it."""

    def __init__(self, text: str, flags: str) -> None:
        super().__init__(f"{text} Settle it with {flags}.")
        self.text = text


@dataclass(frozen=True, eq=False)
class BadCells:
    """Cells of one column that are wrong in one way. `rows` index the source table."""

    rows: Ints
    column: int
    reason: str


@dataclass
class ImportLog:
    bad: list[BadCells] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def mark(self, rows: Bools | Ints, column: int, reason: str) -> None:
        places = np.flatnonzero(rows) if rows.dtype == bool else rows
        if len(places):
            self.bad.append(BadCells(places.astype(np.intp), column, reason))

    def note(self, text: str) -> None:
        if text not in self.notices:
            self.notices.append(text)

    def bad_rows(self, length: int) -> Bools:
        rows = np.zeros(length, bool)
        for cells in self.bad:
            rows[cells.rows] = True
        return rows


def rows_phrase(numbers: Sequence[int] | Ints) -> str:
    shown = [f"{number}" for number in numbers[:6]]
    more = [f"{len(numbers) - 6:,} more"] if len(numbers) > 6 else []
    return f"row{'s' if len(numbers) > 1 else ''} {listed(shown + more)}"
