"""Notes under a table. Where they are long, all but the first fold away."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from npi_gui.widgets.fields import button
from npi_gui.widgets.layouts import row, show_if
from npi_gui.widgets.plain_text import Hint

_CHARACTERS_SHOWN = 300


class Notes(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._notes: Sequence[str] = ()
        self._open = False
        self.label = Hint()
        self.more_button = button("", "Show or hide the other notes", self._toggle)
        self.setLayout(row(self.label, self.more_button, grow=self.label))
        self.layout().setAlignment(self.more_button, Qt.AlignmentFlag.AlignBottom)  # type: ignore[union-attr]

    def show_notes(self, notes: Sequence[str]) -> None:
        self._notes = notes
        fitting = sum(len(" ".join(notes[: count + 1])) <= _CHARACTERS_SHOWN for count in range(len(notes)))
        hidden = len(notes) - max(fitting, 1)
        self.label.setText(" ".join(notes if self._open else notes[: max(fitting, 1)]))
        self.more_button.setText("Fewer" if self._open else f"{hidden} more")
        show_if(self.more_button, hidden > 0)
        show_if(self, notes)

    def _toggle(self) -> None:
        self._open = not self._open
        self.show_notes(self._notes)
