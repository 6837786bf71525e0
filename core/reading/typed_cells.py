"""Cells typed or pasted into the data table. An edit is taken whole or refused whole."""

from collections.abc import Mapping, Sequence

import numpy as np

from core.base.arrays import Array, Floats, Ints
from core.base.csv_text import from_inert_text
from core.base.errors import InputError, quoted
from core.base.labels import (
    UNNAMED_GROUP,
    UNNAMED_MODE,
    checked_name,
    clean_label,
    encode,
    factorize,
    label_key,
    lookup,
    means_suspended,
)
from core.base.phrases import mode_text
from core.data.life_data import COLUMNS, LifeData, assemble, completed
from core.data.row_edits import joined_column
from core.data.row_rules import row_faults
from core.reading.numbers import parse_numbers

_FAILED_BY = "Failed: "
COLUMN_TITLES = {
    "time": "Time",
    "end": "Failed by",
    "mode": "Status",
    "group": "Group",
    "count": "Count",
    "entry": "Entry",
    "limit": "Truncated at",
}


def status_text(mode: str) -> str:
    """A row's mode as the Status column shows it. Typing that text gives the mode again."""
    return "Suspended" if not mode else "Failed" if mode == UNNAMED_MODE else _FAILED_BY + mode_text(mode)


def _refusal(row: int, column: str, value: str, reason: str) -> InputError:
    return InputError(
        f"Row {row + 1}, {COLUMN_TITLES[column]}: {quoted(value) if value else 'the cell'} {reason}."
    )


def with_cells(
    data: LifeData, rows: Ints, texts: Mapping[str, Sequence[str]], decimal_mark: str = "."
) -> LifeData:
    """`texts` gives, for some columns, a text for each of `rows`. Rows past the end are new."""
    added = max(0, int(rows.max()) + 1 - len(data))
    if added and "time" not in texts:
        raise InputError("A new row needs its time first.")
    columns = data.columns
    mode_labels, group_labels = data.mode_labels, data.group_labels
    if added:
        group_labels = group_labels or (UNNAMED_GROUP,)
        blank = completed(
            {"time": np.zeros(added), "group": np.full(added, data.group[-1] if len(data) else 0)}
        )
        columns = {name: joined_column(column, blank[name]) for name, column in columns.items()}
    for name, cells in texts.items():
        values: Array
        if name == "mode":
            mode_labels, values = _codes("mode", cells, rows, mode_labels, data.modes)
        elif name == "group":
            group_labels, values = _codes("group", cells, rows, group_labels, data.groups)
        else:
            values = _numbers(name, cells, rows, decimal_mark)
        columns[name] = columns[name].astype(np.result_type(columns[name], values))
        columns[name][rows] = values
    if "end" in texts and "mode" not in texts:
        # Giving a suspended row a "failed by" time says that it failed.
        mode_labels, (failure,) = encode(data.modes if len(data.modes) == 1 else [UNNAMED_MODE], mode_labels)
        columns["mode"] = np.where((columns["end"] > 0) & (columns["mode"] < 0), failure, columns["mode"])
    for bad, name, reason in row_faults({name: column[rows] for name, column in columns.items()}):
        row = rows[np.argmax(bad)]
        raise _refusal(row, name, f"{columns[name][row]:g}", reason)
    return assemble(columns, mode_labels, group_labels, data.time_unit)


def _numbers(column: str, cells: Sequence[str], rows: Ints, decimal_mark: str) -> Floats:
    numbers = parse_numbers(cells, likely_mark=decimal_mark, whole=column == "count")
    if numbers.doubt is not None:
        place = next((index for index, cell in enumerate(cells) if numbers.doubt in cell), 0)
        reason = "could have a decimal mark or a thousands mark. Leave out the thousands mark"
        raise _refusal(rows[place], column, numbers.doubt, reason)
    bad = numbers.bad | (np.isnan(numbers.values) & (column == "time"))
    if bad.any():
        place = int(np.argmax(bad))
        raise _refusal(
            rows[place],
            column,
            cells[place].strip(),
            "is not a number" if cells[place].strip() else "needs a number",
        )
    return np.where(np.isnan(numbers.values), COLUMNS[column][1], numbers.values)


def _codes(
    noun: str, cells: Sequence[str], rows: Ints, labels: tuple[str, ...], in_use: tuple[str, ...]
) -> tuple[tuple[str, ...], Ints]:
    distinct, places = factorize(cells)
    names = [clean_label(from_inert_text(cell)) for cell in distinct]
    if noun == "mode":
        shown = {status_text(mode): mode for mode in in_use}
        names = [shown.get(name, name.removeprefix(_FAILED_BY)) for name in names]
    for index, name in enumerate(names):
        if noun == "mode" and lookup(name, in_use) is None:
            if means_suspended(name) or label_key(name) == "s":
                names[index] = ""
                continue
            if label_key(name) in ("f", "failed"):
                names[index] = in_use[0] if len(in_use) == 1 else UNNAMED_MODE
        elif not name and len(in_use) < 2:
            names[index] = (in_use or (UNNAMED_GROUP,))[0]
        try:
            checked_name(names[index], noun)
        except InputError as error:
            raise InputError(
                f"Row {rows[np.argmax(places == index)] + 1}, {COLUMN_TITLES[noun]}: {error}"
            ) from None
    # A label that no row uses any more takes the spelling typed now.
    typed = {label_key(name): name for name in reversed(names) if name}
    labels = tuple(label if label in in_use else typed.get(label_key(label), label) for label in labels)
    labels, codes = encode(names, labels)
    return labels, codes[places]
