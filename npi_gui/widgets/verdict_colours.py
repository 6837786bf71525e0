"""The colour that goes with a verdict's words."""

from PySide6.QtGui import QColor, QPalette

_GREEN, _RED, _AMBER = ("#0b6e3d", "#5fd39a"), ("#b3261e", "#ff8f86"), ("#8a5a00", "#f0b429")


def verdict_colour(text: str, palette: QPalette) -> QColor:
    """Only a "met" with no condition on it is green."""
    if not text.startswith(("met", "not met", "cannot")):
        return palette.placeholderText().color()
    on_light, on_dark = _GREEN if text == "met" else _RED if text.startswith("not met") else _AMBER
    return QColor(on_dark if palette.base().color().lightness() < 128 else on_light)
