"""The Qt application around the main window."""

import ctypes
import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QMessageLogContext, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QApplication

import resources
from npi_gui.shell.safety_net import install_safety_net
from npi_gui.shell.window import MainWindow


def _explain_failed_start(kind: QtMsgType, _: QMessageLogContext, text: str) -> None:
    if kind != QtMsgType.QtFatalMsg:
        print(text, file=sys.stderr)
        return
    print(
        "NPI Workbench could not open a window. Check that DISPLAY names a running desktop.",
        file=sys.stderr,
        flush=True,
    )
    os._exit(2)


def _share_one_heap() -> None:
    """glibc gives each worker thread a heap that keeps what it freed: half a gigabyte at a million rows."""
    most_arenas = -8  # M_ARENA_MAX
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(most_arenas, 1)


def make_application() -> QApplication:
    _share_one_heap()
    # A repaint waits for the interpreter hundreds of times; at the usual 5 ms a busy worker would freeze it.
    sys.setswitchinterval(0.0002)
    qInstallMessageHandler(_explain_failed_start)
    application = QApplication(["npi-gui"])
    qInstallMessageHandler(None)
    application.setOrganizationName("NPI Workbench")
    application.setApplicationName("NPI Workbench")
    icon = QPixmap()
    icon.loadFromData(resources.read("icon.svg"))
    application.setWindowIcon(QIcon(icon))
    return application


def run_window(file: Path | None) -> int:
    application = make_application()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow()
    install_safety_net(window)
    window.show()
    QTimer.singleShot(0, lambda: window.files.start_with(file))
    status = application.exec()
    # Widgets that outlive the application crash the interpreter on its way out.
    window.deleteLater()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return status
