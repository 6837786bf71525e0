"""Deleting and appending rows."""

import numpy as np

from core.base.arrays import Array, Ints
from core.base.errors import InputError, quoted
from core.base.labels import (
    encode,
    label_key,
)
from core.base.time_units import unit_of_measure
from core.data.life_data import LifeData, assemble


def joined_column(first: Array, second: Array) -> Array:
    if first.strides == (0,) and len(first) and (second == first[0]).all():
        return np.broadcast_to(first[:1], len(first) + len(second))
    return np.concatenate([first, second])


def without_rows(data: LifeData, rows: Ints) -> LifeData:
    keep = np.ones(len(data), bool)
    keep[rows] = False
    return data.take(keep)


def with_rows(data: LifeData, more: LifeData, source: str = "the new rows") -> LifeData:
    units = [unit for unit in (data.time_unit, more.time_unit) if unit]
    if len({(unit.isalpha() and unit_of_measure(unit)) or label_key(unit) for unit in units}) > 1:
        raise InputError(
            f"The times of {source} are in {quoted(more.time_unit)}, but the others are in {quoted(data.time_unit)}. "
            "Convert them, or if both mean the same, give the unit one name."
        )
    mode_labels, modes = encode([*more.mode_labels, ""], data.mode_labels)
    group_labels, groups = encode(more.group_labels, data.group_labels)
    arriving = more.columns | {"mode": modes[more.mode], "group": groups[more.group]}
    columns = {name: joined_column(column, arriving[name]) for name, column in data.columns.items()}
    return assemble(columns, mode_labels, group_labels, data.time_unit or more.time_unit)
