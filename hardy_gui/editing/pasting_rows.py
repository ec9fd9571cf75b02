"""Pasting spreadsheet rows into the tables of joints, members and loads: all of them, or none."""

import re
from collections.abc import Sequence

from hardy_gui.editing.data_tables import COLUMNS, Kind, row_count, set_cells
from hardy_gui.model.errors import HardyError
from hardy_gui.model.project import Project
from hardy_gui.model.quantities import parse_number
from hardy_gui.storage.pasted import split_rows

_UNIT = re.compile(r"\s*(?:[(\[]\s*(.*?)\s*[)\]]|,\s*(.+))$")
_Header = list[tuple[int, str] | None]  # for each pasted column: ours, and the unit that it states


def paste_rows(project: Project, kind: Kind, text: str, row: int, column: int) -> Project:
    """From the given cell on. Under a header, columns go by their names and rows by theirs."""
    rows = split_rows(text)
    header, rows = _header(kind, rows)
    if header is None and len(rows) > 1 and sum(map(bool, rows[0][1])) == 1 < sum(map(bool, rows[1][1])):
        rows = rows[1:]  # a title
    for number, (line, cells) in enumerate(rows):
        try:
            if header is None:
                values = _by_place(kind, cells, column)
                target = row + number
            else:
                values = _by_name(cells, header)
                target = _row_named(project, kind, values)
            project = set_cells(project, kind, target, values)
        except HardyError as error:
            raise HardyError(f"Pasted line {line}: {error.message} Nothing was changed.") from None
    return project


def _by_place(kind: Kind, cells: Sequence[str], column: int) -> dict[int, str]:
    room = len(COLUMNS[kind]) - column
    if any(cells[room:]):
        raise HardyError(f"It has {len(cells)} cells, but only {room} columns are left from here.")
    return dict(enumerate(cells[:room], column))


def _by_name(cells: Sequence[str], header: _Header) -> dict[int, str]:
    values: dict[int, str] = {}
    for k, text in enumerate(cells):
        if (found := header[k] if k < len(header) else None) is None:
            if text:
                raise HardyError(
                    f"“{text}” stands under no header. "
                    f"If it has a decimal comma, divide the cells with tabs or semicolons."
                )
        elif text or found[0] not in values:
            values[found[0]] = f"{text} {found[1]}".strip() if text[-1:].isdigit() else text
    return values


def _row_named(project: Project, kind: Kind, values: dict[int, str]) -> int:
    index = {"joint": project.joint_index, "member": project.member_index, "load": {}}[kind]
    name = values.get(0) or (values.get(1, "") + values.get(2, "") if kind == "member" else "")
    if name in index:
        values[0] = name
    return index.get(name, row_count(project, kind))


def _header(
    kind: Kind, rows: list[tuple[int, list[str]]]
) -> tuple[_Header | None, list[tuple[int, list[str]]]]:
    """The header, if one of the first rows is one, and the rows below it."""
    known = {
        _plain(name): number
        for number, column in enumerate(COLUMNS[kind])
        for name in (*column.aliases, *column.keys, column.title)
    }
    for k, (line, cells) in enumerate(rows[:5]):
        names = [_plain(_UNIT.sub("", cell)) for cell in cells]
        if sum(name in known and name not in ("i", "j", "a", "m", "p", "w") for name in names) < 2 or any(
            map(_is_number, cells)
        ):
            continue
        header: _Header = []
        for cell, name in zip(cells, names, strict=True):
            if cell and name not in known:
                titles = ", ".join(column.title for column in COLUMNS[kind])
                raise HardyError(
                    f"Pasted line {line}: there is no column “{cell}”. The columns are {titles}."
                )
            unit = _UNIT.search(cell)
            header.append((known[name], (unit[1] or unit[2] or "") if unit else "") if cell else None)
        return header, rows[k + 1 :]
    return None, rows


def _plain(name: str) -> str:
    return " ".join(name.lower().replace("_", " ").split())


def _is_number(text: str) -> bool:
    try:
        parse_number(text)
    except HardyError:
        return False
    return True
