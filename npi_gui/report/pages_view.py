"""The preview of the report's pages."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from npi_gui.report.pages import PAGE_MM

_MARGIN, _WIDEST_PAGE = 10, 900


class PagesView(QAbstractScrollArea):
    """Pages below each other, as wide as the view allows."""

    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.images: list[QImage] = []
        self.setAccessibleName("Preview of the pages")
        self.setMinimumSize(360, 240)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(30)

    @property
    def page_width(self) -> int:
        return min(self.viewport().width() - 2 * _MARGIN, _WIDEST_PAGE)

    @property
    def _pitch(self) -> int:
        return round(self.page_width * PAGE_MM.height() / PAGE_MM.width()) + _MARGIN

    def show_pages(self, images: list[QImage]) -> None:
        self.images, height = images, self.viewport().height()
        self.verticalScrollBar().setRange(0, max(0, len(images) * self._pitch + _MARGIN - height))
        self.verticalScrollBar().setPageStep(height)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_pages(self.images)
        self.resized.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        area, top = self.viewport().rect(), _MARGIN - self.verticalScrollBar().value()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(area, self.palette().brush(QPalette.ColorRole.Mid))
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            left = (area.width() - self.page_width) // 2
            for number, image in enumerate(self.images):
                page = QRectF(left, top + number * self._pitch, self.page_width, self._pitch - _MARGIN)
                painter.drawImage(page, image)
