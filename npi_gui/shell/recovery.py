"""A copy of unsaved work, written after every edit and offered back after a crash."""

import json
import os
import uuid
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal

from core.base.errors import InputError
from core.base.safe_write import write_atomically
from core.project.file import SUFFIX, save_project
from core.project.project import Project
from npi_gui.state.background import Worker
from npi_gui.state.document import Document


def recovery_folder() -> Path:
    home = os.environ.get("NPI_WORKBENCH_HOME")
    return (
        Path(home or QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))
        / "recovery"
    )


@dataclass(frozen=True)
class Copy:
    """One window's files: the project, where it came from, and a lock that shows the window is alive."""

    project_file: Path
    lock: QLockFile

    @staticmethod
    def at(project_file: Path) -> "Copy":
        lock = QLockFile(str(project_file.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # stale only when its process is gone, however old
        return Copy(project_file, lock)

    def write(self, project: Project, name: str, path: Path | None) -> None:
        origin = json.dumps({"name": name, "path": path and str(path)})
        write_atomically(self.project_file.with_suffix(".json"), [origin.encode()])
        save_project(self.project_file, project)

    def origin(self) -> tuple[str, Path | None]:
        try:
            origin = json.loads(self.project_file.with_suffix(".json").read_bytes())
            return str(origin["name"]), Path(origin["path"]) if origin["path"] else None
        except (OSError, ValueError, KeyError, TypeError):
            return "Untitled", None

    def remove(self) -> None:
        folder, stem = self.project_file.parent, self.project_file.stem
        with suppress(OSError):
            for path in (
                self.project_file,
                self.project_file.with_suffix(".json"),
                *folder.glob(f".{stem}.*.tmp"),
            ):
                path.unlink(missing_ok=True)


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._copy = Copy.at(recovery_folder() / f"{uuid.uuid4().hex}.{SUFFIX}")
        self._worker = Worker(self)
        self._kept: Project | None = None
        self._closed = False
        self._soon = QTimer(self, singleShot=True, interval=20)  # after the repaint
        self._soon.timeout.connect(self._update)
        document.changed.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._schedule)

    @property
    def up_to_date(self) -> bool:
        return not self._worker.busy and self._kept is self._unsaved()

    def orphans(self) -> Iterator[Copy]:
        """Copies left by windows that are gone, newest first. Each is locked while the caller has it."""
        try:
            files = sorted(recovery_folder().glob(f"*.{SUFFIX}"), key=lambda path: -path.stat().st_mtime)
        except OSError:
            return
        for copy in map(Copy.at, files):
            if copy.project_file != self._copy.project_file and copy.lock.tryLock(0):
                try:
                    yield copy
                finally:
                    copy.lock.unlock()

    def adopt(self, orphan: Copy) -> None:
        """Take over the orphan's files, so that the work is on disk at every moment."""
        self._lock()
        for suffix in (".json", f".{SUFFIX}"):
            with suppress(OSError):
                orphan.project_file.with_suffix(suffix).replace(self._copy.project_file.with_suffix(suffix))
        self._kept = self._document.project

    def close(self) -> None:
        self._closed = True
        self._worker.shut_down()
        self._copy.remove()
        self._copy.lock.unlock()

    def _unsaved(self) -> Project | None:
        return self._document.project if self._document.modified else None

    def _schedule(self) -> None:
        if not self._soon.isActive():
            self._soon.start()

    def _lock(self) -> None:
        if not self._copy.lock.isLocked():
            with suppress(OSError):  # the write that follows reports it
                self._copy.project_file.parent.mkdir(parents=True, exist_ok=True)
            self._copy.lock.tryLock(0)

    def _update(self) -> None:
        """A write under way is left to finish: cancelling it at each edit could starve them all."""
        project, name, path = self._unsaved(), self._document.name, self._document.path
        if self._closed or self._worker.busy or project is self._kept:
            return
        self._kept = project
        if project is None:
            self._copy.remove()
        else:
            self._lock()
            self._worker.start(lambda: self._copy.write(project, name, path), self._written, patience=0)

    def _written(self, future: Future[None]) -> None:
        self._schedule()
        try:
            future.result()
        except InputError:
            self.failed.emit(
                f"No recovery copy can be written in {recovery_folder()}. Save your project often."
            )
