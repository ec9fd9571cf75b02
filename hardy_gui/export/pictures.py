"""Writing a figure as PNG or SVG."""

import math
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QRectF, QSize
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from hardy_gui.drawing.figures import Figure
from hardy_gui.model.errors import HardyError
from hardy_gui.storage.files import write_whole

_SCALE = 2.5


def save_picture(figure: Figure, path: Path) -> None:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".png":
        image = QImage(
            math.ceil(figure.width * _SCALE),
            math.ceil(figure.height * _SCALE),
            QImage.Format.Format_RGB32,
        )
        image.fill("white")
        with QPainter(image) as painter:
            painter.scale(_SCALE, _SCALE)
            figure.paint(painter)
        image.save(buffer, "PNG")  # type: ignore[call-overload]
    elif path.suffix.lower() == ".svg":
        generator = QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setResolution(96)
        generator.setSize(QSize(math.ceil(figure.width), math.ceil(figure.height)))
        generator.setViewBox(QRectF(0, 0, figure.width, figure.height))
        with QPainter(generator) as painter:
            painter.fillRect(generator.viewBoxF(), "white")
            figure.paint(painter)
    else:
        raise HardyError(f"Cannot write {path.name}: end its name with .png or .svg.")
    write_whole(path, bytes(buffer.data().data()))
