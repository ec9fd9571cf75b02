"""Files that ship with the program."""

from pathlib import Path

from hardy_gui.storage.files import SUFFIX

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the folder inside the package; a checkout keeps it at the top.
RESOURCES = _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent / "resources"


def example_paths() -> list[Path]:
    return sorted((RESOURCES / "examples").glob(f"*{SUFFIX}"))
