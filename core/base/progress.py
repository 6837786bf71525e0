"""Progress and cancellation for long calculations, kept per thread so that functions need no extra argument."""

from contextvars import ContextVar
from dataclasses import dataclass


class Cancelled(Exception):
    """Raised at a checkpoint of work that is no longer wanted."""


@dataclass
class Progress:
    cancelled: bool = False
    fraction: float | None = None


current_progress: ContextVar[Progress | None] = ContextVar("current_progress", default=None)


def checkpoint(fraction: float | None = None) -> None:
    progress = current_progress.get()
    if progress is None:
        return
    if progress.cancelled:
        raise Cancelled
    if fraction is not None:
        progress.fraction = fraction
