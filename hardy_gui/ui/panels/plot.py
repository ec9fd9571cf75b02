"""A live plot of one diagram. pyqtgraph gives the axes, zoom and pan; our own painters draw in it."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hardy_gui.drawing.compose import add_diagram
from hardy_gui.drawing.diagrams import DiagramPainter
from hardy_gui.drawing.labels import place_labels
from hardy_gui.drawing.plots import Ranges, fitted_ranges, plot_view, tick_text, ticks
from hardy_gui.drawing.scene import Face, Ink, Scene, font, qrect
from hardy_gui.drawing.view import Box
from hardy_gui.model.geometry import feet
from hardy_gui.ui.appearance import appearance, theme
from hardy_gui.ui.document import Document
from hardy_gui.ui.widgets import OneLine
from hardy_gui.working.quantities import TITLES, Kind, Quantity

if TYPE_CHECKING:
    from hardy_gui.analysis.envelopes import Enveloped

pg.setConfigOption("mouseRateLimit", 0)
_AXIS_WIDTH, _AXIS_HEIGHT = 46, 18
_SNAP_PIXELS = 4


class SharedSpan(QObject):
    """Keeps the x axes of a beam's plots lined up; None goes back to the whole beam."""

    moved = Signal(object)


class _Axis(pg.AxisItem):  # type: ignore[misc]
    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        pitch = 28 if self.orientation == "left" else 48
        return [(1.0, ticks(min(low, high), max(low, high), size / pitch))] if low != high else []

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [tick_text(value) for value in values]


class DiagramPlot(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self, document: Document, kind: Kind, span: SharedSpan) -> None:
        self.quantity: Quantity | None = None
        self._drawn: tuple[Scene, DiagramPainter] | None = None
        self.edge: Quantity | None = None  # of the envelope, while it is pointed at
        self._ready, self._pressed_at = False, QPointF()
        super().__init__(axisItems={side: _Axis(side) for side in ("left", "bottom")}, enableMenu=False)
        self._document, self._kind, self._span = document, kind, span
        self._box: Any = self.getViewBox()
        self._follows, self._on_beam, self._unit = True, False, ""
        self._box.disableAutoRange()
        self.hideButtons()
        self.setAcceptDrops(False)
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(tickFont=font(Face(10)), tickLength=4)
        self.setAccessibleName(f"{TITLES[kind]} diagram")
        self.setMinimumSize(200, 90)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._lay_out(on_beam=False)
        self._restyle()
        self._ready = True
        self._box.sigRangeChanged.connect(self._redraw)
        self._box.sigRangeChangedManually.connect(self._taken_over)
        span.moved.connect(self._follow_span)
        document.opened.connect(self.fit)
        document.probed.connect(self.viewport().update)
        appearance().changed.connect(self._restyle)

    @property
    def room(self) -> Box:
        rect = self._box.mapRectToScene(self._box.rect())
        return Box(rect.left(), rect.top(), rect.right(), rect.bottom())

    @property
    def drawing(self) -> tuple[Scene, DiagramPainter] | None:
        if self._drawn is None and self.quantity is not None and self.room.height > 10:
            x, y = self._box.viewRange()
            room = self.room
            ranges = fitted_ranges(self.quantity, room) if self._fits_itself else Ranges(tuple(x), tuple(y))
            view, pixels_per_unit = plot_view(self.quantity, room, ranges)
            scene = Scene(view, room, draft=self._document.is_previewing)
            self._drawn = scene, add_diagram(scene, self.quantity, pixels_per_unit)
            place_labels(scene)
        return self._drawn

    def show_quantity(self, quantity: Quantity | None) -> None:
        self.quantity, self.edge = quantity, None
        on_beam = quantity is not None and quantity.on_beam
        if quantity is None and self._document.outcome.pending:
            self._redraw()
            return
        if on_beam != self._on_beam:
            self._lay_out(on_beam)
        if quantity is None or quantity.unit != self._unit:
            self._follows, self._unit = True, quantity.unit if quantity else ""
        self._box.invertY(on_beam and quantity is not None and quantity.positive_is_down)
        self._set_ranges()

    def fit(self) -> None:
        self._follows = True
        self._set_ranges()

    @property
    def _fits_itself(self) -> bool:
        """A frame has no axes to keep up, so pyqtgraph learns its ranges only when the user takes hold."""
        return self._follows and not self._on_beam

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Wheel, QEvent.Type.MouseButtonPress) and self._fits_itself:
            self._set_ranges(now=True)
        return bool(super().viewportEvent(event))

    def _set_ranges(self, *, now: bool = False) -> None:
        if self.quantity is not None and (now or self._on_beam) and self.room.height > 10:
            ranges = fitted_ranges(self.quantity, self.room)
            self._box.setRange(xRange=ranges.x if self._follows else None, yRange=ranges.y, padding=0)
        self._redraw()

    def _lay_out(self, on_beam: bool) -> None:
        self._on_beam, self._follows = on_beam, True
        for side in ("left", "bottom"):
            self.showAxis(side, on_beam)
        self.getAxis("left").setWidth(_AXIS_WIDTH)
        self.getAxis("bottom").setHeight(_AXIS_HEIGHT)
        self.plotItem.layout.activate()
        self._box.setMouseEnabled(x=True, y=not on_beam)
        self._box.setAspectLocked(not on_beam)

    def _restyle(self) -> None:
        self.setBackground(theme().paper)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(theme().rule)
            self.getAxis(side).setTextPen(theme().quiet)

    def _redraw(self) -> None:
        self._drawn = None
        self.viewport().update()

    def _taken_over(self) -> None:
        self._follows = False
        if self._on_beam:
            self._span.moved.emit(tuple(self._box.viewRange()[0]))

    def _follow_span(self, span: tuple[float, float] | None) -> None:
        if span is None:
            self.fit()
        elif self._on_beam:
            self._follows = False
            self._box.setXRange(*span, padding=0)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._ready:
            self.plotItem.layout.activate()
            self._set_ranges()

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        if (drawing := self.drawing) is None or self.quantity is None:
            return
        scene, diagram = drawing
        painter.setClipRect(qrect(scene.window))
        scene.paint(painter, theme())
        if self._document.probe is not None:
            member, at = self._document.probe
            place = (
                np.array([member]),
                np.array([at]),
                np.array([(self.edge or self.quantity).curve.value(member, at)]),
            )
            foot, point = (complex(part[0]) for part in diagram.locate(*place))
            marker = Scene(scene.view, scene.window)
            marker.line(Ink(0, "accent", 1.2), foot, point)
            marker.circle(Ink(1, "accent", 1.5, "paper"), point, 3.2)
            marker.paint(painter, theme())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if (drawing := self.drawing) is None or self.quantity is None:
            return
        view, frame = drawing[0].view, self.quantity.solution.frame
        pixel = complex(event.position().x(), event.position().y())
        share, distance = feet(frame.project.segments, view.point(pixel))
        member = int(np.argmin(distance))
        at = float(share[member] * frame.length[member])
        if self.quantity.bounds:
            self._point_at_envelope(self.quantity, drawing[1], pixel, member, at)
            return
        stations = self.quantity.curve.key_points
        notable = stations.at[stations.member == member]
        nearest = float(notable[np.argmin(np.abs(notable - at))])
        self._document.point_at((member, nearest if abs(nearest - at) * view.scale <= _SNAP_PIXELS else at))

    def _point_at_envelope(
        self, quantity: Quantity, diagram: DiagramPainter, pixel: complex, member: int, at: float
    ) -> None:
        """The edge nearer the cursor, and the arrangement that governs there."""
        values = np.array([edge.curve.value(member, at) for edge in quantity.bounds])
        side = int(np.argmin(np.abs(diagram.locate(np.full(2, member), np.full(2, at), values)[1] - pixel)))
        self.edge, patterns = quantity.bounds[side], quantity.solution.studies.patterns
        peak = float(self.edge.curve.extremes(1 - 2 * side).at[member])
        at = peak if abs(peak - at) * diagram.scale <= _SNAP_PIXELS else at
        kind: Enveloped = "moment" if self._kind == "moment" else "shear"
        self._document.point_at_arrangement(
            patterns.governing(kind, member, at, 1 - 2 * side) if patterns else None
        )
        self._document.point_at((member, at))
        self._document.probed.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._pressed_at = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        spans, document = self._document.pointed_arrangement, self._document
        if spans is not None and (event.position() - self._pressed_at).manhattanLength() < _SNAP_PIXELS:
            document.commit(replace(document.project, arrangement=spans), "Show a loading", amend=True)
            document.arrangement_chosen.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._span.moved.emit(None) if self._on_beam else self.fit()

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.edge = None
        self._document.point_at_arrangement(None)
        self._document.point_at(None)


class PlotPanel(QWidget):
    """A plot, over a line that gives its units and convention, or the value under the cursor."""

    def __init__(self, document: Document, kind: Kind, span: SharedSpan) -> None:
        super().__init__()
        self._document, self._kind, self._in_sight = document, kind, True
        self.plot, self.readout = DiagramPlot(document, kind, span), OneLine()
        self.readout.setFont(font(Face(11)))
        self.readout.setContentsMargins(4, 0, 2, 0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.plot)
        layout.addWidget(self.readout)
        document.changed.connect(self._refresh)
        document.probed.connect(self._read)
        self._refresh()

    def set_in_sight(self, in_sight: bool) -> None:
        if in_sight != self._in_sight:
            self._in_sight = in_sight
            self._refresh()

    def _refresh(self) -> None:
        solution = self._document.outcome.solution if self._in_sight else None
        self.plot.show_quantity(
            Quantity(solution, self._kind, not self._document.is_previewing) if solution else None
        )
        self._read()

    def _read(self) -> None:
        quantity, probe = self.plot.quantity, self._document.probe
        if quantity is None:
            outcome = self._document.outcome
            self.readout.say(
                "Appears once the structure can stand." if outcome.error else outcome.excuse, "quiet"
            )
        elif probe is not None and self.plot.edge is not None:
            spans = self._document.pointed_arrangement
            value = self.plot.edge.reading(*probe)
            if spans is None:
                text = value + quantity.with_train
            else:
                train = " and the unfactored train" * bool(quantity.with_train)
                text = f"{value.split(' on ')[0]} with {', '.join(spans) or 'no span'} loaded{train}"
            self.readout.say(text, "ink")
        elif probe is not None:
            self.readout.say(quantity.reading(*probe), "ink")
        elif quantity.bounds:
            click = " Click for a pattern's table." * bool(quantity.solution.studies.patterns)
            self.readout.say(f"Envelope{quantity.with_train}, {quantity.unit}.{click}", "quiet")
        elif quantity.peak:
            self.readout.say(f"{quantity.unit}. {quantity.convention}.", "quiet")
        else:
            self.readout.say("Zero everywhere." if self._document.shown.loads else "Add a load.", "quiet")
