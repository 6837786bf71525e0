"""`npi report`: the report with every figure and table as a file of its own, and no display."""

import os
import sys
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from core.base.errors import InputError
from core.base.safe_write import csv_bytes, write_together
from core.project.export_tables import steps_table
from core.project.project import Project
from npi_gui.drawing.figure import tall_enough
from npi_gui.drawing.figure_files import FIGURE_FORMATS
from npi_gui.report.content import FigureBlock, Report, TableBlock
from npi_gui.report.pages import report_pdf


def write_report_folder(project: Project, name: str, folder: Path) -> list[Path]:
    """Replaces all of an older report's files, or none of them."""
    if sys.platform.startswith("linux") and QGuiApplication.instance() is None:
        # Other systems always have a desktop, and its own platform knows the fonts best.
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    _application = QGuiApplication.instance() or QGuiApplication(["npi"])
    report = Report(project, name)
    files = {"report.pdf": [report_pdf(report)], "data.csv": report.data_csv}
    if report.case.entries:
        files["steps.csv"] = csv_bytes(steps_table(report.case))
    for block in report.blocks:
        if isinstance(block, TableBlock) and block.name:
            files[f"{block.name}.csv"] = csv_bytes(block.table)
        elif isinstance(block, FigureBlock):
            figure = tall_enough(block.chart, block.settings)
            files |= {
                f"{block.name}.{suffix}": [encode(figure)] for suffix, (_, encode) in FIGURE_FORMATS.items()
            }
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"Could not make the folder {folder}: {error.strerror}. Choose another place."
        ) from None
    write_together({folder / file: chunks for file, chunks in files.items()})
    return [folder / file for file in files]
