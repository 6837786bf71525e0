"""The error that users are meant to see, and helpers for its wording."""

import re
from collections.abc import Iterable


class InputError(ValueError):
    """The data or the request cannot be used. The message names the place and the remedy."""


def quoted(text: object, longest: int = 60) -> str:
    shown = str(text)
    return f'"{shown if len(shown) <= longest else shown[: longest - 1] + "…"}"'


def listed(items: Iterable[object], word: str = "and", most: int = 12) -> str:
    """Items as a phrase: "1, 2 and 3"."""
    names = [str(item) for item in items]
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else "".join(names)


def counted(number: float, noun: str) -> str:
    return f"{int(number):,} {noun}{'' if number == 1 else 's'}"


def without_flags(message: str) -> str:
    """A message for the window, without the command's flags that it names in brackets."""
    return re.sub(r" \(--[a-z-]+\)", "", message)
