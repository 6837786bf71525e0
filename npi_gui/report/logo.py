"""A logo, between an image file and the text that a project keeps."""

import base64
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QImageReader, QImageWriter

from core.base.errors import InputError
from npi_gui.drawing.figure_files import open_buffer

_LARGEST = QSize(720, 300)  # over 300 DPI at the size that it is printed
_MOST_PIXELS = 50_000_000


def read_logo(path: Path) -> str:
    """The image as a PNG in base64, scaled down if it is larger than print needs."""
    reader = QImageReader(str(path))
    reader.setDecideFormatFromContent(True)
    reader.setAutoTransform(True)
    size = reader.size()
    if size.width() * size.height() > _MOST_PIXELS:
        raise InputError(
            f"{path.name} has {size.width():,} × {size.height():,} pixels, which is too large for a logo. "
            "Choose a smaller image."
        )
    image = reader.read()
    if image.isNull():
        raise InputError(f"{path.name} could not be read as an image. Choose a PNG or JPEG file.")
    if image.size().boundedTo(_LARGEST) != image.size():
        fitted = image.size().scaled(_LARGEST, Qt.AspectRatioMode.KeepAspectRatio).expandedTo(QSize(1, 1))
        image = image.scaled(fitted, mode=Qt.TransformationMode.SmoothTransformation)
    buffer = open_buffer()
    QImageWriter(buffer, b"png").write(image)
    return base64.b64encode(buffer.data().data()).decode()


def logo_image(text: str) -> QImage | None:
    """None if there is no logo, or it is damaged."""
    try:
        image = QImage.fromData(base64.b64decode(text))
    except ValueError:
        return None
    return None if image.isNull() else image
