"""Times that are no unit's life: the hours that a repair took, or a time of day."""

from core.base.errors import listed
from core.base.time_units import UNITS, unit_of_measure
from core.reading.columns.column_role import holds_status_words
from core.reading.columns.vocabulary import is_about_work, tokens, word_set
from core.reading.import_log import AmbiguityError, Answer
from core.reading.options import Role
from core.reading.source_table import SourceTable
from core.reading.values.durations import could_be_time_of_day

_ORDERS = word_set("wo workorder ticket job auftrag auftragsnummer technician mechanic craft crew")
_SAYS_LIFE = word_set(
    "life lifetime age ttf tbf tsn tso failure failed fail operating operation service run running runtime meter "
    "odometer since between usage engine machine flight installed install installation commissioned removed "
    "removal shipped sold purchase betriebsstunden laufzeit lebensdauer einbau ausbau"
)


def is_order_number(header: str) -> bool:
    words = set(tokens(header))
    return bool(words & _ORDERS or {"work", "order"} <= words) and not words & UNITS


def check_times_are_lives(table: SourceTable, roles: list[Role], guessed: list[int]) -> None:
    """`guessed` are the columns that the reader, not the user, took for times or dates."""
    doubtful = [column for column in guessed if is_about_work(table.headers[column])]
    statuses = [column for column, role in enumerate(roles) if role is Role.STATUS]
    tells_failures = any(holds_status_words(table, c) or table.codes(c) == {"0", "1"} for c in statuses)
    if not doubtful and not tells_failures and any(map(is_order_number, table.headers)):
        # In a list of jobs, a bare "Hours" or "Start date" is most likely that of the job.
        headers = [table.headers[column] for column in guessed]
        short = all(unit_of_measure(header) in (None, "hours", "minutes", "days") for header in headers)
        doubtful = guessed if short and not set(tokens(" ".join(headers))) & _SAYS_LIFE else []
    suspicion = "the work on a unit, such as labour, downtime or time to repair"
    if not doubtful and (len(guessed) > 1 or any(map(table.is_dates, range(len(roles))))):
        doubtful = [
            c for c in guessed if table.samples[c] and all(map(could_be_time_of_day, table.samples[c]))
        ]
        suspicion = "the time of day"
    if doubtful:
        flags = " and ".join(roles[column].flag for column in doubtful)
        raise AmbiguityError(
            f"Does {listed(map(table.name, doubtful), 'with')} give how long a unit ran before it failed? "
            f"It seems to be about {suspicion}.",
            f"{flags} if it does, or else by naming the column that does",
            [
                Answer(
                    "It is not the life",
                    "Leave it unused. The table then needs each unit's age, or its dates into and out of service.",
                    dict.fromkeys(doubtful, Role.IGNORE),
                ),
                Answer(
                    "Use it as the time",
                    "The curves then describe this time, whatever it measures.",
                    {column: roles[column] for column in doubtful},
                ),
            ],
        )
