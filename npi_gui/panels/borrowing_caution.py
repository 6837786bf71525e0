"""A warning beside the selected scenario when it borrows from groups that look different."""

from PySide6.QtCore import QTimer

from core.methods.next_unit import Scenario
from core.methods.npi.borrowing import borrowing_caution
from npi_gui.state.background import Worker
from npi_gui.state.results import Results
from npi_gui.widgets.notice import Notice

_MOST_ROWS = 50_000


class BorrowingCaution(Notice):
    """Tested once the edits pause, so that it never delays the band."""

    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self._tested: object = None
        self._worker = Worker(self)
        self._pause = QTimer(self, singleShot=True, interval=400)
        self._pause.timeout.connect(self._test)
        results.changed.connect(self._refresh)

    def _refresh(self) -> None:
        if self._results.selected is not self._tested:
            self._tested = self._results.selected
            self._worker.cancel()
            self.say("")
            self._pause.start()

    def _test(self) -> None:
        document, outcome = self._results.document, self._results.selected
        if (
            not self.window().isVisible()
            or outcome is None
            or outcome.curve is None
            or document.entry is None
        ):
            return
        study, question = document.project.study, document.entry.question
        if isinstance(question, Scenario) and len(study.data) <= _MOST_ROWS:
            self._worker.start(
                lambda: borrowing_caution(study, question), lambda done: self.say(done.result()), 0
            )
