"""The outcomes of the document's scenarios. Only those that belong to the current project are kept."""

from concurrent.futures import Future
from functools import partial

from PySide6.QtCore import QObject, Signal

from core.data.risk_matrix import Study
from core.project.outcome import Outcome, Shown, evaluate, shown_entries
from core.project.project import Question
from npi_gui.state.background import Worker
from npi_gui.state.document import Document


class Results(QObject):
    """`changed` follows every change of the document, and the arrival of outcomes that took longer."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.worker = Worker(self)
        self.outcomes: dict[Question, Outcome] = {}
        self._study: Study | None = None
        self._asked: list[Question] = []
        self._announced = False
        document.changed.connect(self.refresh)
        self.refresh()

    @property
    def complete(self) -> bool:
        return all(
            entry.question in self.outcomes for entry in self.document.project.entries if entry.visible
        )

    @property
    def shown(self) -> list[Shown]:
        return shown_entries(self.document.project, self.outcomes)

    @property
    def selected(self) -> Outcome | None:
        entry = self.document.entry
        return self.outcomes.get(entry.question) if entry else None

    def refresh(self) -> None:
        project = self.document.project
        study = project.study
        wanted = [
            e.question for i, e in enumerate(project.entries) if e.visible or i == self.document.selected
        ]
        same = study is self._study
        listed = {entry.question for entry in project.entries}
        outdated = self.outcomes
        self.outcomes = {
            question: found for question, found in self.outcomes.items() if same and question in listed
        }
        missing = [question for question in dict.fromkeys(wanted) if question not in self.outcomes]
        self._study, self._announced = study, False
        if not missing:
            self.worker.cancel()
        elif not (same and self.worker.busy and missing == self._asked):
            self._asked = missing
            self.worker.start(partial(_evaluate_all, study, missing, outdated), self._arrived)
        if not self._announced:
            self.changed.emit()

    def cancel(self) -> None:
        self.worker.cancel()
        self.changed.emit()

    def _arrived(self, outcomes: Future[dict[Question, Outcome]]) -> None:
        try:
            self.outcomes |= outcomes.result()
        finally:
            self._announced = True
            self.changed.emit()


def _evaluate_all(study: Study, questions: list[Question], _outdated: object) -> dict[Question, Outcome]:
    """Holding the outdated outcomes lets the core reuse the bands among them that still hold."""
    return {question: evaluate(study, question) for question in questions}
