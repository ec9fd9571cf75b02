"""Text from a spreadsheet, cut into rows of cells."""

import csv
import io
import re

from hardy_gui.model.errors import HardyError

_MOST_CHARACTERS = 5_000_000


def split_rows(text: str) -> list[tuple[int, list[str]]]:
    """Each row that holds anything, with its line number. Tabs, semicolons, commas or spaces divide cells."""
    if len(text) > _MOST_CHARACTERS:
        raise HardyError("That is too much to paste at once: paste it in parts.")
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").replace("\0", "")
    lines = [line for line in text.split("\n") if line.strip()]
    delimiter = _delimiter(lines)
    if delimiter is None:
        rows = [
            line.split() if len(lines) > 1 or len(line.split()) > 2 else [line] for line in text.split("\n")
        ]
    else:
        try:
            rows = list(csv.reader(io.StringIO(text), delimiter=delimiter))
        except csv.Error as error:
            raise HardyError(f"The pasted text cannot be read as rows ({error}).") from None
    cleaned = ([cell.strip() for cell in row] for row in rows)
    return [(number, row) for number, row in enumerate(cleaned, 1) if any(row)]


def _delimiter(lines: list[str]) -> str | None:
    """Judged without the first of several lines, which may be a title."""
    body = "\n".join(lines[1:] or lines)
    for delimiter in "\t;":
        if delimiter in body:
            return delimiter
    # Commas that only ever stand inside a number are decimal commas.
    numbers = re.sub(r"(?<![\w,.])\d+,\d+(?![\d,.])", "", body)
    return "," if "," in numbers else None
