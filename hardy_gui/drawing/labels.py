"""Placing labels: never on another label or past the edge, and clear of lines where there is room."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from hardy_gui.drawing.scene import Ink, Label, Scene, draw_shapes
from hardy_gui.drawing.view import Box

_CELL = 2  # pixels to a cell of the map of lines
_BUCKET = 64
_MOST_LABELS = 400
_LEAST_WITH_LEADER = 50
_TURNS = [
    (cmath.rect(1, math.radians(angle)), abs(angle) / 45) for angle in (0, 45, -45, 90, -90, 135, -135, 180)
]
_RINGS = ((0.0, 0.0), (9.0, 1.5), (18.0, 3.5), (32.0, 6.0))  # extra gap, and its cost


class _Lines:
    """How much ink any box covers, from a coarse picture of the scene."""

    def __init__(self, scene: Scene) -> None:
        self._window = window = scene.window
        width, height = int(window.width / _CELL) + 2, int(window.height / _CELL) + 2
        image = QImage(width, height, QImage.Format.Format_RGB32)
        image.fill(0)
        painter = QPainter(image)
        painter.scale(1 / _CELL, 1 / _CELL)
        painter.translate(-window.left, -window.top)
        for ink in sorted(scene.shapes, key=lambda ink: ink.layer):
            if ink.colour is not None and ink.opacity > 0.5:
                painter.setPen(QPen(QColor(0, 0, 3 if ink.width > 1.7 else 1), 0))
                painter.setBrush(
                    QColor(0, 0, 1) if ink.fill and ink.fill_opacity == 1 else Qt.BrushStyle.NoBrush
                )
                draw_shapes(painter, scene.shapes[ink])
        painter.end()
        self._cells = (
            np.frombuffer(image.constBits(), dtype=np.uint8).reshape(height, width, 4)[:, :, 0].copy()
        )

    def under(self, box: Box) -> int:
        left, top = self._window.left, self._window.top
        rows = slice(int((box.top - top) / _CELL), int((box.bottom - top) / _CELL) + 1)
        return int(
            self._cells[rows, int((box.left - left) / _CELL) : int((box.right - left) / _CELL) + 1].sum()
        )


class _Taken:
    def __init__(self) -> None:
        self._buckets: defaultdict[tuple[int, int], list[Box]] = defaultdict(list)

    def _keys(self, box: Box) -> list[tuple[int, int]]:
        rows = range(int(box.top // _BUCKET), int(box.bottom // _BUCKET) + 1)
        return [(i, j) for i in range(int(box.left // _BUCKET), int(box.right // _BUCKET) + 1) for j in rows]

    def add(self, box: Box) -> None:
        box = Box(box.left - 3, box.top - 0.5, box.right + 3, box.bottom + 0.5)
        for key in self._keys(box):
            self._buckets[key].append(box)

    def blocks(self, box: Box) -> bool:
        return any(box.meets(other) for key in self._keys(box) for other in self._buckets.get(key, ()))


def place_labels(scene: Scene) -> None:
    """Give each label a box, the most important first. One with no room keeps none and is not drawn."""
    taken, near = _Taken(), scene.window.grown(10)
    for box in (*scene.reserved, *(label.box for label in scene.labels if label.box is not None)):
        taken.add(box)
    waiting = [label for label in scene.labels if label.box is None and near.holds(label.anchor)]
    if not waiting:
        return
    lines = _Lines(scene)
    for label in sorted(waiting, key=lambda label: -label.priority)[:_MOST_LABELS]:
        best = math.inf
        for cost, box in _candidates(label):
            if cost >= best or not scene.window.contains(box) or taken.blocks(box):
                continue
            covered = lines.under(box)
            if covered and label.optional:
                continue
            if (total := cost + (6 + covered / 2 if covered else 0)) < best:
                best, label.box, label.masked = total, box, covered > 0
                if total == 0:
                    break
        if label.box is not None:
            taken.add(label.box)
            _lead(scene, label, label.box)


def _lead(scene: Scene, label: Label, box: Box) -> None:
    """A label that had to move away points back to its place."""
    anchor = label.anchor
    nearest = complex(min(max(anchor.real, box.left), box.right), min(max(anchor.imag, box.top), box.bottom))
    is_value = label.priority >= _LEAST_WITH_LEADER and label.face.style != "bold"
    if is_value and not label.slide and abs(nearest - anchor) > label.gap + 7:
        scene.line(Ink(55, label.colour, 0.7, opacity=0.8), anchor, nearest)


def _candidates(label: Label) -> Iterator[tuple[float, Box]]:
    width, height = label.size

    def beside(anchor: complex, way: complex, gap: float) -> Box:
        # Far enough along `way` for the nearest side or corner to keep the gap.
        lean = max(abs(way.real), abs(way.imag))
        dx = math.copysign(min(1.0, 2 * abs(way.real) / lean), way.real)
        dy = math.copysign(min(1.0, 2 * abs(way.imag) / lean), way.imag)
        centre = anchor + gap * way + complex(dx * width, dy * height) / 2
        return Box(
            centre.real - width / 2,
            centre.imag - height / 2,
            centre.real + width / 2,
            centre.imag + height / 2,
        )

    if label.slide:
        for way, gap, extra in (
            (label.towards, 0, 0.0),
            (-label.towards, 0, 2.5),
            (label.towards, height, 4.0),
        ):
            for share in (0.0, 0.5, -0.5, 1.0, -1.0):
                yield extra + 2 * abs(share), beside(label.anchor + share * label.slide, way, label.gap + gap)
        return
    for gap, extra in _RINGS[: 1 if label.optional else None]:
        for turn, cost in _TURNS:
            yield cost + extra, beside(label.anchor, label.towards * turn, label.gap + gap)
