"""What to fix first: the ranking, each mode's cost, and the best set within a budget."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication

from core.base.errors import InputError
from core.base.table import Table
from core.methods.npi.fixes import Fixes, with_fixes
from core.project.edits import with_entry
from core.project.outcome import Shown
from core.project.project import Project
from core.project.result_tables import budget_fixes, describe_fixes, fixes, scenario_of
from npi_gui.panels.table_view import TableView
from npi_gui.state.results import Results
from npi_gui.widgets.bar_table import BarTable
from npi_gui.widgets.fields import NumberField, button, editable_number, typed_number
from npi_gui.widgets.layouts import DISPLAY, EDIT, EDITABLE, FOREGROUND, READ_ONLY, Index, row
from npi_gui.widgets.plain_text import Text, plain_label
from npi_gui.widgets.result_table import ResultModel

_MOST_MONEY = 1e15


@dataclass(frozen=True, eq=False)
class _Ranking(Table):
    best: Fixes | None = None
    advice: str = ""


def _ranking(project: Project, item: Shown) -> Table:
    ranking = _Ranking(**vars(fixes(project, item)))
    try:
        best = budget_fixes(project, item)
    except InputError as error:
        return replace(ranking, advice=str(error))
    return replace(ranking, best=best, advice=describe_fixes(project, item, best) if best else "")


class _CostModel(ResultModel):
    cost_typed = Signal(str, str)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE if self.names[index.column()] == "cost" else READ_ONLY

    def text(self, row: int, column: int) -> str:
        return super().text(row, column) or ("type a cost" if self.names[column] == "cost" else "")

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role in (EDIT, FOREGROUND) and self.names[index.column()] == "cost":
            cost = self.table["cost"][index.row()]
            if role == EDIT:
                return "" if cost is None else editable_number(cost)
            return QGuiApplication.palette().placeholderText() if cost is None else None
        return super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        self.cost_typed.emit(self.table["mode"][index.row()], value)
        return True


class FixesView(TableView):
    def __init__(self, results: Results) -> None:
        costs = _CostModel()
        super().__init__(results, "Fixes", _ranking, BarTable("Fixes", costs))
        self.budget = NumberField("Budget", 0, _MOST_MONEY, "none")
        self.advice = Text()
        self.make_button = button(
            "Make scenario", "Add a scenario with these modes designed out", self._make_scenario
        )
        self.box.addLayout(
            row(plain_label("Budget"), self.budget, self.advice, self.make_button, grow=self.advice)
        )
        self.table.clicked.connect(self._edit_cost)
        costs.cost_typed.connect(self._set_cost)
        self.budget.entered.connect(self._set_budget)
        self.budget.refused.connect(self.advice.setText)
        self.table.selectionModel().currentChanged.connect(self._advise)

    def depends_on(self) -> tuple[Any, ...]:
        project = self.document.project
        return *super().depends_on(), project.costs, project.budget

    def show_result(self, result: Table | str | None) -> None:
        super().show_result(result)
        self.budget.show_value(self.document.project.budget)
        self._advise()

    def _chosen_modes(self) -> list[str]:
        """The best set within the budget; without a budget, the selected row or else the first."""
        ranking = self.exported()
        if not isinstance(ranking, _Ranking):
            return []
        if ranking.advice:
            return list(ranking.best.modes) if ranking.best else []
        return [ranking["mode"][max(self.table.currentIndex().row(), 0)]]

    def _advise(self) -> None:
        ranking, modes = self.exported(), self._chosen_modes()
        advice = ranking.advice if isinstance(ranking, _Ranking) else ""
        self.advice.setText(
            advice or (f"Give costs and a budget, or try it without mode {modes[0]}:" if modes else "")
        )
        self.make_button.setEnabled(bool(modes))

    def _make_scenario(self) -> None:
        project, entry = self.document.project, self.document.entry
        if entry is not None:
            fixed = with_fixes(scenario_of(entry), self._chosen_modes())
            self.document.edit("Add scenario", with_entry(project, fixed))

    def _edit_cost(self, index: Index) -> None:
        if self.table.cells.names[index.column()] == "cost":
            self.table.edit(index)

    def _set_budget(self, budget: float | None) -> None:
        self.document.edit("Set budget", self.document.project.changed(budget=budget))

    def _set_cost(self, mode: str, text: str) -> None:
        project = self.document.project
        try:
            cost = typed_number(text, f"Cost of mode {mode}", 0, _MOST_MONEY)
        except InputError as error:
            self.advice.setText(str(error))
            return
        others = {other: amount for other, amount in project.costs.items() if other != mode}
        self.document.edit(
            "Set cost", project.changed(costs=others if cost is None else {**others, mode: cost})
        )
