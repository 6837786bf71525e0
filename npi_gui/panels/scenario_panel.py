"""The scenario list, the editor of the selected entry, and its assumptions in words."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QMenu, QScrollArea, QSplitter, QToolButton, QWidget

from core.base.errors import InputError
from core.data.sample import Sample, select
from core.methods.classical.estimator import Estimator
from core.methods.next_unit import Scenario
from core.project.edits import with_entry, without_entry
from core.project.project import Question, first_group
from npi_gui.panels.borrowing_caution import BorrowingCaution
from npi_gui.panels.estimate_editor import EstimateEditor
from npi_gui.panels.npi_editor import NpiEditor
from npi_gui.panels.question_editor import QuestionEditor
from npi_gui.panels.scenario_list import ScenarioList
from npi_gui.state.results import Results
from npi_gui.widgets.fields import button
from npi_gui.widgets.layouts import CHECK, column, holder, row
from npi_gui.widgets.notice import Notice
from npi_gui.widgets.plain_text import Text, heading


class ScenarioPanel(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self.list = ScenarioList(results)
        self.npi_editor = NpiEditor(results)
        self.estimate_editor = EstimateEditor(results)
        self._editors: dict[type, QuestionEditor] = {
            Scenario: self.npi_editor,
            Estimator: self.estimate_editor,
        }
        self.assumptions = Text()
        self.notice = Notice()
        self.caution = BorrowingCaution(results)
        self.add_button = button("Add ", "Add an NPI scenario or a classical estimate")
        menu = QMenu(self)
        menu.addAction("&NPI scenario", self.add_scenario)
        menu.addAction("Classical &estimate (Kaplan-Meier, Turnbull…)", self.add_estimate)
        self.add_button.setMenu(menu)
        self.add_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.duplicate_button = button("Duplicate", "Copy the selected scenario, to vary it", self.duplicate)
        self.delete_button = button("Delete", "Delete the selected scenario", self.delete)
        details = column(
            *self._editors.values(),
            self.assumptions,
            self.notice,
            self.caution,
            grow=self.npi_editor,
            margin=4,
        )
        details.addStretch(0)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller.setWidget(holder(details))
        top = row(heading("Scenarios"), None, self.add_button, self.duplicate_button, self.delete_button)
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.splitter.addWidget(holder(column(top, self.list, margin=4)))
        self.splitter.addWidget(scroller)
        self.splitter.setSizes([190, 510])
        self.setLayout(column(self.splitter))
        results.changed.connect(self._refresh)
        self._refresh()

    def add_scenario(self) -> None:
        """For a group that has none yet, if there is one."""
        project = self._document.project
        taken = {group for entry in project.entries for group in entry.question.groups}
        free = [group for group in project.data.groups if group not in taken and len(project.data.groups) > 1]
        self._add("Add scenario", Scenario(groups=free[:1] or first_group(project.data)))

    def add_estimate(self) -> None:
        """From the selected entry's rows, by the method that suits them."""
        entry, study = self._document.entry, self._document.project.study
        groups, mode = (entry.question.groups, entry.question.mode) if entry else ((), None)
        try:
            sample = select(study, groups, mode)
        except InputError:
            groups, mode, sample = (), None, Sample(study.data)
        self._add("Add estimate", Estimator(method=sample.default_method, groups=groups, mode=mode))

    def duplicate(self) -> None:
        if entry := self._document.entry:
            self._add("Duplicate scenario", replace(entry.question), entry.name)

    def rename(self) -> None:
        if self._document.entry:
            self.list.setFocus()
            self.list.edit(self.list.currentIndex())

    def toggle_visible(self) -> None:
        if self._document.entry:
            self.list.rows.setData(self.list.currentIndex(), None, CHECK)

    def delete(self) -> None:
        if self._document.entry:
            self._document.edit(
                "Delete scenario", without_entry(self._document.project, self._document.selected)
            )

    def _add(self, action: str, question: Question, name: str = "") -> None:
        project = self._document.project
        self._document.edit(action, with_entry(project, question, name), select=len(project.entries))

    def _refresh(self) -> None:
        entry, outcome = self._document.entry, self._results.selected
        for kind, editor in self._editors.items():
            active = entry is not None and isinstance(entry.question, kind)
            if editor.isHidden() == active:
                if not active and editor.isAncestorOf(self.window().focusWidget()):
                    self.list.setFocus()  # or Qt would hand it to the data panel
                editor.setVisible(active)
            if active:
                editor.refresh()
        self.duplicate_button.setEnabled(entry is not None)
        self.delete_button.setEnabled(entry is not None)
        self.assumptions.say(
            outcome.assumptions if outcome else "" if entry else "Add a scenario to see a band."
        )
        self.notice.say("\n".join(outcome.notices) if outcome else "")
