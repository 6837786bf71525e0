"""A copy of unsaved work, written after every edit and offered back after a crash."""

import json
import os
import re
import uuid
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal

from core.base.drafts import remove_stale_drafts
from core.base.errors import InputError
from core.base.safe_write import write_together
from core.project.file import SUFFIX, project_chunks
from core.project.project import Project
from npi_gui.state.background import Worker
from npi_gui.state.document import Document

RETRY_MILLISECONDS = 3000
_SIDE_FILE = re.compile(r"[0-9a-f]{32}\.(lock|json)")


def recovery_folder() -> Path:
    home = os.environ.get("NPI_WORKBENCH_HOME")
    return (
        Path(home or QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))
        / "recovery"
    )


class Origin(NamedTuple):
    """The project's name, its own file, and that file's digest when it was last opened or saved."""

    name: str
    path: Path | None
    digest: str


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

    def write(self, project: Project, origin: Origin) -> None:
        record = json.dumps(origin._asdict(), default=str).encode()
        write_together(
            {self.project_file.with_suffix(".json"): [record], self.project_file: project_chunks(project)}
        )

    def origin(self) -> Origin:
        try:
            record = json.loads(self.project_file.with_suffix(".json").read_bytes())
            path = Path(record["path"]) if record["path"] else None
            return Origin(str(record["name"]), path, str(record.get("digest", "")))
        except (OSError, ValueError, KeyError, TypeError):
            return Origin("Untitled", None, "")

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
    """`failed` carries a warning after each failed write, and an empty text once writing works again."""

    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._copy = Copy.at(recovery_folder() / f"{uuid.uuid4().hex}.{SUFFIX}")
        self._worker = Worker(self)
        self._kept: Project | None = None
        self._behind = False  # the last write failed, so `_kept` is not what is on disk
        self._closed = False
        self._soon = QTimer(self, singleShot=True, interval=20)  # after the repaint
        self._soon.timeout.connect(self._update)
        self._retry = QTimer(self, singleShot=True)
        self._retry.timeout.connect(self._update)
        document.changed.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._schedule)

    @property
    def up_to_date(self) -> bool:
        return not self._worker.busy and not self._behind and self._kept is self._unsaved()

    def orphans(self) -> Iterator[Copy]:
        """Copies left by windows that are gone, newest first. Each is locked while the caller has it."""
        self._remove_leftovers()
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
        with suppress(OSError):  # then a new copy is written, as after any edit
            for suffix in (f".{SUFFIX}", ".json"):
                orphan.project_file.with_suffix(suffix).replace(self._copy.project_file.with_suffix(suffix))
            self._kept = self._document.project

    def close(self) -> None:
        self._closed = True
        self._worker.shut_down()
        self._copy.remove()
        self._copy.lock.unlock()

    def _remove_leftovers(self) -> None:
        """A window that was killed with no unsaved work, or during a write, leaves files that hold none."""
        folder = recovery_folder()
        remove_stale_drafts(folder)
        with suppress(OSError):
            for stem in {path.stem for path in folder.iterdir() if _SIDE_FILE.fullmatch(path.name)}:
                copy = Copy.at(folder / f"{stem}.{SUFFIX}")
                if copy.lock.tryLock(0):
                    if not copy.project_file.exists():
                        copy.remove()
                    copy.lock.unlock()

    def _unsaved(self) -> Project | None:
        return self._document.project if self._document.modified else None

    def _schedule(self) -> None:
        if not self._soon.isActive():
            self._soon.start()

    def _lock(self) -> None:
        with suppress(OSError):  # the write that follows reports it
            self._copy.project_file.parent.mkdir(parents=True, exist_ok=True)
        if not self._copy.lock.isLocked():
            self._copy.lock.tryLock(0)

    def _update(self) -> None:
        """A write under way is left to finish: if each edit cancelled it, quick edits would never be kept."""
        project, document = self._unsaved(), self._document
        if self._closed or self._worker.busy or (project is self._kept and not self._behind):
            return
        self._kept = project
        if project is None:
            self._copy.remove()
            self._behind = False
        else:
            self._lock()
            origin = Origin(document.name, document.path, document.file_digest)
            self._worker.start(lambda: self._copy.write(project, origin), self._written, patience=0)

    def _written(self, future: Future[None]) -> None:
        was_behind, self._behind = self._behind, future.exception() is not None
        try:
            future.result()
        except InputError:
            self._retry.start(RETRY_MILLISECONDS)
            self.failed.emit(
                f"No recovery copy can be written in {recovery_folder()}. Save your project often."
            )
        else:
            self._schedule()
            if was_behind:
                self.failed.emit("")
