"""The tabs under the plot. Only the one in front is calculated."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabWidget

from core.methods.next_unit import Scenario
from core.project import result_tables
from npi_gui.panels.fixes_view import FixesView
from npi_gui.panels.summary_view import SummaryView
from npi_gui.panels.table_view import TableView
from npi_gui.state.results import Results
from npi_gui.widgets.bar_table import BarTable
from npi_gui.widgets.fields import button
from npi_gui.widgets.layouts import show_tabs


class ResultsPanel(QTabWidget):
    export_wanted = Signal(str, object)

    def __init__(self, results: Results) -> None:
        super().__init__()
        self.summary = SummaryView(results)
        self.fixes = FixesView(results)
        self._document = results.document
        self.views: dict[str, SummaryView | TableView] = {
            "Summary": self.summary,
            "Next failure": TableView(
                results, "Next failure", result_tables.next_failure, BarTable("Next failure")
            ),
            "Fixes": self.fixes,
            **{
                title: TableView(results, title, table_of)
                for title, table_of in (
                    ("Borrowing", result_tables.borrowing),
                    ("Assumptions", result_tables.assumptions),
                    ("Groups", result_tables.group_comparison),
                    ("Incidence", result_tables.incidence),
                    ("Calculation", result_tables.calculation),
                )
            },
        }
        for title, view in self.views.items():
            self.addTab(view, title)
        self.setDocumentMode(True)
        self.export_button = button("CSV…", "Export this table", self.request_export)
        self.setCornerWidget(self.export_button, Qt.Corner.TopRightCorner)
        results.changed.connect(self._refresh)
        self.currentChanged.connect(self._turn_page)
        self._refresh()

    @property
    def front(self) -> SummaryView | TableView:
        return self.views[self.tabText(self.currentIndex())]

    def request_export(self) -> None:
        self.export_wanted.emit(self.tabText(self.currentIndex()).lower(), self.front.exported())

    def _turn_page(self) -> None:
        for view in self.views.values():
            if isinstance(view, TableView):
                view.rest()
        self._refresh()

    def _refresh(self) -> None:
        entry, study = self._document.entry, self._document.project.study
        npi = entry is not None and isinstance(entry.question, Scenario)
        groups, modes = len(study.groups) > 1, len(study.modes) > 1
        applies = {
            "Next failure": npi and modes,
            "Fixes": npi and modes,
            "Borrowing": npi and groups,
            "Assumptions": npi and (groups or modes),
            "Groups": groups,
            "Incidence": modes,
        }
        show_tabs(self.tabBar(), applies)
        self.front.refresh()
