"""Cells as a spreadsheet should receive them."""

import re

from hardy_gui.model.text import MINUS
from hardy_gui.working.sheet import HEADER_ROWS, Sheet, cell_text

_NUMBERS = re.compile(rf"\(?[-{MINUS}]?[\d.; ]+\)?")


def as_cell(text: str, *, is_number: bool) -> str:
    """A number gets the minus that spreadsheets know; a name must not be taken for a formula."""
    if is_number:
        return text.replace(MINUS, "-").strip("()")
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def sheet_cell(sheet: Sheet, row: int, column: int) -> str:
    text, in_body = cell_text(sheet, row, column), row >= HEADER_ROWS and column > 0
    if in_body and "/" in text and (line := sheet.lines[row - HEADER_ROWS]).role == "DF":
        return f"{line.numbers[column - 1]:.6f}"  # a spreadsheet would take 4/11 for a date
    return as_cell(text, is_number=in_body and bool(_NUMBERS.fullmatch(text)))
