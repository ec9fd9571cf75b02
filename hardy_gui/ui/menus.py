"""The menu bar and the right-click menus, all made from the table of actions."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from hardy_gui.storage.bundled import example_paths
from hardy_gui.storage.files import load
from hardy_gui.ui.actions import TOOLS, Act, Menu, menus
from hardy_gui.ui.appearance import appearance
from hardy_gui.ui.icons import icon
from hardy_gui.ui.recent import recent_files
from hardy_gui.ui.widgets import menu_text

if TYPE_CHECKING:
    from hardy_gui.ui.window import MainWindow

_CONTEXT = {
    "joint": ("supports", "toggle-hinge", "settlement", "merge", "change", None, "delete"),
    "member": (
        "change",
        "stiffness",
        "section",
        "haunches",
        "split",
        None,
        "cut",
        "copy",
        "paste",
        "duplicate",
        "mirror",
        "flip",
        None,
        "delete",
    ),
    "load": ("change", None, "cut", "copy", "delete"),
    "": ("undo", "redo", None, "paste", "select-all", "reletter", None, "fit"),
}
_BUTTON_TEXTS = {"back": "◀ Back", "forward": "Next ▶", "style": "Style…", "practise": "Practice"}


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._document = window, window.document
        self.actions: dict[str, QAction] = {}
        self.submenus: dict[str, QMenu] = {}
        self._acts: list[Act] = []
        for menu in menus(window):
            window.menuBar().addMenu(self._menu(menu, window))
        self.submenus["examples"].aboutToShow.connect(self._list_examples)
        self.submenus["recent"].aboutToShow.connect(self._list_recent)
        for key, text in _BUTTON_TEXTS.items():
            self.actions[key].setIconText(text)
        self._paint_icons()
        history = self._document.history
        for signal in (
            self._document.selection_changed,
            window.canvas.tool_changed,
            history.indexChanged,
            self._document.opened,
        ):
            signal.connect(self.refresh)
        appearance().changed.connect(self._paint_icons)
        window.canvas.menu_wanted.connect(self._pop_up)
        window.docks.menu_wanted.connect(self._pop_up_for_panel)
        self.refresh()

    def buttons(self, *keys: str) -> list[QAction]:
        return [self.actions[key] for key in keys]

    def trigger(self, key: str) -> None:
        self.actions[key].trigger()

    def refresh(self) -> None:
        kinds: set[str] = {ref.kind for ref in self._document.selection}
        kinds |= {"any"} if kinds else set()
        kinds |= {"practice"} if self._document.is_practising else set()
        for act in self._acts:
            if act.checked is not None:
                self.actions[act.key].setChecked(act.checked())
            if act.needs:
                self.actions[act.key].setEnabled(act.needs in kinds)
        history = self._document.history
        for key, step, possible in (
            ("undo", history.undoText(), history.canUndo()),
            ("redo", history.redoText(), history.canRedo()),
        ):
            self.actions[key].setText(f"&{key.capitalize()} {menu_text(step[:1].lower() + step[1:])}".strip())
            self.actions[key].setEnabled(possible)

    def _menu(self, menu: Menu, parent: QWidget) -> QMenu:
        made = self.submenus[menu.key] = QMenu(menu.text, parent)
        made.aboutToShow.connect(self.refresh)
        for entry in menu.entries:
            if entry is None:
                made.addSeparator()
            elif isinstance(entry, Menu):
                made.addMenu(self._menu(entry, made))
            else:
                made.addAction(self._action(entry))
        return made

    def _action(self, act: Act) -> QAction:
        action = self.actions[act.key] = QAction(act.text, self._window)
        action.setData(name := action.iconText())
        action.setIconText(name)
        action.setShortcuts([QKeySequence(key) for key in act.shortcut.split(";") if key])
        action.setToolTip(
            f"{name} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})"
            if act.shortcut
            else name
        )
        action.setCheckable(act.checked is not None)
        action.setIconVisibleInMenu(False)
        action.triggered.connect(lambda: self._run(act))
        self._acts.append(act)
        return action

    def _run(self, act: Act) -> None:
        self._window.finish_typing()
        act.run()
        self.refresh()

    def _paint_icons(self) -> None:
        for key in (*TOOLS, "undo", "redo"):
            self.actions[key].setIcon(icon(key))

    def _list_examples(self) -> None:
        self._list(
            "examples", {path: load(path).title for path in example_paths()}, self._window.files.open_example
        )

    def _list_recent(self) -> None:
        self._list(
            "recent",
            {path: f"{path.name}  ({path.parent})" for path in recent_files()},
            self._window.files.open_path,
        )

    def _list(self, key: str, names: dict[Path, str], open_: Callable[[Path], None]) -> None:
        menu = self.submenus[key]
        menu.clear()
        for path, name in names.items():
            menu.addAction(menu_text(name), partial(open_, path))
        if not names:
            menu.addAction("None yet").setEnabled(False)

    def _pop_up(self, place: QPoint) -> None:
        kinds = {ref.kind for ref in self._document.selection}
        menu = QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for key in _CONTEXT[next((kind for kind in ("member", "joint", "load") if kind in kinds), "")]:
            if key is None:
                menu.addSeparator()
            else:
                menu.addAction(self.actions[key] if key in self.actions else self.submenus[key].menuAction())
        if not kinds:
            self._window.panels.add_entries(menu, "canvas")
        menu.popup(place)

    def _pop_up_for_panel(self, name: str, place: QPoint) -> None:
        menu = QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._window.panels.add_entries(menu, name)
        menu.popup(place)
