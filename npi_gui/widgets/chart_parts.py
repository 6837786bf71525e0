"""The parts of a chart view that the program paints itself: the plot's contents and the legend."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGraphicsItem, QWidget

from npi_gui.drawing.chart import Frame, paint_chart
from npi_gui.drawing.legend import Legend
from npi_gui.drawing.text import paint_lines, wrap

if TYPE_CHECKING:
    from npi_gui.widgets.chart_view import ChartView


class Canvas(QGraphicsItem):
    """Paints in the view box's pixels, so that lines keep their width and steps are thinned to the screen."""

    def __init__(self, view: ChartView) -> None:
        super().__init__(view.box)
        self._view = view
        self._rect = QRectF()
        self._grid: tuple[list[float], list[float]] = ([], [])
        self.setZValue(-1)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def set_grid(self, across: list[float], up: list[float]) -> None:
        self.prepareGeometryChange()
        self._rect, self._grid = self._view.box.rect(), (across, up)
        self.update()

    def boundingRect(self) -> QRectF:
        return self._rect

    def paint(self, painter: QPainter, option: Any, widget: QWidget | None = None) -> None:
        view, rect = self._view, self._rect
        chart, look, frame = view.chart, view.look, view.frame()
        if not chart.series:
            painter.setPen(look.ink)
            lines = wrap(chart.message, look.metrics, 0.8 * rect.width())
            paint_lines(painter, lines, look.metrics, rect.center().x(), rect.center().y() - 20, 0.5)
            return
        painter.setPen(look.ink_pen(0.75, 0.09))
        for x in frame.across(self._grid[0]).tolist():
            painter.drawLine(QPointF(x, rect.top()), QPointF(x, rect.bottom()))
        for y in frame.up(self._grid[1]).tolist():
            painter.drawLine(QPointF(rect.left(), y), QPointF(rect.right(), y))
        paint_chart(painter, chart, frame, look)
        if view.has_keyboard:
            painter.setPen(view.palette().highlight().color())
            painter.drawRect(rect.adjusted(1, 1, -1, -1))
        on_the_line = view.mission_line.moving or view.mission_line.mouseHovering
        if view.hover_time is not None and view.read_out is not None and not on_the_line:
            self._paint_read_out(painter, frame, *view.read_out(view.hover_time))

    def _paint_read_out(self, painter: QPainter, frame: Frame, title: str, values: Sequence[str]) -> None:
        view, rect = self._view, self._rect
        look, x = view.look, float(frame.across(view.hover_time or 0.0))
        painter.setPen(look.ink_pen(0.75, 0.35))
        painter.drawLine(QPointF(x, rect.top()), QPointF(x, rect.bottom()))
        legend, line = (
            Legend(view.chart.series, look, rect.width(), values, one_column=True),
            look.metrics.height(),
        )
        width = max(legend.width, look.metrics.horizontalAdvance(title)) + 12
        mission = float(frame.across(view.chart.mission_time or 0.0))
        # Beside the pointer if possible; else past the mission line. Never over either line.
        places = (x + 10, x - 10 - width, max(x, mission) + 10, min(x, mission) - 10 - width)
        inside = [left for left in places if rect.left() <= left <= rect.right() - width]
        clear = (left for left in inside if not left - 6 < mission < left + width + 6)
        left = next(clear, inside[0] if inside else rect.left())
        painter.setBrush(look.paper)
        painter.drawRect(QRectF(left, rect.top() + 32, width, legend.height + line + 10))
        painter.setPen(look.ink)
        paint_lines(painter, [title], look.metrics, left + 6, rect.top() + 36)
        legend.paint(painter, left + 6, rect.top() + 38 + line)


class LegendBar(QWidget):
    """The legend and the chart's note, below the plot, where they hide no curve."""

    def __init__(self, view: ChartView) -> None:
        super().__init__()
        self._view = view
        self._legend = Legend((), view.look, 1)
        self._note: list[str] = []
        self._contents: object = None

    def lay_out(self) -> None:
        view, chart = self._view, self._view.chart
        contents = ([one.identity for one in chart.series], chart.note, view.look, self.width())
        if contents == self._contents:  # most edits change curves only
            return
        self._contents = contents
        self._legend = Legend(
            chart.series if view.shows_legend else (), view.look, max(self.width() - 16, 200)
        )
        self._note = wrap(chart.note, QFontMetricsF(self._small_font()), max(self.width() - 16, 200))
        if chart.note:  # a chart that is still being worked out has none, and must not make the plot jump
            note = len(self._note) * QFontMetricsF(self._small_font()).height()
            self.setFixedHeight(int(self._legend.height + note) + 8)
        self.update()

    def _small_font(self) -> QFont:
        font = QFont(self._view.look.font)
        font.setPointSizeF(0.9 * font.pointSizeF())
        return font

    def sizeHint(self) -> QSize:
        return QSize(200, 24)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.lay_out()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self._view.look.paper)
            self._legend.paint(painter, (self.width() - self._legend.width) / 2, 2)
            painter.setFont(self._small_font())
            painter.setPen(self._view.look.ink_pen(1, 0.7))
            paint_lines(painter, self._note, QFontMetricsF(painter.font()), 8, self._legend.height + 4)
