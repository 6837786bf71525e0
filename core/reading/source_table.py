"""Finding the table in a grid: its header, and the rows that are data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

import numpy as np

from core.base.arrays import Ints
from core.base.csv_text import from_inert_text
from core.base.errors import InputError, listed, quoted
from core.base.labels import MISSING_WORDS, SPREADSHEET_ERROR, clean_label, label_key
from core.base.time_units import UNITS
from core.reading.columns.vocabulary import role_by_name, status_word, tokens
from core.reading.files.grid import ROWS_ABOVE_TABLE, Grid
from core.reading.files.packed import picked, starts_with_digit
from core.reading.import_log import ImportLog, rows_phrase
from core.reading.options import Role
from core.reading.values.dates import is_compact_date, looks_like_date
from core.reading.values.notation import looks_like_time

_SAMPLE_ROWS = 300
_R_TYPE = re.compile(r"<[a-z]{3}>")
TIME_ROLES = {Role.TIME, Role.START, Role.END, Role.DATE_IN, Role.FAILURE_COUNT, Role.SUSPENSION_TIMES}


@dataclass(frozen=True, eq=False)
class SourceTable:
    """`above` is the row over the header, where side-by-side groups are named. `header_row` 0 means none."""

    headers: list[str]
    above: list[str]
    columns: Sequence[Sequence[str]]
    row_numbers: Ints
    header_row: int
    dot_is_decimal: bool

    def __len__(self) -> int:
        return len(self.row_numbers)

    def name(self, column: int) -> str:
        header = self.headers[column]
        if header and self.headers.count(header) == 1:
            return f"column {quoted(header)}"
        return f"column {column + 1}" + (f" ({quoted(header)})" if header else "")

    def find(self, reference: str | int) -> int:
        """A column by its header, or by its number from 1."""
        if isinstance(reference, str):
            matches = [
                i for i, header in enumerate(self.headers) if label_key(header) == label_key(reference)
            ]
            if len(matches) == 1:
                return matches[0]
        if str(reference).isdecimal() and 1 <= int(reference) <= len(self.headers):
            return int(reference) - 1
        choices = listed((quoted(header) for header in self.headers if header), "or")
        raise InputError(
            f"There is no single column {quoted(reference)}. "
            f"Give its number, from 1 to {len(self.headers)}{f', or its name: {choices}' if choices else ''}."
        )

    @cached_property
    def samples(self) -> list[list[str]]:
        """Some filled cells of each column, from all along it."""
        step = max(1, len(self) // _SAMPLE_ROWS)
        picked = (
            column[::step] if any(column[::step]) else [*filter(None, column)][:_SAMPLE_ROWS]
            for column in self.columns
        )
        return [
            [cell.strip() for cell in cells if cell.strip().casefold() not in MISSING_WORDS]
            for cells in picked
        ]

    def is_numeric(self, column: int) -> bool:
        return 2 * sum(map(looks_like_time, self.samples[column])) >= max(len(self.samples[column]), 1)

    def has_fractions(self, column: int) -> bool:
        return any(re.fullmatch(r"\d*[.,](?!\d{3}$)\d*[1-9]\d*", cell) for cell in self.samples[column])

    def is_dates(self, column: int) -> bool:
        cells = self.samples[column]
        compact = len(cells) > 1 and all(map(is_compact_date, cells))
        return compact or 2 * sum(map(looks_like_date, cells[:20])) > len(cells[:20])

    def codes(self, column: int) -> set[str]:
        return {label_key(cell) for cell in set(self.samples[column])}

    def could_identify_rows(self, column: int) -> bool:
        """Serial numbers are all different, and rise throughout, or are large, or leave none out."""
        numbers = [int(cell) if cell.isdecimal() and len(cell) < 19 else 0 for cell in self.samples[column]]
        distinct = len(set(numbers)) == len(numbers) > 2
        return distinct and (numbers == sorted(numbers) or min(numbers) > 9 or max(numbers) == len(numbers))

    def is_row_numbers(self, column: int) -> bool:
        cells = [cell.strip() for cell in self.columns[column][:_SAMPLE_ROWS]]
        return (
            any(cells == [str(first + i) for i in range(len(cells))] for first in (0, 1)) and len(cells) > 1
        )


def find_table(grid: Grid, header_row: int | None, log: ImportLog) -> SourceTable:
    top = [grid.row(index) for index in range(min(len(grid), max(ROWS_ABOVE_TABLE, header_row or 0)))]
    if header_row is None:
        header_row = _find_header(top)
    if not 0 <= header_row <= len(grid):
        raise InputError(
            f"There is no row {header_row} to take as the header. The file has {len(grid)} rows."
        )
    width = len(grid.columns)
    headers = (
        [clean_label(from_inert_text(cell)) for cell in top[header_row - 1]] if header_row else [""] * width
    )
    two_rows = header_row > 1 and _heads_better_joined(top[header_row - 2], headers)
    if two_rows:
        headers = [
            clean_label(f"{over} {under}") for over, under in zip(top[header_row - 2], headers, strict=True)
        ]
    first = header_row or _first_data_row(top)
    skipped = [index for index in range(first - bool(header_row) - two_rows) if any(top[index])]
    if header_row and first < len(top) and _is_unit_row(top[first]):
        units = ("" if cell.startswith("<") else cell.strip("()[]- ") for cell in top[first])
        headers = [f"{name} ({unit})" if unit else name for name, unit in zip(headers, units, strict=True)]
        first += 1
    dropped = _rows_without_data(grid, first, top[header_row - 1] if header_row else None)
    skipped += [index for index in dropped if any(grid.row(index))]
    if skipped:
        where = rows_phrase([index + 1 for index in skipped])
        log.note(f"Not read as data, being titles, comments or repeated headers: {where}.")
    kept = np.delete(np.arange(first, len(grid)), np.array(dropped, int) - first)
    columns = [picked(column, kept) if dropped else column[first:] for column in grid.columns]
    above = top[header_row - 2] if header_row > 1 else [""] * width
    table = SourceTable(headers, above, columns, kept + 1, header_row, grid.dot_is_decimal)
    if header_row and width > 1 and headers[0] and not headers[-1] and _has_r_row_names(table):
        return SourceTable(["", *headers[:-1]], above, columns, kept + 1, header_row, grid.dot_is_decimal)
    return table


def _has_value(row: list[str]) -> bool:
    return any(looks_like_time(cell) or looks_like_date(cell) for cell in row if cell)


def _without_side_notes(row: list[str]) -> list[str]:
    """Figures may stand beside the header, past an empty column."""
    lead = list(takewhile(bool, row))
    return (
        lead
        if 1 < len(lead) < len(row) and _has_value(row) and TIME_ROLES & set(map(role_by_name, lead))
        else row
    )


def _heads_better_joined(above: list[str], headers: list[str]) -> bool:
    """True for a header split over two rows, whose lower half names no time."""
    joined = [role_by_name(f"{over} {under}") for over, under in zip(above, headers, strict=True)]
    names_a_time = any(role_by_name(header) in TIME_ROLES for header in headers)
    filled = sum(map(bool, above)) > 1 and not _has_value(above)
    return filled and bool(TIME_ROLES & set(joined)) and not names_a_time


def _find_header(top: list[list[str]]) -> int:
    """The row with the most known column names; else the row of words right above the data."""
    first_values = next((index for index, row in enumerate(top) if _has_value(row)), len(top))
    best, best_score = 0, (0, 0)
    for index, whole_row in enumerate(top):
        row = _without_side_notes(whole_row)
        if not any(row) or _has_value(row):
            continue
        roles = [role_by_name(cell) for cell in row if cell and not cell[0].isdigit()]
        if index > first_values and not TIME_ROLES & set(roles):
            continue
        known = sum(role is not None for role in roles)
        score = (known if len(roles) > 1 or len(row) == 1 else 0, len(roles))
        data_with_a_typo = any(cell[:1].isdigit() for cell in row) and any(map(status_word, row))
        repeats_header = best and whole_row == top[best - 1]
        if (
            data_with_a_typo
            or repeats_header
            or (best and _is_unit_row(row) and best == index and best_score[0])
        ):
            continue
        if score > best_score or (score == best_score and index < first_values):
            best, best_score = index + 1, score
    if not best:
        return 0
    data_width = max((sum(map(bool, row)) for row in top[best:] if _has_value(row)), default=0)
    lone_title = best_score[1] == 1 and data_width > 1 and not _has_row_names(top[best - 1], data_width)
    return 0 if lone_title else best


def _has_row_names(header: list[str], data_width: int) -> bool:
    return (
        data_width == 2
        and role_by_name(next(filter(None, header))) is Role.TIME
        and len(header[0].split()) <= 1
    )


def _first_data_row(top: list[list[str]]) -> int:
    """Without a header, lone cells of text above a wider table are its title."""
    widest = max((sum(map(bool, row)) for row in top), default=0)
    titles = (
        widest > 1 and sum(map(bool, row)) <= 1 and not row[0][:1].isdigit() and not _has_value(row)
        for row in top
    )
    return next((index for index, is_title in enumerate(titles) if not is_title), 0)


def _is_unit_row(row: list[str]) -> bool:
    cells = [cell for cell in row if cell.strip("- ")]
    return any(row) and all(
        cell[0] in "([" or _R_TYPE.fullmatch(cell) or (set(tokens(cell)) or {""}) <= UNITS for cell in cells
    )


def _rows_without_data(grid: Grid, first: int, header: list[str] | None) -> list[int]:
    """Empty rows, comments, rules and repeats of the header."""
    if first >= len(grid):
        return []
    # Such rows have no number in any column, so one numeric column shows where to look.
    probe = max(
        grid.columns, key=lambda column: sum(cell[:1].isdigit() for cell in column[first : first + 50])
    )
    dropped = []
    for index in (first + np.flatnonzero(~starts_with_digit(probe[first:]))).tolist():
        if probe[index].lstrip()[:1].isdigit():
            continue
        row = grid.row(index)
        lead = next(filter(None, row), "")
        comment = row[0].startswith(("#", "//")) and not SPREADSHEET_ERROR.fullmatch(lead)
        numbered_unit = re.match(r"#\w", lead) and _has_value(row)
        rule = re.fullmatch(r"[-=_+: ]{3,}|```\w*", "".join(row)) and len(lead) > 2
        if not lead or rule or row == header or (comment and not numbered_unit):
            dropped.append(index)
    return dropped


def _has_r_row_names(table: SourceTable) -> bool:
    """R's write.table gives the column of row names no header cell."""
    # A few rows of numbers with decimal commas could look the same.
    plausible = len(table) > 4 or not table.dot_is_decimal
    return (
        plausible
        and table.is_row_numbers(0)
        and all(cell.strip() for cell in table.columns[-1][:_SAMPLE_ROWS])
    )
