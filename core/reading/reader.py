"""From a file, text or DataFrame to a `Reading`: the data, or what stands in their way."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from core.base.errors import InputError, counted, listed, quoted
from core.base.labels import lookup
from core.base.size_limits import MAX_BYTES
from core.data.life_data import LifeData
from core.reading.columns.role_checks import check_guessed_roles
from core.reading.columns.roles import RoleFinder
from core.reading.columns.side_by_side import are_alike, are_two_lists, block_names, split_into_blocks
from core.reading.files.decoding import decode
from core.reading.files.grid import Grid, check_size
from core.reading.files.text_table import split_text
from core.reading.files.workbook import cell_text, is_workbook, read_workbook
from core.reading.import_log import AmbiguityError, ImportLog, rows_phrase
from core.reading.layouts.assembly import Assembler
from core.reading.numbers import parse_numbers
from core.reading.options import TELLS_FAILURES, ImportOptions, Role
from core.reading.source_table import SourceTable, find_table
from core.reading.values.cells import Cells
from core.reading.values.status import Meanings

_TOTALS = {
    "total", "totals", "grand total", "sum", "summe", "gesamt", "average", "mean", "mittelwert", "median",
    "mtbf", "mttf",
}  # fmt: skip


@dataclass
class Reading:
    """Exactly one of `data` and `error` is set. The rest is filled in as far as the reader got."""

    log: ImportLog = field(default_factory=ImportLog)
    grid: Grid | None = None
    table: SourceTable | None = None
    roles: list[Role] = field(default_factory=list)
    meanings: Meanings = field(default_factory=dict)
    data: LifeData | None = None
    error: InputError | None = None

    @property
    def notices(self) -> list[str]:
        """What the user should know about how the file was read."""
        return self.log.notices

    def require_data(self) -> LifeData:
        if self.data is None:
            raise self.error or InputError("Nothing was read.")
        return self.data


def read_bytes(path: Path) -> bytes:
    try:
        raw = b""
        if path.stat().st_size <= MAX_BYTES:
            with path.open("rb") as file:
                raw = file.read() if path.is_file() else file.read(MAX_BYTES + 1)
            if len(raw) <= MAX_BYTES:
                return raw
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"Could not open {path}: {reason}. Check the name and that you may read it."
        ) from None
    raise InputError(f"{path} is over {MAX_BYTES // 10**6} MB. Join equal rows with a count column.")


def grid_from_bytes(raw: bytes, options: ImportOptions) -> Grid:
    if is_workbook(raw):
        return read_workbook(raw, options.sheet)
    text, notices = decode(raw, options.encoding)
    return split_text(text, options.separator, notices)


def grid_from_frame(frame: Any) -> Grid:
    check_size(*frame.shape)
    columns = []
    for name, column in frame.items():
        cells = column.astype(object).where(column.notna(), None).tolist()
        columns.append([str(name), *map(cell_text, cells)])
    return Grid(columns)


def read_table(raw: bytes, options: ImportOptions) -> Reading:
    try:
        return interpret(grid_from_bytes(raw, options), options)
    except InputError as error:
        return Reading(error=error.with_traceback(None))


def interpret(grid: Grid, options: ImportOptions) -> Reading:
    reading = Reading(ImportLog(notices=list(grid.notices)), grid)
    try:
        reading.data = _life_data(grid, options, reading)
    except InputError as error:
        reading.error = error.with_traceback(None)
    return reading


def _life_data(grid: Grid, options: ImportOptions, reading: Reading) -> LifeData:
    log = reading.log
    table = reading.table = find_table(grid, options.header_row, log)
    reading.roles = [Role.IGNORE] * len(table.headers)
    if not len(table):
        raise InputError(
            "There are no rows of data. The table needs a time for each unit, one unit to a row."
        )
    finder = RoleFinder(table, options.roles, log)
    reading.roles = finder.roles
    finder.settle()
    check_guessed_roles(finder, log)
    _mark_stray_cells(table, finder, log)
    if Role.STATUS not in finder.roles:  # a summary row has no status, and is caught for that
        _mark_totals(table, finder.roles, log)
    blocks = split_into_blocks(finder.roles)
    if not are_alike(blocks):
        role = next(iter(blocks[1]))
        raise AmbiguityError(
            f"More than one column is the {role.value.lower()}. Groups side by side each need the same columns.",
            "--ignore-column",
        )
    assembler = Assembler(table, log)
    for block, name in zip(blocks, block_names(table, blocks), strict=True):
        cells = Cells(table, block, options, log, reading.meanings, set(finder.chosen))
        if len(blocks) > 1:
            cells.drop_blank_rows()
        assembler.add(cells, name if len(blocks) > 1 and not are_two_lists(blocks) else None)
        cells.require_all_read()
    absent = [quoted(code) for code in options.meanings if lookup(code, list(reading.meanings)) is None]
    one_code = len(reading.meanings) == 1 and Role.FAILURE_COUNT not in finder.roles
    if absent and len(absent) == len(options.meanings) and not one_code:
        raise InputError(
            f"No status cell holds {listed(absent, 'or')}. Check the code, and which column is the status."
        )
    if log.bad:
        if not options.skip_bad_rows:
            raise InputError(_describe_bad_cells(table, log))
        log.note(f"Left out for bad cells: {rows_phrase(table.row_numbers[log.bad_rows(len(table))])}.")
    data = assembler.life_data()
    if not len(data):
        raise InputError("No row holds a unit. The table needs a time for each unit, and counts above 0.")
    if not data.suspensions and TELLS_FAILURES & set(finder.roles) == {Role.MODE}:
        log.note(
            f"No unit is suspended: every row is a failure by {listed(map(quoted, data.modes), 'or', 8)}."
        )
    return data


def _mark_stray_cells(table: SourceTable, finder: RoleFinder, log: ImportLog) -> None:
    """A number split by an unquoted comma pushes the row's other cells into the wrong columns."""
    if not table.header_row:
        return
    last_named = max((column for column, header in enumerate(table.headers) if header), default=-1)
    for column in range(last_named + 1, len(table.headers)):
        if column not in finder.chosen and finder.roles[column] is Role.IGNORE:
            filled = np.array([bool(cell.strip()) for cell in table.columns[column]], bool)
            log.mark(
                filled, column, "lies beyond the last named column, so a cell may hold a stray separator"
            )


def _mark_totals(table: SourceTable, roles: list[Role], log: ImportLog) -> None:
    """A total under the table would pass for one more unit."""
    for row in range(max(len(table) - 3, 1), len(table)):
        for column, cells in enumerate(table.columns):
            if cells[row].strip(" :").casefold() in _TOTALS and cells.index(cells[row]) == row:
                log.mark(np.array([row]), column, "marks a summary row, not a unit")
    if 3 < len(table) < 10_000:
        unused = (cells for cells, role in zip(table.columns, roles, strict=True) if role is Role.IGNORE)
        unlabelled = any(all(cells[:-1]) and not cells[-1].strip() for cells in unused)
        for column, cells in enumerate(table.columns if unlabelled else ()):
            values = parse_numbers(cells, likely_mark=".").values
            if values[-1] > 0 and np.isclose(values[:-1].sum(), values[-1]) and not log.bad:
                log.mark(np.array([len(table) - 1]), column, "is the sum of the rows above, not a unit")


def _describe_bad_cells(table: SourceTable, log: ImportLog) -> str:
    first = min(log.bad, key=lambda cells: cells.rows.min())
    row = int(first.rows.min())
    value = table.columns[first.column][row].strip()
    others = int(log.bad_rows(len(table)).sum()) - 1
    more = f" There are bad cells in {counted(others, 'more row')}." if others else ""
    return (
        f"Row {table.row_numbers[row]}, {table.name(first.column)}: {quoted(value) if value else 'the empty cell'} "
        f"{first.reason}. Correct it and try again.{more}"
    )
