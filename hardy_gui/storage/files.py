"""Project files on disk."""

import json
import os
import shutil
from pathlib import Path

from hardy_gui.model.errors import HardyError
from hardy_gui.model.project import Project
from hardy_gui.storage.reader import from_text
from hardy_gui.storage.writer import to_text

SUFFIX = ".hardy"


def load(path: str | os.PathLike[str]) -> Project:
    """Read a project file, or raise HardyError."""
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise HardyError(f"Cannot read {path}: {error.strerror}. Check the name and the folder.") from error
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise HardyError(
            f"Line {line} is not UTF-8 text. If this is a Hardy project, save it again as UTF-8."
        ) from None
    return from_text(text)


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Write a project file, or raise HardyError and leave any old file as it was."""
    write_whole(path, to_text(project).encode("utf-8"))


def write_whole(path: str | os.PathLike[str], data: bytes) -> None:
    """Write beside the file and then swap, so that a failure never leaves half of it."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".hardy-{os.urandom(6).hex()}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "the file is read-only")
        try:
            with draft.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise HardyError(f"Cannot write {path}: {error.strerror}. Choose another name or folder.") from error
