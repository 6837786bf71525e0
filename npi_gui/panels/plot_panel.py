"""The plot, with a tab for each kind of chart."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabBar, QWidget

from core.base.number_format import time_with_unit
from core.base.size_limits import MAX_TIME
from core.methods.classical.hazard import PAPERS
from core.methods.next_unit import Scenario
from core.project.edits import with_view
from core.project.project import Project
from core.project.summary import value_at
from npi_gui.charts.by_mode import incidence_chart, next_failure_chart
from npi_gui.charts.failure_pattern import failure_pattern_chart
from npi_gui.charts.hazard_plot import hazard_chart
from npi_gui.charts.reliability import reliability_chart
from npi_gui.drawing.chart import Chart, empty_chart
from npi_gui.state.results import Results
from npi_gui.widgets.background_value import BackgroundValue
from npi_gui.widgets.busy_bar import BusyBar
from npi_gui.widgets.chart_view import ChartView
from npi_gui.widgets.fields import Choice, button
from npi_gui.widgets.layouts import column, row, show_tabs

# Each gets the project and the selected entry's place.
_OTHER_CHARTS: dict[str, Callable[[Project, int], Chart]] = {
    "Failure pattern": lambda project, _: failure_pattern_chart(project),
    "Hazard": lambda project, _: hazard_chart(project),
    "Next failure": next_failure_chart,
    "Incidence": incidence_chart,
}


class PlotPanel(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self._drag = 0
        self.view = ChartView()
        self.tabs = QTabBar(drawBase=False, expanding=False)
        for title in ("Reliability", *_OTHER_CHARTS):
            self.tabs.addTab(title)
        self.paper = Choice("Hazard paper", [(title, paper) for paper, title in PAPERS.items()])
        self.paper.setMinimumContentsLength(9)
        self.busy = BusyBar(results.cancel, results.refresh)
        self.other = BackgroundValue[Chart](self, self._show_other)
        self.reset_button = button(
            "Reset zoom", "Show the whole plot. Scroll to zoom, drag to pan.", self.view.reset_zoom
        )
        top = row(self.tabs, None, self.paper, self.reset_button)
        layout = column(top, self.busy, self.other.busy_bar, self.view, grow=self.view)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.view.mission_dragged.connect(self._move_mission_time)
        self.tabs.currentChanged.connect(self._turn_page)
        self.paper.chosen.connect(self._choose_paper)
        self._document.opened.connect(self._show_new_project)
        results.changed.connect(self._refresh)
        results.worker.progressed.connect(self._show_progress)
        self._turn_page()

    @property
    def chart(self) -> Chart:
        return self.view.chart

    @property
    def shows_reliability(self) -> bool:
        return self._title not in _OTHER_CHARTS

    @property
    def _title(self) -> str:
        return self.tabs.tabText(self.tabs.currentIndex())

    def _show_new_project(self) -> None:
        with QSignalBlocker(self.tabs):  # the results still belong to the old project
            self.tabs.setCurrentIndex(0)
        self._start_afresh()

    def _start_afresh(self) -> None:
        self.view.forget_zoom()
        self.other.forget()
        self.paper.setVisible(self._title == "Hazard")
        self.view.read_out = self._read_out if self.shows_reliability else None

    def _turn_page(self) -> None:
        self._start_afresh()
        self._refresh()

    def _refresh(self) -> None:
        results, project, selected = self._results, self._document.project, self._document.selected
        entry, modes = self._document.entry, len(project.study.modes) > 1
        npi = entry is not None and isinstance(entry.question, Scenario)
        show_tabs(self.tabs, {"Next failure": npi and modes, "Incidence": modes})
        if build := _OTHER_CHARTS.get(self._title):
            self.paper.show_value(project.view.hazard_paper)
            key = (project.study, project.entries, selected, replace(project.view, mission_time=0))
            self.other.want(key, lambda: build(project, selected))
        elif results.complete:
            self.view.show_chart(reliability_chart(project, results.shown))
        else:
            self._show_other(None)
        self._show_progress()

    def _show_other(self, chart: Chart | str | None) -> None:
        self.view.show_chart(
            chart if isinstance(chart, Chart) else empty_chart(chart or "The plot is not ready.")
        )

    def _show_progress(self) -> None:
        self.busy.show_state(self._results.worker, self._results.complete)

    def _read_out(self, time: float) -> tuple[str, Sequence[str]]:
        project = self._document.project
        values = [
            value_at(item.curve, time, project.view.unreliability).describe() for item in self._results.shown
        ]
        return f"At {time_with_unit(time, project.data.time_unit)}", values

    def _choose_paper(self, paper: str) -> None:
        self._document.edit("Change hazard paper", with_view(self._document.project, hazard_paper=paper))

    def _move_mission_time(self, time: float, dropped: bool) -> None:
        moved = with_view(self._document.project, mission_time=min(time, MAX_TIME))
        self._document.edit("Move mission time", moved, gesture=self._drag)
        self._drag += dropped
