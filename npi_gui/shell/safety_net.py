"""An unexpected exception becomes a dialog, and the work stays open."""

import sys
import traceback
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from core.cli.output import print_message
from npi_gui.dialogs.prompts import tell

_MESSAGE = (
    "Something went wrong inside NPI Workbench. Your work is still here.\n\n"
    "What is on screen may be out of date: save the project and start the program again. "
    "The details help to find the fault."
)


def install_safety_net(window: QWidget) -> None:
    reported: set[str] = set()

    def show(details: str) -> None:
        tell(QApplication.activeWindow() or window, _MESSAGE, icon=QMessageBox.Icon.Critical, details=details)
        # A fault in painting returns as soon as the dialog uncovers the window.
        QTimer.singleShot(2000, window, lambda: reported.discard(details))

    def caught(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if details not in reported and len(reported) < 3:
            reported.add(details)
            print_message(details)
            QTimer.singleShot(0, window, lambda: show(details))

    sys.excepthook = caught
