"""Choosing among several columns that all suggest the same role."""

from core.base.errors import listed, quoted
from core.reading.columns.column_role import holds_status_words
from core.reading.columns.vocabulary import is_about_work, tokens
from core.reading.import_log import AmbiguityError, Answer
from core.reading.options import CLOCKS, DATES, Role
from core.reading.source_table import SourceTable

OTHER_TIMES = " (repeated for groups side by side), --start-column and --end-column, or --entry-column"
_MOST_ANSWERS = 3


def keep_one(table: SourceTable, roles: list[Role], rivals: list[int]) -> None:
    """Leave the role to the best of these columns, in `roles`, or ask which it is."""
    role = roles[rivals[0]]
    fitting = _fitting(table, role, rivals)
    if role is Role.GROUP and not (CLOCKS | DATES) & set(roles) and all(map(table.is_numeric, rivals)):
        raise AmbiguityError(
            f"Do {listed(map(table.name, rivals))} each hold the times of one group?",
            "--time-column for each",
        )
    _refuse_a_column_for_each_mode(table, role, fitting)
    plain = {role.name.lower(), "failure", "to"}
    best = (
        [column for column in fitting if set(tokens(table.headers[column])) <= plain] or fitting or rivals[:1]
    )
    for column in rivals:
        roles[column] = Role.IGNORE
    if len(best) > 1 and role is not Role.GROUP:
        answers = [
            Answer(f"Column {column + 1}", f"Use {quoted(table.headers[column])}.", {column: role})
            for column in best
        ]
        raise AmbiguityError(
            f"Which is the {role.value.lower()}: {listed(map(table.name, best), 'or')}?",
            role.flag + (OTHER_TIMES if role is Role.TIME else ""),
            answers if len(answers) <= _MOST_ANSWERS else (),
        )
    roles[best[0]] = role


def _fitting(table: SourceTable, role: Role, rivals: list[int]) -> list[int]:
    """The columns whose cells suit the role."""
    filled = [column for column in rivals if table.samples[column]]
    if role in CLOCKS or role is Role.COUNT:
        numeric = [column for column in filled if table.is_numeric(column)]
        return [column for column in numeric if not is_about_work(table.headers[column])] or numeric
    if role is Role.STATUS:
        return [column for column in filled if holds_status_words(table, column)] or filled
    return filled


def _refuse_a_column_for_each_mode(table: SourceTable, role: Role, columns: list[int]) -> None:
    names = listed(map(table.name, columns))
    if role is Role.FAILURE_COUNT and len(columns) > 1:
        raise AmbiguityError(
            f"Failures are counted in {names}. To keep modes apart, give each time and mode a row with its count. "
            "Otherwise leave all but the total unused.",
            "--ignore-column",
        )
    if (
        role is Role.MODE
        and len(columns) > 1
        and all(table.codes(column) <= {"0", "1"} for column in columns)
    ):
        raise AmbiguityError(
            f"Modes are marked in {names}. Join them into one column that names each unit's mode. "
            "To study one mode, take its column as the status.",
            "--status-column",
        )
