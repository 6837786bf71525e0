"""Progress and Cancel for work that takes longer than a blink; Resume after cancelling."""

from collections.abc import Callable

from PySide6.QtWidgets import QProgressBar, QWidget

from npi_gui.state.background import Worker
from npi_gui.widgets.fields import button
from npi_gui.widgets.layouts import row
from npi_gui.widgets.plain_text import plain_label


class BusyBar(QWidget):
    def __init__(self, cancel: Callable[[], None], resume: Callable[[], None]) -> None:
        super().__init__()
        self._label = plain_label()
        self._bar = QProgressBar(textVisible=False)
        self.cancel_button = button("Cancel", "Stop calculating", cancel)
        self.resume_button = button("Resume", "Calculate again", resume)
        self.setLayout(
            row(self._label, self._bar, self.cancel_button, self.resume_button, grow=self._bar, margin=3)
        )
        self.hide()

    def show_state(self, worker: Worker, complete: bool) -> None:
        if self.isHidden() != complete:
            self.setVisible(not complete)
        if complete:
            return
        self._label.setText("Calculating…" if worker.busy else "Calculation stopped.")
        self._bar.setRange(0, 0 if worker.busy and not worker.fraction else 100)
        self._bar.setValue(int(100 * (worker.fraction or 0)))
        self.cancel_button.setVisible(worker.busy)
        self.resume_button.setVisible(not worker.busy)
