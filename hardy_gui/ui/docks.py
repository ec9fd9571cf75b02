"""The panels round the canvas: where they start, and remembering where the user put them."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QObject, QSettings, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from hardy_gui.ui.document import Document
from hardy_gui.ui.panels.plot import PlotPanel, SharedSpan
from hardy_gui.ui.panels.problems import ProblemsPanel
from hardy_gui.ui.panels.properties import PropertiesPanel
from hardy_gui.ui.panels.working import WorkingPanel
from hardy_gui.working.quantities import KINDS, TITLES, Kind

if TYPE_CHECKING:
    from hardy_gui.ui.panels.data import DataPanel
    from hardy_gui.ui.panels.practice import PracticePanel

_AREA = Qt.DockWidgetArea
_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_LAYOUT_VERSION = 1
_TAB_NAMES = {"moment": "Bending moment", "shear": "Shear", "axial": "Axial", "deflection": "Deflection"}


class Docks(QObject):
    def __init__(self, window: QMainWindow, document: Document) -> None:
        super().__init__(window)
        self._window, self._document, self._span = window, document, SharedSpan(self)
        self.properties, self.problems = PropertiesPanel(document), ProblemsPanel(document)
        self.working = WorkingPanel(document)
        self.plots: dict[Kind, PlotPanel] = {}
        self.data: DataPanel | None = None
        self.all: dict[str, QDockWidget] = {}
        self._add("properties", "Properties", self.properties)
        self._add("problems", "Problems and checks", self.problems)
        for kind in KINDS:
            self._add(kind, _TAB_NAMES[kind], QWidget()).setAccessibleName(TITLES[kind])
            self.all[kind].visibilityChanged.connect(partial(self._plot_shown, kind))
        self._add("working", "Distribution table", self.working).setTitleBarWidget(self.working.title_bar)
        self._add("data", "Data tables", QWidget()).visibilityChanged.connect(self._data_shown)
        self._practice: PracticePanel | None = None
        self._usual_height = 0
        self._usual_layout: QByteArray | None = None  # from before practice, for the next start
        self.practice_buttons: list[QAction] = []
        document.edited.connect(self._swap_table)
        for kind in KINDS[:2]:
            self._plot_shown(kind, True)

    @property
    def practice(self) -> "PracticePanel":
        if self._practice is None:
            from hardy_gui.ui.panels.practice import PracticePanel

            self._practice = PracticePanel(self._document)
            self._practice.add_buttons(self.practice_buttons)
        return self._practice

    @property
    def checks_at_once(self) -> bool:
        return self._practice is None or self._practice.checks_at_once

    def _swap_table(self) -> None:
        dock, panel = self.all["working"], self.practice if self._document.is_practising else self.working
        if dock.widget() is not panel:
            self._usual_layout = None if panel is self.working else self._window.saveState(_LAYOUT_VERSION)
            dock.setWidget(panel)
            dock.setTitleBarWidget(panel.title_bar)
            for widget in (panel, panel.title_bar, dock):
                widget.show()
            dock.raise_()
            # A student needs more rows in sight, and the plots have nothing to show.
            usual, self._usual_height = self._usual_height, dock.height()
            taller = max(dock.height(), round(0.42 * self._window.height()))
            self._window.resizeDocks([dock], [usual if panel is self.working else taller], _DOWN)
            if panel is not self.working:
                QTimer.singleShot(0, self, self.practice.start)

    def add_palette(self, palette: QWidget) -> None:
        dock = self._add("tools", "Tools", palette)
        dock.setTitleBarWidget(QWidget())
        dock.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)

    @property
    def shows_data(self) -> bool:
        return not self.all["data"].isHidden()

    def toggle_data(self) -> None:
        dock = self.all["data"]
        dock.setVisible(not self.shows_data)
        if self.shows_data:
            dock.raise_()
            self._data_shown(True)
            assert self.data is not None
            self.data.tabs.currentWidget().setFocus()

    def reset(self) -> None:
        window, docks = self._window, self.all
        window.setDockNestingEnabled(True)
        window.setTabPosition(_AREA.RightDockWidgetArea, QTabWidget.TabPosition.South)
        for dock in docks.values():
            dock.setFloating(False)
            window.removeDockWidget(dock)
        window.addDockWidget(_AREA.LeftDockWidgetArea, docks["tools"])
        window.addDockWidget(_AREA.RightDockWidgetArea, docks["moment"])
        window.splitDockWidget(docks["moment"], docks["properties"], _ACROSS)
        window.splitDockWidget(docks["moment"], docks["shear"], _DOWN)
        window.splitDockWidget(docks["properties"], docks["problems"], _DOWN)
        window.addDockWidget(_AREA.BottomDockWidgetArea, docks["working"])
        for first, second in (("shear", "axial"), ("axial", "deflection"), ("working", "data")):
            window.tabifyDockWidget(docks[first], docks[second])
        for name, dock in docks.items():
            dock.setVisible(name != "data")
        docks["shear"].raise_()
        width, height = window.width(), window.height()
        window.resizeDocks([docks["moment"], docks["properties"]], [round(0.245 * width), 215], _ACROSS)
        window.resizeDocks([docks["working"]], [round(0.3 * height)], _DOWN)
        window.resizeDocks(
            [docks["moment"], docks["shear"]], [round(0.3 * height), round(0.33 * height)], _DOWN
        )
        window.resizeDocks(
            [docks["properties"], docks["problems"]], [round(0.42 * height), round(0.21 * height)], _DOWN
        )

    def restore(self) -> None:
        self.reset()
        if isinstance(state := QSettings().value("layout"), QByteArray):
            self._window.restoreState(state, _LAYOUT_VERSION)

    def remember(self) -> None:
        QSettings().setValue("layout", self._usual_layout or self._window.saveState(_LAYOUT_VERSION))

    def _add(self, name: str, title: str, panel: QWidget) -> QDockWidget:
        dock = self.all[name] = QDockWidget(title, self._window)
        dock.setObjectName(name)
        dock.setWidget(panel)
        return dock

    # A panel that starts out of sight is made when it is first shown, to keep the start quick.

    def _plot_shown(self, kind: Kind, visible: bool) -> None:
        if visible and kind not in self.plots:
            self.plots[kind] = PlotPanel(self._document, kind, self._span)
            self.all[kind].setWidget(self.plots[kind])
        if kind in self.plots:
            self.plots[kind].set_in_sight(visible)

    def _data_shown(self, visible: bool) -> None:
        if visible and self.data is None:
            from hardy_gui.ui.panels.data import DataPanel

            self.data = DataPanel(self._document)
            self.all["data"].setWidget(self.data)
