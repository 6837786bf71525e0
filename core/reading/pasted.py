"""Telling pasted cells, which go into the table's columns as they are, from a table for the reader."""

from core.base.labels import label_key
from core.reading.columns.vocabulary import role_by_name, status_word
from core.reading.numbers import looks_numeric
from core.reading.options import TIME_ROLES
from core.reading.warranty.header import is_triangle_header


def is_a_whole_table(block: list[list[str]], has_rows: bool) -> bool:
    """True for rows under a header, for lines of CSV, and for rows that the table's columns would misread."""
    if len(block) < 2:
        return False
    if all(len(line) == 1 for line in block[:20]):
        lines_of_csv = all(any(mark in line[0] for mark in ",;") for line in block[-3:])
        if not looks_numeric(block[-1][0]):
            return lines_of_csv
        if not has_rows:  # with no mode beside them, these times would all be suspensions
            return True
    return _has_header(block) or any(map(is_triangle_header, block[:5])) or _has_status(block, has_rows)


def _has_header(block: list[list[str]]) -> bool:
    wordy = (line for line in block[:5] if not any(map(looks_numeric, line)))
    headed = any(
        role_by_name(cell) in TIME_ROLES for line in wordy for cell in line if not cell[:1].isdigit()
    )
    return headed and any(looks_numeric(cell) or cell[:1].isdigit() for line in block[1:20] for cell in line)


def _has_status(block: list[list[str]], has_rows: bool) -> bool:
    """A status where the mode should be. The mode column knows F and S, but not what follows a status."""
    if min(map(len, block)) < 2 or not looks_numeric(block[0][0]):
        return False
    codes = {label_key(line[1]) for line in block}
    if not all(status_word(code) is not None for code in codes):
        return False
    return not codes <= {"f", "s", "failed", "suspended", "failure"} or (len(block[0]) > 2 and not has_rows)
