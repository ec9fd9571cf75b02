"""The sheet of shortcuts, and the About box."""

import html
import platform
from collections.abc import Iterable
from importlib import import_module

from PySide6.QtCore import qVersion
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from hardy_gui import __version__

_BUILT_WITH = (
    ("PySide6", "PySide6", "LGPL 3"),
    ("pyqtgraph", "pyqtgraph", "MIT"),
    ("NumPy", "numpy", "BSD 3-clause"),
    ("SciPy", "scipy", "BSD 3-clause"),
    ("XlsxWriter", "xlsxwriter", "BSD 2-clause"),
    ("charset-normalizer", "charset_normalizer", "MIT"),
)
_GESTURES = {
    "While drawing": (
        ("6", "Length towards the cursor, or the last arrow key"),
        ("5<30", "Length and angle"),
        ("3;4", "Offset in x and y"),
        ("3+1.5, 2√2, 12 ft", "Any number may be a sum, or have a unit"),
        ("Shift", "Hold the angle to steps of 15°"),
        ("Esc", "End the run of members"),
    ),
    "Typing a load": (
        ("16 @ 1.5", "Value and distance"),
        ("0..10", "Varying from start to end"),
        ("10 @ 1..3", "Over part of the member"),
        ("20 right", "Value and direction"),
    ),
    "On the canvas": (
        ("Wheel or pinch", "Zoom at the cursor"),
        ("Middle button, Space-drag", "Pan; so do two fingers"),
        ("Double-click", "Change a number or name in place"),
        ("Shift-click", "Add to the selection"),
        ("Arrow keys", "Nudge the selection; finer with Shift"),
        ("Enter", "Use the tool on the selection"),
        ("A tool's key again", "Its next option"),
    ),
}


def show_shortcuts(parent: QWidget, actions: Iterable[QAction]) -> None:
    keys = [
        (
            action.shortcut().toString(QKeySequence.SequenceFormat.NativeText),
            action.data() or action.iconText(),
        )
        for action in actions
        if not action.shortcut().isEmpty()
    ]
    half = (len(keys) + 1) // 2
    columns = (
        "".join(_table(*item) for item in _GESTURES.items()),
        _table("Keys", keys[:half]),
        _table(" ", keys[half:]),
    )
    cells = "".join(f"<td width=33%>{column}</td>" for column in columns)
    show_page(
        parent,
        "Shortcuts",
        f"<table cellspacing=10 width=100%><tr>{cells}</tr></table>",
        1040,
        600,
    )


def show_about(parent: QWidget) -> None:
    rows = [("Python", platform.python_version(), "PSF licence"), ("Qt", qVersion(), "LGPL 3")]
    for name, module, licence in _BUILT_WITH:
        rows.append((name, import_module(module).__version__, licence))
    licences = _table("Built with", ((f"{name} {version}", licence) for name, version, licence in rows))
    page = (
        f"<h2>Hardy {__version__}</h2><p>Moment distribution for beams and plane frames, "
        f"by the method of Hardy Cross (1930).</p>{licences}"
        "<p>Qt and PySide6 are separate libraries, which you may replace. A bundled copy of Hardy has the "
        "licence texts in its folder <i>licences</i>.</p>"
    )
    show_page(parent, "About Hardy", page, 480, 420)


def show_page(parent: QWidget, title: str, page: str, width: int, height: int) -> None:
    dialog, browser, close = (
        QDialog(parent),
        QTextBrowser(),
        QDialogButtonBox(QDialogButtonBox.StandardButton.Close),
    )
    dialog.setWindowTitle(title)
    browser.setHtml(page)
    browser.setAccessibleName(title)
    close.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(browser)
    layout.addWidget(close)
    dialog.resize(width, height)
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()


def _table(title: str, rows: Iterable[tuple[str, str]]) -> str:
    cells = "".join(
        f"<tr><td nowrap><b>{html.escape(key)}</b>&nbsp;&nbsp;</td><td>{html.escape(text)}</td></tr>"
        for key, text in rows
    )
    return f"<h3>{title}&nbsp;</h3><table cellspacing=2>{cells}</table>"
