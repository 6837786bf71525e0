"""Horizontal bars from a lower to an upper probability."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from core.base.arrays import Floats
from core.base.number_format import range_text
from npi_gui.drawing.chart import Frame
from npi_gui.drawing.look import Look


def paint_bar(painter: QPainter, rect: QRectF, style: int, look: Look) -> None:
    painter.setPen(look.pen(style, 0.8, solid=True))
    painter.setBrush(look.for_series(1).fill(style, 2.0))
    painter.drawRect(rect)


@dataclass(frozen=True, eq=False)
class BarSeries:
    """Bar i lies at height −i."""

    label: str
    style: int
    lower: Floats
    upper: Floats

    @property
    def identity(self) -> tuple[object, ...]:
        return self.label, self.style, "bars"

    def paint_behind(self, painter: QPainter, frame: Frame, look: Look) -> None:
        pass

    def paint(self, painter: QPainter, frame: Frame, look: Look) -> None:
        metrics, gap = look.metrics, 4 * look.point
        spacing = frame.rect.height() / (frame.y.high - frame.y.low)
        half = min(0.3 * spacing, 0.6 * metrics.height())
        painter.setFont(look.font)
        for place, (lower, upper) in enumerate(zip(self.lower.tolist(), self.upper.tolist(), strict=True)):
            (left, right), y = frame.across([lower, upper]).tolist(), float(frame.up(-place))
            paint_bar(painter, QRectF(left, y - half, right - left, 2 * half), self.style, look)
            text = range_text(lower, upper)
            width = metrics.horizontalAdvance(text)
            places = (right + gap, left - gap - width, (left + right - width) / 2)
            x = next((x for x in places if frame.rect.left() <= x <= frame.rect.right() - width), None)
            if x is not None and spacing >= 0.8 * metrics.height():
                painter.setPen(look.ink)
                painter.drawText(QPointF(x, y + metrics.capHeight() / 2), text)

    def paint_key(self, painter: QPainter, rect: QRectF, look: Look) -> None:
        paint_bar(painter, rect, self.style, look)
