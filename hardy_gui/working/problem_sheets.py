"""The data of a problem, as sheets."""

from collections.abc import Sequence

from hardy_gui.model.project import (
    LOAD_NAMES,
    Couple,
    DistributedLoad,
    Joint,
    JointLoad,
    Load,
    Member,
    PointLoad,
    Project,
    host_of,
)
from hardy_gui.model.text import short
from hardy_gui.model.units import FORCE, INTENSITY, LENGTH, MOMENT, RIGIDITY, Dimension
from hardy_gui.working.sheet import Line, Sheet


def data_sheets(project: Project) -> list[Sheet]:
    length = project.units.length
    joints = [(j.id, short(j.x, 6), short(j.y, 6), _restraints(project, j)) for j in project.joints]
    members = [
        (m.id, m.start, m.end, short(project.length(m), 6), stiffness_text(project, m), _hinges(m))
        for m in project.members
    ]
    loads = [(LOAD_NAMES[type(x)], host_of(x).id, describe_load(project, x)) for x in project.loads]
    reference = f"EI = {_amount(project, project.EI, RIGIDITY)}." if project.EI else ""
    sheets = [
        text_sheet("Joints", "", ("Joint", f"x, {length}", f"y, {length}", "Support"), joints),
        text_sheet(
            "Members",
            reference,
            ("Member", "Start", "End", f"L, {length}", "Stiffness", "Hinged at"),
            members,
        ),
        text_sheet("Loads", "", ("Load", "On", "Value"), loads),
    ]
    return [sheet for sheet in sheets if sheet.lines]


def text_sheet(name: str, caption: str, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> Sheet:
    lines = [Line(row[0], "words", row[1:].__getitem__) for row in rows]
    return Sheet(name, caption, ("", headers[0]), [name] * (len(headers) - 1), headers[1:], lines)


def stiffness_text(project: Project, member: Member) -> str:
    if member.EI is not None:
        return f"EI = {short(member.EI)} {project.units.label(RIGIDITY)}"
    return "EI" if member.EI_factor == 1 else f"{short(member.EI_factor)}EI"


def describe_load(project: Project, load: Load) -> str:
    def amount(value: float, dimension: Dimension) -> str:
        return _amount(project, value, dimension)

    def either(value: float, dimension: Dimension, positive: str, negative: str) -> str:
        return f"{amount(abs(value), dimension)} {positive if value > 0 else negative}" if value else ""

    turning = ("clockwise", "anticlockwise")
    if isinstance(load, PointLoad):
        return f"{amount(load.value, FORCE)} {load.direction} at {amount(load.at, LENGTH)}"
    if isinstance(load, Couple):
        return f"{either(load.value, MOMENT, *turning) or '0'} at {amount(load.at, LENGTH)}"
    if isinstance(load, DistributedLoad):
        begin, end = load.extent(project.length(project.member(load.member)))
        size = f"{short(load.value, 6)} to " * (load.end_value is not None) + amount(
            load.last_value, INTENSITY
        )
        extent = f" from {short(begin, 6)} to {amount(end, LENGTH)}" if begin or load.to is not None else ""
        return f"{size} {load.direction}{extent}" + ", projected" * (load.per == "projection")
    if isinstance(load, JointLoad):
        parts = [
            either(load.fx, FORCE, "right", "left"),
            either(load.fy, FORCE, "up", "down"),
            either(load.moment, MOMENT, *turning),
        ]
    else:
        turn = f"{short(abs(load.rotation), 6)} rad {turning[load.rotation < 0]}" if load.rotation else ""
        parts = [either(load.dx, LENGTH, "right", "left"), either(load.dy, LENGTH, "up", "down"), turn]
    return ", ".join(filter(None, parts)) or "0"


def _amount(project: Project, value: float, dimension: Dimension) -> str:
    return f"{short(value, 6)} {project.units.label(dimension)}"


def _restraints(project: Project, joint: Joint) -> str:
    slope = f" sliding at {short(joint.support_angle)}°" if joint.slides and joint.support_angle else ""
    parts = [f"{joint.support}{slope}"] if joint.support else []
    parts += [
        f"{key} = {_amount(project, k, INTENSITY)}" for key, k in (("kx", joint.kx), ("ky", joint.ky)) if k
    ]
    return ", ".join(parts + [f"kr = {_amount(project, joint.kr, MOMENT)}/rad"] * bool(joint.kr))


def _hinges(member: Member) -> str:
    return ", ".join(joint for joint in (member.start, member.end) if member.hinged_at(joint))
