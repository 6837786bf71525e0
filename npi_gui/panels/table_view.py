"""A tab of the results panel that shows one table about the selected entry."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from core.base.table import Table
from core.project.outcome import Shown
from core.project.project import Project
from npi_gui.state.results import Results
from npi_gui.widgets.background_value import BackgroundValue
from npi_gui.widgets.bar_table import BarTable
from npi_gui.widgets.layouts import column
from npi_gui.widgets.plain_text import Text
from npi_gui.widgets.result_table import ResultTable

TableOf = Callable[[Project, Shown], Table]


class TableView(QWidget):
    def __init__(
        self, results: Results, name: str, table_of: TableOf, table: ResultTable | None = None
    ) -> None:
        super().__init__()
        self.results, self.document, self._table_of = results, results.document, table_of
        self.table = table or ResultTable(name)
        self.caption = Text()
        self._background = BackgroundValue[Table](self, self.show_result)
        self._current: Table | None = None
        self.box = column(self._background.busy_bar, self.caption, self.table, grow=self.table, margin=4)
        self.setLayout(self.box)

    def exported(self) -> Table | None:
        return self._current

    def depends_on(self) -> tuple[Any, ...]:
        view = self.document.project.view
        return view.mission_time, view.unreliability

    def refresh(self) -> None:
        project, entry, outcome = self.document.project, self.document.entry, self.results.selected
        if entry is None or outcome is None or outcome.curve is None:
            self.rest()
            self.show_result("Add a scenario first." if entry is None else outcome.error if outcome else None)
            return
        if isinstance(self.table, BarTable):
            self.table.bar_style = entry.colour
        item = Shown(entry, project.titles[self.document.selected], outcome.curve, outcome)
        self._background.want(
            (project.study, entry.question, item.title, *self.depends_on()),
            lambda: self._table_of(project, item),
        )

    def rest(self) -> None:
        """Stop work for a tab that is out of sight."""
        self._background.forget()

    def show_result(self, result: Table | str | None) -> None:
        self._current = result if isinstance(result, Table) else None
        self.caption.say(" ".join(result.notes) if isinstance(result, Table) else result or "")
        self.table.show_table(result if isinstance(result, Table) else Table({}))
