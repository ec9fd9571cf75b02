"""The files last opened or saved."""

from pathlib import Path

from PySide6.QtCore import QSettings

_MOST = 8


def recent_files() -> list[Path]:
    stored = QSettings().value("recent", "")
    return [Path(line) for line in str(stored).split("\n") if line and Path(line).is_file()]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    QSettings().setValue("recent", "\n".join(map(str, list(paths)[:_MOST])))
