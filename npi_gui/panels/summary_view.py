"""Each scenario at the mission time."""

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QWidget

from core.base.size_limits import MAX_TIME
from core.base.table import Table
from core.project.edits import with_view
from core.project.summary import headline, summary_table
from npi_gui.panels.scenario_list import SWATCH, swatch
from npi_gui.state.results import Results
from npi_gui.widgets.fields import NumberField
from npi_gui.widgets.layouts import column, row
from npi_gui.widgets.notice import Notice
from npi_gui.widgets.plain_text import Text, plain_label
from npi_gui.widgets.result_table import ResultTable


class SummaryView(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self.mission_time = NumberField("Mission time", 0, MAX_TIME, characters=9)
        self.mission_time.setToolTip("Type a time, or drag the dashed line in the plot")
        self.target = NumberField("Reliability target", 1e-9, 1 - 1e-12, "e.g. 0.9")
        self.target.setToolTip(
            "Met if the lower value reaches it at the mission time; not met if the upper does not"
        )
        self.b_life = NumberField("B-life", 1e-9, 100 - 1e-9, "e.g. 5", 6)
        self.b_life.setToolTip("Add a column for the time by which this percentage has failed")
        self.sentence = Text()
        self.notice = Notice()
        self.table = ResultTable("Summary")
        self.table.setIconSize(SWATCH)
        fields = row()
        for text, field in (
            ("Mission time", self.mission_time),
            ("Reliability target", self.target),
            ("B-life (%)", self.b_life),
        ):
            fields.addWidget(plain_label(text))
            fields.addWidget(field)
            fields.addSpacing(12)
            field.refused.connect(self.notice.say)
        fields.addStretch(1)
        self.setLayout(column(fields, self.notice, self.sentence, self.table, grow=self.table, margin=4))
        self.mission_time.entered.connect(lambda time: self._set("Set mission time", mission_time=time))
        self.target.entered.connect(lambda target: self._set("Set target", target=target))
        self.b_life.entered.connect(lambda percent: self._set("Set B-life", b_life=percent))

    def exported(self) -> Table:
        return summary_table(self._results.shown, self._document.project.view, for_export=True)

    def refresh(self) -> None:
        project, shown = self._document.project, self._results.shown
        self.notice.say("")
        self.mission_time.show_value(project.view.mission_time)
        self.target.show_value(project.view.target)
        self.b_life.show_value(project.view.b_life)
        selected = [item for item in shown if item.entry is self._document.entry]
        self.sentence.setText(headline(project, selected[0]) if selected else "")
        self.table.show_table(summary_table(shown, project.view), [swatch(item.entry) for item in shown])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.refresh()  # the swatches
        super().changeEvent(event)

    def _set(self, action: str, **changes: float | None) -> None:
        self._document.edit(action, with_view(self._document.project, **changes))
