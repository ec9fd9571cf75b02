"""A picture as data: shapes, labels and the spots that can be picked, all in pixels.

The screen and every export paint the same scene, so lines and text always scale together.
"""

from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from hardy_gui.drawing.theme import Theme
from hardy_gui.drawing.view import UP, Box, Pixels, View, along, unit
from hardy_gui.editing.bench import Target
from hardy_gui.model.project import Ref
from hardy_gui.working.plain_text import printable

_LONGEST_LABEL = 40


class Ink(NamedTuple):
    """Colours are the names of a theme's roles. Lower layers are painted first."""

    layer: int
    colour: str | None
    width: float = 1.0
    fill: str | None = None
    fill_opacity: float = 1.0
    dashed: bool = False
    opacity: float = 1.0


class Face(NamedTuple):
    size: int = 12
    style: Literal["plain", "bold", "italic"] = "plain"


@dataclass(slots=True)
class Label:
    text: str
    anchor: complex
    colour: str
    priority: float  # in a crowd, the lowest are dropped
    towards: complex = UP  # the side of the anchor that it prefers
    gap: float = 3.0
    face: Face = field(default_factory=Face)
    slide: complex = 0j  # it may move this far either way along its subject, but not round the anchor
    optional: bool = False  # dropped sooner than drawn over a line
    target: Target | None = None
    box: Box | None = None  # where it was placed
    masked: bool = False  # lines pass behind it

    @property
    def size(self) -> tuple[float, float]:
        return text_size(self.text, self.face)


class Spot(NamedTuple):
    target: Target
    outline: tuple[complex, ...]  # a point, a line, or a closed shape
    reach: float = 5.0
    handle: bool = False  # in force only while its part is selected

    def hit(self, pixel: complex) -> bool:
        points = self.outline
        if len(points) > 2:
            return polygon(points).containsPoint(qpoint(pixel), Qt.FillRule.WindingFill)
        way = unit(points[-1] - points[0])
        at = min(max(along(pixel - points[0], way), 0.0), abs(points[-1] - points[0]))
        return abs(pixel - points[0] - at * way) <= self.reach


@dataclass(slots=True)
class Shapes:
    lines: list[QLineF] = field(default_factory=list)
    curves: list[QPolygonF] = field(default_factory=list)
    polygons: list[QPolygonF] = field(default_factory=list)
    circles: list[QRectF] = field(default_factory=list)


def qpoint(pixel: complex) -> QPointF:
    return QPointF(pixel.real, pixel.imag)


def qrect(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)


def polygon(points: Iterable[complex]) -> QPolygonF:
    return QPolygonF([QPointF(p.real, p.imag) for p in points])


@lru_cache(maxsize=32)
def font(face: Face) -> QFont:
    made = QFont()
    made.setPixelSize(face.size)
    made.setBold(face.style == "bold")
    made.setItalic(face.style == "italic")
    # Unhinted text has the same width at every scale, so a layout holds in any export.
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return made


@lru_cache(maxsize=8192)
def text_width(text: str, face: Face) -> float:
    return QFontMetricsF(font(face)).horizontalAdvance(text)


def text_size(text: str, face: Face) -> tuple[float, float]:
    return text_width(text, face) + 2, face.size + 2


def wrapped(text: str, face: Face, width: float) -> list[str]:
    """Lines no wider than `width`; a word that is wider than that is cut."""
    lines: list[str] = []
    for word in printable(text).split():
        if lines and text_width(f"{lines[-1]} {word}", face) <= width:
            lines[-1] += f" {word}"
            continue
        while len(word) > 1 and (needed := text_width(word, face)) > width:
            fits = max(1, int(0.9 * len(word) * width / needed))
            lines.append(word[:fits])
            word = word[fits:]
        lines.append(word)
    return lines


class Scene:
    def __init__(self, view: View, window: Box) -> None:
        self.view = view
        self.window = window  # labels stay inside it, and what lies far outside is not drawn
        self.shapes: defaultdict[Ink, Shapes] = defaultdict(Shapes)
        self.labels: list[Label] = []
        self.spots: list[Spot] = []
        self.reserved: list[Box] = []  # kept free of labels
        self._surroundings = window.grown(150)

    def sees(self, start: complex, end: complex | None = None) -> bool:
        box = self._surroundings
        if end is None:
            return box.holds(start)
        return not (
            max(start.real, end.real) < box.left
            or min(start.real, end.real) > box.right
            or max(start.imag, end.imag) < box.top
            or min(start.imag, end.imag) > box.bottom
        )

    def line(self, ink: Ink, start: complex, end: complex) -> None:
        self.shapes[ink].lines.append(QLineF(start.real, start.imag, end.real, end.imag))

    def lines(self, ink: Ink, starts: Pixels, ends: Pixels) -> None:
        columns = (part.tolist() for part in (starts.real, starts.imag, ends.real, ends.imag))
        self.shapes[ink].lines += map(QLineF, *columns)

    def curve(self, ink: Ink, points: Iterable[complex]) -> None:
        self.shapes[ink].curves.append(polygon(points))

    def polygon(self, ink: Ink, points: Iterable[complex]) -> None:
        self.shapes[ink].polygons.append(polygon(points))

    def circle(self, ink: Ink, centre: complex, radius: float) -> None:
        self.shapes[ink].circles.append(
            QRectF(centre.real - radius, centre.imag - radius, 2 * radius, 2 * radius)
        )

    def label(self, label: Label) -> None:
        if len(label.text) > _LONGEST_LABEL and not label.box:
            label.text = label.text[: _LONGEST_LABEL - 1] + "…"
        if not label.text.isprintable():
            label.text = printable(label.text)
        self.labels.append(label)

    def caption(self, text: str, corner: complex, colour: str, face: Face, align: float = 0.0) -> Box:
        """Text at a set place. `align` runs from 0, with the corner at top left, to 1 at top right."""
        width, height = text_size(text, face)
        left = corner.real - align * width
        box = Box(left, corner.imag, left + width, corner.imag + height)
        self.label(Label(text, corner, colour, np.inf, face=face, box=box))
        return box

    def label_at(self, pixel: complex) -> Label | None:
        editable = (label for label in self.labels if label.target is not None)
        return next((label for label in editable if label.box and label.box.grown(1).holds(pixel)), None)

    def target_at(self, pixel: complex, selected: Container[Ref | None] = ()) -> Target | None:
        for spot in self.spots:
            if spot.handle and spot.target.ref in selected and spot.hit(pixel):
                return spot.target
        if label := self.label_at(pixel):
            return label.target
        hits = [spot for spot in self.spots if not spot.handle and spot.hit(pixel)]
        return min(hits, key=lambda spot: len(spot.outline)).target if hits else None

    def extent(self) -> Box | None:
        """Of everything drawn, placed labels included."""
        rect = QRectF()
        for shapes in self.shapes.values():
            ends = QPolygonF([point for line in shapes.lines for point in (line.p1(), line.p2())])
            for part in (
                *(p.boundingRect() for p in (ends, *shapes.curves, *shapes.polygons) if not p.isEmpty()),
                *shapes.circles,
            ):
                rect = rect.united(part.adjusted(-1, -1, 1, 1))
        for label in self.labels:
            if label.box is not None:
                rect = rect.united(qrect(label.box))
        return None if rect.isNull() else Box(rect.left(), rect.top(), rect.right(), rect.bottom())

    def paint(self, painter: QPainter, theme: Theme, *, opaque: bool = True) -> None:
        painter.save()
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        for ink in sorted(self.shapes, key=lambda ink: ink.layer):
            painter.setPen(_pen(ink, theme))
            painter.setBrush(theme.colour(ink.fill, ink.fill_opacity) if ink.fill else Qt.BrushStyle.NoBrush)
            draw_shapes(painter, self.shapes[ink])
        for label in self.labels:
            if label.box is None:
                continue
            if label.masked and opaque:
                painter.fillRect(qrect(label.box), theme.colour("paper", 0.85))
            painter.setFont(font(label.face))
            painter.setPen(theme.colour(label.colour))
            painter.drawText(
                QPointF(label.box.left + 1, label.box.centre.imag + 0.36 * label.face.size), label.text
            )
        painter.restore()


def draw_shapes(painter: QPainter, shapes: Shapes) -> None:
    for outline in shapes.polygons:
        painter.drawPolygon(outline)
    if shapes.lines:
        painter.drawLines(shapes.lines)
    for outline in shapes.curves:
        painter.drawPolyline(outline)
    for rect in shapes.circles:
        painter.drawEllipse(rect)


def _pen(ink: Ink, theme: Theme) -> QPen:
    if ink.colour is None:
        return QPen(Qt.PenStyle.NoPen)
    pen = QPen(theme.colour(ink.colour, ink.opacity), ink.width)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if ink.dashed:
        pen.setDashPattern([4.0, 3.0])
    return pen
