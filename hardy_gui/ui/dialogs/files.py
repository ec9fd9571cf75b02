"""Choosing a file."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget


def ask_path(
    parent: QWidget, title: str, start: Path, kinds: Mapping[str, str], *, saving: bool
) -> Path | None:
    """`kinds` maps each suffix to its name. A name typed with no suffix gets that of the chosen kind."""
    suffixes = {f"{name} (*.{suffix})": suffix for suffix, name in kinds.items()}
    dialog = QFileDialog(parent, title, str(start.parent if saving else start))
    dialog.setNameFilters([*suffixes] if saving else [*suffixes, "All files (*)"])
    if saving:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(next(iter(kinds)))
        dialog.selectFile(start.name)
        dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(suffixes[name]))
    else:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen
