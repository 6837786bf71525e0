"""Smooth curves, with their points and their limits."""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from core.base.arrays import Floats
from npi_gui.drawing.chart import Frame
from npi_gui.drawing.look import Look
from npi_gui.drawing.shapes import paint_key_symbol, paint_symbols, polygon, visible_points


@dataclass(frozen=True, eq=False)
class LineSeries:
    """A line through (x, y), which fades past `solid_until`. With `upper` it is a band from y to that.

    `limits` are (x, lower, upper), and `points` are (x, y) in order of x.
    """

    label: str
    style: int
    x: Floats
    y: Floats
    upper: Floats | None = None
    limits: tuple[Floats, Floats, Floats] | None = None
    points: tuple[Floats, Floats] | None = None
    solid_until: float = math.inf

    @property
    def identity(self) -> tuple[object, ...]:
        return self.label, self.style, "line", self.upper is None, self.points is None

    def paint_behind(self, painter: QPainter, frame: Frame, look: Look) -> None:
        if self.upper is not None:
            x, y = np.append(self.x, self.x[::-1]), np.append(self.y, self.upper[::-1])
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(look.fill(self.style))
            painter.drawPolygon(polygon(frame.across(x), frame.up(y)))
            painter.setBrush(Qt.BrushStyle.NoBrush)

    def paint(self, painter: QPainter, frame: Frame, look: Look) -> None:
        if self.limits is not None:
            for side in self.limits[1:]:
                _paint_line(painter, frame, look.limit_pen(self.style), self.limits[0], side)
        pen, faded = look.pen(self.style, 1.4), look.pen(self.style, 1.1)
        colour = faded.color()
        colour.setAlphaF(0.45)
        faded.setColor(colour)
        cut = int(np.searchsorted(self.x, self.solid_until, "right"))
        for y in (self.y,) if self.upper is None else (self.y, self.upper):
            _paint_line(painter, frame, pen, self.x[:cut], y[:cut])
            _paint_line(painter, frame, faded, self.x[max(cut - 1, 0) :], y[max(cut - 1, 0) :])
        if 0 < cut < len(self.x) and math.isfinite(self.y[cut - 1]):  # a bar marks where the data end
            x, height = float(frame.across(self.x[cut - 1])), float(frame.up(self.y[cut - 1]))
            painter.setPen(look.pen(self.style, 1.4, solid=True))
            painter.drawLine(QLineF(x, height - 4 * look.point, x, height + 4 * look.point))
        if self.points is not None:
            paint_symbols(painter, *visible_points(frame, *self.points, 2 * look.point), self.style, look)

    def paint_key(self, painter: QPainter, rect: QRectF, look: Look) -> None:
        if self.upper is not None:
            painter.fillRect(rect, look.fill(self.style))
        painter.setPen(look.pen(self.style, 1.4))
        for y in (rect.center().y(),) if self.upper is None else (rect.top(), rect.bottom()):
            painter.drawLine(QLineF(rect.left(), y, rect.right(), y))
        if self.points is not None:
            paint_key_symbol(painter, rect, self.style, look)


def _paint_line(painter: QPainter, frame: Frame, pen: QPen, x: Floats, y: Floats) -> None:
    known = np.isfinite(y) & ((x > 0) | (not frame.x.log))
    if known.sum() > 1:
        painter.setPen(pen)
        painter.drawPolyline(polygon(frame.across(x[known]), frame.up(y[known])))
