"""One unit's rows in a log, turned into its first life or into the lives between its failures."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple


class Record(NamedTuple):
    """A row of life data. As there, `end` is 0 unless the unit failed between `time` and `end`.

    `clock_start` tells apart the periods of service of a unit whose time starts again from 0 in each.
    """

    row: int
    time: float
    end: float
    failed: bool
    entry: float
    limit: float
    group: int
    clock_start: float

    @property
    def last(self) -> float:
        return max(self.time, self.end)


def by_age(records: list[Record]) -> list[Record]:
    """The records in order, with times as the unit's total age. A failure comes before a suspension at its time."""
    ordered, age = [], 0.0
    records = sorted(records, key=lambda record: (record.clock_start, record.last, not record.failed))
    for _, period in groupby(records, key=lambda record: record.clock_start):
        ordered += [r._replace(time=r.time + age, end=r.end and r.end + age) for r in period]
        age = ordered[-1].last
    return ordered


def is_one_life(history: list[Record]) -> bool:
    """Whether the records are start and stop rows that follow each other, with no failure before the last."""
    return all(not earlier.failed and 0 < earlier.last <= later.entry for earlier, later in pairwise(history))


def lives(history: list[Record]) -> Iterator[Record]:
    """Each life, timed from the failure before it. A suspension followed by more records only shows survival."""
    renewed_at = 0.0
    surviving: Record | None = None
    for record in history:
        if renewed_at and record.last <= renewed_at:
            continue
        if surviving is not None:
            # A break in the observation, or an observed move to another group, needs a row of its own.
            if record.entry > surviving.time or (record.entry and record.group != surviving.group):
                yield _since(renewed_at, surviving)
            else:
                record = record._replace(entry=min(record.entry, surviving.entry))
            if record.time < surviving.time < record.end:
                record = record._replace(time=surviving.time)
        surviving = None if record.failed else record
        if record.failed:
            yield _since(renewed_at, record)
            renewed_at = record.last
    if surviving is not None:
        yield _since(renewed_at, surviving)


def _since(start: float, record: Record) -> Record:
    def elapsed(age: float) -> float:
        # Twelve digits keep 0.3 - 0.1 equal to 0.2.
        return float(f"{max(age - start, 0.0):.12g}") if start else age

    return record._replace(
        time=elapsed(record.time),
        end=elapsed(record.end),
        entry=elapsed(record.entry),
        limit=elapsed(record.limit),
    )
