"""The temporary files that a save writes beside its target, and clearing those that a killed save left."""

import os
import re
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

if sys.platform != "win32":
    import fcntl

STALE_SECONDS = 600
_DRAFT_NAME = r"\.npi[0-9a-f]{4}\.tmp"


@contextmanager
def draft_of(target: Path, chunks: Iterable[bytes]) -> Iterator[Path]:
    """A complete file beside `target`. It is deleted when the block ends, unless it was moved."""
    while True:
        # Windows limits a path to 260 characters, and leaves room for a name of 12 in every folder.
        draft = target.with_name(f".npi{os.urandom(2).hex()}.tmp")
        with suppress(FileExistsError):
            file = draft.open("xb")
            break
    try:
        with file:
            with suppress(OSError):  # before writing, so that private data are never readable by others
                shutil.copymode(target, draft)
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def saving_in(folder: Path) -> Iterator[None]:
    """Tell other processes that the drafts in this folder are in use until the block ends."""
    with _folder_lock(folder, exclusive=False):
        yield


def remove_stale_drafts(folder: Path, target_names: Iterable[str] = ()) -> None:
    """Delete old drafts, unless a save is under way in the folder.

    A draft must also be old because locks do not reach every network or synchronised folder.
    Earlier versions named a draft after its target; those of `target_names` are deleted too.
    """
    earlier = (rf"\.{re.escape(name[:100])}\.[0-9a-f]{{8}}\.tmp" for name in target_names)
    draft_name = re.compile("|".join([_DRAFT_NAME, *earlier]))
    with suppress(OSError), _folder_lock(folder, exclusive=True) as free:
        for path in folder.iterdir() if free else ():
            with suppress(OSError):
                if draft_name.fullmatch(path.name) and time.time() - path.stat().st_mtime > STALE_SECONDS:
                    path.unlink()


@contextmanager
def _folder_lock(folder: Path, exclusive: bool) -> Iterator[bool]:
    """Gives False if someone else's lock is in the way. The system releases the lock of a killed process.

    Windows has no such lock, but it refuses to delete a draft that is still being written.
    """
    free = True
    with ExitStack() as stack:
        if sys.platform != "win32":
            try:
                handle = os.open(folder, os.O_RDONLY)
                stack.callback(os.close, handle)
                fcntl.flock(handle, (fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH) | fcntl.LOCK_NB)
            except OSError as error:
                free = not isinstance(error, BlockingIOError)
        yield free
