"""The data table with its time unit and totals."""

from dataclasses import replace

from core.base.errors import counted
from core.base.labels import clean_label
from core.base.size_limits import MAX_LABEL_LENGTH
from npi_gui.panels.data_table import DataTable
from npi_gui.state.document import Document
from npi_gui.widgets.fields import Field, icon_button
from npi_gui.widgets.layouts import column, row
from npi_gui.widgets.notice import Notice
from npi_gui.widgets.plain_text import Hint, plain_label
from npi_gui.widgets.section import Section


class DataPanel(Section):
    def __init__(self, document: Document) -> None:
        super().__init__("Data")
        self._document = document
        self.table = DataTable(document)
        self.unit = Field()
        self.unit.setPlaceholderText("such as Hours")
        self.unit.setMaxLength(MAX_LABEL_LENGTH)
        self.unit.setAccessibleName("Time unit")
        self.unit.setToolTip("The time unit, such as Hours or Cycles. It labels the axis.")
        self.totals = Hint()
        self.notice = Notice()
        self.add_button = icon_button(
            "add", "Add row", "Type a new row at the bottom of the table", self.table.add_row
        )
        self.delete_button = icon_button(
            "remove", "Delete rows", "Delete the selected rows", self.table.delete_rows
        )
        tools = row(plain_label("Time unit"), self.unit, self.add_button, self.delete_button, grow=self.unit)
        self.lay_out((self.totals,), column(tools, self.table, grow=self.table), (self.notice,))

        self.unit.editingFinished.connect(self._set_unit)
        self.table.cells.refused.connect(self.notice.say)
        self.table.noted.connect(self.notice.say)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        data = self._document.project.data
        self.notice.say("")
        if self.unit.text() != data.time_unit:
            self.unit.setText(data.time_unit)
            self.unit.setCursorPosition(0)
        self.totals.setText(
            f"{counted(data.units, 'unit')}, {data.failures:,} failed" if len(data) else "Type or paste below"
        )

    def _set_unit(self) -> None:
        project, unit = self._document.project, clean_label(self.unit.text())
        self.unit.setModified(False)
        if unit != project.data.time_unit:
            self._document.edit("Set time unit", project.changed(data=replace(project.data, time_unit=unit)))
