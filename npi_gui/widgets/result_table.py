"""A read-only view of a `Table`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QIcon

from core.base.arrays import Ints
from core.base.table import Table
from core.base.table_text import TableText
from npi_gui.widgets.cell_table import CellTable
from npi_gui.widgets.column_fit import ColumnFit
from npi_gui.widgets.layouts import (
    ALIGNMENT,
    DECORATION,
    DISPLAY,
    HORIZONTAL,
    LEFT,
    RIGHT,
    ROOT,
    TOOLTIP,
    Index,
    compact,
)
from npi_gui.widgets.plain_text import tooltip

_ROWS_MEASURED = 30
_NAME_COLUMNS = ("scenario", "group", "mode", "failure by", "failures")


class ResultModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table = Table({})
        self._text = TableText(self.table)
        self.names: list[str] = []
        self._icons: Sequence[QIcon] = ()
        self._rows = 0

    def show_table(self, table: Table, icons: Sequence[QIcon]) -> None:
        reshaped = (len(table), list(table.columns)) != (self._rows, self.names)
        if reshaped:
            self.beginResetModel()
        self.table, self.names, self._rows, self._icons = table, list(table.columns), len(table), icons
        self._text = TableText(table)
        if reshaped:
            self.endResetModel()
        elif self._rows:
            self.dataChanged.emit(self.index(0, 0), self.index(self._rows - 1, len(self.names) - 1))

    def text(self, row: int, column: int) -> str:
        return self._text.cell(self.names[column], row)

    def whole_table(self) -> Table:
        return self.table

    def part_table(self, rows: Ints, columns: list[int]) -> Table:
        names = [self.names[place] for place in columns]
        return Table({name: np.asarray(self.table[name], object)[rows] for name in names})

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.names)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            return self.text(index.row(), index.column())
        if role == ALIGNMENT:
            return self._alignment(index.column())
        if role == DECORATION and self._icons and index.column() == 0:
            return self._icons[index.row()]
        return tooltip(self.text(index.row(), index.column())) if role == TOOLTIP else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation != HORIZONTAL or section >= len(self.names):
            return None
        if role == DISPLAY:
            return self.table.title(self.names[section])
        return self._alignment(section) if role == ALIGNMENT else None

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        if not (self._rows and isinstance(self.table[self.names[column]][0], str)):
            return RIGHT
        # Left-aligned text would run into the right-aligned number before it.
        return Qt.AlignmentFlag.AlignCenter if column else LEFT


class ResultTable(CellTable):
    def __init__(self, name: str, cells: ResultModel | None = None) -> None:
        super().__init__()
        self.cells = cells or ResultModel()
        self.setModel(self.cells)
        compact(self, name)
        self.verticalHeader().hide()
        self._fit = ColumnFit(self, fills_view=False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # names of scenarios differ at their ends
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setHorizontalScrollMode(CellTable.ScrollMode.ScrollPerPixel)
        self.setMinimumHeight(2 * self.verticalHeader().defaultSectionSize() + 8)

    def show_table(self, table: Table, icons: Sequence[QIcon] = ()) -> None:
        self.cells.show_table(table, icons)
        advance = self.fontMetrics().horizontalAdvance
        rows = np.unique(np.linspace(0, len(table) - 1, min(len(table), _ROWS_MEASURED), dtype=int)).tolist()
        widths = {}
        for place, name in enumerate(self.cells.names):
            width = max((advance(self.cells.text(row, place)) for row in rows), default=0)
            width += self.iconSize().width() + 6 if icons and place == 0 else 0
            widths[name] = min(max(width, advance(table.title(name))) + 14, 600)
        self._fit.want(
            widths, _NAME_COLUMNS, advance("0" * 9) + (self.iconSize().width() + 40 if icons else 0)
        )
