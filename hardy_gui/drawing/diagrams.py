"""Bending moment, shear, axial force and deflected shape, drawn on the structure and labelled."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from hardy_gui.analysis.algebra import Floats, Ints
from hardy_gui.analysis.piecewise import Stations
from hardy_gui.drawing.scene import Face, Ink, Label
from hardy_gui.drawing.structure import Layout
from hardy_gui.drawing.view import Pixels, unit, upper_side
from hardy_gui.model.text import decimals_for, fixed
from hardy_gui.working.quantities import Quantity

_HATCH_PITCH = 7.0
_FEW_PIXELS = 60
_CRAMPED = 70
_ROOM_FOR_A_KINK = 24  # nearer to a peak than this, its value would be taken for the peak's


def usual_amplitude(quantity: Quantity) -> float:
    """A length for the largest value that keeps neighbouring members' diagrams apart."""
    frame = quantity.solution.frame
    typical = max(
        float(np.sort(frame.length)[len(frame.length) // 2]), frame.size / np.sqrt(2 * len(frame.length))
    )
    return typical * {"moment": 0.3, "deflection": 0.17}.get(quantity.kind, 0.22)


class DiagramPainter:
    def __init__(
        self, layout: Layout, quantity: Quantity, pixels_per_unit: float, face: Face | None = None
    ) -> None:
        self._layout, self._scene, self._quantity = layout, layout.scene, quantity
        self._pixels_per_unit, self._face = pixels_per_unit, face or Face(11)
        self._length = quantity.solution.frame.length
        self._outwards = 0  # +1 or −1 for an edge of an envelope
        self._cramped = layout.typical_length < _CRAMPED and len(self._length) > 4 and not quantity.on_beam

    @property
    def scale(self) -> float:
        return self._scene.view.scale

    def locate(self, member: Ints, at: Floats, value: Floats) -> tuple[Pixels, Pixels]:
        """Each station on its member, and on the curve."""
        start, end = self._layout.ends[member].T
        foot = start + (end - start) * at / self._length[member]
        offsets = self._quantity.offsets(member, at, value) * self._pixels_per_unit
        return foot, foot + offsets[:, 0] - 1j * offsets[:, 1]

    def draw(self, *, labelled: bool = True) -> None:
        """Within an envelope, the present loading is only a dashed line."""
        if not self._quantity.bounds:
            self._draw_curve(labelled)
            return
        for sign, edge in zip((1, -1), self._quantity.bounds, strict=True):
            painter = DiagramPainter(self._layout, edge, self._pixels_per_unit, self._face)
            painter._outwards = sign
            painter._draw_curve(labelled)
        stations = self._quantity.curve.sampled(16)
        points = self.locate(*stations)[1]
        for part in np.split(points, np.flatnonzero(np.diff(stations.member)) + 1):
            self._scene.curve(Ink(26, "ink", 0.9, dashed=True), part.tolist())

    def _draw_curve(self, labelled: bool) -> None:
        quantity, scene, kind = self._quantity, self._scene, self._quantity.kind
        if not quantity.peak:
            return
        curved = quantity.curve.coefficients[:, 2:].any()
        steps = int(np.clip(self._layout.typical_length / 7, 3, 32)) if curved else 1
        steps = min(steps, max(2, 120 * len(self._length) // len(quantity.curve.member)))
        stations = quantity.curve.sampled(steps)
        feet, points = self.locate(*stations)
        if self._layout.crowded or (scene.draft and self._cramped):
            # Too many to fill: one batch of fine lines, closed down to each member's ends.
            inner = np.flatnonzero(np.diff(stations.member) == 0)
            changes = np.flatnonzero(np.diff(stations.member))
            ends = np.concatenate([[0], changes, changes + 1, [len(points) - 1]])
            ends = ends[: 0 if kind == "deflection" else None]
            scene.lines(
                Ink(25, kind),
                np.append(points[inner], feet[ends]),
                np.append(points[inner + 1], points[ends]),
            )
            if labelled:
                self._label_extremes()
            return
        bounds, width = np.searchsorted(stations.member, np.arange(len(self._length) + 1)).tolist(), 1.5
        outline, wash = (
            Ink(25, kind, width, dashed=kind == "axial"),
            Ink(10, None, fill=kind, fill_opacity=0.14),
        )
        drawn = np.maximum.reduceat(np.abs(points - feet), bounds[:-1]) > 0.05
        curve = points.tolist()
        for member, (start, end) in enumerate(self._layout.ends.tolist()):
            part = curve[bounds[member] : bounds[member + 1]]
            if kind == "deflection":
                scene.curve(Ink(42, kind, width + 0.4), part)
            elif drawn[member] and scene.sees(start, end):
                scene.polygon(wash, [start, *part, end])
                scene.curve(outline, [start, *part, end])
        if not labelled:
            return
        if kind == "shear" and not (scene.draft or self._outwards):
            self._hatch(stations)
        if kind == "moment" and not (scene.draft or self._outwards):
            self._mark_contraflexure()
        self._label_values()

    def _hatch(self, curve: Stations) -> None:
        """Ordinates, so that shear differs from moment without its colour."""
        starts, ends = self._layout.ends.T
        count = np.clip(np.abs(ends - starts) / _HATCH_PITCH, 1, 300).astype(np.intp)
        member = np.repeat(np.arange(len(count)), count)
        share = (np.arange(len(member)) - np.searchsorted(member, member) + 0.5) / count[member]
        value = np.interp(
            2 * member + share, 2 * curve.member + curve.at / self._length[curve.member], curve.value
        )
        feet, points = self.locate(member, share * self._length[member], value)
        self._scene.lines(Ink(11, "shear", 0.8, opacity=0.3), feet, points)

    def _mark_contraflexure(self) -> None:
        zeros, units = self._quantity.curve.sign_changes, self._quantity.solution.project.units
        feet, _ = self.locate(*zeros)
        for foot in feet.tolist():
            self._scene.circle(Ink(46, None, fill="moment"), foot, 2.4)
            if self._quantity.on_beam and self._layout.typical_length > 150:
                x = fixed(
                    self._scene.view.point(foot)[0] - self._quantity.left_end,
                    decimals_for(float(self._length.max())),
                )
                label = Label(
                    f"x = {x} {units.length}", foot, "quiet", 10, gap=6, face=Face(10), optional=True
                )
                self._scene.label(label)

    def _label_extremes(self) -> None:
        stations = self._quantity.curve.key_points
        shown = self._quantity.shown(*stations)
        worst = [int(np.argmax(np.abs(shown)))]
        self._write(Stations(stations.member[worst], stations.at[worst], stations.value[worst]), [(0, False)])

    def _label_values(self) -> None:
        stations = self._quantity.curve.key_points
        bounds = np.searchsorted(stations.member, np.arange(len(self._length) + 1)).tolist()
        values = (stations.value / (self._quantity.curve.peak or 1.0)).round(9).tolist()
        chosen: list[tuple[int, bool]] = []
        for member, (first, beyond) in enumerate(pairwise(bounds)):
            if self._scene.sees(*self._layout.ends[member].tolist()):
                chosen += self._notable(values, stations.at, first, beyond)
        self._write(stations, [(i, level) for i, level in chosen if self._outwards * values[i] >= 0])

    def _notable(
        self, values: list[float], at: Floats, first: int, beyond: int
    ) -> Iterator[tuple[int, bool]]:
        """One member's ends, peaks and jumps; the flag marks the start of a level stretch."""
        smooth = self._quantity.kind == "deflection"
        runs: list[list[int]] = []
        for i in range(first, beyond):
            if runs and values[i] == values[runs[-1][0]]:
                runs[-1][1] = i
            else:
                runs.append([i, i])
        for k, (i, last) in enumerate(runs):
            if at[last] > at[i] and not smooth:
                yield i, True
            elif k in (0, len(runs) - 1):
                yield from ((end, False) for end in {first, beyond - 1} if i <= end <= last)
            else:
                before, after = runs[k - 1][1], runs[k + 1][0]
                turns = (values[i] - values[before]) * (values[after] - values[i]) < 0
                clear = min(at[i] - at[before], at[after] - at[i]) * self._scene.view.scale > _ROOM_FOR_A_KINK
                if self._outwards:
                    wanted = turns and all(
                        (self._outwards * (values[i] - values[other]), other - i)
                        >= (0, 0)  # twins: the first
                        for other in range(first, beyond)
                        if other == before or abs(at[other] - at[i]) * self.scale < _FEW_PIXELS / 2
                    )
                elif smooth:
                    inset = min(at[i], at[beyond - 1] - at[i]) / at[beyond - 1]
                    wanted = turns and (self._quantity.on_beam or inset > 0.2)
                else:
                    wanted = turns or (last > i and clear) or at[i] in (at[before], at[after])
                if wanted:
                    yield i, False

    def _write(self, stations: Stations, chosen: list[tuple[int, bool]]) -> None:
        quantity = self._quantity
        feet, points = (part.tolist() for part in self.locate(*stations))
        shown = quantity.shown(*stations).tolist()
        members, nothing = stations.member.tolist(), quantity.text(0.0)
        written: dict[tuple[str, int, int], Label] = {}
        cramped = self._cramped
        largest_shown = max(map(abs, shown))
        if cramped:
            # One value to a member, and only where it lies clear; zooming in brings back the rest.
            chosen = list(
                {
                    members[i]: (i, level) for i, level in sorted(chosen, key=lambda c: abs(shown[c[0]]))
                }.values()
            )
        for i, level in chosen:
            if (text := quantity.text(shown[i])) == nothing:
                continue
            start, end = self._layout.ends[members[i]].tolist()
            anchor, outwards, slide = points[i], unit(points[i] - feet[i]), 0j
            if level:
                last = i
                while (
                    last + 1 < len(members)
                    and members[last + 1] == members[i]
                    and abs(shown[last + 1] - shown[i]) <= 1e-9 * quantity.peak
                ):
                    last += 1
                anchor = (points[i] + points[last]) / 2
                slide = 0.3 * abs(points[last] - points[i]) * upper_side(unit(end - start)) * 1j
            elif self._ends_a_member_among_others(members[i], feet[i] == start, abs(feet[i] - end) < 0.01):
                # Lean an end value towards its own member, away from its neighbour's.
                anchor += unit(start + end - 2 * feet[i]) * min(10.0, abs(end - start) / 6)
                outwards = unit(
                    outwards + 0.5 * unit(start + end - 2 * feet[i]) * (quantity.kind == "moment")
                )
            priority = 50 + 25 * abs(shown[i]) / quantity.peak
            label = Label(text, anchor, quantity.kind, priority, outwards, 3, self._face, slide)
            label.optional = cramped and abs(shown[i]) < (1 - 1e-9) * largest_shown
            # Two ends that meet with the same value need it once.
            place = feet[i] if not level and quantity.kind != "shear" else anchor
            twin = written.setdefault((text, round(place.real), round(place.imag)), label)
            if twin is label or (abs(twin.anchor - anchor) > _FEW_PIXELS):
                self._scene.label(label)

    def _ends_a_member_among_others(self, member: int, at_start: bool, at_end: bool) -> bool:
        """Whether the ends that meet here can have different values."""
        frame, kind = self._quantity.solution.frame, self._quantity.kind
        if not (at_start or at_end) or kind == "deflection":
            return False
        return kind != "moment" or frame.degree[frame.ends[member, int(at_end)]] > 2
