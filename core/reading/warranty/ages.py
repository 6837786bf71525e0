"""How old each lot of a warranty triangle was in each of its columns."""

from dataclasses import dataclass

import numpy as np

from core.base.arrays import Bools, Ints
from core.base.errors import InputError, quoted
from core.reading.columns.vocabulary import tokens
from core.reading.import_log import AmbiguityError, Answer
from core.reading.options import Role
from core.reading.values.cells import Cells
from core.reading.warranty.periods import (
    PER_YEAR,
    Period,
    in_natural_unit,
    in_unit,
    running_numbers,
    unit_named_in,
)
from core.reading.warranty.triangle import Triangle

KINDS_OF_COLUMN = (
    Answer(
        "Calendar periods",
        "A column is the same period for all lots, so a later lot starts further to the right.",
        settings={"triangle": "calendar"},
    ),
    Answer(
        "Ages, up to today",
        "A column is an age. A later lot has reached fewer of them, and zeros past its age mean nothing.",
        settings={"triangle": "age"},
    ),
    Answer(
        "Ages, as filled",
        "A column is an age. Each lot was followed up to its last filled cell, zeros included.",
        settings={"triangle": "age-as-filled"},
    ),
)
_SAYS_AGE = {"age", "mis", "wis", "yis", "mob", "lag", "dev", "after", "service", "since"}


@dataclass(frozen=True, eq=False)
class Ages:
    """Returns in cell (i, j) failed between the ages `starts[i, j]` and `ends[i, j]`.

    `reached[i]` is the age of lot i at the end of the table. `explanation` says how the columns were read.
    """

    starts: Ints
    ends: Ints
    reached: Ints
    unit: str
    explanation: str


def lot_ages(cells: Cells, triangle: Triangle) -> Ages:
    settings = cells.log.settings
    settings["triangle"] = cells.options.triangle
    kind = cells.options.triangle or _kind_of_column(cells, triangle)
    ages = _by_calendar(cells, triangle) if kind == "calendar" else _by_age(cells, triangle)
    settings["triangle"] = settings["triangle"] or kind
    return ages


def _unit(cells: Cells, triangle: Triangle) -> str:
    """The unit that the headers name, or else the text above them, or else that of the lots."""
    table, lots = cells.table, triangle.lots
    lot_header = cells.header(Role.LOT) if Role.LOT in cells else ""
    of_lots = in_natural_unit(lots)[0].unit if lots and len(set(lots)) > 1 else ""
    above = " ".join(table.above[column] for column in triangle.columns)
    return (
        triangle.periods[0].unit or unit_named_in(above) or of_lots or unit_named_in(lot_header) or "Periods"
    )


def _lot_numbers(triangle: Triangle, unit: str) -> Ints | None:
    """The number of each lot's period in this unit. None if the lots do not name periods that convert to it."""
    lots = [
        lot if not lot.on_calendar and lot.unit in ("", unit) else in_unit(lot, unit)
        for lot in triangle.lots or ()
    ]
    known = [lot for lot in lots if lot]
    if not known or len(known) < len(lots):
        return None
    numbers = np.zeros(len(known), int)
    for group in np.unique(triangle.groups):
        rows = np.flatnonzero(triangle.groups == group)
        numbers[rows] = running_numbers([known[row] for row in rows], any_order=True)
    # Bare numbers far apart, such as 101 and 205, are names.
    return numbers if known[0].on_calendar or np.ptp(numbers) < 2 * len(numbers) else None


def _lateness(triangle: Triangle, unit: str) -> Ints:
    """How many periods after the first lot each was shipped: by its label, or else by its row."""
    numbers = _lot_numbers(triangle, unit)
    if numbers is None:
        groups = triangle.groups
        return np.array([np.count_nonzero(groups[:row] == group) for row, group in enumerate(groups)])
    return numbers - numbers.min()


def _kind_of_column(cells: Cells, triangle: Triangle) -> str:
    """Bare numbers over the columns may be calendar periods or ages. The empty half of the triangle shows which."""
    if triangle.periods[0].on_calendar:
        return "calendar"
    numbers, late = (
        running_numbers(triangle.periods),
        _lateness(triangle, _unit(cells, triangle))[:, np.newaxis],
    )
    before_shipping, not_reached = numbers - numbers[0] < late, numbers[-1] - numbers < late
    for in_use in (triangle.returns > 0, triangle.filled):
        could_be_calendar, could_be_age = not in_use[before_shipping].any(), not in_use[not_reached].any()
        if could_be_calendar != could_be_age:
            return "calendar" if could_be_calendar else "age"
        if not could_be_calendar:
            break
    words = {
        word for c in triangle.columns for word in tokens(f"{cells.table.above[c]} {cells.table.headers[c]}")
    }
    if words & _SAYS_AGE or not before_shipping.any() or (triangle.returns[before_shipping] > 0).any():
        return "age"
    raise _question("Are the columns of this warranty triangle calendar periods, or ages?", KINDS_OF_COLUMN)


def _question(text: str, answers: tuple[Answer, ...]) -> AmbiguityError:
    return AmbiguityError(text, " or ".join(f"--triangle {a.settings['triangle']}" for a in answers), answers)


def _by_calendar(cells: Cells, triangle: Triangle) -> Ages:
    unit, periods, lots = _unit(cells, triangle), triangle.periods, triangle.lots
    columns, shipped_in = running_numbers(periods), _lot_numbers(triangle, unit)
    if lots and lots[0].on_calendar and periods[0].on_calendar:
        if shipped_in is None:
            raise InputError(
                f"The lots are in {lots[0].unit.casefold()}, but the returns in {unit.casefold()}. Use one unit."
            )
        if not (lots[0].has_year and periods[0].has_year):
            shipped_in = _in_the_year_before(shipped_in, triangle, columns[0], PER_YEAR[unit])
        how = ""
    elif (
        lots
        and shipped_in is not None
        and _are_numbered_alike(lots[0], periods[0], columns[0] - shipped_in.min())
    ):
        how = ""
    else:
        shipped_in = columns[0] - 1 + _first_columns(triangle, unit)
        how = " The first lot starts in the first column, and each other lot where its row begins."
    ends = columns - shipped_in[:, np.newaxis]
    ends += not how and _counts_the_period_of_shipping(triangle, ends)
    step = np.diff(columns).min() if len(columns) > 1 else 1
    starts = np.maximum(np.column_stack([ends[:, 0] - step, ends[:, :-1]]), 0)
    cells.log.mark(
        triangle.rows[starts[:, 0] > 0],
        cells.block.get(Role.LOT, cells.block[Role.SHIPPED]),
        "is a lot whose first returns came before the table's first column, so they are missing",
    )
    last = int(np.flatnonzero(triangle.filled.any(axis=0)).max(initial=0))
    if last < len(columns) - 1 or not np.nansum(triangle.returns[:, last]):
        cells.log.note(
            f"Returns are taken as known up to {cells.table.name(triangle.columns[last])}. Fill later periods with 0 "
            "if they had none, and leave periods to come empty."
        )
    oldest = int(np.argmin(shipped_in))
    first_column = cells.table.headers[triangle.columns[int(np.argmax(ends[oldest] > 0))]]
    explanation = f"by calendar period: the oldest lot's first period is {quoted(first_column)}.{how}"
    return Ages(starts, ends, ends[:, last], unit, explanation)


def _are_numbered_alike(lot: Period, period: Period, lag: int) -> bool:
    return not lot.on_calendar and not period.on_calendar and lag in (0, 1)


def _in_the_year_before(shipped_in: Ints, triangle: Triangle, first_column: int, year: int) -> Ints:
    """Where years are missing, each group's first lot is placed in the year up to its first filled column."""
    placed = shipped_in.copy()
    for group in np.unique(triangle.groups):
        rows = triangle.groups == group
        with_returns = np.flatnonzero((triangle.returns[rows] > 0).any(axis=0))
        latest = first_column + (with_returns[0] if len(with_returns) else 0)
        placed[rows] += (latest - shipped_in[rows].min()) // year * year
    return placed


def _first_columns(triangle: Triangle, unit: str) -> Ints:
    """The column in which each lot starts, when its label does not say: where its row begins, or by its order."""
    filled, late = triangle.filled, _lateness(triangle, unit)
    begins, width = filled.argmax(axis=1), filled.shape[1]
    unbroken = (filled.sum(axis=1) == width - begins).all() and not filled.all()
    one_lot_per_column = late.max() + 1 == width and (begins >= late).all()
    return begins if unbroken and not one_lot_per_column else late


def _blanks_are_unused(triangle: Triangle) -> bool:
    """A table that writes 0 for no returns, and has empty cells only at the ends of rows, marks ages not reached."""
    filled = triangle.filled
    return bool((triangle.returns == 0).any() and (filled[:, :-1] >= filled[:, 1:]).all())


def _counts_the_period_of_shipping(triangle: Triangle, since_shipping: Ints) -> bool:
    """Whether a lot's period 1 is the one in which it was shipped, rather than the next."""
    own: Bools = since_shipping == 0
    starts_there = (
        own.any(axis=1).all() and triangle.filled[own].all() and not triangle.filled[since_shipping < 0].any()
    )
    return bool((triangle.returns[own] > 0).any() or starts_there)


def _by_age(cells: Cells, triangle: Triangle) -> Ages:
    unit, ends = _unit(cells, triangle), running_numbers(triangle.periods)
    if triangle.periods[0].on_calendar:
        ends = ends - ends[0] + 1
    explanation = "by age."
    if ends[0] == 0:
        ends, explanation = (
            ends + np.diff(ends).min(initial=ends[-1] or 1),
            "by age: the column of age 0 is a lot's first period.",
        )
    if len(ends) > 1 and ends[0] > np.diff(ends).min():
        raise InputError(
            f"The ages begin at {ends[0]}, so the earlier returns are missing. Add their columns, with 0 for none."
        )
    reached = _ages_reached(cells, triangle, ends, _lateness(triangle, unit))
    starts = np.append(0, ends[:-1])
    shape = triangle.returns.shape
    return Ages(np.broadcast_to(starts, shape), np.broadcast_to(ends, shape), reached, unit, explanation)


def _ages_reached(cells: Cells, triangle: Triangle, ages: Ints, late: Ints) -> Ints:
    """The last column that each lot has lived through, as an age."""
    as_filled, with_returns = (
        (in_use * ages).max(axis=1) for in_use in (triangle.filled, triangle.returns > 0)
    )
    chosen, has_blanks = cells.options.triangle, not triangle.filled.all()
    labelled = _lot_numbers(triangle, _unit(cells, triangle)) is not None
    in_order = all(
        (np.diff(as_filled[triangle.groups == group]) <= 0).all() for group in np.unique(triangle.groups)
    )
    if chosen == "age-as-filled" or (
        not chosen and has_blanks and (_blanks_are_unused(triangle) or (in_order and not labelled))
    ):
        cells.log.settings["triangle"] = "age-as-filled"
        return as_filled
    # All lots are seen up to one day. The latest return shows how old the first lot was at least by then.
    late = late if labelled else late * ages[0]
    today = int((with_returns + late)[with_returns > 0].max(initial=0))
    newest_has_one_period = int(late.max() + ages[0])
    if today < newest_has_one_period and (ages[-1] == newest_has_one_period or not has_blanks):
        sure, today = ages[-1] == newest_has_one_period, newest_has_one_period
    else:
        sure = today == newest_has_one_period or (has_blanks and labelled)
    reached = np.append(0, ages)[ages.searchsorted(today - late, side="right")]
    if not (chosen or sure or (reached == as_filled).all()):
        raise _question(
            "In this warranty triangle the later lots end in zeros or empty cells. Have they not reached those ages "
            "yet, or had they no returns?",
            KINDS_OF_COLUMN[1:],
        )
    if (reached < as_filled).any():
        cells.log.note(
            "Zeros at ages that a lot has not reached are not read as survival.",
            "--triangle age-as-filled reads them so.",
        )
    return reached
