"""The program's icons. Their one colour reads on a light and on a dark theme."""

from PySide6.QtGui import QIcon, QPixmap

import resources


def icon(name: str) -> QIcon:
    drawing = resources.read("icons", f"{name}.svg").replace(b"<svg ", b'<svg width="72" height="72" ')
    pixmap = QPixmap()
    pixmap.loadFromData(drawing)
    return QIcon(pixmap)
