"""What a right click offers on any panel: copy it, export it, enlarge it."""

from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QWidget

from hardy_gui.ui.docks import Docks
from hardy_gui.ui.document import Document


class PanelCommands:
    def __init__(self, window: QWidget, document: Document, docks: Docks) -> None:
        self._window, self._document, self._docks = window, document, docks

    def add_entries(self, menu: QMenu, name: str) -> None:
        docks, document = self._docks, self._document
        is_ready = bool(document.project.members) if name == "canvas" else document.outcome.table is not None
        subject = (
            docks.plots[name].kind if name in docks.plots else "structure" if name == "canvas" else "table"
        )
        menu.addSeparator()
        if name == "working":
            menu.addAction("Copy for a spreadsheet", self._copy_table).setEnabled(
                is_ready or document.is_practising
            )
        if name != "data":
            menu.addAction("Copy as a picture", partial(self._copy_picture, subject)).setEnabled(is_ready)
            menu.addAction("Export…", partial(self.export, subject)).setEnabled(is_ready)
            menu.addSeparator()
        if name in docks.plots:
            menu.addAction("Fit", docks.plots[name].plot.fit_all)
        enlarge = partial(docks.arrangement.enlarge, name)
        menu.addAction("Put back\tX" if docks.arrangement.enlarged else "Enlarge\tX", enlarge)

    def export(self, subject: str) -> None:
        from hardy_gui.ui.commands import exports

        exports.export(self._window, self._document, subject)

    def _copy_picture(self, subject: str) -> None:
        from hardy_gui.ui.commands import exports

        exports.copy_picture(self._window, self._document, subject)

    def _copy_table(self) -> None:
        if self._document.is_practising:
            self._docks.practice.view.clearSelection()
        text = (
            self._docks.practice.view.selected_text()
            if self._document.is_practising
            else self._docks.working.view.whole_text()
        )
        QGuiApplication.clipboard().setText(text)
        self._document.announced.emit("Copied to the clipboard.")
