"""What an empty canvas offers: how to begin, templates, examples and recent files."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QSize, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFrame, QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from hardy_gui.storage.bundled import example_paths
from hardy_gui.storage.files import load
from hardy_gui.ui.appearance import appearance
from hardy_gui.ui.canvas.canvas import Canvas
from hardy_gui.ui.dialogs.templates import TEMPLATES
from hardy_gui.ui.icons import thumbnail
from hardy_gui.ui.recent import recent_files
from hardy_gui.ui.widgets import Words, menu_text, plain_tip

_THUMBNAIL = QSize(100, 50)
_EXAMPLES = 5


class Welcome(QFrame):
    template_chosen = Signal(str)
    example_chosen = Signal(Path)
    file_chosen = Signal(Path)

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._body = canvas, QWidget()
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(10, 6, 10, 4)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.hide()
        canvas.installEventFilter(self)
        canvas.status_changed.connect(self._follow)
        canvas.document.edited.connect(self._follow)
        appearance().changed.connect(self._fill)
        self._follow()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _follow(self) -> None:
        tool = self._canvas.tool
        wanted = not (self._canvas.project.joints or tool.is_busy or tool.options)
        if wanted and self.isHidden():
            self._fill()
        self.setVisible(wanted)

    def _place(self) -> None:
        self.setGeometry(8, 8, self._canvas.width() - 16, self._body.sizeHint().height() + 12)

    def _fill(self) -> None:
        self._body.hide()
        self._body.deleteLater()
        self._body = QWidget()
        rows = QVBoxLayout(self._body)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.setSpacing(2)
        heading = Words("Click on the grid to start a member, then click its other end or type its length.")
        heading.setWordWrap(False)
        heading.setMinimumWidth(1)
        heading.setContentsMargins(0, 0, 0, 4)
        rows.addWidget(heading)
        templates = [_button(name, partial(self.template_chosen.emit, name)) for name in TEMPLATES]
        rows.addLayout(_row("Templates", templates))
        examples = []
        for path in example_paths()[:_EXAMPLES]:
            project = load(path)
            picture = thumbnail(project, _THUMBNAIL.width(), _THUMBNAIL.height())
            examples.append(_button(project.title, partial(self.example_chosen.emit, path), picture))
        rows.addLayout(_row("Examples", examples))
        if recent := [
            _button(path.name, partial(self.file_chosen.emit, path)) for path in recent_files()[:3]
        ]:
            rows.addLayout(_row("Recent", recent))
        self._layout.addWidget(self._body)
        self._place()


def _row(title: str, buttons: Sequence[QToolButton]) -> QHBoxLayout:
    row, label = QHBoxLayout(), Words(title, "quiet")
    label.setFixedWidth(72)
    row.setSpacing(2)
    for widget in (label, *buttons):
        row.addWidget(widget)
    row.addStretch()
    return row


def _button(text: str, chosen: Callable[[], None], picture: QIcon | None = None) -> QToolButton:
    button = QToolButton()
    button.setText(menu_text(text))
    button.setToolTip(plain_tip(text))
    button.setAccessibleName(text)
    button.setAutoRaise(picture is not None)
    button.setMinimumWidth(30)
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    if picture is not None:
        button.setIcon(picture)
        button.setIconSize(_THUMBNAIL)
    # Queued, because choosing rebuilds the very button that was clicked.
    button.clicked.connect(lambda: chosen(), Qt.ConnectionType.QueuedConnection)
    return button
