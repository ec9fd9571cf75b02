"""Every field that can be edited, described once for the properties, the tables and the canvas."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from hardy_gui.model.edits import basics, naming, reshaping
from hardy_gui.model.edits.conversion import DIMENSIONS, convert_units
from hardy_gui.model.edits.stations import positions, rehoused
from hardy_gui.model.errors import HardyError
from hardy_gui.model.project import (
    DIRECTIONS,
    SUPPORTS,
    Couple,
    DistributedLoad,
    Joint,
    JointLoad,
    LackOfFit,
    Member,
    MemberLoad,
    PointLoad,
    Project,
    Ref,
    Settlement,
    Temperature,
)
from hardy_gui.model.quantities import parse_angle, parse_quantity
from hardy_gui.model.text import short
from hardy_gui.model.units import LENGTH, METRES, NEWTONS, NUMBER, Dimension
from hardy_gui.model.vocabulary import understood

Put = Callable[[Project, Ref, Any], Project]
_YES = {"yes", "y", "true", "1", "x", "hinge", "hinged", "✓"}
_NO = {"no", "n", "false", "0", "", "-", "rigid"}
_DEGREES = re.compile(r"(?i)(/|per)? ?((°|º|deg(rees?)?) ?C?|C|K)$")


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    kind: Literal["number", "degrees", "radians", "text", "choice", "flag"] = "number"
    dimension: Dimension = NUMBER
    choices: Mapping[str | None, str] = field(default_factory=dict)
    blank: str | None = None  # what an empty entry means, where one is allowed
    blank_value: float | None = None
    least: Literal["positive", "zero"] | None = None
    turns: bool = False  # a couple or rotation, shown in the project's sign convention
    single: bool = False  # cannot be given to several parts at once
    get: Callable[[Project, Ref], Any] | None = None
    put: Put | None = None
    tip: str = ""
    offered: Callable[[Project], bool] = lambda _: True
    choices_from: Callable[[Project], Mapping[str | None, str]] | None = None
    heat: Literal["°", "/°"] | None = None  # the unit of a change of temperature, or of an expansion

    def choices_in(self, project: Project) -> Mapping[str | None, str]:
        return self.choices_from(project) if self.choices_from else self.choices

    def unit(self, project: Project) -> str:
        if self.heat:
            return self.heat
        if self.kind in ("degrees", "radians"):
            return "°" if self.kind == "degrees" else "rad"
        return project.units.label(self.dimension) + ("/rad" if self.key == "kr" else "")

    def title(self, project: Project) -> str:
        sense = (" ↻" if project.style.sign > 0 else " ↺") if self.turns else ""
        return self.label + sense

    def value(self, project: Project, ref: Ref) -> Any:
        value = self.get(project, ref) if self.get else getattr(basics.part(project, ref), self.key)
        return value * project.style.sign if self.turns else value

    def text(self, project: Project, ref: Ref) -> str:
        value = self.value(project, ref)
        if self.kind == "choice":
            return self.choices_in(project).get(value, value)
        if self.kind == "flag":
            return "yes" if value else "no"
        if self.kind == "text":
            return str(value)
        return "" if self.blank is not None and value == self.blank_value else short(value, 7)

    def parse(self, project: Project, text: str) -> Any:
        text = text.strip()
        if self.kind == "text":
            return text
        if self.kind in ("choice", "flag"):
            return self._word(project, text)
        if not text and self.blank is not None:
            return self.blank_value
        if self.key == "EI_factor":
            text = re.sub(r"(?i)\s*[*x×·]?\s*E?I", "", re.sub(r"(?i)^E?I", "1", text))
        if self.heat:
            text = _DEGREES.sub("", text)
        if self.kind == "number":
            value = parse_quantity(re.sub(r"/\s*rad$", "", text), self.dimension, project.units)
        else:
            value = parse_angle(text, radians=self.kind == "radians")
        if self.least == "positive" and value <= 0:
            raise HardyError(f"{self.label} must be greater than zero.")
        if self.least == "zero" and value < 0:
            raise HardyError(f"{self.label} cannot be negative.")
        return value

    def _word(self, project: Project, text: str) -> Any:
        if self.kind == "flag":
            if text.lower() not in _YES | _NO:
                raise HardyError(f"{self.label} cannot be “{text}”: type yes or no.")
            return text.lower() in _YES
        choices = self.choices_in(project)
        # The user's own names may differ only by capitals, or be everyday words for something else.
        if text in choices:
            return text
        for word in (text.lower(), understood(text)):
            for value, label in choices.items():
                if word in (str(value).lower(), label.lower()):
                    return value
        if not text:
            return next(iter(choices), "")
        if not choices:
            raise HardyError(f"There is no {self.label.lower()} “{text}”: add it first, or leave this empty.")
        raise HardyError(f"{self.label} cannot be “{text}”: use one of {', '.join(choices.values())}.")

    def apply(self, project: Project, refs: Iterable[Ref], value: Any) -> Project:
        value = value * project.style.sign + 0.0 if self.turns else value
        for ref in refs:
            # A change of length can merge joints, so a later part may be gone.
            if project.has(ref):
                project = (
                    self.put(project, ref, value)
                    if self.put
                    else basics.change(project, ref, **{self.key: value})
                )
        return project

    def enter(self, project: Project, refs: Iterable[Ref], text: str) -> Project:
        """Text that only repeats the rounded value on show leaves the exact value alone."""
        changed = [ref for ref in refs if self.text(project, ref) != text.strip()]
        return self.apply(project, changed, self.parse(project, text)) if changed else project


def _coordinate(axis: int) -> Put:
    def put(project: Project, ref: Ref, value: float) -> Project:
        x, y = project.joint(ref.id).point
        # Typing x and then y may pass over another joint, so nothing is merged here.
        return basics.move_joints(project, {ref.id: (x, value) if axis else (value, y)})

    return put


def _existing(names: Mapping[str, int], name: str, noun: str) -> str:
    if name in names:
        return name
    if name.upper() in names:
        return name.upper()
    raise HardyError(f"There is no {noun} “{name}”." if name else f"Name a {noun}.")


def existing_joint(project: Project, name: str) -> str:
    return _existing(project.joint_index, name, "joint")


def existing_member(project: Project, name: str) -> str:
    return _existing(project.member_index, name, "member")


def _member_end(end: str) -> Put:
    def put(project: Project, ref: Ref, name: str) -> Project:
        old = project.member(ref.id)
        name, stays = existing_joint(project, name), old.end if end == "start" else old.start
        if name == stays:
            raise HardyError("A member needs two different joints.")
        if any(m.far(stays) == name and m is not old for m in project.members_at[stays]):
            raise HardyError(f"There is already a member between {stays} and {name}.")
        moved = basics.carry_loads(project, basics.change(project, ref, **{end: name}), [ref.id])
        new = moved.member(ref.id)
        if old.id != old.start + old.end:
            return moved
        return naming.rename_member(moved, old.id, naming.member_name(new.start, new.end, moved.member_index))

    return put


def _position(key: str) -> Put:
    def put(project: Project, ref: Ref, at: float | None) -> Project:
        moved = basics.change(project, ref, **{key: at})
        load = moved.loads[ref.number]
        assert isinstance(load, MemberLoad)
        reshaping.check_on_member(project, load.member, at or 0.0)
        if isinstance(load, DistributedLoad):
            begin, end = load.extent(project.length(project.member(load.member)))
            if begin >= end:
                raise HardyError(
                    f"“From” must be less than “To”, but they would be {short(begin)} and {short(end)}."
                )
        return moved

    return put


def _move_to_member(project: Project, ref: Ref, name: str) -> Project:
    load, name = project.loads[ref.number], existing_member(project, name)
    assert isinstance(load, MemberLoad)
    for at in positions(load, project.length(project.member(name))):
        reshaping.check_on_member(project, name, at)
    moved = rehoused(load, project.member(load.member), project.member(name))
    return replace(project, loads=(*project.loads[: ref.number], moved, *project.loads[ref.number + 1 :]))


def _own_EI(project: Project, ref: Ref, value: float | None) -> Project:
    member = project.member(ref.id)
    # A row that is pasted back repeats the EI that its section gave it.
    if member.section and member.EI and value and math.isclose(value, member.EI, rel_tol=1e-13):
        return project
    return basics.change(project, ref, EI=value, EI_factor=1.0)


def _number(owner: type, key: str, label: str, **more: Any) -> Field:
    return Field(key, label, dimension=DIMENSIONS[owner][key], **more)


def _unit_field(key: str, label: str, names: Iterable[str]) -> Field:
    return Field(
        f"{key}_unit",
        label,
        "choice",
        choices={name: name for name in names},
        get=lambda p, _: getattr(p.units, key),
        put=lambda p, _, v: convert_units(p, replace(p.units, **{key: v})),
        tip="Every number is converted, so the structure stays the same",
    )


def _spring(key: str, label: str) -> Field:
    return _number(
        Joint, key, label, blank="none", blank_value=0.0, least="zero", tip="A spring to the ground"
    )


_ON_JOINT = Field(
    "joint", "Joint", "text", put=lambda p, r, v: basics.change(p, r, joint=existing_joint(p, v))
)
_ON_MEMBER = Field("member", "Member", "text", put=_move_to_member)
_DIRECTION = Field(
    "direction",
    "Direction",
    "choice",
    choices={direction: direction for direction in DIRECTIONS},
    tip="Perpendicular is towards the right-hand side, walking from the member's start to its end",
)
_CASE = Field(
    "case",
    "Case",
    "choice",
    get=lambda p, r: p.case_of(p.loads[r.number]),
    offered=lambda p: bool(p.cases),
    choices_from=lambda p: {case.name: case.name for case in p.cases},
)
_FROM_START = "Measured along the member from its start"

FIELDS: dict[type, tuple[Field, ...]] = {
    Joint: (
        Field("id", "Name", "text", single=True, put=lambda p, r, v: naming.rename_joint(p, r.id, v)),
        _number(Joint, "x", "x", put=_coordinate(0)),
        _number(Joint, "y", "y", put=_coordinate(1)),
        Field(
            "support",
            "Support",
            "choice",
            choices={None: "none"} | {support: support for support in SUPPORTS},
            put=lambda p, r, v: basics.set_support(p, r.id, v),
        ),
        Field(
            "support_angle",
            "Slides at",
            "degrees",
            tip="The line that a roller or guide slides along, from x",
        ),
        _spring("kx", "Spring kx"),
        _spring("ky", "Spring ky"),
        _spring("kr", "Spring kr"),
    ),
    Member: (
        Field("id", "Name", "text", single=True, put=lambda p, r, v: naming.rename_member(p, r.id, v)),
        Field("start", "Start", "text", single=True, put=_member_end("start")),
        Field("end", "End", "text", single=True, put=_member_end("end")),
        Field(
            "length",
            "Length",
            dimension=LENGTH,
            least="positive",
            get=lambda p, r: p.length(p.member(r.id)),
            put=lambda p, r, v: reshaping.change_length(p, r.id, v),
            tip="What lies beyond the member moves with its end",
        ),
        Field(
            "EI_factor",
            "Times EI",
            blank="own EI",
            least="positive",
            get=lambda p, r: p.member(r.id).EI_factor if p.member(r.id).EI is None else None,
            put=lambda p, r, v: basics.change(p, r, EI_factor=v or 1.0, EI=None),
            tip="Bending stiffness as a multiple of the reference EI",
        ),
        _number(
            Member,
            "EI",
            "Own EI",
            blank="none",
            least="positive",
            put=_own_EI,
            tip="A real stiffness in place of the multiple, such as 2e4 or 200 GPa x 8000 cm4",
        ),
        Field("hinge_start", "Hinge at start", "flag"),
        Field("hinge_end", "Hinge at end", "flag"),
    ),
    JointLoad: (
        _ON_JOINT,
        _number(JointLoad, "fx", "fx →"),
        _number(JointLoad, "fy", "fy ↑"),
        _number(JointLoad, "moment", "Couple", turns=True),
        _CASE,
    ),
    Settlement: (
        _ON_JOINT,
        _number(Settlement, "dx", "dx →"),
        _number(Settlement, "dy", "dy ↑", tip="A support that sinks has a negative dy, such as -12 mm"),
        Field("rotation", "Rotation", "radians", turns=True),
        _CASE,
    ),
    PointLoad: (
        _ON_MEMBER,
        _number(PointLoad, "value", "Force"),
        _number(PointLoad, "at", "At", put=_position("at"), tip=_FROM_START),
        _DIRECTION,
        _CASE,
    ),
    DistributedLoad: (
        _ON_MEMBER,
        _number(DistributedLoad, "value", "Load"),
        _number(DistributedLoad, "end_value", "End load", blank="uniform"),
        _number(
            DistributedLoad,
            "from_",
            "From",
            blank="start",
            blank_value=0.0,
            put=_position("from_"),
            tip=_FROM_START,
        ),
        _number(DistributedLoad, "to", "To", blank="end", put=_position("to"), tip=_FROM_START),
        _DIRECTION,
        Field(
            "per",
            "Per",
            "choice",
            choices={"length": "length", "projection": "projection"},
            tip="Per unit of the member's length, or of its extent across the load, as snow on a rafter",
        ),
        _CASE,
    ),
    Couple: (
        _ON_MEMBER,
        _number(Couple, "value", "Couple", turns=True),
        _number(Couple, "at", "At", put=_position("at"), tip=_FROM_START),
        _CASE,
    ),
    Temperature: (
        _ON_MEMBER,
        Field(
            "uniform",
            "Rise",
            heat="°",
            tip="The change of temperature at the member's axis; a fall is negative",
        ),
        Field(
            "difference",
            "Difference",
            heat="°",
            tip="The right-hand face less the left: bottom less top, on a member drawn left to right",
        ),
        _number(
            Temperature,
            "depth",
            "Depth",
            blank="the section's",
            least="positive",
            tip="Between the two faces",
        ),
        Field(
            "expansion",
            "Expansion",
            heat="/°",
            blank="the material's",
            tip="Strain per degree. Without a material, that of steel: 12e-6 per °C",
        ),
        _CASE,
    ),
    LackOfFit: (
        _ON_MEMBER,
        _number(LackOfFit, "value", "Too long by", tip="Negative for a member made too short, such as -5 mm"),
        _CASE,
    ),
    Project: (
        Field("title", "Title", "text", get=lambda p, _: p.title, put=lambda p, _, v: replace(p, title=v)),
        _unit_field("force", "Force unit", NEWTONS),
        _unit_field("length", "Length unit", METRES),
        _number(
            Project,
            "EI",
            "EI",
            blank="in terms of EI",
            least="positive",
            get=lambda p, _: p.EI,
            put=lambda p, _, v: replace(p, EI=v),
            tip="Needed only for settlement, springs, temperature, lack of fit and real deflections: "
            "2e4, or 200 GPa x 8000 cm4",
        ),
    ),
}


def field_of(owner: type, key: str) -> Field:
    return next(found for found in FIELDS[owner] if found.key == key)
