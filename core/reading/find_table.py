"""Finding the table in a grid: its header, and the rows that are data."""

import re
from dataclasses import replace
from itertools import takewhile

import numpy as np

from core.base.arrays import Ints
from core.base.csv_text import from_inert_text
from core.base.errors import InputError
from core.base.labels import SPREADSHEET_ERROR, clean_label
from core.base.time_units import UNITS
from core.reading.columns.vocabulary import role_by_name, status_word, tokens
from core.reading.files.column_tools import is_filled, picked, starts_with_digit
from core.reading.files.grid import ROWS_ABOVE_TABLE, Grid
from core.reading.import_log import ImportLog, rows_phrase
from core.reading.options import TIME_ROLES, ImportOptions, Role
from core.reading.source_table import SourceTable
from core.reading.values.dates import looks_like_date
from core.reading.values.notation import looks_like_time
from core.reading.warranty.header import triangle_header

_ROWS_TO_CHECK = 300
_R_TYPE = re.compile(r"<[a-z]{3}>")


def find_table(grid: Grid, options: ImportOptions, log: ImportLog) -> SourceTable:
    header_row = options.header_row
    top = [grid.row(index) for index in range(min(len(grid), max(ROWS_ABOVE_TABLE, header_row or 0)))]
    triangle = triangle_header(top)
    if header_row is None:
        header_row = triangle[0] if triangle else _find_header(top)
    if not 0 <= header_row <= len(grid):
        raise InputError(
            f"There is no row {header_row} to take as the header. The file has {len(grid)} rows."
        )
    width = len(grid.columns)
    headers = (
        [clean_label(from_inert_text(cell)) for cell in top[header_row - 1]] if header_row else [""] * width
    )
    two_rows = header_row > 1 and _heads_better_joined(top[header_row - 2], headers)
    if triangle and triangle[0] == header_row:
        headers, two_rows = list(map(clean_label, triangle[1])), triangle[1] != top[header_row - 1]
    elif two_rows:
        headers = [
            clean_label(f"{over} {under}") for over, under in zip(top[header_row - 2], headers, strict=True)
        ]
    first = header_row or _first_data_row(top)
    skipped = [index for index in range(first - bool(header_row) - two_rows) if any(top[index])]
    if header_row and first < len(top) and _is_unit_row(top[first]):
        units = ("" if cell.startswith("<") else cell.strip("()[]- ") for cell in top[first])
        headers = [f"{name} ({unit})" if unit else name for name, unit in zip(headers, units, strict=True)]
        first += 1
    empty, not_data = _rows_without_data(grid, first, top[header_row - 1] if header_row else None)
    skipped += not_data
    if skipped:
        where = rows_phrase([index + 1 for index in skipped])
        log.note(f"Not read as data, being titles, comments or repeated headers: {where}.")
    kept: Ints = np.delete(np.arange(first, len(grid)), np.array(empty + not_data, int) - first)
    kept = _settle_hidden_rows(grid, kept, options, log)
    whole = len(kept) == len(grid) - first
    columns = [column[first:] if whole else picked(column, kept) for column in grid.columns]
    above = top[header_row - 2] if header_row > 1 else [""] * width
    titles = [cell for row in top[: max(header_row - 1, 0)] for cell in row if cell]
    table = SourceTable(headers, above, columns, kept + 1, header_row, grid.dot_is_decimal, titles)
    if header_row and width > 1 and headers[0] and not headers[-1] and _has_r_row_names(table):
        return replace(table, headers=["", *headers[:-1]])
    return table


def _settle_hidden_rows(grid: Grid, rows: Ints, options: ImportOptions, log: ImportLog) -> Ints:
    """The rows to read. Hidden ones are among them unless the user leaves them out."""
    hidden = np.intersect1d(rows, np.array(grid.hidden_rows, int)) if grid.hidden_rows else rows[:0]
    if not len(hidden):
        return rows
    log.settings["skip_hidden_rows"] = options.skip_hidden_rows
    which = f"hidden or filtered out in the workbook: {rows_phrase(hidden + 1)}."
    if options.skip_hidden_rows:
        log.note(f"Left out, being {which}")
        return np.setdiff1d(rows, hidden)
    log.note(f"Read, although {which}", "--skip-hidden-rows leaves them out.")
    return rows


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


def _rows_without_data(grid: Grid, first: int, header: list[str] | None) -> tuple[list[int], list[int]]:
    """The empty rows, and the rows that are comments, rules or repeats of the header."""
    if first >= len(grid):
        return [], []
    # Such rows have no number in any column, so one numeric column shows where to look.
    probe = max(
        grid.columns, key=lambda column: sum(cell[:1].isdigit() for cell in column[first : first + 50])
    )
    dropped = []
    rows = first + np.flatnonzero(~starts_with_digit(probe[first:]))
    filled = np.logical_or.reduce([is_filled(picked(column, rows)) for column in grid.columns])
    empty = rows[~filled].tolist()
    for index in rows[filled].tolist():
        if probe[index].lstrip()[:1].isdigit():
            continue
        row = grid.row(index)
        lead = next(filter(None, row), "")
        comment = row[0].startswith(("#", "//")) and not SPREADSHEET_ERROR.fullmatch(lead)
        numbered_unit = re.match(r"#\w", lead) and _has_value(row)
        rule = re.fullmatch(r"[-=_+: ]{3,}|```\w*", "".join(row)) and len(lead) > 2
        if not lead:  # white space other than ASCII
            empty.append(index)
        elif rule or row == header or (comment and not numbered_unit):
            dropped.append(index)
    return empty, dropped


def _has_r_row_names(table: SourceTable) -> bool:
    """R's write.table gives the column of row names no header cell."""
    # A few rows of numbers with decimal commas could look the same.
    plausible = len(table) > 4 or not table.dot_is_decimal
    return (
        plausible
        and table.is_row_numbers(0)
        and all(cell.strip() for cell in table.columns[-1][:_ROWS_TO_CHECK])
    )
