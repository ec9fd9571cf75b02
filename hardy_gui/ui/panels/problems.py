"""What stops the analysis or casts doubt on it. A row selects its culprit, and may offer the cure."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QVBoxLayout, QWidget

from hardy_gui.editing.problems import Problem
from hardy_gui.ui.document import Document
from hardy_gui.ui.outcome import Outcome
from hardy_gui.ui.widgets import Words, plain_tip
from hardy_gui.working.verdict import check_sentences, checks_of

_COLOURS = {"stop": "ink", "warning": "error", "note": "quiet"}


class ProblemRow(Words):
    def __init__(self, document: Document, problem: Problem) -> None:
        super().__init__(
            ("⚠ " if problem.weight == "warning" else "") + problem.message, _COLOURS[problem.weight]
        )
        self._document, self._problem = document, problem
        if problem.culprits:
            self.setCursor(Qt.CursorShape.PointingHandCursor)
            self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self.setToolTip("Click to select what is meant")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._document.select(self._problem.culprits)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._document.select(self._problem.culprits)
        else:
            super().keyPressEvent(event)


class ProblemsPanel(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: list[object] | None = None
        self._passed = Words()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Problems and checks")
        self.setMinimumHeight(50)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        outcome = self._document.outcome
        if outcome.pending or (self._document.is_previewing and outcome.solution is not None):
            # The checks take longer than the distribution, so they wait until a drag ends.
            outcome = Outcome(outcome.project)
        checks = checks_of(outcome.table) if outcome.table else []
        passed = "\n".join(f"✓ {check.claim}" for check in checks if check.passed)
        shown: list[object] = [passed, *((problem.message, problem.culprits) for problem in outcome.problems)]
        if shown != self._shown:
            self._shown = shown
            self._build(outcome.problems, passed)
        if outcome.table is not None and passed:
            self._passed.setToolTip(plain_tip(" ".join(check_sentences(outcome.table))))

    def _build(self, problems: list[Problem], passed: str) -> None:
        body = QWidget()
        rows = QVBoxLayout(body)
        rows.setContentsMargins(6, 3, 4, 3)
        rows.setSpacing(4)
        for problem in problems:
            rows.addWidget(ProblemRow(self._document, problem))
            if problem.mend is not None:
                # The cure goes first, where a long message cannot push it out of sight.
                rows.insertWidget(rows.count() - 1, self._button(problem))
        self._passed = Words(passed, "good")
        if passed:
            rows.addWidget(self._passed)
        rows.addStretch()
        if (old := self.takeWidget()) is not None:
            old.deleteLater()
        self.setWidget(body)

    def _button(self, problem: Problem) -> QPushButton:
        def mend() -> None:
            if problem.mend is not None:
                self._document.commit(problem.mend(self._document.project), problem.remedy)

        button = QPushButton(problem.remedy)
        button.clicked.connect(mend)
        return button
