"""Polygons from arrays, and point symbols."""

import numpy as np
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from core.base.arrays import Floats
from npi_gui.drawing.chart import Frame
from npi_gui.drawing.look import Look

_CORNERS = {
    1: ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    2: ((0, -1.25), (1.15, 0.85), (-1.15, 0.85)),
    3: ((0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)),
}


def polygon(x: Floats, y: Floats) -> QPolygonF:
    points = create_qpolygonf(len(x))
    memory = ndarray_from_qpolygonf(points)
    memory[:, 0], memory[:, 1] = x, y
    return points


def visible_points(
    frame: Frame, x: Floats, y: Floats, spacing: float, most: int = 500
) -> tuple[Floats, Floats]:
    """The points inside the frame, in its coordinates; if over `most`, without those that would cover each other."""
    if len(x) > 50 * frame.columns:  # `x` is in order, so the ends of each column are found without a pass
        firsts = x.searchsorted(frame.column_edges())
        ends = np.unique(np.clip([firsts - 1, firsts], 0, len(x) - 1))
        x, y = x[ends], y[ends]
    inside = (x >= frame.x.low) & (x <= frame.x.high) & (y >= frame.y.low) & (y <= frame.y.high)
    across, up = frame.across(x[inside]), frame.up(y[inside])
    if len(across) > most:
        cells = np.floor(across / spacing) * 1e6 + np.floor(up / spacing)
        distinct = np.diff(cells, prepend=np.nan) != 0
        across, up = across[distinct], up[distinct]
    return across, up


def paint_symbols(painter: QPainter, x: Floats, y: Floats, style: int, look: Look, size: float = 2.2) -> None:
    """Circle, square, triangle or diamond; filled for styles 0 to 3 and open for 4 to 7."""
    radius = size * look.point
    painter.setPen(look.pen(style, 0.7, solid=True))
    painter.setBrush(look.colour(style) if style % 8 < 4 else look.paper)
    for across, up in zip(x.tolist(), y.tolist(), strict=True):
        if corners := _CORNERS.get(style % 4):
            painter.drawPolygon([QPointF(across + dx * radius, up + dy * radius) for dx, dy in corners])
        else:
            painter.drawEllipse(QPointF(across, up), radius, radius)
    painter.setBrush(Qt.BrushStyle.NoBrush)


def paint_key_symbol(painter: QPainter, rect: QRectF, style: int, look: Look) -> None:
    paint_symbols(painter, np.array([rect.center().x()]), np.array([rect.center().y()]), style, look)
