"""What the editors of the selected entry share: a form, the choice of groups, and how to change the entry."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QListWidget, QListWidgetItem, QWidget

from core.base.labels import lookup
from core.project.edits import with_entry_changed
from core.project.project import Question
from npi_gui.state.results import Results
from npi_gui.widgets.fields import Choice

SEVERAL = "several"


class QuestionEditor(QWidget):
    def __init__(self, results: Results, group_label: str) -> None:
        super().__init__()
        self.results, self.document = results, results.document
        self.group = Choice(group_label)
        self.group_list = QListWidget()
        self.group_list.setAccessibleName("Groups")
        self.form = QFormLayout()
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setSpacing(5)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.form.addRow(group_label, self.group)
        self.form.addRow(self.group_list)
        self._choosing_several: int | None = None
        self._listed: list[str] = []
        self.group.chosen.connect(self._choose_group)
        self.group_list.itemChanged.connect(self._tick_group)

    @property
    def question(self) -> Any:
        return self.document.project.entries[self.document.selected].question

    def put(self, question: Question) -> None:
        project = with_entry_changed(self.document.project, self.document.selected, question=question)
        self.document.edit("Change scenario", project)
        self.refresh()

    def change(self, **changes: Any) -> None:
        self.put(replace(self.question, **changes))

    def refresh(self) -> None:
        """Show the selected entry."""

    def show_row(self, field: QWidget, shown: bool) -> None:
        if self.form.isRowVisible(field) != shown:
            self.form.setRowVisible(field, shown)

    def show_groups(self, no_group: str | None, several: str) -> None:
        """`no_group` is the wording for a question without groups, where that is allowed."""
        groups = self.document.project.data.groups
        chosen = [lookup(name, groups) or name for name in self.question.groups]
        names = [*groups, *(name for name in chosen if name not in groups)]
        many = len(chosen) > 1 or (self._choosing_several == self.document.selected and len(chosen) == 1)
        options: list[tuple[str, Any]] = [(no_group, ())] if no_group else []
        options += [(name if name in groups else f"{name} (gone)", (name,)) for name in names]
        self.group.offer([*options, (several, SEVERAL)], SEVERAL if many else tuple(chosen))
        self.show_row(self.group, len(names) > 1)
        self.show_row(self.group_list, many)
        if many:
            self._list_groups(names, chosen)

    def show_modes(self, choice: Choice, every_mode: str) -> None:
        modes, mode = self.document.project.study.modes, self.question.mode
        mode = mode and (lookup(mode, modes) or mode)
        gone = [(f"{mode} (gone)", mode)] if mode and mode not in modes else []
        choice.offer([(every_mode, None), *((f"{name} only", name) for name in modes), *gone], mode)
        self.show_row(choice, len(modes) > 1 or mode is not None)

    def _list_groups(self, names: list[str], chosen: Sequence[str]) -> None:
        self.group_list.blockSignals(True)
        if names != self._listed:
            self._listed = names
            self.group_list.clear()
            self.group_list.addItems(names)
        for place, name in enumerate(names):
            self.group_list.item(place).setCheckState(
                Qt.CheckState.Checked if name in chosen else Qt.CheckState.Unchecked
            )
        self.group_list.setFixedHeight(min(len(names), 5) * self.group_list.sizeHintForRow(0) + 6)
        self.group_list.blockSignals(False)

    def _choose_group(self, choice: Any) -> None:
        self._choosing_several = self.document.selected if choice == SEVERAL else None
        if choice != SEVERAL:
            self.change(groups=choice)
        elif len(self.question.groups) < 2:
            self.change(groups=self.document.project.data.groups)

    def _tick_group(self, _: QListWidgetItem) -> None:
        self._choosing_several = self.document.selected
        items = map(self.group_list.item, range(self.group_list.count()))
        ticked = [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]
        self.change(groups=ticked or self.question.groups)
