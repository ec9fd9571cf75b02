"""The buttons on the canvas: what to show, fit, enlarge, and the offer of another arrangement."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from hardy_gui.ui.icons import IconButton
from hardy_gui.ui.widgets import Toggle

_INSET = 4


class CornerButtons(QWidget):
    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.layers, self.offer = Toggle(), Toggle()
        self.fit, self.enlarge = (
            IconButton("fit", "Fit (F)"),
            IconButton("enlarge", "Enlarge, or put back (X)"),
        )
        self.layers.setText("Show ▾")
        self.layers.setToolTip("Lay reactions or a diagram over the drawing, or hide parts of it")
        self.layers.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.offer.setParent(canvas)
        self.offer.setObjectName("offer")
        self.offer.hide()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        for button in (self.layers, self.fit, self.enlarge):
            row.addWidget(button)
        for widget in (self, self.offer):
            widget.setCursor(Qt.CursorShape.ArrowCursor)
            widget.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        canvas.installEventFilter(self)

    def show_offer(self, text: str) -> None:
        if text != self.offer.text():
            self.offer.setText(text)
            self.offer.setVisible(bool(text))
            self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        for widget in (self, self.offer):
            widget.adjustSize()
        right = self._canvas.width() - _INSET
        self.move(right - self.width(), _INSET)
        self.offer.move(
            right - self.offer.width() - _INSET, self._canvas.height() - self.offer.height() - 2 * _INSET
        )
