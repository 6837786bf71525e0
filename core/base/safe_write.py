"""Writing a file so that a failure, or a killed process, leaves the old one whole."""

import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from core.base.csv_text import csv_chunks
from core.base.errors import InputError
from core.base.table import Table


def write_atomically(path: Path, chunks: Iterable[bytes]) -> None:
    target = Path(os.path.realpath(path))  # write through a link, not over it
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise PermissionError(0, "it is read-only or not an ordinary file")
        with draft.open("xb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(
            f"Could not write {path}: {error.strerror or error}. Nothing was changed. "
            "Choose another place, or close the file if another program has it open."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def csv_bytes(table: Table) -> list[bytes]:
    """UTF-8, with a byte-order mark only where Excel needs one to show the names."""
    chunks = [chunk.encode() for chunk in csv_chunks(table)]
    return chunks if all(map(bytes.isascii, chunks)) else ["\ufeff".encode(), *chunks]


def write_csv(path: Path, table: Table) -> None:
    write_atomically(path, csv_bytes(table))
