"""The `npi` script: the core's command, plus the report, which needs Qt to draw. Qt loads only for that."""

from collections.abc import Sequence
from pathlib import Path

from core.base.errors import InputError
from core.cli.main import main as core_main
from core.project.project import Project
from npi_gui.shell.system_check import obstacle, point_qt_at_fonts


def _write_report(project: Project, name: str, folder: Path) -> list[Path]:
    if reason := obstacle(needs_screen=False):
        raise InputError(reason)
    point_qt_at_fonts()
    from npi_gui.report.folder import write_report_folder

    return write_report_folder(project, name, folder)


def main(argv: Sequence[str] | None = None) -> int:
    return core_main(argv, _write_report)
