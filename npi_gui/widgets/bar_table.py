"""A result table whose last column draws each row's lower to upper as a bar."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QIcon, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from core.base.table import Table
from npi_gui.drawing.bars import paint_bar
from npi_gui.drawing.look import Look
from npi_gui.widgets.layouts import Index
from npi_gui.widgets.result_table import ResultModel, ResultTable

_SCALE_STARTS = (0.0, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999, 0.9999)


class BarTable(ResultTable):
    def __init__(self, name: str, cells: ResultModel | None = None) -> None:
        super().__init__(name, cells)
        self.bar_style = 0
        self.least = 0.0
        self.setItemDelegate(_BarDelegate(self))
        self.horizontalHeader().setStretchLastSection(True)

    def show_table(self, table: Table, icons: Sequence[QIcon] = ()) -> None:
        # The scale starts near 1 where every bar lies there.
        lowest = np.fmin.reduce(np.asarray(table.columns.get("lower", []), float), initial=1.0)
        self.least = max(start for start in _SCALE_STARTS if start <= lowest)
        bars = {f"on a scale of {self.least:g} to 1": [""] * len(table)}
        columns = {**table.columns, **bars} if len(table) else {}
        super().show_table(replace(table, columns=columns), icons)


class _BarDelegate(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        view = self.parent()
        assert isinstance(view, BarTable)
        if index.column() != len(view.cells.names) - 1:
            return
        lower, upper = (
            (float(view.cells.table[name][index.row()]) - view.least) / (1 - view.least)
            for name in ("lower", "upper")
        )
        look, scale = Look.on_screen(view.font(), view.palette()), QRectF(option.rect).adjusted(6, 4, -8, -5)
        painter.save()
        painter.fillRect(scale, look.paper)
        painter.setPen(look.ink_pen(0.75, 0.2))
        painter.drawRect(scale)
        if not math.isnan(lower):
            paint_bar(
                painter,
                scale.adjusted(lower * scale.width(), 0, (upper - 1) * scale.width(), 0),
                view.bar_style,
                look,
            )
        painter.restore()
