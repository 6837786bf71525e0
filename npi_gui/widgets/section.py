"""A panel with a heading that folds it away."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLayout, QSizePolicy, QWidget

from npi_gui.widgets.fields import button
from npi_gui.widgets.layouts import Item, column, holder, row
from npi_gui.widgets.plain_text import set_bold


class Section(QWidget):
    folding = Signal(bool)

    def __init__(self, title: str) -> None:
        super().__init__()
        self.fold_button = button(
            title, "Fold this away, or bring it back", lambda: self.fold(not self.folded)
        )
        self.fold_button.setAutoRaise(True)
        self.fold_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.fold_button.setIconSize(self.fold_button.iconSize() * 0.6)
        self.fold_button.setArrowType(Qt.ArrowType.DownArrow)
        set_bold(self.fold_button)
        self.folded = False

    def lay_out(self, top: tuple[Item, ...], body: QLayout, always: tuple[Item, ...] = ()) -> None:
        """`top` stands beside the heading, and `always` stays in view under it."""
        self._body = holder(body)
        line = row(self.fold_button, *top, grow=top[0])
        self.setLayout(column(line, *always, self._body, grow=self._body, margin=6))

    def fold(self, folded: bool) -> None:
        self.folded = folded
        self.fold_button.setArrowType(Qt.ArrowType.RightArrow if folded else Qt.ArrowType.DownArrow)
        self._body.setVisible(not folded)
        self.setSizePolicy(
            QSizePolicy.Policy.Preferred,
            QSizePolicy.Policy.Maximum if folded else QSizePolicy.Policy.Preferred,
        )
        self.folding.emit(folded)
