"""Whether "Start" and "Stop" bound an inspection interval, or the time for which a unit was observed."""

import numpy as np

from core.base.arrays import Bools, Floats
from core.base.labels import label_key
from core.reading.columns.unit_ids import is_named_as_unit_id
from core.reading.columns.vocabulary import tokens
from core.reading.files.column_tools import distinct_cells
from core.reading.import_log import AmbiguityError, Answer
from core.reading.numbers import parse_numbers
from core.reading.options import Meaning, Role
from core.reading.source_table import SourceTable
from core.reading.values.status import status_meanings

_CODES_OF_R = {"0", "1", "2", "true", "false"}


def entry_or_interval(table: SourceTable, start: int, end: int, lead: str = "") -> AmbiguityError:
    return AmbiguityError(
        f"{lead}Does {table.name(start)} hold the age at which each unit entered observation, or the start of the "
        "interval in which it failed?",
        "--entry-column or --start-column",
        [
            Answer(
                "Inspection interval",
                "A failed unit failed at some time between the two.",
                {start: Role.START, end: Role.END},
            ),
            Answer(
                "Late entry",
                "The unit was observed from the first time on, and failed or was suspended exactly at the second.",
                {start: Role.ENTRY, end: Role.TIME},
            ),
        ],
    )


def start_is_entry(table: SourceTable, start: int, stop: int, status: int) -> bool:
    """True for R's counting-process layout, False for intervals. Asks if the cells could be either."""
    starts, stops = (parse_numbers(table.columns[column], likely_mark=".") for column in (start, stop))
    # A time under observation always has an end, and is longer than nothing.
    open_ended = (np.isnan(stops.values) & ~stops.bad) | (stops.values == -1)
    if table.codes(status) & {"left", "interval"} or (open_ended | (starts.values == stops.values)).any():
        return False
    if "tstop" in tokens(table.headers[stop]):
        return True
    codes, places = distinct_cells(table.columns[status])
    written_by_r = table.codes(status) <= _CODES_OF_R
    several_rows = _units_have_several_rows(table)
    if written_by_r and several_rows:
        return True
    # Unknown codes count as failures here. What they mean is asked later.
    meanings = status_meanings(table.headers[status], codes, {})
    failed = np.array([meanings[label_key(code)] is not Meaning.SUSPENDED for code in codes])[places]
    if ((written_by_r and len(codes) > 1) or several_rows) and not _fit_one_schedule(
        starts.values, stops.values, failed
    ):
        return True
    raise entry_or_interval(table, start, stop)


def _units_have_several_rows(table: SourceTable) -> bool:
    ids = (
        column
        for header, column in zip(table.headers, table.columns, strict=True)
        if is_named_as_unit_id(header)
    )
    return any(len(distinct_cells(column)[0]) < len(table) for column in ids)


def _fit_one_schedule(starts: Floats, stops: Floats, failed: Bools) -> bool:
    """If all units are inspected together, rows share their times, and none falls inside a failure's interval."""
    times, uses = np.unique(np.append(starts, stops), return_counts=True)
    first, last = times.searchsorted(starts[failed]), times.searchsorted(stops[failed])
    shared = (uses[last] > 1) | (last == len(times) - 1)
    return bool(failed.any() and (shared & (last - first <= 1)).all())
