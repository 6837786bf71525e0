"""The editor of a classical estimate."""

from itertools import pairwise
from typing import Any

from PySide6.QtWidgets import QCheckBox

from core.base.errors import InputError
from core.base.number_format import capitalised
from core.base.size_limits import MAX_TIME
from core.methods.classical.estimator import FROM_STANDARD_ERROR, INTERVALS, METHODS
from core.project.project import typical_time
from npi_gui.panels.question_editor import QuestionEditor
from npi_gui.state.results import Results
from npi_gui.widgets.fields import Choice, NumberField
from npi_gui.widgets.layouts import column, holder, row
from npi_gui.widgets.notice import Notice
from npi_gui.widgets.plain_text import plain_label, tooltip


class EstimateEditor(QuestionEditor):
    def __init__(self, results: Results) -> None:
        super().__init__(results, "Rows of")
        self.method = Choice("Method", [(method.title, key) for key, method in METHODS.items()])
        self.mode = Choice("Failure modes")
        self.interval_width = NumberField("Interval width", 1e-300, MAX_TIME)
        self.interval = Choice("Confidence limits")
        self.confidence = NumberField("Confidence (%)", 1, 99.999999)
        self.simultaneous = QCheckBox("Simultaneous band (Nair)")
        self.simultaneous.setToolTip(tooltip("Limits that hold at all times in the band's range at once."))
        self.band_range = [NumberField(name, 1e-9, 1 - 1e-9, characters=6) for name in "ab"]
        self._band_row = holder(row(self.band_range[0], plain_label("to"), self.band_range[1], None))
        self._band_row.setToolTip(
            tooltip("Nair's a and b: without suspensions, the fractions failed between which the band holds.")
        )
        self.notice = Notice()
        self.form.insertRow(0, "Method", self.method)
        self.form.addRow("Failure modes", self.mode)
        self.form.addRow("Interval width", self.interval_width)
        self.form.addRow("Limits", self.interval)
        self.form.addRow("Confidence (%)", self.confidence)
        self.form.addRow(self.simultaneous)
        self.form.addRow("Range a to b", self._band_row)
        self.setLayout(column(self.form, self.notice))
        for first, second in pairwise((self.method, self.group, self.group_list, self.mode)):
            self.setTabOrder(first, second)

        self.method.chosen.connect(self._choose_method)
        self.mode.chosen.connect(lambda mode: self.change(mode=mode))
        self.interval_width.entered.connect(lambda width: self.change(width=width))
        self.interval.chosen.connect(self._choose_interval)
        self.confidence.entered.connect(lambda percent: self.change(confidence=round(percent / 100, 12)))
        self.simultaneous.clicked.connect(lambda ticked: self.change(simultaneous=ticked))
        self.band_range[0].entered.connect(lambda a: self.change(band_range=(a, self.question.band_range[1])))
        self.band_range[1].entered.connect(lambda b: self.change(band_range=(self.question.band_range[0], b)))
        for field in (self.interval_width, self.confidence, *self.band_range):
            field.refused.connect(self.notice.say)

    def change(self, **changes: Any) -> None:
        try:
            super().change(**changes)
        except InputError as error:
            self.refresh()
            self.notice.say(str(error))

    def refresh(self) -> None:
        estimator, outcome = self.question, self.results.selected
        key = estimator.method or "km"
        method = METHODS[key]
        self.notice.say("")
        self.method.show_value(key)
        self.method.rule_out(outcome.unsuitable if outcome else {})
        self.show_groups("All groups", "Several groups…")
        self.show_modes(self.mode, "Any mode")
        self.interval_width.show_value(estimator.width)
        self.interval.offer(
            [(capitalised(INTERVALS[name]), name) for name in method.intervals], estimator.interval
        )
        self.confidence.show_value(100 * estimator.confidence)
        self.simultaneous.setChecked(estimator.simultaneous)
        for field, value in zip(self.band_range, estimator.band_range, strict=True):
            field.show_value(value)
        self.show_row(self.interval_width, key.startswith("actuarial"))
        self.show_row(self.interval, bool(method.intervals))
        self.show_row(self.confidence, bool(method.intervals))
        self.show_row(self.simultaneous, method.has_band and estimator.interval in FROM_STANDARD_ERROR)
        self.show_row(self._band_row, estimator.simultaneous)

    def _choose_method(self, key: str) -> None:
        estimator, method = self.question, METHODS[key]
        width = estimator.width
        if width is None and key.startswith("actuarial"):
            data = self.document.project.data
            lengths = (data.end - data.time)[data.end > 0]
            width = float(f"{lengths.max():.12g}" if len(lengths) else f"{typical_time(data) / 3:.1g}")
        self.change(
            method=key,
            width=width,
            interval=estimator.interval if estimator.interval in method.intervals else "logit",
            simultaneous=estimator.simultaneous and method.has_band,
        )

    def _choose_interval(self, interval: str) -> None:
        self.change(
            interval=interval, simultaneous=self.question.simultaneous and interval in FROM_STANDARD_ERROR
        )
