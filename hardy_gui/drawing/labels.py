"""Placing labels: never on another label or past the edge, and clear of lines where there is room."""

import cmath
import math
from functools import reduce
from operator import or_

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from hardy_gui.drawing.scene import Ink, Label, Scene
from hardy_gui.drawing.view import Box

_CELL = 2  # pixels to a cell of the maps of lines and of labels
_MOST_LABELS = 300
_LEAST_WITH_LEADER = 50
_RINGS = ((0.0, 0.0), (9.0, 1.5), (18.0, 3.5), (32.0, 6.0))  # extra gap, and its cost
# The places to try, cheapest first: cost, turn from the preferred side, extra gap, share of the slide.
_ROUND = sorted(
    ((abs(angle) / 45 + cost, cmath.rect(1, math.radians(angle)), gap, 0.0)
     for gap, cost in _RINGS for angle in (0, 45, -45, 90, -90, 135, -135, 180)),
    key=lambda place: place[0],
)  # fmt: skip
_CLOSE = [place for place in _ROUND if not place[2]]
_ALONG = sorted(
    ((cost + 2 * abs(share), complex(turn), gap, share)
     for turn, gap, cost in ((1, 0.0, 0.0), (-1, 0.0, 2.5), (1, 14.0, 4.0))
     for share in (0.0, 0.5, -0.5, 1.0, -1.0)),
    key=lambda place: place[0],
)  # fmt: skip
_Cells = tuple[int, int, int, int]  # first column and row, and those beyond the last


def _ink_map(scene: Scene) -> NDArray[np.uint8]:
    """A coarse picture of the scene's lines, heavier for members."""
    window = scene.window
    width, height = int(window.width / _CELL) + 2, int(window.height / _CELL) + 2
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.fill(0)
    with QPainter(image) as painter:
        painter.scale(1 / _CELL, 1 / _CELL)
        painter.translate(-window.left, -window.top)
        for ink in sorted(scene.shapes, key=lambda ink: ink.layer):
            if ink.opacity > 0.5 and (ink.colour is not None or ink.fill_opacity == 1):
                painter.setPen(QPen(QColor(0, 0, 3 if ink.width > 1.7 else 1), 0))
                scene.shapes[ink].draw(painter)
    return np.frombuffer(image.constBits(), dtype=np.uint8).reshape(height, width, 4)[:, :, 0].copy()


class _Taken:
    """The cells under labels: one row of the map is the bits of one number."""

    def __init__(self, window: Box) -> None:
        self._left, self._top = window.left, window.top
        self._rows = [0] * (int(window.height / _CELL) + 2)

    def cells(self, left: float, top: float, right: float, bottom: float) -> _Cells:
        x, y = self._left, self._top
        return (
            int((left - x) / _CELL),
            int((top - y) / _CELL),
            int((right - x) / _CELL) + 1,
            int((bottom - y) / _CELL) + 1,
        )

    def add(self, box: Box) -> None:
        cells = self.cells(box.left - 2, box.top, box.right + 2, box.bottom)
        first, top, last, bottom = [k if k > 0 else 0 for k in cells]
        bits = (1 << last) - (1 << first)
        self._rows[top:bottom] = [row | bits for row in self._rows[top:bottom]]

    def blocks(self, cells: _Cells) -> bool:
        return bool(reduce(or_, self._rows[cells[1] : cells[3]]) & ((1 << cells[2]) - (1 << cells[0])))


def place_labels(scene: Scene) -> None:
    """Give each label a box, the most important first. One with no room keeps none and is not drawn."""
    near, window = scene.window.grown(10), scene.window
    waiting = [label for label in scene.labels if label.box is None and near.holds(label.anchor)]
    if scene.draft:
        waiting = [label for label in waiting if not label.optional]
    if not waiting:
        return
    taken, ink = _Taken(window), None if scene.draft else _ink_map(scene)
    for box in (*scene.reserved, *(label.box for label in scene.labels if label.box is not None)):
        taken.add(box)
    for label in sorted(waiting, key=lambda label: -label.priority)[:_MOST_LABELS]:
        _place(label, window, taken, ink)
        if label.box is not None:
            taken.add(label.box)
            _lead(scene, label, label.box)


def _place(label: Label, window: Box, taken: _Taken, ink: NDArray[np.uint8] | None) -> None:
    (width, height), best = label.size, math.inf
    for cost, turn, gap, share in (
        _ALONG if label.slide else _CLOSE if label.optional or label.stays_close else _ROUND
    ):
        if cost >= best:
            break
        # Far enough along `way` for the nearest side or corner to keep the gap.
        way = label.towards * turn
        anchor, lean = (
            label.anchor + share * label.slide + (label.gap + gap) * way,
            max(abs(way.real), abs(way.imag)),
        )
        left = anchor.real + (max(-0.5, min(0.5, way.real / lean)) - 0.5) * width
        top = anchor.imag + (max(-0.5, min(0.5, way.imag / lean)) - 0.5) * height
        right, bottom = left + width, top + height
        if left < window.left or top < window.top or right > window.right or bottom > window.bottom:
            continue
        if taken.blocks(cells := taken.cells(left, top, right, bottom)):
            continue
        under = b"" if ink is None else ink[cells[1] : cells[3], cells[0] : cells[2]].tobytes()
        covered = len(under) - under.count(0) + 2 * under.count(3)
        if (total := cost + (6 + covered / 2 if covered else 0)) < best and not (covered and label.optional):
            best, label.box, label.masked = total, Box(left, top, right, bottom), covered > 0


def _lead(scene: Scene, label: Label, box: Box) -> None:
    """A label that had to move away points back to its place."""
    anchor = label.anchor
    nearest = complex(min(max(anchor.real, box.left), box.right), min(max(anchor.imag, box.top), box.bottom))
    is_value = label.priority >= _LEAST_WITH_LEADER and label.face.style != "bold"
    if is_value and not label.slide and abs(nearest - anchor) > label.gap + 7:
        if nearest.real == box.left:
            # Level with the digits it would be read as a minus sign, so it underlines them.
            nearest = complex(box.left, box.bottom)
            scene.line(Ink(55, label.colour, 0.7, opacity=0.8), nearest, complex(box.right, box.bottom))
        scene.line(Ink(55, label.colour, 0.7, opacity=0.8), anchor, nearest)
