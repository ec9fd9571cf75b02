"""Cells as a spreadsheet should receive them."""

from hardy_gui.model.text import MINUS


def as_cell(text: str, *, is_number: bool) -> str:
    """A number gets the minus that spreadsheets know; a name must not be taken for a formula."""
    if is_number:
        return text.replace(MINUS, "-").strip("()")
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
