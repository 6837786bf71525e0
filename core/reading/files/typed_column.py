"""A column from a workbook or a DataFrame, where a cell may already be a number."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np

from core.base.arrays import Bools, Floats, Ints, blocks
from core.base.csv_text import number_text
from core.base.labels import factorize


@dataclass(frozen=True, eq=False)
class TypedColumn(Sequence[str]):
    """It reads as text, like any column, but keeps its numbers so that they are never parsed again.

    Row i is `numbers[i]`. Where that is NaN, it is `texts[codes[i]]`. `texts[0]` is the empty text, and is
    the code of every number.
    """

    numbers: Floats
    codes: Ints
    texts: Sequence[str]

    @classmethod
    def of(cls, cells: Sequence[str | float]) -> "TypedColumn":
        numbers = np.array([np.nan if isinstance(cell, str) else cell for cell in cells], float)
        texts, codes = factorize(["", *[cell if isinstance(cell, str) else "" for cell in cells]])
        return cls(numbers, codes[1:], texts)

    def __len__(self) -> int:
        return len(self.numbers)

    @overload
    def __getitem__(self, place: int) -> str: ...

    @overload
    def __getitem__(self, place: slice | Ints) -> "TypedColumn": ...

    def __getitem__(self, place: int | slice | Ints) -> "str | TypedColumn":
        if isinstance(place, slice | np.ndarray):
            return TypedColumn(self.numbers[place], self.codes[place], self.texts)
        return number_text(self.numbers[place]) or self.texts[self.codes[place]]

    def __iter__(self) -> Iterator[str]:
        for part in blocks(len(self)):
            for number, code in zip(self.numbers[part].tolist(), self.codes[part].tolist(), strict=True):
                yield self.texts[code] if code else number_text(number)

    @property
    def is_number(self) -> Bools:
        return ~np.isnan(self.numbers)

    def text_cells(self) -> list[str]:
        """The distinct texts of the rows that are not numbers, without the empty text."""
        return [self.texts[code] for code in np.unique(self.codes[self.codes > 0]).tolist()]

    def keys(self) -> Ints:
        """A small whole number for each row, equal where the cells are equal."""
        is_number = self.is_number
        numbers = self.numbers[is_number]
        # Status and mode codes are small whole numbers, which can serve as keys without a sort.
        small = ((numbers >= 0) & (numbers < 10_000) & (numbers == np.floor(numbers))).all()
        keys = self.codes.astype(np.intp)
        keys[is_number] = len(self.texts) + (numbers if small else np.unique(numbers, return_inverse=True)[1])
        return keys
