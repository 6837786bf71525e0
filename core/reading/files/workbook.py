"""One sheet of an xlsx, xls or ods workbook, as text cells."""

import datetime
import io
import zipfile
from collections.abc import Iterator
from dataclasses import replace

from core.base.csv_text import as_inert_text, number_text
from core.base.errors import InputError, listed, quoted
from core.base.labels import require
from core.base.progress import Cancelled
from core.base.size_limits import MAX_BYTES
from core.reading.columns.vocabulary import role_by_name
from core.reading.files.grid import ROWS_ABOVE_TABLE, ColumnBuilder, Grid, check_size
from core.reading.files.sheet_scan import cells_without_value, declared_extent, has_unplaced_errors
from core.reading.source_table import TIME_ROLES

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ERROR_CELLS = (
    "The workbook has error cells such as #N/A. They are read as empty, and an empty mode or end means suspended. "
    "Correct them, or save the workbook as xlsx to have them marked."
)


def is_workbook(raw: bytes) -> bool:
    return raw.startswith((_ZIP, _COMPOUND))


def read_workbook(raw: bytes, sheet: str | None) -> Grid:
    try:
        return _read(raw, sheet)
    except (InputError, Cancelled, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust parser is not an Exception
        raise InputError(
            f"The workbook is damaged, has a password or is not a spreadsheet ({quoted(error)}). "
            "Open it in a spreadsheet program and save it again as xlsx or CSV."
        ) from None


def _read(raw: bytes, wanted: str | None) -> Grid:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    archive = zipfile.ZipFile(io.BytesIO(raw)) if raw.startswith(_ZIP) else None
    if archive is not None:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise InputError(
                f"The workbook unzips to over {MAX_BYTES // 10**6} MB. Keep only the life data in it."
            )
        check_size(*declared_extent(archive))
    book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    names = tuple(book.sheet_names)
    visible = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    notices = (_ERROR_CELLS,) if has_unplaced_errors(raw, archive) else ()

    def grid_of(name: str) -> Grid:
        sheet = book.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        check_size(last_row + 1, last_column + 1)
        rows = [[cell_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
        # The parser reads #N/A as empty, and an empty mode or end would mean "suspended".
        for row, column, text in cells_without_value(archive, name) if archive is not None else ():
            check_size(row + 1, column + 1)
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            for cells in rows[top + 1 : bottom + 1]:  # a cell merged downwards speaks for each of its rows
                cells[left : left + 1] = rows[top][left : left + 1]
        return Grid(ColumnBuilder().add_rows(rows).columns, sheets=names, sheet=name, notices=notices)

    if wanted is not None:
        return grid_of(require(wanted, names, "sheet"))
    grid = _likeliest(map(grid_of, visible or names))
    if len(names) == 1:
        return grid
    others = listed(quoted(name) for name in names if name != grid.sheet)
    return replace(
        grid,
        notices=(
            *notices,
            f"Sheet {quoted(grid.sheet)} was read. The workbook also has {others}.",
        ),
    )


def _likeliest(grids: Iterator[Grid]) -> Grid:
    """The first sheet with numbers under a header that names a time; else with numbers; else the first."""
    best: tuple[int, Grid] | None = None
    for grid in grids:
        top = (grid.row(index) for index in range(min(len(grid), ROWS_ABOVE_TABLE)))
        headers = (row for row in top if not any(cell[:1].isdigit() for cell in row))
        score = _has_numbers(grid) and 1 + any(
            role_by_name(cell) in TIME_ROLES for row in headers for cell in row
        )
        if score == 2:
            return grid
        best = (score, grid) if best is None or score > best[0] else best
    if best is None:
        raise InputError("The workbook has no sheets. Open another file.")
    return best[1]


def _has_numbers(grid: Grid) -> bool:
    return any(sum(cell[:1].isdigit() for cell in column[:200]) > 1 for column in grid.columns)


def cell_text(cell: object) -> str:
    """A typed cell as the text that reads back to it."""
    if isinstance(cell, float):
        return number_text(cell)
    if isinstance(cell, datetime.timedelta):
        return f"{number_text(cell.total_seconds() / 3600)} hours"
    if isinstance(cell, str):
        return as_inert_text(cell) if cell.startswith("'") else cell
    return "" if cell is None else str(cell)
