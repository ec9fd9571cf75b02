"""The joints, members and loads as rows of text that can be typed over, added to and pasted."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from hardy_gui.editing.fields import FIELDS, Field, existing_joint, existing_member, field_of
from hardy_gui.model.edits import basics
from hardy_gui.model.edits.naming import joint_names, member_name
from hardy_gui.model.errors import HardyError
from hardy_gui.model.project import (
    LOAD_TYPES,
    Couple,
    DistributedLoad,
    Joint,
    JointLoad,
    Load,
    Member,
    PointLoad,
    Project,
    Ref,
    Settlement,
    joint_ref,
    load_ref,
    member_ref,
)
from hardy_gui.model.text import tidy
from hardy_gui.model.vocabulary import understood

Kind = Literal["joint", "member", "load"]


@dataclass(frozen=True)
class DataColumn:
    title: str
    keys: tuple[str, ...]  # the field that it shows for each type of row
    aliases: tuple[str, ...] = ()  # other headers that a spreadsheet may give it


_ALIASES = {
    "id": ("joint", "member", "node", "label"),
    "start": ("from", "i", "start joint", "start node"),
    "end": ("to", "j", "end joint", "end node"),
    "support": ("restraint",),
    "support_angle": ("angle",),
    "EI_factor": ("factor", "stiffness", "× EI"),
}
COLUMNS: dict[Kind, list[DataColumn]] = {
    "joint": [DataColumn(f.label, (f.key,), _ALIASES.get(f.key, ())) for f in FIELDS[Joint]],
    "member": [DataColumn(f.label, (f.key,), _ALIASES.get(f.key, ())) for f in FIELDS[Member]],
    "load": [
        DataColumn("Type", ("type",), ("kind",)),
        DataColumn("On", ("member", "joint")),
        DataColumn("Value", ("value",), ("load", "force", "w", "p")),
        DataColumn("At or from", ("at", "from_"), ("position", "a")),
        DataColumn("To", ("to",)),
        DataColumn("End value", ("end_value",)),
        DataColumn("Direction", ("direction",)),
        DataColumn("Per", ("per",)),
        DataColumn("fx or dx", ("fx", "dx")),
        DataColumn("fy or dy", ("fy", "dy")),
        DataColumn("Couple or rotation", ("moment", "rotation"), ("couple", "m")),
    ],
}
# The columns without which a new row cannot be made.
NEEDED: dict[Kind, tuple[int, ...]] = {"joint": (1, 2), "member": (1, 2), "load": (0, 1)}
_TYPE_NAMES = {kind: name for name, kind in LOAD_TYPES.items()}


def row_count(project: Project, kind: Kind) -> int:
    return len(getattr(project, f"{kind}s"))


def row_ref(project: Project, kind: Kind, row: int) -> Ref:
    if kind == "load":
        return load_ref(row)
    return joint_ref(project.joints[row].id) if kind == "joint" else member_ref(project.members[row].id)


def cell_field(project: Project, kind: Kind, row: int, column: int) -> Field | None:
    fields = FIELDS[type(getattr(project, f"{kind}s")[row])]
    return next((field for field in fields if field.key in COLUMNS[kind][column].keys), None)


def cell_text(project: Project, kind: Kind, row: int, column: int) -> str:
    if (kind, column) == ("load", 0):
        return _TYPE_NAMES[type(project.loads[row])]
    field = cell_field(project, kind, row, column)
    return field.text(project, row_ref(project, kind, row)) if field else ""


def set_cells(project: Project, kind: Kind, row: int, cells: Mapping[int, str]) -> Project:
    """Type into one row, by column. The row after the last makes a new part."""
    cells = dict(cells)
    if row >= row_count(project, kind):
        row, project = row_count(project, kind), _added(project, kind, cells)
        cells = {column: text for column, text in cells.items() if text and column not in (0, *NEEDED[kind])}
    elif kind == "load" and 0 in cells and _load_type(cells[0]) is not type(project.loads[row]):
        load = _new_load(project, cells.pop(0), cells.pop(1, cell_text(project, kind, row, 1)))
        if hasattr(load, "value") and hasattr(project.loads[row], "value"):
            cells.setdefault(2, cell_text(project, kind, row, 2))
        project = replace(project, loads=(*project.loads[:row], load, *project.loads[row + 1 :]))
    if kind == "member" and len(cells) > 1:
        _check_length(project, row, cells.pop(3, ""))
        cells = {column: text for column, text in cells.items() if text or column not in (4, 5)}
    if kind == "load" and 3 in cells and 4 in cells and isinstance(project.loads[row], DistributedLoad):
        project = basics.change(project, load_ref(row), to=None)
    for column, text in sorted(cells.items()):
        if field := cell_field(project, kind, row, column):
            project = field.enter(project, [row_ref(project, kind, row)], text)
        elif text and column:
            what = cell_text(project, kind, row, 0)
            raise HardyError(f"A load of type {what} has no “{COLUMNS[kind][column].title}”: leave it empty.")
    return project


def _check_length(project: Project, row: int, text: str) -> None:
    """In a whole row the joints decide the length, so it moves nothing."""
    member = project.members[row]
    if text and abs(
        field_of(Member, "length").parse(project, text) - project.length(member)
    ) > 0.01 * project.length(member):
        raise HardyError(
            f"The length {text} is not the distance from {member.start} to {member.end}: leave it empty."
        )


def _added(project: Project, kind: Kind, cells: Mapping[int, str]) -> Project:
    for column in NEEDED[kind]:
        if not cells.get(column):
            raise HardyError(f"A new {kind} needs its “{COLUMNS[kind][column].title}”.")
    if kind == "load":
        return basics.add_load(project, _new_load(project, cells[0], cells[1]))
    taken = project.joint_index if kind == "joint" else project.member_index
    if (name := cells.get(0, "")) in taken:
        raise HardyError(f"There is already a {kind} {name}: choose another name.")
    if kind == "joint":
        x, y = (field_of(Joint, key).parse(project, cells[column]) for column, key in ((1, "x"), (2, "y")))
        return replace(project, joints=(*project.joints, Joint(name or next(joint_names(taken)), x, y)))
    start, end = existing_joint(project, cells[1]), existing_joint(project, cells[2])
    if start == end:
        raise HardyError("A member needs two different joints.")
    if any(member.far(start) == end for member in project.members_at[start]):
        raise HardyError(f"There is already a member between {start} and {end}.")
    return replace(
        project, members=(*project.members, Member(name or member_name(start, end, taken), start, end))
    )


def _load_type(text: str) -> type[Load]:
    if (found := LOAD_TYPES.get(understood(text))) is None:
        raise HardyError(f"“{text}” is no type of load: use one of {', '.join(LOAD_TYPES)}.")
    return found


def _new_load(project: Project, type_name: str, host: str) -> Load:
    kind = _load_type(type_name)
    if kind is JointLoad or kind is Settlement:
        joint = existing_joint(project, host)
        return JointLoad(joint) if kind is JointLoad else Settlement(joint)
    member = existing_member(project, host)
    middle = tidy(project.length(project.member(member)) / 2)
    if kind is DistributedLoad:
        return DistributedLoad(member, 0.0)
    return PointLoad(member, 0.0, middle) if kind is PointLoad else Couple(member, 0.0, middle)
