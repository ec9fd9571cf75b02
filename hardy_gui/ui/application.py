"""Starting the program."""

import signal
import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from hardy_gui import __version__


def run(path: str | None) -> int:
    application = QApplication(sys.argv[:1])
    application.setOrganizationName("Hardy")
    application.setApplicationName("Hardy")
    application.setApplicationVersion(__version__)
    # Qt's event loop would swallow Ctrl+C in the terminal.
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    from hardy_gui.ui.window import MainWindow

    window = MainWindow()
    window.show()
    if path is not None:
        window.files.open_path(Path(path))
    return application.exec()
