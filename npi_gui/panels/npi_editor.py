"""The editor of an NPI scenario."""

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QCheckBox, QHeaderView, QSizePolicy

from core.project.project import first_group
from npi_gui.panels.mode_table import ModeModel, mode_rows, toggled
from npi_gui.panels.question_editor import QuestionEditor
from npi_gui.state.results import Results
from npi_gui.widgets.fields import Choice
from npi_gui.widgets.layouts import column, compact
from npi_gui.widgets.plain_text import tooltip
from npi_gui.widgets.toggle_table import ToggleTable


class NpiEditor(QuestionEditor):
    def __init__(self, results: Results) -> None:
        super().__init__(results, "Next unit from")
        self.weighting = Choice("Combine groups", [("By group size", False), ("Worst and best", True)])
        self.weighting.setToolTip(
            tooltip(
                "By size: equations 7 to 10. Worst and best (the envelope) assumes nothing about which group."
            )
        )
        self.mode = Choice("Failure modes")
        self.data_used = Choice(
            "Data used",
            [("As in the matrix", "matrix"), ("Where observed", "observed"), ("Own group only", "own")],
        )
        self.data_used.setToolTip(
            tooltip(
                "As in the matrix: each mode borrows from the groups marked for it (equation 5).\n"
                "Where observed: a mode acts, and is learnt about, only where it was seen (equation 6).\n"
                "Own group only: no borrowing."
            )
        )
        self.unsure = QCheckBox("Unsure of unobserved modes")
        self.unsure.setToolTip(
            tooltip(
                "Marked modes that this group has not shown count for the lower bound only (equation 11)."
            )
        )
        self.modes = ModeModel()
        self.mode_table = ToggleTable()
        self.mode_table.setModel(self.modes)
        compact(self.mode_table, "Modes on the next unit")
        self.mode_table.verticalHeader().hide()
        self.mode_table.setShowGrid(False)
        self.mode_table.setMinimumHeight(110)
        self.mode_table.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        header, digit = self.mode_table.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(1, 10 * digit)
        header.resizeSection(2, 9 * digit)
        for label, field in (
            ("Combine", self.weighting),
            ("Failure modes", self.mode),
            ("Data used", self.data_used),
        ):
            self.form.addRow(label, field)
        self.form.addRow(self.unsure)
        self.setLayout(column(self.form, self.mode_table, grow=self.mode_table))

        self.weighting.chosen.connect(lambda envelope: self.change(envelope=envelope))
        self.mode.chosen.connect(self._choose_mode)
        self.data_used.chosen.connect(self._choose_data)
        self.unsure.clicked.connect(lambda ticked: self.change(unsure=ticked))
        self.mode_table.toggled.connect(self._toggle_mode)

    def refresh(self) -> None:
        scenario, study, outcome = self.question, self.document.project.study, self.results.selected
        self.show_groups("Any group" if scenario.mode else None, "One of several…")
        self.show_modes(self.mode, "All that act")
        self.weighting.show_value(scenario.envelope)
        self.show_row(self.weighting, len(scenario.groups) > 1)
        self.data_used.show_value(scenario.data)
        self.show_row(self.data_used, len(study.groups) > 1 or scenario.data != "matrix")
        self.unsure.setChecked(scenario.unsure)
        rows = [
            place
            for place, group in enumerate(study.groups)
            if group in scenario.groups or len(study.groups) == 1
        ]
        self.show_row(self.unsure, scenario.unsure or bool((study.marked & ~study.observed)[rows].any()))
        self.modes.show_rows(
            mode_rows(study, scenario, outcome.units if outcome else {}) if study.groups else []
        )

    def _choose_mode(self, mode: str | None) -> None:
        # One mode is a question about the mode, whatever the group; all modes need a group again.
        if mode is None:
            self.change(mode=None, groups=self.question.groups or first_group(self.document.project.data))
        elif self.question.mode is None and self.question.data != "own":
            self.change(mode=mode, groups=(), removed=(), added=(), unsure=False)
        else:
            self.change(mode=mode, removed=(), added=())

    def _choose_data(self, choice: str) -> None:
        needs_group = choice == "own" and not self.question.groups
        self.change(
            data=choice,
            groups=first_group(self.document.project.data) if needs_group else self.question.groups,
        )

    def _toggle_mode(self, index: QModelIndex) -> None:
        self.put(toggled(self.question, self.modes.rows[index.row()]))
