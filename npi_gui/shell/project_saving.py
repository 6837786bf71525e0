"""Saving the open project, without overwriting what someone else has saved in the meantime."""

import os
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMainWindow, QMessageBox

from core.base.safe_write import FileChanged, write_unless_changed
from core.project.file import SUFFIX, project_chunks
from npi_gui.dialogs.prompts import Button, ReportingErrors, ask_save_path, tell
from npi_gui.state.background import run_with_progress
from npi_gui.state.document import Document


def save_document(window: QMainWindow, document: Document, path: Path | None) -> Path | None:
    """Save to `path`, or ask where if it is None. Returns the path, or None if nothing was saved."""
    with ReportingErrors(window):
        while path := path or _ask_where(window, document):
            own_file = document.path is not None and os.path.realpath(path) == os.path.realpath(document.path)
            try:
                return _write(window, document, path, document.file_digest if own_file else None)
            except FileChanged as change:
                answer = _ask_about(window, change)
            if answer == Button.Yes:
                return _write(window, document, path, None)
            if answer != Button.Save:
                break
            path = None
    return None


def _write(window: QMainWindow, document: Document, path: Path, expected: str | None) -> Path:
    write = partial(write_unless_changed, path, project_chunks(document.bookmarked), expected)
    document.mark_saved(path, run_with_progress(window, "Saving…", write))
    window.statusBar().showMessage(f"Saved {path}")
    return path


def _ask_where(window: QMainWindow, document: Document) -> Path | None:
    name = f"{document.name}.{SUFFIX}"
    return ask_save_path(window, "Save project", name, {SUFFIX: "NPI Workbench project"})


def _ask_about(window: QMainWindow, change: FileChanged) -> int:
    return tell(
        window,
        f"{change}\n\nReplacing it loses those changes. Save under another name to keep both versions.",
        Button.Save | Button.Yes | Button.Cancel,
        QMessageBox.Icon.Warning,
        labels={Button.Save: "Save under &another name…", Button.Yes: "&Replace"},
        default=Button.Save,
    )
