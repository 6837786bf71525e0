"""The life data in a project file: one list of numbers for each column."""

import json
import types
from collections.abc import Iterator
from typing import Any

import numpy as np

from core.base.arrays import Array, squeezed
from core.base.errors import InputError
from core.base.labels import label_key
from core.base.progress import checkpoint
from core.base.size_limits import MAX_GROUPS, MAX_MODES
from core.data.life_data import COLUMNS, LifeData, assemble, labels_in_use
from core.project.records import check_keys, typed

_CELLS_AT_ONCE = 1_000  # the window cannot repaint while a piece is being written


def data_chunks(data: LifeData) -> Iterator[bytes]:
    columns = data.columns
    modes, columns["mode"] = labels_in_use(data.mode_labels, data.mode)
    groups, columns["group"] = labels_in_use(data.group_labels, data.group)
    names = {"time_unit": data.time_unit, "modes": modes, "groups": groups}
    yield (',\n "data": {\n  ' + json.dumps(names, ensure_ascii=False)[1:-1]).encode()
    for name, column in columns.items():
        if name != "time" and (squeezed(column) == COLUMNS[name][1]).all():
            continue
        yield f',\n  "{name}": ['.encode()
        for first in range(0, len(column), _CELLS_AT_ONCE):
            checkpoint()
            cells = json.dumps(column[first : first + _CELLS_AT_ONCE].tolist(), separators=(",", ":"))[1:-1]
            yield (("," if first else "") + cells.replace("Infinity", "null")).encode()
        yield b"]"
    yield b"\n }\n}\n"


def read_data_section(fields: Any) -> LifeData:
    check_keys(fields, "data", ("time_unit", "modes", "groups", "time"), tuple(COLUMNS))
    columns = {name: _column(name, fields[name]) for name in COLUMNS if name in fields}
    if len({len(column) for column in columns.values()}) > 1:
        raise InputError("The columns of the data differ in length.")
    labels = {}
    for noun, lowest, most in (("mode", -1, MAX_MODES), ("group", 0, MAX_GROUPS)):
        names = labels[noun] = typed(fields[f"{noun}s"], list[str], f"data.{noun}s")
        codes = columns.get(noun, np.full(min(len(columns["time"]), 1), lowest))
        fitting = (codes >= lowest) & (codes < len(names)) & (codes == np.floor(codes))
        if len(names) > most or len(set(map(label_key, names))) < len(names) or not fitting.all():
            raise InputError(f"The data's {noun}s do not match their list of names.")
    return assemble(
        columns, labels["mode"], labels["group"], typed(fields["time_unit"], str, "data.time_unit")
    )


def _column(name: str, cells: Any) -> Array:
    allowed = {int, float, types.NoneType} if name == "limit" else {int, float}
    try:
        if isinstance(cells, list) and set(map(type, cells)) <= allowed:
            column = np.array(cells, float) + 0.0
            return np.where(np.isnan(column), np.inf, column) if name == "limit" else column
    except OverflowError:
        pass
    raise InputError(f"The data's column {name} must be a list of numbers.")
