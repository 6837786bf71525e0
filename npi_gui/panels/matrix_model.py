"""The risk matrix as a Qt table: groups down, modes across."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QRect, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QApplication,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionButton,
    QStyleOptionViewItem,
)

from core.base.errors import InputError, listed
from core.data.risk_matrix import with_mark
from npi_gui.state.document import Document
from npi_gui.widgets.layouts import DISPLAY, HORIZONTAL, READ_ONLY, ROOT, TOOLTIP, Index
from npi_gui.widgets.plain_text import tooltip


class MatrixModel(QAbstractTableModel):
    refused = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.study = document.project.study
        document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        before, now = self.study, self._document.project.study
        if now is before:
            return
        if (now.groups, now.modes) != (before.groups, before.modes):
            self.beginResetModel()
            self.study = now
            self.endResetModel()
            return
        self.study = now
        rows, columns = np.nonzero((now.marked != before.marked) | (now.failures != before.failures))
        if len(rows):
            self.dataChanged.emit(
                self.index(rows.min(), columns.min()), self.index(rows.max(), columns.max())
            )

    def toggle(self, index: Index) -> None:
        project, study = self._document.project, self.study
        group, mode = study.groups[index.row()], study.modes[index.column()]
        mark = not study.marked[index.row(), index.column()]
        try:
            matrix = with_mark(study, project.matrix, group, mode, mark)
        except InputError as error:
            self.refused.emit(str(error))
        else:
            self._document.edit("Mark cell" if mark else "Unmark cell", project.changed(matrix=matrix))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.study.groups)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() or not self.study.groups else len(self.study.modes)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return READ_ONLY

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        study, cell = self.study, (index.row(), index.column())
        if role == DISPLAY:
            return f"{study.failures[cell]:.0f}" if study.observed[cell] else None
        if role not in (TOOLTIP, Qt.ItemDataRole.AccessibleTextRole):
            return None
        can = "can" if study.marked[cell] else "cannot"
        text = f"Mode {study.modes[cell[1]]} {can} occur in {study.groups[cell[0]]}. Click to change."
        text = study.lock_reason(*cell) if study.observed[cell] else text
        return tooltip(text) if role == TOOLTIP else text

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        names = self.study.modes if orientation == HORIZONTAL else self.study.groups
        if role not in (DISPLAY, TOOLTIP) or section >= len(names):
            return None
        if role == DISPLAY:
            return names[section]
        if orientation != HORIZONTAL:
            return tooltip(
                f"Group {names[section]}: {self.study.units[section]:,.0f} units. Double-click to rename."
            )
        members = self.study.members[section]
        merged = f", merged from {listed(members)}" if members != (names[section],) else ""
        return tooltip(f"Mode {names[section]}{merged}. Double-click to rename.")


class MatrixDelegate(QStyledItemDelegate):
    """A check box, or the failure count on a tint where the cell is locked."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, cell, rect = index.model(), (index.row(), index.column()), option.rect
        assert isinstance(model, MatrixModel)
        painter.save()
        if model.study.observed[cell]:
            tint = option.palette.highlight().color()
            tint.setAlpha(60)
            painter.fillRect(rect, tint)
            painter.setPen(option.palette.text().color())
            painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, model.data(index))
        else:
            style, box = QApplication.style(), QStyleOptionButton()
            size = style.pixelMetric(QStyle.PixelMetric.PM_IndicatorWidth)
            box.rect = QRect(0, 0, size, size)
            box.rect.moveCenter(rect.center())
            box.palette = option.palette
            ticked = QStyle.StateFlag.State_On if model.study.marked[cell] else QStyle.StateFlag.State_Off
            box.state = QStyle.StateFlag.State_Enabled | ticked
            style.drawPrimitive(QStyle.PrimitiveElement.PE_IndicatorCheckBox, box, painter)
            if option.palette.base().color().lightness() < 128:  # an empty box all but vanishes there
                painter.setPen(option.palette.placeholderText().color())
                painter.drawRect(box.rect.adjusted(0, 0, -1, -1))
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(option.palette.highlight().color())
            painter.drawRect(rect.adjusted(0, 0, -1, -1))
        painter.restore()
