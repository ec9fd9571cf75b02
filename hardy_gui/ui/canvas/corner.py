"""The buttons in the canvas's corner: what to show, fit and enlarge."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from hardy_gui.ui.icons import IconButton
from hardy_gui.ui.widgets import Toggle

_INSET = 4


class CornerButtons(QWidget):
    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas, self.layers, self._taken = canvas, Toggle(), 0
        self.fit, self.enlarge = (
            IconButton("fit", "Fit (F)"),
            IconButton("enlarge", "Enlarge, or put back (X)"),
        )
        self.layers.setText("Show ▾")
        self.layers.setToolTip("Lay reactions or a diagram over the drawing, or hide parts of it")
        self.layers.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        for button in (self.layers, self.fit, self.enlarge):
            row.addWidget(button)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        canvas.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def keep_right_of(self, x: int) -> None:
        self._taken = x
        self._place()

    def _place(self) -> None:
        """A row lower, where the canvas is too narrow for these and the tool's options."""
        self.adjustSize()
        left = self._canvas.width() - _INSET - self.width()
        self.move(left, _INSET + (self.height() + _INSET) * (left < self._taken))
