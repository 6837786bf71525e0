"""A warranty triangle as life data: returns are failures in an interval of age, and the rest are suspended."""

import numpy as np

from core.base.arrays import Bools, Floats
from core.reading.columns.vocabulary import CUMULATIVE, tokens
from core.reading.import_log import AmbiguityError, Answer, rows_phrase
from core.reading.layouts.observations import Observations
from core.reading.options import Role
from core.reading.values.cells import Cells
from core.reading.warranty.ages import lot_ages
from core.reading.warranty.lots import Ages
from core.reading.warranty.triangle import Triangle, read_triangle

KINDS_OF_COUNT = (
    Answer("New returns", "A cell counts the returns of its own period.", settings={"returns": "new"}),
    Answer(
        "Running totals", "A cell counts all the lot's returns so far.", settings={"returns": "cumulative"}
    ),
)
# Returns may rise by chance or by wear for a few steps. This many steps with no fall get a notice, or a question.
_STEPS_TO_NOTE, _STEPS_TO_ASK = 3, 10


def warranty_returns(cells: Cells, roles: list[Role]) -> tuple[list[Observations], str]:
    """The rows of life data, and their unit of time."""
    triangle = read_triangle(cells, roles)
    ages = lot_ages(cells, triangle)
    log, rows = cells.log, triangle.rows
    log.note(
        f"Read as a warranty triangle {ages.explanation} Units not returned are suspended at their lot's age."
    )
    observed = (ages.ends > 0) & (ages.ends <= ages.reached[:, np.newaxis])
    for place, column in enumerate(triangle.columns):
        outside = (triangle.returns[:, place] > 0) & ~observed[:, place]
        log.mark(rows[outside], column, "counts returns from before the lot was shipped")
    returns = _new_returns(cells, triangle, observed)
    surviving = triangle.shipped - returns.sum(axis=1)
    unmarked = ~log.bad_rows(len(cells.table))[rows]
    log.mark(rows[(surviving < 0) & unmarked], cells.block[Role.SHIPPED], "is fewer than the lot's returns")
    if (later := ages.reached < 0).any():
        log.note(
            f"Left out, being shipped after the last period: {rows_phrase(cells.table.row_numbers[rows[later]])}."
        )
    _note_an_end_of_warranty(cells, ages, returns, observed)
    named = dict.fromkeys(("time", "end", "count"), Role.SHIPPED)
    lot, period = np.nonzero(returns > 0)
    starts, ends = ages.starts[lot, period].astype(float), ages.ends[lot, period].astype(float)
    failures = Observations(rows[lot], starts, np.ones(len(lot), bool), named, ends, returns[lot, period])
    left = np.flatnonzero((surviving > 0) & ~later)
    suspensions = Observations(
        rows[left], ages.reached[left].astype(float), np.zeros(len(left), bool), named, count=surviving[left]
    )
    return [failures, suspensions], ages.unit


def _new_returns(cells: Cells, triangle: Triangle, observed: Bools) -> Floats:
    """Each period's own returns, whether the cells count these or running totals."""
    counts = np.where(observed, np.nan_to_num(triangle.returns), 0)
    steps = np.diff(counts, axis=1)[observed[:, 1:] & (counts[:, :-1] > 0)]
    rising_steps = len(steps) if (steps >= 0).all() else 0
    kind, table = cells.options.returns, cells.table
    says_so = any(
        set(tokens(text)) & CUMULATIVE for text in (*table.titles, *table.headers[: min(triangle.columns)])
    )
    if kind is None and (rising_steps >= _STEPS_TO_ASK or (says_so and rising_steps)):
        raise AmbiguityError(
            "In this warranty triangle no lot's returns ever fall. Does a cell count the returns of its own "
            "period, or all so far?",
            "--returns new or --returns cumulative",
            KINDS_OF_COUNT,
        )
    if kind is None and rising_steps >= _STEPS_TO_NOTE:
        cells.log.note(
            "Each cell is read as the returns of its own period, not as a running total.", "See --returns."
        )
    cells.log.settings["returns"] = kind or "new"
    if kind != "cumulative":
        return counts
    so_far = np.maximum.accumulate(counts, axis=1)
    for place, column in enumerate(triangle.columns):
        falls = (counts < so_far)[:, place] & (observed & triangle.filled)[:, place]
        cells.log.mark(triangle.rows[falls], column, "is less than the running total before it")
    return np.diff(so_far, axis=1, prepend=0)


def _note_an_end_of_warranty(cells: Cells, ages: Ages, returns: Floats, observed: Bools) -> None:
    """After the warranty has run out, failures are no longer returned, and lots would seem to stop failing."""
    last = ages.ends[returns > 0].max(initial=0)
    beyond = observed & (ages.ends > last)
    if (
        last and returns[observed & ~beyond].mean() * beyond.sum() >= 5
    ):  # so many would hardly be missing by chance
        cells.log.note(
            f"No unit was returned after age {last}, though some lots are older. If the warranty ends there, "
            "later failures are not in the table, and results beyond that age are too good."
        )
