"""Exercises with round numbers. A level and a number always give the same one, so lecturers can set them."""

import random
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from hardy_gui.model import templates
from hardy_gui.model.attempt import Attempt
from hardy_gui.model.project import (
    DistributedLoad,
    Joint,
    JointLoad,
    Load,
    Member,
    PointLoad,
    Project,
    Settlement,
    Support,
)
from hardy_gui.model.units import Units

LEVELS = {"beam": "Beam", "braced": "Braced frame", "settlement": "Settlement", "sway": "Sway"}
LARGEST_NUMBER = 999_999_999
_BASES: tuple[Support, ...] = ("fixed", "pinned")
_Choice = TypeVar("_Choice")


class _Dice:
    """Only `random()` is promised to repeat in every version of Python."""

    def __init__(self, level: str, number: int) -> None:
        self._source = random.Random(number * len(LEVELS) + list(LEVELS).index(level))

    def pick(self, choices: Sequence[_Choice]) -> _Choice:
        return choices[int(self._source.random() * len(choices))]


def exercise(level: str, number: int) -> Project:
    dice = _Dice(level, number)
    project = _beam(dice, level) if level in ("beam", "settlement") else _frame(dice, level)
    members = tuple(replace(member, EI_factor=dice.pick((1.0, 1.0, 2.0, 3.0))) for member in project.members)
    loads = [*project.loads]
    for member in members:
        if project.axis(member)[0] and any(
            len(project.members_at[j]) > 1 for j in (member.start, member.end)
        ):
            loads += _span_load(dice, project, member)
    title = f"{LEVELS[level]} problem {number}"
    return replace(project, title=title, members=members, loads=tuple(loads), attempt=Attempt())


def _beam(dice: _Dice, level: str) -> Project:
    spans = [dice.pick((4.0, 5.0, 6.0, 8.0)) for _ in range(dice.pick((2, 3, 3)))]
    right: Support | None = dice.pick(("fixed", "roller", "roller", None))
    project = templates.continuous_beam(
        Units(), spans + [2.0] * (right is None), dice.pick(_BASES), right, 0.0
    )
    if level == "settlement":
        sinking = Settlement(
            dice.pick(project.joints[1 : len(spans)]).id, dy=dice.pick((-0.005, -0.01, -0.012, -0.02))
        )
        return replace(project, EI=dice.pick((10_000.0, 15_000.0, 20_000.0)), loads=(sinking,))
    couple = dice.pick((0.0, 0.0, 0.0, 20.0, -30.0))
    return replace(project, loads=(JointLoad("B", moment=couple),) if couple else ())


def _frame(dice: _Dice, level: str) -> Project:
    span, height = dice.pick((4.0, 5.0, 6.0, 8.0)), dice.pick((3.0, 4.0, 5.0))
    project = templates.portal(Units(), span, height, dice.pick(_BASES), 0.0)
    foot = Joint("D", span, dice.pick((0.0, 0.0, -1.0)), dice.pick(_BASES))
    project = replace(project, joints=(*project.joints[:3], foot))
    if level == "sway":
        return replace(project, loads=(JointLoad("B", fx=dice.pick((10.0, 15.0, 20.0, 30.0))),))
    wall = Joint("E", span + dice.pick((3.0, 4.0, 6.0)), height, dice.pick(_BASES))
    return replace(
        project, joints=(*project.joints, wall), members=(*project.members, Member("CE", "C", "E"))
    )


def _span_load(dice: _Dice, project: Project, member: Member) -> list[Load]:
    length, far = project.length(member), project.joint(member.end)
    intensity, force = dice.pick((6.0, 12.0, 18.0, 24.0)), dice.pick((20.0, 30.0, 40.0, 60.0))
    if far.support is None and len(project.members_at[far.id]) == 1:
        return [JointLoad(far.id, fy=-force / 2)]
    uniform, point = (
        DistributedLoad(member.id, intensity),
        PointLoad(member.id, force, float(dice.pick(range(1, int(length))))),
    )
    kinds: list[list[Load]] = [
        [uniform],
        [uniform],
        [point],
        [point],
        [DistributedLoad(member.id, 0.0, 30.0)],
        [uniform, point],
    ]
    return dice.pick(kinds)
