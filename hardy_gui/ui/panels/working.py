"""The distribution table: a tab for each stage, one for the final moments, and two for the results."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QUrl, Signal

from hardy_gui.model.project import ids_of
from hardy_gui.ui.appearance import appearance
from hardy_gui.ui.document import Document
from hardy_gui.ui.panels.sheet_view import SheetView
from hardy_gui.ui.panels.tabbed_table import TabbedTable, link, paragraph
from hardy_gui.ui.panels.unbalance import UnbalancePlot
from hardy_gui.working.result_sheets import joint_sheet, member_sheet
from hardy_gui.working.sheet import HEADER_ROWS, Sheet
from hardy_gui.working.study_sheets import study_sheets
from hardy_gui.working.table import Table
from hardy_gui.working.table_sheets import final_sheet, stage_sheet

if TYPE_CHECKING:
    from hardy_gui.working.explanations import Explanation

_RESULT_TABS = ("Final moments", "Members", "Reactions")
_MOST_REMARKS = 14


class WorkingPanel(TabbedTable):
    action_wanted = Signal(str)

    def __init__(self, document: Document) -> None:
        self.view = SheetView()
        super().__init__(self.view)
        self._document, self.unbalance = document, UnbalancePlot()
        self.view.setAccessibleName("Distribution table")
        self.side.addWidget(self.unbalance)
        self._studies: list[str] = []
        self.tabs.currentChanged.connect(self._tab_chosen)
        self.view.selectionModel().selectionChanged.connect(self._annotate)
        self.notes.anchorClicked.connect(self._follow_link)
        document.changed.connect(self._refresh)
        document.arrangement_chosen.connect(self._open_arrangement)
        document.walked.connect(self._follow_walk)
        document.selection_changed.connect(self._find_columns)
        appearance().changed.connect(self._annotate)
        self._refresh()

    def _refresh(self) -> None:
        table = self._document.outcome.table
        stages = [table.stage_name(k) for k in range(table.sways + 1)] if table else ["Distribution"]
        if not (self.tabs.count() and self._document.outcome.pending):
            studies = (
                self._studies
                if self._document.is_previewing
                else list(study_sheets(table.solution))
                if table
                else []
            )
            self._studies = studies
            self.set_tabs([*stages, *_RESULT_TABS, *studies])
        self._show()

    def _open_arrangement(self) -> None:
        """An arrangement that has just been chosen on an envelope is there to have its table read."""
        if self.tabs.tabText(self.tabs.currentIndex()) in (*_RESULT_TABS[1:], *self._studies):
            self.tabs.setCurrentIndex(0)

    def _tab_chosen(self) -> None:
        self.view.clearSelection()
        self._document.turn_to_stage(self.tabs.currentIndex())
        self._show()

    def _follow_walk(self) -> None:
        if (walk := self._document.walk) is not None:
            self.view.clearSelection()  # or that cell's explanation would hide the narration
            self.tabs.setCurrentIndex(walk.stage)
        self._show()
        if walk is not None and (sheet := self.view.sheet) is not None:
            self.view.scrollTo(self.view.grid.index(HEADER_ROWS + sheet.outcome[0] - 1, 0))

    def _show(self) -> None:
        outcome = self._document.outcome
        self._document.stage, self.view.draft = self.tabs.currentIndex(), self._document.is_previewing
        self.view.show_sheet(self._sheet(outcome.table) if outcome.table else None, outcome.excuse)
        self.unbalance.show_walk(self._document.walk)
        self._annotate()

    def _sheet(self, table: Table) -> Sheet:
        number, walk = self.tabs.currentIndex(), self._document.walk
        if number <= table.sways:
            return stage_sheet(table, number, walk.rows if walk else None)
        if number == table.sways + 1:
            return final_sheet(table)
        if (
            make := study_sheets(table.solution).get(self.tabs.tabText(number))
            if number > table.sways + 3
            else None
        ):
            return make()
        return (member_sheet if number == table.sways + 2 else joint_sheet)(table.solution)

    def _selected_places(self, sheet: Sheet) -> list[int]:
        """The columns of the joints and members that are selected on the canvas."""
        project, selection, table = (
            self._document.shown,
            self._document.selection,
            self._document.outcome.table,
        )
        if sheet.columns is None or table is None or not selection:
            return []
        members = [project.member_index[name] for name in ids_of(selection, "member")]
        joints = [project.joint_index[name] for name in ids_of(selection, "joint")]
        found = np.isin(sheet.columns // 2, members) | np.isin(table.graph.joint[sheet.columns], joints)
        return list(np.flatnonzero(found).tolist())

    def _find_columns(self) -> None:
        self.view.selectionModel().select(self.view.rootIndex(), QItemSelectionModel.SelectionFlag.Clear)
        self._annotate()
        if self.view.sheet is not None and (places := self._selected_places(self.view.sheet)):
            for place in (places[-1], places[0]):
                self.view.scrollTo(self.view.grid.index(0, place + 1))

    def _annotate(self) -> None:
        sheet, table, index = self.view.sheet, self._document.outcome.table, self.view.currentIndex()
        explanation, column = None, None
        if (
            sheet
            and table
            and sheet.columns is not None
            and self.view.selectionModel().isSelected(index)
            and index.column()
        ):
            column = int(sheet.columns[index.column() - 1])
            if index.row() >= HEADER_ROWS:
                from hardy_gui.working.explanations import explain  # not needed to start

                explanation = explain(
                    table, self.tabs.currentIndex(), sheet, index.row() - HEADER_ROWS, index.column() - 1
                )
        if not self._document.is_practising:
            self._document.light_end(column)
        self.view.lit_columns = {place + 1 for place in self._selected_places(sheet)} if sheet else set()
        self.view.lit_cells = (
            {(line + HEADER_ROWS, place + 1) for line, place in explanation.sources} if explanation else set()
        )
        self.view.viewport().update()
        self.show_notes(self._notes_for(table, sheet, explanation))

    def _notes_for(self, table: Table | None, sheet: Sheet | None, explanation: "Explanation | None") -> str:
        if table is None or sheet is None:
            return ""
        if explanation is not None:
            return paragraph(explanation.rule, "quiet") + "".join(map(paragraph, explanation.working))
        if self._document.walk is not None:
            return paragraph(self._document.walk.narration)
        if self._document.is_previewing and len(sheet.remarks) > 2:
            return paragraph(sheet.caption)  # laying out many lines would slow the drag
        page = "".join(map(paragraph, [sheet.caption, *sheet.remarks[:_MOST_REMARKS]]))
        if sheet.columns is None:
            return page
        if not self._document.is_previewing and table.offers_half:
            page += link("This structure is symmetric.", "symmetry", "Work half of it.")
        return page + paragraph("Click any number to see where it came from.", "quiet")

    def _follow_link(self, url: QUrl) -> None:
        self.action_wanted.emit(url.toString())
