"""Messages from before the window exists, for someone who started the program from an icon."""

import ctypes
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from core.cli.output import print_message
from npi_gui.shell.system_check import obstacle

_TITLE = "NPI Workbench"
_MESSAGE_PROGRAMS = (
    ("zenity", "--warning", "--no-markup", f"--title={_TITLE}", "--text"),
    ("kdialog", f"--title={_TITLE}", "--sorry"),
    ("xmessage", "-center"),
)


def announce(text: str, qt_works: bool = True) -> None:
    """Print to standard error, and show a message box if nobody can read that."""
    if print_message(text) and not _goes_unread():
        return
    if windows := getattr(ctypes, "windll", None):
        warning_icon = 0x30
        windows.user32.MessageBoxW(None, text, _TITLE, warning_icon)
    elif os.environ.get("QT_QPA_PLATFORM") == "offscreen":
        return  # nobody could close the box
    elif qt_works and obstacle(needs_screen=True) is None:
        _show_with_qt(text)
    elif program := next((words for words in _MESSAGE_PROGRAMS if shutil.which(words[0])), None):
        with suppress(OSError):
            subprocess.run([*program, text], check=False)


def _goes_unread() -> bool:
    """Desktops send a program's standard error to the null device or to the system journal."""
    with suppress(OSError):
        stream = os.fstat(sys.stderr.fileno())
        in_journal = os.environ.get("JOURNAL_STREAM") == f"{stream.st_dev}:{stream.st_ino}"
        with Path(os.devnull).open("rb") as null:
            is_null = os.path.samestat(stream, os.fstat(null.fileno())) and not sys.stderr.isatty()
        return in_journal or is_null
    return False


def _show_with_qt(text: str) -> None:
    from PySide6.QtWidgets import QApplication

    from npi_gui.dialogs.prompts import tell

    _application = QApplication.instance() or QApplication(["npi-gui"])
    tell(None, text)
