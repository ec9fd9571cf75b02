"""The distribution table: a tab for each stage, one for the final moments, and two for the results."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSplitter, QTabBar, QTextBrowser, QWidget

from hardy_gui.ui.document import Document
from hardy_gui.ui.panels.sheet_view import SheetView
from hardy_gui.working.result_sheets import joint_sheet, member_sheet
from hardy_gui.working.sheet import Sheet
from hardy_gui.working.table import Table
from hardy_gui.working.table_sheets import final_sheet, stage_sheet

_RESULT_TABS = ("Final moments", "Members", "Reactions")


class WorkingPanel(QSplitter):
    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._document = document
        self.tabs, self.view, self.notes = QTabBar(), SheetView(), QTextBrowser()
        self.tabs.setExpanding(False)
        self.tabs.setDrawBase(False)
        self.tabs.setAccessibleName("Stage of the distribution")
        self.view.setAccessibleName("Distribution table")
        self.notes.setAccessibleName("Notes on the table")
        self.notes.setFrameShape(QFrame.Shape.NoFrame)
        self.title_bar = QWidget()
        bar = QHBoxLayout(self.title_bar)
        bar.setContentsMargins(2, 0, 2, 0)
        bar.addWidget(self.tabs, 1)
        self.addWidget(self.view)
        self.addWidget(self.notes)
        self.setStretchFactor(0, 1)
        self.setSizes([1030, 330])
        self._names: list[str] = []
        self.tabs.currentChanged.connect(self._show)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        table = self._document.outcome.table
        stages = [table.stage_name(k) for k in range(table.sways + 1)] if table else ["Distribution"]
        names = [*stages, *_RESULT_TABS]
        if names != self._names:
            current = self.tabs.tabText(self.tabs.currentIndex())
            self.tabs.blockSignals(True)
            while self.tabs.count():
                self.tabs.removeTab(self.tabs.count() - 1)
            for name in names:
                self.tabs.addTab(name)
            self.tabs.setCurrentIndex(names.index(current) if current in names else 0)
            self.tabs.blockSignals(False)
            self._names = names
        self._show()

    def _show(self) -> None:
        outcome = self._document.outcome
        sheet = self._sheet(outcome.table) if outcome.table else None
        self.view.show_sheet(sheet, outcome.excuse)
        paragraphs = [sheet.caption, *sheet.remarks] if sheet else []
        self.notes.setHtml("".join(f"<p style='margin:4px'>{html.escape(text)}</p>" for text in paragraphs))

    def _sheet(self, table: Table) -> Sheet:
        number = self.tabs.currentIndex()
        if number <= table.sways:
            return stage_sheet(table, number)
        if number == table.sways + 1:
            return final_sheet(table)
        return (member_sheet if number == table.sways + 2 else joint_sheet)(table.solution)
