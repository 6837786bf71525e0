"""Flowing the report's blocks onto A4 pages with Qt's PDF writer."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QLineF, QSizeF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPdfWriter, QPen

from core.base.number_format import capitalised
from core.base.progress import checkpoint
from core.base.table import Table
from core.base.table_text import TableText
from npi_gui.drawing.figure import tall_enough
from npi_gui.drawing.figure_files import open_buffer, pdf_writer
from npi_gui.drawing.figure_layout import POINT, UNITS_PER_MM, paper_font
from npi_gui.drawing.text import paint_lines, widest, wrap
from npi_gui.report.content import Block, FigureBlock, Heading, Report, TableBlock

_LEFT, _TOP, _WIDTH, _BOTTOM = (millimetres * UNITS_PER_MM for millimetres in (20, 18, 170, 275))
_GAP = 6 * POINT
_HEADING_SIZES = (16, 12.5, 10)


def report_pdf(report: Report) -> bytes:
    buffer = open_buffer()
    writer = pdf_writer(buffer, QSizeF(210, 297), f"Reliability report: {report.name}")
    with QPainter(writer) as painter:
        pages = _Pages(writer, painter, report.name)
        for done, block in enumerate(report.blocks):
            checkpoint(done / len(report.blocks))
            pages.add(block)
        pages.finish_page()
    return bytes(buffer.data().data())


class _Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, name: str) -> None:
        self._writer, self._painter, self._name = writer, painter, name
        self._y, self._number = _TOP, 1
        self._body, self._cell, self._head = paper_font(9.5), paper_font(8), paper_font(8, bold=True)
        # Headings and captions wait for what follows, so that they never end a page.
        self._waiting: list[tuple[list[str], QFont, float]] = []

    def add(self, block: Block) -> None:
        if isinstance(block, Heading):
            self._hold(
                block.text, paper_font(_HEADING_SIZES[block.level], bold=True), (0, 2, 1)[block.level] * _GAP
            )
        elif isinstance(block, FigureBlock):
            self._figure(block)
        elif isinstance(block, TableBlock):
            self._table(block)
        else:
            self._hold(block, self._body)
            self._make_room(0)

    def finish_page(self) -> None:
        metrics = QFontMetricsF(self._cell)
        self._painter.setFont(self._cell)
        self._painter.setPen(QColor("#555555"))
        paint_lines(
            self._painter, wrap(self._name, metrics, 0.8 * _WIDTH)[:1], metrics, _LEFT, _BOTTOM + 3 * _GAP
        )
        paint_lines(self._painter, [f"Page {self._number}"], metrics, _LEFT + _WIDTH, _BOTTOM + 3 * _GAP, 1)

    def _hold(self, text: str, font: QFont, space_above: float = 0) -> None:
        lines = [
            line for part in text.split("\n") for line in wrap(part, QFontMetricsF(font), _WIDTH) or [""]
        ]
        self._waiting.append((lines, font, space_above))

    def _make_room(self, height: float) -> bool:
        """Paint the waiting text where `height` more fits below it. True if that took a new page."""
        height += sum(
            len(lines) * QFontMetricsF(font).height() + above + _GAP for lines, font, above in self._waiting
        )
        turned = self._y + height > _BOTTOM and self._y > _TOP
        if turned:
            self.finish_page()
            self._writer.newPage()
            self._y, self._number = _TOP, self._number + 1
        self._painter.setPen(QColor("black"))
        for lines, font, above in self._waiting:
            metrics = QFontMetricsF(font)
            self._y += above if self._y > _TOP else 0
            self._painter.setFont(font)
            paint_lines(self._painter, lines, metrics, _LEFT, self._y)
            self._y += len(lines) * metrics.height() + _GAP
        self._waiting = []
        return turned

    def _figure(self, block: FigureBlock) -> None:
        settings = block.settings
        if settings.width_mm != 170:  # set for a column or a slide, not for this page
            settings = replace(settings, width_mm=170.0, height_mm=105.0, font_size=9.0, legend="below")
        figure = tall_enough(block.chart, settings)
        scale = min(1.0, 0.85 * (_BOTTOM - _TOP) / figure.height)
        self._make_room(figure.height * scale)
        self._painter.save()
        self._painter.translate(_LEFT, self._y)
        self._painter.scale(scale, scale)
        figure.paint(self._painter)
        self._painter.restore()
        self._y += figure.height * scale + _GAP

    def _table(self, block: TableBlock) -> None:
        table, rows = block.table, min(len(block.table), block.most_rows)
        if not rows:
            return
        for note in table.notes:
            self._hold(note, self._body)
        shown = TableText(table)
        texts = {name: [shown.cell(name, row) for row in range(rows)] for name in shown.names}
        texts = {name: cells for name, cells in texts.items() if any(cells)}
        widths = self._column_widths(texts)
        first, *others = texts
        while True:  # a table too wide for the page continues below, with its first column again
            part = [first]
            while others and (
                len(part) == 1 or sum(widths[name] for name in (*part, others[0])) <= _WIDTH + 1
            ):
                part.append(others.pop(0))
            self._rows(table, {name: texts[name] for name in part}, [widths[name] for name in part])
            if not others:
                break
        if rows < len(table):
            self.add(f"These are the first {rows} of {len(table):,} rows; the CSV export has them all.")

    def _column_widths(self, texts: dict[str, list[str]]) -> dict[str, float]:
        """Natural widths; if they do not fit, titles wrap, and then the widest cells."""
        cell, head = QFontMetricsF(self._cell), QFontMetricsF(self._head)
        for split, most in ((False, 1.0), (True, 1.0), (True, 0.28), (True, 0.2), (True, 0.15)):
            titles = {name: capitalised(name).split() if split else [capitalised(name)] for name in texts}
            widths = {
                name: min(max(widest(cells, cell), widest(titles[name], head)) + 1.5 * _GAP, most * _WIDTH)
                for name, cells in texts.items()
            }
            if sum(widths.values()) <= _WIDTH:
                break
        return widths

    def _rows(self, table: Table, texts: dict[str, list[str]], widths: list[float]) -> None:
        left_aligned = [isinstance(table[name][0], str) for name in texts]
        titles = [capitalised(name) for name in texts]
        for number, cells in enumerate(zip(*texts.values(), strict=True)):
            needed = self._row_height(cells, widths, self._cell)
            if number == 0:
                needed = self._row_height(titles, widths, self._head) + needed * min(
                    len(texts[next(iter(texts))]), 8
                )
            if self._make_room(needed) or number == 0:
                self._row(titles, widths, left_aligned, self._head, "black")
            self._row(cells, widths, left_aligned, self._cell, "#cccccc")
        self._y += 1.5 * _GAP

    @staticmethod
    def _wrapped(cells: Sequence[str], widths: list[float], font: QFont) -> list[list[str]]:
        return [
            wrap(cell, QFontMetricsF(font), width - 1.5 * _GAP + 1)
            for cell, width in zip(cells, widths, strict=True)
        ]

    def _row_height(self, cells: Sequence[str], widths: list[float], font: QFont) -> float:
        return (
            max(1, *map(len, self._wrapped(cells, widths, font))) * QFontMetricsF(font).height() + 0.6 * _GAP
        )

    def _row(
        self, cells: Sequence[str], widths: list[float], left_aligned: list[bool], font: QFont, rule: str
    ) -> None:
        painter, metrics, x = self._painter, QFontMetricsF(font), _LEFT
        painter.setFont(font)
        painter.setPen(QColor("black"))
        for lines, width, left in zip(self._wrapped(cells, widths, font), widths, left_aligned, strict=True):
            paint_lines(
                painter, lines, metrics, x if left else x + width - 1.5 * _GAP, self._y + 0.3 * _GAP, not left
            )
            x += width
        self._y += self._row_height(cells, widths, font)
        painter.setPen(QPen(QColor(rule), 0.4 * POINT))
        painter.drawLine(QLineF(_LEFT, self._y, x - 1.5 * _GAP, self._y))
