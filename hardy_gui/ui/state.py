"""Where the program keeps its log and its recovery copies."""

import os
from pathlib import Path

from PySide6.QtCore import QStandardPaths


def state_folder() -> Path:
    usual = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    return Path(os.environ.get("HARDY_STATE_DIR") or usual)
