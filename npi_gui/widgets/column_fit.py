"""Column widths that fit the view: text columns shrink, and columns of numbers never do."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTableView


class ColumnFit(QObject):
    """Keeps the view's columns fitted as it is resized, until the user drags one."""

    fitted = Signal()

    def __init__(self, view: QTableView, fills_view: bool) -> None:
        super().__init__(view)
        self._view, self._fills_view = view, fills_view
        self._columns: list[str] = []
        self._wanted: list[int] = []
        self._least: list[int] = []
        self._fitting = self.dragged = False
        view.installEventFilter(self)
        view.horizontalHeader().sectionResized.connect(self._note_drag)

    @property
    def _room(self) -> int:
        """Always less a scroll bar. If the widths followed it, they and the row heights could chase each other."""
        view = self._view
        names = 0 if view.verticalHeader().isHidden() else view.verticalHeader().sizeHint().width()
        return view.width() - 2 * view.frameWidth() - names - view.verticalScrollBar().sizeHint().width()

    @property
    def shortfall(self) -> int:
        """How much wider the view would have to be to show every column."""
        return max(0, sum(self._least) - self._room)

    def want(self, widths: Mapping[str, int], least: Mapping[str, int]) -> None:
        """A column in `least` may shrink to that width. New columns are fitted afresh."""
        self.dragged &= list(widths) == self._columns
        self._columns, self._wanted = list(widths), list(widths.values())
        self._least = [min(width, least.get(column, width)) for column, width in widths.items()]
        self._fit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit()
        return False

    def _fit(self) -> None:
        if self.dragged or not self._wanted:
            return
        spare = self._room - sum(self._wanted)
        if spare >= 0:
            widths = [width + self._fills_view * spare // len(self._wanted) for width in self._wanted]
        else:
            kept = max(0.0, 1 + spare / max(sum(self._wanted) - sum(self._least), 1))
            widths = [
                low + int(kept * (high - low)) for low, high in zip(self._least, self._wanted, strict=True)
            ]
        self._fitting = True
        for place, width in enumerate(widths):
            self._view.setColumnWidth(place, width)
        self._fitting = False
        self.fitted.emit()

    def _note_drag(self) -> None:
        self.dragged |= (
            not self._fitting
            and bool(QGuiApplication.mouseButtons())
            and self._view.horizontalHeader().underMouse()
        )
