"""What the reader assumed or left out, in a strip that scrolls rather than squeeze the preview."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea

from npi_gui.widgets.plain_text import Text

_MOST_LINES = 7


class ImportNotices(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self._label = Text()
        self._label.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setWidget(self._label)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Notices")

    def text(self) -> str:
        return self._label.text()

    def show_notices(self, notices: list[str]) -> None:
        self._label.setText("\n".join(f"• {notice}" if len(notices) > 1 else notice for notice in notices))
        self.setVisible(bool(notices))
        self._fit_height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_height()

    def _fit_height(self) -> None:
        needed, most = (
            self._label.heightForWidth(self.width()),
            _MOST_LINES * self.fontMetrics().lineSpacing(),
        )
        self.setFixedHeight(min(max(needed, 0), most))
        scrolls = needed > most
        self.setVerticalScrollBarPolicy(
            Qt.ScrollBarPolicy.ScrollBarAlwaysOn if scrolls else Qt.ScrollBarPolicy.ScrollBarAlwaysOff
        )
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if scrolls else Qt.FocusPolicy.NoFocus)
