"""The life data as a Qt table, with an empty last row to type into. Sorting changes the view only."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QGuiApplication

from core.base.arrays import Array, Ints, squeezed
from core.base.errors import InputError
from core.base.labels import UNNAMED_GROUP, natural_order
from core.base.table import Table
from core.data.life_data import COLUMNS
from core.project.edits import with_data
from core.project.export_tables import data_table
from core.reading.typed_cells import COLUMN_TITLES, status_text, with_cells
from npi_gui.state.document import Document
from npi_gui.widgets.fields import decimal_mark, editable_number
from npi_gui.widgets.item_roles import (
    ALIGNMENT,
    DISPLAY,
    EDIT,
    EDITABLE,
    FOREGROUND,
    HORIZONTAL,
    LEFT,
    RIGHT,
    ROOT,
    TOOLTIP,
    Index,
)
from npi_gui.widgets.plain_text import tooltip

OPTIONAL_COLUMNS = {
    "group": "&Group",
    "end": "&Failed by (inspection intervals)",
    "entry": "&Entry (left truncation)",
    "limit": "&Truncated at (right truncation)",
}
_HINTS = {
    "time": "Age at failure or suspension. With Failed by: the last age at which the unit was known to work.",
    "end": "For a failure found at an inspection: the age by which it had failed.",
    "mode": "Failed or suspended. Choose with the arrow, or type F, S or the name of the failure mode.",
    "group": "Site, variant or test that the unit belongs to.",
    "count": "How many units this row stands for.",
    "entry": "Age at which observation began (left truncation).",
    "limit": "The unit is in the data only because it failed by this age (right truncation).",
}


class DataModel(QAbstractTableModel):
    refused = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._data = document.project.data
        self._order: Ints | None = None
        self._sorting: tuple[str, Qt.SortOrder] | None = None
        self.wanted = self._wanted_at_first()
        self.names = self._names()
        document.opened.connect(self._start_afresh)
        document.changed.connect(self.refresh)

    def used_columns(self) -> set[str]:
        data = self._document.project.data
        used = (
            data.groups not in ((), (UNNAMED_GROUP,)),
            data.has_intervals,
            data.has_late_entry,
            data.has_right_truncation,
        )
        return {name for name, in_use in zip(OPTIONAL_COLUMNS, used, strict=True) if in_use}

    def toggle_column(self, name: str) -> None:
        self.wanted ^= {name}
        self.refresh()

    def _wanted_at_first(self) -> set[str]:
        """A table that is about to be typed may well have groups."""
        return set() if len(self._document.project.data) else {"group"}

    def _names(self) -> list[str]:
        hidden = set(OPTIONAL_COLUMNS) - self.wanted - self.used_columns()
        return [name for name in COLUMNS if name not in hidden]

    def _start_afresh(self) -> None:
        self.beginResetModel()
        self._data, self._order, self._sorting, self.wanted = (
            self._document.project.data,
            None,
            None,
            self._wanted_at_first(),
        )
        self.names = self._names()
        self.endResetModel()

    def refresh(self) -> None:
        data, names, rows = self._document.project.data, self._names(), len(self._data)
        if data is self._data and names == self.names:
            return
        if names != self.names or len(data) < rows:
            self.beginResetModel()
            self._data, self.names = data, names
            self._order = self._sorted()
            self.endResetModel()
            return
        if len(data) > rows:
            # New rows stay at the bottom, so that a row being typed does not move away.
            self.beginInsertRows(ROOT, rows + 1, len(data))
            self._data = data
            self._order = None if self._order is None else np.append(self._order, np.arange(rows, len(data)))
            self.endInsertRows()
        self._data = data
        self.dataChanged.emit(self.index(0, 0), self.index(len(data), len(names) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(data))

    def data_rows(self, shown: Ints) -> Ints:
        """The data's rows for rows of the view. Rows past the end keep their numbers."""
        if self._order is None or not len(self._order):
            return shown
        return np.where(shown < len(self._order), self._order[np.minimum(shown, len(self._order) - 1)], shown)

    def text(self, row: int, name: str) -> str:
        data = self._data
        if row >= len(data):
            return ""
        value = getattr(data, name)[row if self._order is None else self._order[row]]
        if name == "mode":
            return "" if value < 0 else data.mode_labels[value]
        if name == "group":
            return data.group_labels[value]
        return "" if name in OPTIONAL_COLUMNS and value == COLUMNS[name][1] else editable_number(value)

    def longest_texts(self, name: str) -> list[str]:
        """The title, and the cells that are likely to need the most room."""
        data = self._data
        if name in ("mode", "group"):
            names = (
                [f"{status_text(mode)} ▾" for mode in (*data.modes, "")] if name == "mode" else data.groups
            )
            return [COLUMN_TITLES[name], *sorted(names, key=len)[-3:]]
        values = squeezed(getattr(data, name))
        some = np.append(values[:: len(values) // 50 + 1], values.max(initial=0, where=np.isfinite(values)))
        return [COLUMN_TITLES[name], "new…", *map(editable_number, some.tolist())]

    def whole_table(self) -> Table:
        return data_table(self._data if self._order is None else self._data.take(self._order))

    def part_table(self, rows: Ints, columns: list[int]) -> Table:
        data = self._data.take(self.data_rows(rows[rows < len(self._data)]))
        cells = data.columns | {"mode": data.row_modes(), "group": data.row_groups()}
        cells |= {
            name: np.where(cells[name] == COLUMNS[name][1], np.nan, cells[name])
            for name in ("end", "entry", "limit")
        }
        return Table({self.names[place]: cells[self.names[place]] for place in columns})

    def set_cells(self, action: str, shown_rows: Ints, texts: Mapping[str, Sequence[str]]) -> bool:
        project = self._document.project
        try:
            data = with_cells(project.data, self.data_rows(shown_rows), texts, decimal_mark())
            self._document.edit(action, with_data(project, data))
        except InputError as error:
            self.refused.emit(str(error))
            return False
        return True

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._data) + 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.names)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in _ANSWERED:
            return None
        row, name = index.row(), self.names[index.column()]
        if role == ALIGNMENT:
            return LEFT if name in ("mode", "group") else RIGHT
        text = self.text(row, name)
        shown = status_text(text) if name == "mode" and row < len(self._data) else text
        hint = "new…" if name == "time" and row == len(self._data) else ""
        if role == FOREGROUND:
            return QGuiApplication.palette().placeholderText() if hint or shown == "Suspended" else None
        return tooltip(shown) if role == TOOLTIP else text if role == EDIT else shown or hint

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        name = self.names[index.column()]
        if value == self.text(index.row(), name):
            return False
        return self.set_cells(f"Edit {COLUMN_TITLES[name].lower()}", np.array([index.row()]), {name: [value]})

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation == HORIZONTAL:
            name = self.names[section]
            return (
                COLUMN_TITLES[name] if role == DISPLAY else tooltip(_HINTS[name]) if role == TOOLTIP else None
            )
        if role != DISPLAY:
            return None
        return (
            "+"
            if section >= len(self._data)
            else str((section if self._order is None else self._order[section]) + 1)
        )

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        self._sorting = (self.names[column], order) if 0 <= column < len(self.names) else None
        self._order = self._sorted()
        self.endResetModel()

    def _sorted(self) -> Ints | None:
        if self._sorting is None:
            return None
        name, order = self._sorting
        keys: Array = getattr(self._data, name)
        if name in ("mode", "group"):
            labels = getattr(self._data, f"{name}_labels")
            rank = {label: place for place, label in enumerate(natural_order(labels))}
            keys = np.array([*map(rank.__getitem__, labels), len(labels)], np.int16)[keys]
        # Keeping equal times in order would hold the window several times as long on a very long table.
        stable = len(keys) < 100_000 or keys.dtype != float
        return np.argsort(keys if order == Qt.SortOrder.AscendingOrder else -keys, stable=stable)


_ANSWERED = {int(role) for role in (DISPLAY, EDIT, TOOLTIP, ALIGNMENT, FOREGROUND)}
