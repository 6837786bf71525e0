"""Points with a straight line through them, as on hazard paper."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter

from core.base.arrays import Floats
from npi_gui.drawing.chart import Frame
from npi_gui.drawing.look import Look
from npi_gui.drawing.shapes import paint_key_symbol, paint_symbols, polygon, visible_points


@dataclass(frozen=True, eq=False)
class PointSeries:
    label: str
    style: int
    x: Floats
    y: Floats
    line: Callable[[Floats], Floats] | None = None

    @property
    def identity(self) -> tuple[object, ...]:
        return self.label, self.style, "points"

    def paint_behind(self, painter: QPainter, frame: Frame, look: Look) -> None:
        pass

    def paint(self, painter: QPainter, frame: Frame, look: Look) -> None:
        if self.line is not None:
            x = frame.column_edges()[np.linspace(0, frame.columns, 100, dtype=int)]
            painter.setPen(look.pen(self.style, 1.0))
            painter.drawPolyline(polygon(frame.across(x), frame.up(self.line(x))))
        paint_symbols(painter, *visible_points(frame, self.x, self.y, 2 * look.point), self.style, look)

    def paint_key(self, painter: QPainter, rect: QRectF, look: Look) -> None:
        painter.setPen(look.pen(self.style, 1.0))
        painter.drawLine(QLineF(rect.left(), rect.center().y(), rect.right(), rect.center().y()))
        paint_key_symbol(painter, rect, self.style, look)
