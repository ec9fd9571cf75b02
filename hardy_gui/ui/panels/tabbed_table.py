"""The frame that the working and the practice table share: tabs and buttons, a table, and notes beside it."""

import html
from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QSplitter,
    QTabBar,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from hardy_gui.ui.appearance import theme
from hardy_gui.ui.widgets import Toggle


class TabbedTable(QSplitter):
    def __init__(self, view: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.tabs, self.notes, self.title_bar, side = QTabBar(), QTextBrowser(), QWidget(), QWidget()
        self.tabs.setExpanding(False)
        self.tabs.setDrawBase(False)
        self.tabs.setAccessibleName("Stage of the distribution")
        self.notes.setAccessibleName("Notes on the table")
        self.notes.setFrameShape(QFrame.Shape.NoFrame)
        self.notes.setOpenLinks(False)
        self._bar, self.side = QHBoxLayout(self.title_bar), QVBoxLayout(side)
        self._bar.setContentsMargins(2, 0, 2, 0)
        self._bar.setSpacing(2)
        self._bar.addWidget(self.tabs, 1)
        self.side.setContentsMargins(0, 0, 0, 0)
        self.side.setSpacing(0)
        self.side.addWidget(self.notes)
        self.addWidget(view)
        self.addWidget(side)
        self.setStretchFactor(0, 1)
        self.setSizes([960, 400])
        self._names: list[str] = []
        self._page = ""

    def add_buttons(self, actions: Iterable[QAction]) -> None:
        for action in actions:
            button = Toggle()
            button.setDefaultAction(action)
            button.setAccessibleName(action.data())
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self._bar.addWidget(button)

    def set_tabs(self, names: list[str]) -> None:
        """The tab in sight stays so, if it is still there."""
        if names == self._names:
            return
        current, self._names = self.tabs.tabText(self.tabs.currentIndex()), names
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(self.tabs.count() - 1)
        for name in names:
            self.tabs.addTab(name)
        self.tabs.setCurrentIndex(names.index(current) if current in names else 0)
        self.tabs.blockSignals(False)

    def show_notes(self, page: str) -> None:
        if page != self._page:
            self._page = page
            self.notes.setHtml(page)


def paragraph(text: str, colour: str = "ink", after: str = "") -> str:
    return (
        f"<p style='margin:4px; color:{getattr(theme(), colour)}'>{html.escape(text)}{after}</p>"
        if text
        else ""
    )


def link(text: str, address: str, words: str, colour: str = "ink") -> str:
    return paragraph(text, colour, f" <a href='{address}'>{html.escape(words)}</a>")
