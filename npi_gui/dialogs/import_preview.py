"""The file's cells as the reader sees them, under a drop-down list of roles for each column."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTableView, QTableWidget, QWidget

from core.reading.options import Role
from core.reading.reader import Reading
from npi_gui.widgets.fields import Choice
from npi_gui.widgets.item_roles import BACKGROUND, DISPLAY, FOREGROUND, HORIZONTAL, ROOT, TOOLTIP, Index
from npi_gui.widgets.layouts import column, compact
from npi_gui.widgets.notice import ERROR_TINT
from npi_gui.widgets.plain_text import tooltip

_MOST_COLUMNS = 300
_ROLES = [(role.value, role) for role in Role]


class PreviewModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self._reading = Reading()

    def show_reading(self, reading: Reading) -> None:
        self.beginResetModel()
        self._reading = reading
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() or self._reading.table is None else len(self._reading.table)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else min(len(self._reading.roles), _MOST_COLUMNS)

    def fault(self, row: int, place: int) -> str:
        for cells in self._reading.log.bad:
            if cells.column == place and row in cells.rows[np.searchsorted(cells.rows, row) :][:1]:
                return f"This cell {cells.reason}."
        return ""

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        table, row, place = self._reading.table, index.row(), index.column()
        if role == DISPLAY and table is not None:
            return table.columns[place][row].strip()[:200]
        if role in (BACKGROUND, TOOLTIP) and (fault := self.fault(row, place)):
            return ERROR_TINT if role == BACKGROUND else tooltip(fault)
        if role == FOREGROUND and self._reading.roles[place] is Role.IGNORE:
            return QGuiApplication.palette().placeholderText()
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        table = self._reading.table
        shown = role == DISPLAY and orientation != HORIZONTAL and table is not None and section < len(table)
        return str(table.row_numbers[section]) if shown and table is not None else None


class ImportPreview(QWidget):
    """`role_chosen` gives the column, from 0, and its role."""

    role_chosen = Signal(int, object)

    def __init__(self) -> None:
        super().__init__()
        self.cells = PreviewModel()
        self.table = QTableView()
        self.table.setModel(self.cells)
        compact(self.table, "Preview")
        self.table.horizontalHeader().hide()
        self.roles: list[Choice] = []
        self._headers: list[str] = []
        self._top = QTableWidget(1, 0)
        self._top.setVerticalHeaderLabels(["Role"])
        self._top.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._top.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._top.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self._top.horizontalHeader().sectionResized.connect(
            lambda place, _, width: self.table.setColumnWidth(place, width)
        )
        digit = self.fontMetrics().horizontalAdvance("0")
        for view, other in ((self._top, self.table), (self.table, self._top)):
            view.verticalHeader().setFixedWidth(8 * digit)
            view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
            view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
            view.horizontalScrollBar().valueChanged.connect(other.horizontalScrollBar().setValue)
        layout = column(self._top, self.table, grow=self.table)
        layout.setSpacing(0)
        self.setLayout(layout)

    def _width_needed(self, place: int) -> int:
        """Room for the role in its drop-down list, and for the header and first cells up to a limit."""
        advance = self.fontMetrics().horizontalAdvance
        cells = [self.cells.index(row, place).data() for row in range(min(self.cells.rowCount(), 20))]
        text = min(max(map(advance, [self._headers[place] or "Column 00", *cells])), advance("0" * 22))
        return max(text + advance("000"), advance(self.roles[place].currentText() + "00000"))

    def show_reading(self, reading: Reading) -> None:
        across = self.table.horizontalScrollBar().value()
        self.cells.show_reading(reading)
        count, top = self.cells.columnCount(), self._top
        top.setColumnCount(count)
        del self.roles[count:]
        for place in range(len(self.roles), count):
            choice = Choice(f"Role of column {place + 1}", _ROLES)
            choice.chosen.connect(lambda role, place=place: self.role_chosen.emit(place, role))
            top.setCellWidget(0, place, choice)
            QWidget.setTabOrder(self.roles[-1] if self.roles else top, choice)
            self.roles.append(choice)
        headers = reading.table.headers[:count] if reading.table is not None else []
        is_new_table, self._headers = headers != self._headers, headers
        for place, choice in enumerate(self.roles):
            choice.show_value(reading.roles[place])
            # A new role may widen a column, but none shrinks while the user works on the table.
            top.setColumnWidth(
                place, max(self._width_needed(place), 0 if is_new_table else top.columnWidth(place))
            )
            self.table.setColumnWidth(place, top.columnWidth(place))
        top.setHorizontalHeaderLabels(
            [header or f"Column {place + 1}" for place, header in enumerate(headers)]
        )
        top.setFixedHeight(
            top.horizontalHeader().sizeHint().height() + top.rowHeight(0) + 2 * top.frameWidth()
        )
        self.table.horizontalScrollBar().setValue(across)
        if reading.log.bad:
            first = min(reading.log.bad, key=lambda cells: cells.rows[0])
            self.table.scrollTo(self.cells.index(int(first.rows[0]), first.column))
