"""The figures that can be exported, each laid out at a natural size and cropped to what it holds."""

from dataclasses import dataclass

from PySide6.QtGui import QPainter

from hardy_gui.analysis.solution import Solution
from hardy_gui.drawing.compose import Picture, add_diagram, fitted_view
from hardy_gui.drawing.labels import place_labels
from hardy_gui.drawing.plots import draw_axes, fitted_ranges, plot_view
from hardy_gui.drawing.scene import Face, Scene
from hardy_gui.drawing.theme import LIGHT
from hardy_gui.drawing.view import Box
from hardy_gui.model.errors import HardyError
from hardy_gui.model.project import Project
from hardy_gui.working.quantities import Kind, Quantity

_ROOM = Box(0, 0, 760, 520)
_BEAM_ROOM = Box(0, 0, 700, 220)
_MARGIN = 8


@dataclass(frozen=True)
class Figure:
    title: str
    scene: Scene
    box: Box

    def paint(self, painter: QPainter, *, opaque: bool = True) -> None:
        """With its top left corner at the painter's origin, always on light paper."""
        painter.translate(-self.box.left, -self.box.top)
        self.scene.paint(painter, LIGHT, opaque=opaque)


def structure_figure(project: Project) -> Figure:
    if not project.members:
        raise HardyError("There is nothing to export yet: draw a member.")
    picture = Picture(project)
    scene = picture.scene(fitted_view(project, _ROOM, picture.scene), _ROOM.grown(100))
    units = project.units
    return _captioned(
        scene, project, "Structure and loads", f"Forces in {units.force}, lengths in {units.length}"
    )


def diagram_figure(solution: Solution, kind: Kind) -> Figure:
    quantity = Quantity(solution, kind)
    room = _BEAM_ROOM if quantity.on_beam else _ROOM
    ranges = fitted_ranges(quantity, room)
    view, pixels_per_unit = plot_view(quantity, room, ranges)
    scene = Scene(view, room if quantity.on_beam else room.grown(60))
    add_diagram(scene, quantity, pixels_per_unit, Face())
    place_labels(scene)
    if quantity.on_beam:
        draw_axes(scene, quantity, room, ranges)
    return _captioned(scene, solution.project, quantity.title, quantity.convention)


def _captioned(scene: Scene, project: Project, heading: str, note: str) -> Figure:
    drawn = scene.extent() or scene.window
    corner = complex(drawn.left, drawn.top - 44)
    scene.caption(heading, corner, "ink", Face(14, "bold"))
    scene.caption(note, corner + 19j, "quiet", Face(11))
    if project.title:
        scene.caption(project.title, corner - 20j, "ink", Face(12))
    return Figure(heading, scene, (scene.extent() or drawn).grown(_MARGIN))
