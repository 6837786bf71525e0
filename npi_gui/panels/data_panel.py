"""The data table with its time unit and totals."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.base.labels import clean_label
from core.base.size_limits import MAX_LABEL_LENGTH
from npi_gui.panels.data_table import DataTable
from npi_gui.state.document import Document
from npi_gui.widgets.fields import Field, button
from npi_gui.widgets.layouts import column, row
from npi_gui.widgets.notice import Notice
from npi_gui.widgets.plain_text import Text, heading


class DataPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.table = DataTable(document)
        self.unit = Field()
        self.unit.setPlaceholderText("time unit")
        self.unit.setMaxLength(MAX_LABEL_LENGTH)
        self.unit.setAccessibleName("Time unit")
        self.unit.setToolTip("The time unit, such as Hours or Cycles. It labels the axis.")
        self.totals = Text()
        self.notice = Notice()
        self.add_button = button("Add row", "Type a new row at the bottom of the table", self.table.add_row)
        self.delete_button = button("Delete rows", "Delete the selected rows", self.table.delete_rows)
        top = row(heading("Data in"), self.unit, self.add_button, self.delete_button, grow=self.unit)
        self.setLayout(column(top, self.table, self.notice, self.totals, grow=self.table, margin=4))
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
        self.totals.setText(data.describe() if len(data) else "Type a time in the first row, or paste cells.")

    def _set_unit(self) -> None:
        project, unit = self._document.project, clean_label(self.unit.text())
        self.unit.setModified(False)
        if unit != project.data.time_unit:
            self._document.edit("Set time unit", project.changed(data=replace(project.data, time_unit=unit)))
