"""The worked solution in a window of its own, which follows the drawing."""

import time
from bisect import bisect_right
from collections.abc import Iterable, Iterator

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QHideEvent, QKeySequence, QPainter, QPaintEvent, QResizeEvent, QShortcut, QShowEvent
from PySide6.QtWidgets import QAbstractScrollArea, QWidget

from hardy_gui.drawing.flow import Band, flow
from hardy_gui.model.errors import HardyError
from hardy_gui.ui.appearance import theme
from hardy_gui.ui.document import Document
from hardy_gui.working.report import Block, Paragraph, solution_blocks

_COLUMN, _MARGIN = 700, 24
_FIRST_SECONDS, _SLICE_SECONDS = 0.3, 0.03


class WorkedSolution(QAbstractScrollArea):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowFlag(Qt.WindowType.Window)
        self.setWindowTitle("Worked solution")
        self.setAccessibleName("Worked solution")
        self._document = document
        self.blocks: list[Block] = []
        self._bands: list[Band] = []
        self._bottoms: list[float] = [0.0]
        self._pause = QTimer(self, singleShot=True, interval=150)
        self._pause.timeout.connect(self._rewrite)
        self._coming: Iterator[Band] = iter(())
        self._writing = QTimer(self)
        self._writing.timeout.connect(self._write_on)
        self.verticalScrollBar().setSingleStep(24)
        self.setMinimumWidth(_COLUMN + 2 * _MARGIN + 18)
        self.resize(self.minimumWidth(), min(900, self.screen().availableGeometry().height() - 60))
        # On the right, so that the drawing can be changed beside it.
        corner = parent.frameGeometry().intersected(parent.screen().availableGeometry()).topRight()
        self.move(corner - QPoint(self.width(), 0))
        QShortcut(QKeySequence.StandardKey.Cancel, self, self.close)
        document.changed.connect(self._go_stale)

    def _go_stale(self) -> None:
        if self.isVisible():
            self._bands = []
            self._writing.stop()
            self.viewport().update()
            self._pause.start()

    def _rewrite(self) -> None:
        outcome = self._document.outcome
        try:
            blocks = solution_blocks(outcome.table) if outcome.table else iter([Paragraph(outcome.excuse)])
        except HardyError as error:
            blocks = iter([Paragraph(error.message)])
        self.blocks, self._bands, self._bottoms = [], [], []
        self._coming = flow(self._noted(blocks), outcome.project, outcome.table, _COLUMN)
        self._writing.start()
        self._write_on(_FIRST_SECONDS)

    def _noted(self, blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            self.blocks.append(block)
            yield block

    def _write_on(self, seconds: float = _SLICE_SECONDS) -> None:
        """A long solution is set a slice at a time, and can be read meanwhile."""
        until = time.thread_time() + seconds
        for band in self._coming:
            self._bands.append(band)
            self._bottoms.append(
                (self._bottoms[-1] if self._bottoms else _MARGIN) + band.space_above + band.height
            )
            if time.thread_time() > until:
                break
        else:
            self._writing.stop()
        self.setWindowTitle("Worked solution" + " (writing…)" * self._writing.isActive())
        self._set_range()
        self.viewport().update()

    def hideEvent(self, event: QHideEvent) -> None:
        self._writing.stop()

    def _set_range(self) -> None:
        bar, height = self.verticalScrollBar(), self.viewport().height()
        bar.setRange(0, max(0, round(max(self._bottoms, default=0)) + _MARGIN - height))
        bar.setPageStep(height - 40)

    def showEvent(self, event: QShowEvent) -> None:
        self._rewrite()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._set_range()

    def paintEvent(self, event: QPaintEvent) -> None:
        top, left = self.verticalScrollBar().value(), (self.viewport().width() - _COLUMN) // 2
        first = bisect_right(self._bottoms, top)
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), theme().colour("paper"))
            for band, bottom in zip(self._bands[first:], self._bottoms[first:], strict=False):
                if bottom - band.height > top + self.viewport().height():
                    break
                painter.save()
                painter.translate(left, round(bottom - band.height - top))
                band.paint(painter, theme())
                painter.restore()
