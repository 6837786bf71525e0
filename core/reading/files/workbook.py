"""Opening an xlsx, xls or ods workbook, and choosing the sheet to read."""

import io
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from core.base.errors import InputError, listed, quoted
from core.base.labels import require
from core.base.progress import Cancelled
from core.base.size_limits import MAX_BYTES
from core.reading.columns.vocabulary import role_by_name
from core.reading.files import xlsx_scan
from core.reading.files.grid import LONGEST_CELL, ROWS_ABOVE_TABLE, Grid, check_size, long_cell_error
from core.reading.files.ods import ods_sheets
from core.reading.files.sheet import Sheet
from core.reading.files.xls_scan import mark_hidden_rows_and_errors
from core.reading.options import TIME_ROLES
from core.reading.warranty.header import triangle_header

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class SheetError(InputError):
    """One sheet cannot be read. `grid` is empty, but lists the sheets so that another can be chosen."""

    def __init__(self, text: str, grid: Grid) -> None:
        super().__init__(text)
        self.grid = grid


@dataclass(frozen=True)
class _Workbook:
    names: tuple[str, ...]
    visible: Sequence[str]
    load: Callable[[str], Sheet]

    def grid(self, name: str) -> Grid:
        try:
            return replace(self.load(name).grid(), sheets=self.names, sheet=name)
        except InputError as error:
            raise SheetError(str(error), Grid([], sheets=self.names, sheet=name)) from None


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
    book = _open(raw)
    if wanted is not None:
        return book.grid(require(wanted, book.names, "sheet"))
    refusals: list[SheetError] = []
    grid = _likeliest(book, refusals)
    if len(book.names) == 1:
        return grid
    others = listed(quoted(name) for name in book.names if name != grid.sheet)
    passed_over = (f"Sheet {quoted(error.grid.sheet)} cannot be read. {error}" for error in refusals)
    return replace(
        grid, notices=(f"Sheet {quoted(grid.sheet)} was read. The workbook also has {others}.", *passed_over)
    )


def _open(raw: bytes) -> _Workbook:
    archive = zipfile.ZipFile(io.BytesIO(raw)) if raw.startswith(_ZIP) else None
    if archive is not None:
        _check_archive(archive)
        if "content.xml" in archive.namelist():
            sheets = {sheet.name: sheet for sheet in ods_sheets(archive)}
            visible = [name for name, sheet in sheets.items() if sheet.visible]
            return _Workbook(tuple(sheets), visible, lambda name: sheets[name].expanded())
    return _open_excel(raw, archive)


def _check_archive(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise InputError(
            f"The workbook unzips to over {MAX_BYTES // 10**6} MB. Keep only the life data in it."
        )
    for name in {"xl/sharedStrings.xml", "content.xml"} & set(archive.namelist()):
        _refuse_long_cells(archive, name)


def _refuse_long_cells(archive: zipfile.ZipFile, name: str) -> None:
    """A long stretch of XML with no tag in it is the text of one cell."""
    with archive.open(name) as xml:
        while len(stretch := xml.read(LONGEST_CELL)) == LONGEST_CELL:
            if b"<" not in stretch:
                raise long_cell_error()


def _open_excel(raw: bytes, archive: zipfile.ZipFile | None) -> _Workbook:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(raw))

    def load(name: str) -> Sheet:
        source, xml = book, b""
        if archive is not None and (path := xlsx_scan.sheet_path(archive, name)):
            _refuse_long_cells(archive, path)
            xml = archive.read(path)
            if trimmed := xlsx_scan.trimmed_workbook(archive, path, xml):
                source = CalamineWorkbook.from_filelike(io.BytesIO(trimmed))
        cells = source.get_sheet_by_name(name)
        last_row, last_column = cells.end or (0, 0)
        check_size(last_row + 1, last_column + 1)
        merges = [(top, bottom, left) for (top, left), (bottom, _) in cells.merged_cell_ranges or ()]
        sheet = Sheet(cells.to_python(skip_empty_area=False), merges, list(xlsx_scan.hidden_rows(xml)))
        # Calamine reads #N/A as empty, and an empty mode or end would mean "suspended".
        for row, column, text in xlsx_scan.cells_without_value(xml):
            sheet.put(row, column, text)
        if archive is None:
            mark_hidden_rows_and_errors(sheet, raw, book.sheet_names.index(name))
        return sheet

    visible = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    return _Workbook(tuple(book.sheet_names), visible, load)


def _likeliest(book: _Workbook, refusals: list[SheetError]) -> Grid:
    """The first sheet with numbers under a header that names a time; else with numbers; else the first.

    A sheet that cannot be read is added to `refusals` and passed over, unless no other has numbers.
    """
    grids = []
    for name in book.visible or book.names:
        try:
            grid = book.grid(name)
        except SheetError as error:
            refusals.append(error)
            continue
        if _has_numbers(grid) and _names_a_time(grid):
            return grid
        grids.append(grid)
    with_numbers = next(filter(_has_numbers, grids), None)
    if with_numbers is None and (refusals or not grids):
        raise refusals[0] if refusals else InputError("The workbook has no sheets. Open another file.")
    return with_numbers or grids[0]


def _names_a_time(grid: Grid) -> bool:
    top = [grid.row(index) for index in range(min(len(grid), ROWS_ABOVE_TABLE))]
    headers = (row for row in top if not any(cell[:1].isdigit() for cell in row))
    return any(role_by_name(cell) in TIME_ROLES for row in headers for cell in row) or bool(
        triangle_header(top)
    )


def _has_numbers(grid: Grid) -> bool:
    return any(sum(cell[:1].isdigit() for cell in column[:200]) > 1 for column in grid.columns)
