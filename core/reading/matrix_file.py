"""A risk matrix kept as a table: groups down, modes across, 1 where the mode can occur."""

from pathlib import Path

from core.base.csv_text import from_inert_text
from core.base.errors import InputError, listed, quoted
from core.base.labels import clean_label, label_key, lookup
from core.data.life_data import LifeData
from core.data.risk_matrix import RiskMatrix
from core.reading.options import ImportOptions
from core.reading.reader import grid_from_bytes, read_bytes

_MARKS = dict.fromkeys(("1", "x", "yes", "y", "true"), True) | dict.fromkeys(
    ("0", "", "no", "n", "false"), False
)


def read_matrix(path: Path, data: LifeData) -> RiskMatrix:
    """Modes in the file that no unit has shown are declared. It must cover all the data's groups and modes."""
    raw = read_bytes(path)
    try:
        grid = grid_from_bytes(raw, ImportOptions())
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    rows = {
        index + 1: [clean_label(from_inert_text(cell)) for cell in grid.row(index)]
        for index in range(len(grid))
    }
    filled = [(number, row) for number, row in rows.items() if any(row) and not row[0].startswith("# ")]
    start = next((index for index, (_, row) in enumerate(filled) if any(row[1:])), None)
    if start is None:
        raise InputError(f"{path} holds no risk matrix. It needs a row of modes, then a row for each group.")
    (_, header), *body = filled[start:]
    left = min(next(column for column, cell in enumerate(row) if cell) for _, row in filled[start:])
    modes = {column: mode for column, mode in enumerate(header) if column > left and mode}
    groups = [row[left] for _, row in body]
    for noun, names, needed in (("mode", list(modes.values()), data.modes), ("group", groups, data.groups)):
        if len(set(map(label_key, names))) < len(names):
            raise InputError(f"{path} names a {noun} twice. Keep one of them.")
        if missing := [quoted(name) for name in needed if lookup(name, names) is None]:
            raise InputError(f"{path} says nothing of {noun} {listed(missing)}. Add it to the matrix.")
    marks = {}
    for number, row in body:
        for column, cell in enumerate(row[left + 1 :], left + 1):
            if label_key(cell) not in _MARKS or (cell and column not in modes):
                raise InputError(
                    f"{path}, row {number}, column {column + 1}: {quoted(cell)} must be 1 or 0, under a mode."
                )
            if column in modes and lookup(row[left], data.groups):
                marks[row[left], modes[column]] = _MARKS[label_key(cell)]
    declared = [mode for mode in modes.values() if lookup(mode, data.modes) is None]
    unnamed = declared[0] if declared and not data.modes else RiskMatrix().unnamed_mode
    return RiskMatrix("all", marks, declared, unnamed_mode=unnamed)
