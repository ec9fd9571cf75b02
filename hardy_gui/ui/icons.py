"""Icons, painted with the canvas's own symbols so that they are sharp at any size and in any theme."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap

from hardy_gui.drawing import symbols
from hardy_gui.drawing.loads import LoadPainter
from hardy_gui.drawing.scene import Ink, Scene
from hardy_gui.drawing.structure import HINGE, Layout, draw_structure
from hardy_gui.drawing.view import DOWN, Box, View, view_of
from hardy_gui.model.project import Joint, Project
from hardy_gui.ui.appearance import theme

_SIDE = 22
_LINE, _BAR, _LOAD = Ink(40, "ink", 1.3), Ink(40, "ink", 2.2), Ink(50, "load", 1.5)
_CURVES = {
    "moment": [2 + 7j, *(complex(2 + 18 * t / 8, 7 + 44 * t / 8 * (1 - t / 8)) for t in range(9))],
    "shear": [2 + 11j, 2 + 4j, 11 + 4j, 11 + 18j, 20 + 18j, 20 + 11j],
    "axial": [2 + 15j, 2 + 7j, 20 + 7j, 20 + 15j],
}


def icon(name: str) -> QIcon:
    scene = Scene(View(1.0, 0j), Box(0, 0, _SIDE, _SIDE))
    _draw(scene, name)
    made = QIcon()
    for ratio in (1, 2, 3):
        made.addPixmap(pixmap(scene, ratio))
    return made


def pixmap(scene: Scene, ratio: float) -> QPixmap:
    made = QPixmap(QSize(round(scene.window.width * ratio), round(scene.window.height * ratio)))
    made.setDevicePixelRatio(ratio)
    made.fill(Qt.GlobalColor.transparent)
    with QPainter(made) as painter:
        scene.paint(painter, theme())
    return made


def thumbnail(project: Project, width: int, height: int) -> QIcon:
    """Drawn three times too large, so that symbols come out small."""
    box = Box(0, 0, 3 * width, 3 * height)
    scene = Scene(view_of(project.xy, Box(36, 40, box.right - 24, box.bottom - 28)), box)
    layout = Layout(scene, project)
    draw_structure(layout)
    LoadPainter(layout).draw(list(enumerate(project.loads)))
    return QIcon(pixmap(scene, 1))


def _draw(scene: Scene, name: str) -> None:
    if name in _CURVES:
        points = _CURVES[name]
        scene.polygon(Ink(10, name, 1.2, name, 0.25), points)
        scene.line(_LINE, points[0], points[-1])
    elif name == "deflection":
        scene.line(_LINE, 2 + 7j, 20 + 7j)
        scene.curve(Ink(42, name, 1.7), (complex(2 + 2 * t, 7 + t * t / 8) for t in range(10)))
    elif name == "reactions":
        scene.line(_LINE, 3 + 4j, 19 + 4j)
        symbols.arrow(scene, Ink(50, "reaction", 1.8), 11 + 20j, 11 + 6j, 7)
    elif name == "select":
        scene.polygon(
            Ink(40, "ink", 1.2, "paper"),
            (6 + 3j, 6 + 17j, 9.5 + 14j, 12 + 19.5j, 14.5 + 18.5j, 12 + 13j, 16.5 + 13j),
        )
    elif name == "member":
        scene.line(_BAR, 4 + 17j, 18 + 5j)
        for end in (4 + 17j, 18 + 5j):
            scene.circle(Ink(41, None, fill="ink"), end, 2.6)
    elif name == "support":
        symbols.draw_support(scene, Joint("", 0, 0, "pinned"), 11 + 4j, DOWN, 0.7)
    elif name == "hinge":
        scene.line(_BAR, 2 + 11j, 20 + 11j)
        scene.circle(HINGE, 11 + 11j, 3.8)
    elif name == "point":
        scene.line(_BAR, 2 + 19j, 20 + 19j)
        symbols.arrow(scene, _LOAD, 11 + 2j, 11 + 17j, 7)
    elif name == "distributed":
        scene.line(_BAR, 2 + 19j, 20 + 19j)
        scene.line(_LOAD._replace(width=1.1), 4 + 5j, 18 + 5j)
        for x in (4, 11, 18):
            symbols.arrow(scene, _LOAD._replace(width=1.1), x + 5j, x + 17j, 5)
    elif name == "couple":
        symbols.curl(scene, _LOAD, 11 + 13j, 8, clockwise=True)
        scene.circle(Ink(41, None, fill="ink"), 11 + 13j, 1.8)
    elif name in ("undo", "redo"):
        symbols.curl(scene, _LINE, 11 + 14j, 7, clockwise=name == "redo")
    elif name == "fit":
        for corner in (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j):
            point = 11 + 11j + 7 * corner
            scene.curve(_LINE, (point - 4 * corner.real, point, point - 4j * corner.imag))
