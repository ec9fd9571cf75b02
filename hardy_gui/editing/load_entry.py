"""Typing a load on the canvas: `16`, `16 @ 1.5`, `0..10`, `20 right`."""

import re
from collections.abc import Callable

from hardy_gui.editing.bench import Bench, Question
from hardy_gui.editing.fields import field_of
from hardy_gui.model.edits import basics
from hardy_gui.model.errors import HardyError
from hardy_gui.model.project import (
    COMPASS,
    DIRECTIONS,
    Couple,
    Direction,
    DistributedLoad,
    JointLoad,
    Load,
    MemberLoad,
    PlacedLoad,
    Point,
    Project,
    Ref,
)
from hardy_gui.model.quantities import parse_quantity, unit_of
from hardy_gui.model.text import short
from hardy_gui.model.units import FORCE, INTENSITY, MOMENT
from hardy_gui.model.vocabulary import understood

_RANGE = re.compile(r"\.{2,3}|…|\s+to\s+", re.IGNORECASE)


def is_couple(load: Load) -> bool:
    return isinstance(load, Couple) or (isinstance(load, JointLoad) and bool(load.moment))


def size_of(project: Project, load: Load) -> float:
    """The number that a person types for a load, whose arrow shows the way that it acts."""
    if isinstance(load, JointLoad):
        return load.moment * project.style.sign if load.moment else abs(load.fx + load.fy)
    assert isinstance(load, PlacedLoad)
    return load.value * (project.style.sign if isinstance(load, Couple) else 1)


def joint_force(joint: str, size: float, direction: Direction) -> JointLoad:
    dx, dy = COMPASS.get(direction, COMPASS["down"])
    return JointLoad(joint, size * dx + 0.0, size * dy + 0.0)


def load_question(
    bench: Bench,
    ref: Ref,
    place: Point,
    step: str,
    *,
    others: tuple[Ref, ...] = (),
    then: Callable[[], None] | None = None,
) -> Question:
    """With `then`, the answer completes the step that added the load."""
    project = bench.project
    load = project.loads[ref.number]
    shown = short(size_of(project, load), 7)
    if isinstance(load, DistributedLoad):
        label, help_ = f"Load, {project.units.label(INTENSITY)}", "0..10 for a varying load"
        shown += "" if load.end_value is None else f"..{short(load.end_value, 7)}"
    elif is_couple(load):
        label, help_ = f"Couple, {project.units.label(MOMENT)}", f"{project.style.positive} positive"
    else:
        label = f"Force, {project.units.label(FORCE)}"
        help_ = "16 @ 1.5 also sets the place" if isinstance(load, MemberLoad) else "20 right also turns it"

    def answer(text: str) -> None:
        if text != shown:
            changed = bench.project
            for each in (ref, *others):
                changed = entered(changed, each, text)
            bench.commit(changed, step, amend=then is not None)
        if then:
            then()

    return Question(label, shown, place, answer, help_)


def entered(project: Project, ref: Ref, text: str) -> Project:
    load = project.loads[ref.number]
    rest, direction = _without_direction(text)
    size, _, place = (part.strip() for part in rest.partition("@"))
    if direction and is_couple(load):
        raise HardyError("A couple has no direction: a minus sign turns it the other way.")
    if isinstance(load, JointLoad):
        if place:
            raise HardyError("A load on a joint has no distance: leave out the @.")
        if direction == "perpendicular":
            raise HardyError("A joint has no perpendicular: type down, up, left or right.")
        return _joint_load(project, ref, load, size, direction)

    def put(key: str, typed: str) -> Project:
        return field_of(type(load), key).enter(project, [ref], typed)

    if isinstance(load, DistributedLoad):
        first, last = _range(size)
        project = put("value", first)
        project = put("end_value", last)
        if place:
            begin, end = _range(place)
            project = basics.change(project, ref, from_=0.0)
            project = put("to", end)
            project = put("from_", begin)
    else:
        project = put("value", size)
        project = put("at", place) if place else project
    return basics.change(project, ref, direction=direction) if direction else project


def _without_direction(text: str) -> tuple[str, Direction | None]:
    named = {word: d for word in re.findall(r"[^\W\d]+", text) for d in DIRECTIONS if d == understood(word)}
    if len(named) > 1:
        raise HardyError("A load acts in one direction: add a second load for the other.")
    for word, direction in named.items():
        return text.replace(word, " "), direction
    return text, None


def _range(text: str) -> tuple[str, str]:
    """In `2..4 ft` the unit is that of both."""
    first, last, *_ = (*(part.strip() for part in _RANGE.split(text, maxsplit=1)), "")
    return (f"{first} {unit_of(last)}".strip() if first and not unit_of(first) else first), last


def _joint_load(
    project: Project, ref: Ref, load: JointLoad, size: str, direction: Direction | None
) -> Project:
    if load.moment:
        return field_of(JointLoad, "moment").enter(project, [ref], size)
    present: Direction = ("right" if load.fx > 0 else "left") if load.fx else "up" if load.fy > 0 else "down"
    new = joint_force(load.joint, parse_quantity(size, FORCE, project.units), direction or present)
    return basics.change(project, ref, fx=new.fx, fy=new.fy)
