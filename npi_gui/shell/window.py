"""The main window: where the panels sit."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QPushButton, QSplitter, QWidget

from core.project.examples import FIRST_EXAMPLE, FIRST_EXAMPLE_NAME
from npi_gui.panels.data_panel import DataPanel
from npi_gui.panels.matrix_panel import MatrixPanel
from npi_gui.panels.plot_panel import PlotPanel
from npi_gui.panels.results_panel import ResultsPanel
from npi_gui.panels.scenario_panel import ScenarioPanel
from npi_gui.shell.export_commands import ExportCommands
from npi_gui.shell.file_commands import FileCommands
from npi_gui.shell.menus import Menus
from npi_gui.shell.recovery import Recovery
from npi_gui.state.background import Worker
from npi_gui.state.document import Document
from npi_gui.state.results import Results
from npi_gui.widgets.fields import finish_typing
from npi_gui.widgets.layouts import column, holder, row
from npi_gui.widgets.plain_text import Text

_NARROWEST_PLOT = 600


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(FIRST_EXAMPLE(), self)
        self.document.name, self.document.is_example = FIRST_EXAMPLE_NAME, True
        self.results = Results(self.document)
        self.data_panel = DataPanel(self.document)
        self.matrix_panel = MatrixPanel(self.document)
        self.plot_panel = PlotPanel(self.results)
        self.results_panel = ResultsPanel(self.results)
        self.scenario_panel = ScenarioPanel(self.results)
        self.recovery = Recovery(self.document)
        self.files = FileCommands(self, self.document, self.recovery, self.data_panel.notice.say)
        self.exports = ExportCommands(self, self.results, self.plot_panel)
        self.menus = Menus(self)

        self.own_data_button = QPushButton("Open your data…")
        self.own_data_button.clicked.connect(self.files.open)
        example_text = Text("This is an example.")
        self.example_banner = holder(row(example_text, self.own_data_button, grow=example_text, margin=4))
        data_side = holder(column(self.example_banner, self.data_panel, grow=self.data_panel))
        self._splitters: dict[str, QSplitter] = {"scenarios": self.scenario_panel.splitter}
        left = self._split("left", Qt.Orientation.Vertical, (data_side, 470), (self.matrix_panel, 210))
        middle = self._split(
            "middle", Qt.Orientation.Vertical, (self.plot_panel, 470), (self.results_panel, 210)
        )
        whole = self._split(
            "whole", Qt.Orientation.Horizontal, (left, 352), (middle, 713), (self.scenario_panel, 290)
        )
        whole.setStretchFactor(1, 1)
        self.setCentralWidget(whole)
        self.statusBar()
        self.resize(self.screen().availableSize().boundedTo(QSize(1366, 740)))
        self._restore_layout()
        self.setAcceptDrops(True)
        self.recovery.failed.connect(self.statusBar().showMessage)

        self.results_panel.export_wanted.connect(self.exports.table)
        self.data_panel.table.table_pasted.connect(self.files.paste_table)
        self.document.opened.connect(lambda: QTimer.singleShot(0, self, self._make_room_for_data))
        self.document.changed.connect(self._show_state)
        self.document.undo_stack.cleanChanged.connect(self._show_state)
        self._show_state()
        self.data_panel.table.setFocus()

    def _split(self, name: str, orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
        splitter = self._splitters[name] = QSplitter(orientation, childrenCollapsible=False)
        for widget, _ in parts:
            splitter.addWidget(widget)
        splitter.setSizes([size for _, size in parts])
        return splitter

    def _show_state(self) -> None:
        document = self.document
        title = f"{document.name.replace('[*]', '')}[*] — NPI Workbench"
        if title != self.windowTitle():
            self.setWindowTitle(title)
        if document.modified != self.isWindowModified():
            self.setWindowModified(document.modified)
        if self.example_banner.isHidden() == document.is_example:
            self.example_banner.setVisible(document.is_example)
        self.statusBar().clearMessage()

    def _make_room_for_data(self) -> None:
        """Intervals and truncation bring more columns than fit at first."""
        left, middle, right = self._splitters["whole"].sizes()
        more = min(self.data_panel.table.fit.shortfall, max(0, middle - _NARROWEST_PLOT))
        self._splitters["whole"].setSizes([left + more, middle - more, right])

    def focus_next_panel(self) -> None:
        stops: dict[QWidget, QWidget] = {
            self.data_panel: self.data_panel.table,
            self.matrix_panel: self.matrix_panel.table,
            self.plot_panel: self.plot_panel.view,
            self.results_panel: self.results_panel.front.table,
            self.scenario_panel: self.scenario_panel.list,
        }
        here = next(
            (place for place, panel in enumerate(stops) if panel.isAncestorOf(self.focusWidget())), -1
        )
        list(stops.values())[(here + 1) % len(stops)].setFocus(Qt.FocusReason.TabFocusReason)

    def _restore_layout(self) -> None:
        settings = QSettings()
        restorers = {"geometry": self.restoreGeometry} | {
            name: s.restoreState for name, s in self._splitters.items()
        }
        for name, restore in restorers.items():
            if isinstance(saved := settings.value(f"layout/{name}"), QByteArray):
                restore(saved)

    def _save_layout(self) -> None:
        settings = QSettings()
        settings.setValue("layout/geometry", self.saveGeometry())
        for name, splitter in self._splitters.items():
            settings.setValue(f"layout/{name}", splitter.saveState())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # Later, so that the program the files came from is not held up by our dialogs.
        QTimer.singleShot(0, self, lambda: self.files.open_paths(paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing()
        if not self.files.may_discard():
            event.ignore()
            return
        self._save_layout()
        self.recovery.close()
        self.document.undo_stack.blockSignals(True)  # it announces its own destruction
        for worker in self.findChildren(Worker):
            worker.shut_down()
