"""A preview of how a file is read, in which every choice of the reader can be overruled."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QLineEdit,
    QScrollArea,
    QWidget,
)

from core.base.number_format import time_text
from core.data.life_data import LifeData
from core.reading.columns.side_by_side import split_into_blocks
from core.reading.files.workbook import is_workbook
from core.reading.import_log import AmbiguityError
from core.reading.options import ImportOptions, Meaning, Role
from core.reading.reader import Reading, interpret, read_table
from npi_gui.dialogs.import_preview import ImportPreview
from npi_gui.dialogs.prompts import PreviewDialog
from npi_gui.widgets.background_value import BackgroundValue
from npi_gui.widgets.fields import Choice, NumberField
from npi_gui.widgets.layouts import column, holder, row
from npi_gui.widgets.notice import Notice
from npi_gui.widgets.plain_text import Text, heading, plain_label

_AUTOMATIC = ("Automatic", None)
_CHOICES: dict[str, tuple[str, list[tuple[str, Any]]]] = {
    "sheet": ("&Sheet", []),
    "encoding": (
        "&Encoding",
        [
            _AUTOMATIC, ("UTF-8", "utf-8"), ("UTF-16", "utf-16"), ("Western", "cp1252"), ("Central European", "cp1250"),
            ("Cyrillic", "cp1251"), ("Greek", "cp1253"), ("Turkish", "cp1254"), ("Japanese", "cp932"),
            ("Simplified Chinese", "gb18030"), ("Traditional Chinese", "cp950"), ("Korean", "cp949"),
            ("DOS Western", "cp850"), ("Mac Roman", "mac_roman"),
        ],
    ),
    "separator": (
        "Se&parator",
        [_AUTOMATIC, ("Comma", ","), ("Semicolon", ";"), ("Tab", "\t"), ("Spaces", " "), ("Bar", "|")],
    ),
    "decimal": ("&Decimal mark", [_AUTOMATIC, ("Point: 1,234.5", "."), ("Comma: 1.234,5", ",")]),
    "date_order": ("Date &order", [_AUTOMATIC, ("Day first", "dmy"), ("Month first", "mdy"), ("Year first", "ymd")]),
}  # fmt: skip
_MEANINGS = [
    ("Failed", Meaning.FAILED),
    ("Suspended", Meaning.SUSPENDED),
    ("Failed by then", Meaning.LEFT),
    ("Failed in interval", Meaning.INTERVAL),
]
_RESHAPES_THE_TABLE = {"sheet", "encoding", "separator", "header_row"}
_MOST_CODES = 40


class ImportDialog(PreviewDialog):
    def __init__(self, parent: QWidget, name: str, raw: bytes, reading: Reading) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self._raw, self._reading, self._options = raw, reading, ImportOptions()
        self._grid_is_current = True
        self._background = BackgroundValue[Reading](self, self._show)
        self.preview, self.problem, self.notices, self.totals = ImportPreview(), Notice(), Text(), heading("")
        self.span = plain_label()
        self.choices = {
            option: Choice(label.replace("&", ""), items) for option, (label, items) in _CHOICES.items()
        }
        self.header_row = NumberField("Header row", 0, 10_000, "auto")
        self.header_row.setToolTip("The row that names the columns; 0 if there is none")
        self.as_of = QLineEdit(placeholderText="YYYY-MM-DD")
        self.as_of.setToolTip("The date up to which units without a date out are known to have run")
        self.skip_bad_rows = QCheckBox("&Leave out the rows with bad cells")
        self.codes: dict[str, Choice] = {}
        self._codes_heading = heading("Meaning of each code")
        self._form, self._code_form = QFormLayout(), QFormLayout()
        for option, choice in self.choices.items():
            self._form.addRow(_CHOICES[option][0], choice)
            choice.chosen.connect(partial(self._set, option))
        self._form.insertRow(3, "&Header row", self.header_row)
        self._form.addRow("&Running until", self.as_of)
        side = QScrollArea(widgetResizable=True)
        side.setFrameShape(QFrame.Shape.NoFrame)
        side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        side.setWidget(holder(column(self._form, self._codes_heading, self._code_form, None, margin=2)))
        side.setFixedWidth(36 * self.fontMetrics().horizontalAdvance("0"))
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self.import_button = buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.import_button.setText("&Import")
        main = row(side, self.preview, grow=self.preview)
        bottom = row(self.totals, self.span, None, self.skip_bad_rows, buttons)
        self.setLayout(
            column(main, self._background.busy_bar, self.problem, self.notices, bottom, grow=main, margin=10)
        )
        self.resize(1140, 560)

        self.preview.role_chosen.connect(self._choose_role)
        self.header_row.entered.connect(
            lambda number: self._set("header_row", None if number is None else int(number))
        )
        self.header_row.refused.connect(self.problem.say)
        self.as_of.editingFinished.connect(lambda: self._set("as_of", self.as_of.text().strip() or None))
        self.skip_bad_rows.toggled.connect(lambda ticked: self._set("skip_bad_rows", ticked))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._show(reading)
        self.import_button.setFocus()

    def take_reading(self) -> Reading:
        """The last reading. The dialog lets go of it, and of the file's text."""
        self._background.close()
        reading, self._reading, self._raw = self._reading, Reading(), b""
        self.preview.cells.show_reading(self._reading)
        return reading

    def _set(self, option: str, value: Any) -> None:
        options = replace(self._options, **{option: value})
        if options == self._options:
            return
        if option in _RESHAPES_THE_TABLE:
            options = replace(options, roles={}, meanings={})
            self._grid_is_current = False
        self._options, grid = options, self._reading.grid
        job = (
            partial(interpret, grid, options)
            if grid is not None and self._grid_is_current
            else partial(read_table, self._raw, options)
        )
        self._background.want((options,), job)

    def _choose_role(self, place: int, role: Role) -> None:
        reading, roles = self._reading, dict(self._options.roles)
        if reading.data is not None and len(split_into_blocks(reading.roles)) > 1:
            roles = dict(enumerate(reading.roles, 1))  # the other side-by-side blocks keep theirs
        if {role, reading.roles[place]} & {Role.STATUS, Role.MODE}:
            self._options = replace(self._options, meanings={})
        self._set("roles", {**roles, place + 1: role})

    def _choose_meaning(self, code: str, meaning: Meaning) -> None:
        self._set("meanings", {**self._options.meanings, code: meaning})

    def _show(self, reading: Reading | str | None) -> None:
        self.import_button.setEnabled(isinstance(reading, Reading) and reading.data is not None)
        self.span.setText(_span(reading.data) if isinstance(reading, Reading) and reading.data else "")
        if not isinstance(reading, Reading):
            self.totals.setText("")
            self.problem.say(reading or "")
            return
        self._reading, self._grid_is_current = reading, True
        self.preview.show_reading(reading)
        self.totals.setText("" if reading.data is None else reading.data.describe())
        error = reading.error
        self.problem.say(
            f"{error.text} Choose above." if isinstance(error, AmbiguityError) else str(error or "")
        )
        self.notices.say("\n".join(reading.notices))
        self.skip_bad_rows.setVisible(bool(reading.log.bad))
        sheets = reading.grid.sheets if reading.grid is not None else ()
        if reading.grid is not None:
            self.choices["sheet"].offer([(name, name) for name in sheets], reading.grid.sheet)
        if reading.table is not None:
            self.header_row.setPlaceholderText(str(reading.table.header_row or "none"))
        text, dates = not is_workbook(self._raw), Role.DATE_OUT in reading.roles
        shown = {
            "sheet": self.choices["sheet"].count() > 1,
            "encoding": text,
            "separator": text,
            "date_order": dates,
        }
        for option, visible in shown.items():
            self._form.setRowVisible(self.choices[option], visible)
        self._form.setRowVisible(self.as_of, dates)
        self._show_codes(reading)

    def _show_codes(self, reading: Reading) -> None:
        counts_failures = Role.FAILURE_COUNT in reading.roles and len(reading.meanings) == 1
        unclear_first = sorted(reading.meanings, key=lambda code: reading.meanings[code] is not None)
        codes = (
            list(reading.meanings) if len(reading.meanings) <= _MOST_CODES else unclear_first[:_MOST_CODES]
        )
        if codes != list(self.codes):
            while self._code_form.rowCount():
                self._code_form.removeRow(0)
            self.codes = {code: Choice(f"Meaning of {code}", _MEANINGS) for code in codes}
            for code, choice in self.codes.items():
                choice.setPlaceholderText("Choose…")
                choice.chosen.connect(partial(self._choose_meaning, code))
                shown = self.fontMetrics().elidedText(code or "(empty)", Qt.TextElideMode.ElideRight, 100)
                self._code_form.addRow(plain_label(shown), choice)
        for code, choice in self.codes.items():
            choice.show_value(reading.meanings[code])
            choice.rule_out({Meaning.SUSPENDED: "these are failures"} if counts_failures else {})
        self._codes_heading.setVisible(bool(codes))


def _span(data: LifeData) -> str:
    """Shows at a glance a wrong decimal mark, date order or time column."""
    longest = float(max(data.time.max(), data.end.max()))
    return f"  Times from {time_text(data.time.min())} to {time_text(longest)} {data.time_unit[:40]}"
