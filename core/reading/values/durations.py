"""Times written as hours and minutes, such as 36:30 or 1:05:30."""

import re
from collections.abc import Sequence

import numpy as np

from core.base.arrays import Bools, Floats
from core.reading.files.column_tools import distinct_cells

_DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_MINUTES_FIRST = re.compile(r"(?<![a-z:])(m+:s+|min|mins|minutes?|minuten)(?![a-z])")
_HOURS_FIRST = re.compile(r"(?<![a-z])(h+|hrs?|hours?|std|stunden)(?![a-z])")


def is_duration(cell: str) -> bool:
    return _DURATION.fullmatch(cell.strip()) is not None


def could_be_time_of_day(cell: str) -> bool:
    match = _DURATION.fullmatch(cell.strip())
    return match is not None and int(match[1]) < 24


def duration_unit(header: str, cells: Sequence[str]) -> str:
    """36:30 is hours and minutes, unless the header says minutes. With three parts it is always hours."""
    header = header.casefold()
    says_minutes = _MINUTES_FIRST.search(header) and not _HOURS_FIRST.search(header)
    return "Minutes" if says_minutes and all(cell.count(":") < 2 for cell in cells) else "Hours"


def parse_durations(column: Sequence[str]) -> tuple[Floats, Bools]:
    """Each duration in the unit of its first part, and which cells are durations."""
    distinct, places = distinct_cells(column)
    values = np.full(len(distinct), np.nan)
    for index, cell in enumerate(distinct):
        if match := _DURATION.fullmatch(cell.strip()):
            seconds = 3600 * int(match[1]) + 60 * int(match[2]) + float((match[3] or "0").replace(",", "."))
            values[index] = seconds / 3600
    return values[places], ~np.isnan(values)[places]
