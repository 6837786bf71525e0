"""Times written with a sign or a unit: 340+, >340, <5, 100-200, 120 h."""

import re
from collections.abc import Sequence

from core.base.time_units import UNITS
from core.reading.files.column_tools import rewritten
from core.reading.numbers import looks_numeric
from core.reading.values.durations import is_duration

_NUMBER = r"([.,]?\d[\d.,]*)"
_OUTLIVED = re.compile(rf"{_NUMBER}\s*\+|>\s*{_NUMBER}")
_FAILED_BY = re.compile(rf"(?:<=?|≤)\s*{_NUMBER}")
_FAILED_BETWEEN = re.compile(rf"{_NUMBER}\s*(?:[-–]|to)\s*{_NUMBER}")
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d]+)")


def _ends(cell: str) -> tuple[str, str] | None:
    cell = cell.strip()[:100]
    if match := _OUTLIVED.fullmatch(cell):
        return match[1] or match[2], ""
    if match := _FAILED_BY.fullmatch(cell):
        return "", match[1]
    match = _FAILED_BETWEEN.fullmatch(cell)
    return (match[1], match[2]) if match else None


def _unit(cell: str) -> str | None:
    match = _WITH_UNIT.fullmatch(cell.strip()[:100])
    return match[2].casefold() if match and match[2].casefold() in UNITS and looks_numeric(match[1]) else None


def looks_like_time(cell: str) -> bool:
    return looks_numeric(cell) or _ends(cell) is not None or _unit(cell) is not None or is_duration(cell)


def has_signs(cells: Sequence[str]) -> bool:
    return any(map(_ends, cells))


def starts_and_ends(cells: Sequence[str]) -> tuple[Sequence[str], Sequence[str]]:
    """A column of starts and a column of ends. An open end is empty, and an exact time stands in both."""

    def ends(cell: str) -> tuple[str, str]:
        return _ends(cell) or (cell, cell)

    return rewritten(cells, lambda cell: ends(cell)[0]), rewritten(cells, lambda cell: ends(cell)[1])


def common_unit(cells: Sequence[str]) -> str | None:
    """The unit, if every one of these cells ends in the same one."""
    units = set(map(_unit, cells))
    return units.pop() if len(units) == 1 else None


def without_unit(cells: Sequence[str], unit: str) -> Sequence[str]:
    return rewritten(cells, lambda cell: cell.strip()[: -len(unit)] if _unit(cell) == unit else cell)
