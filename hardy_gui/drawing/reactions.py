"""Reactions, as arrows that stand clear of their supports."""

from hardy_gui.analysis.algebra import largest
from hardy_gui.analysis.solution import Solution
from hardy_gui.drawing import symbols
from hardy_gui.drawing.scene import Ink, Label
from hardy_gui.drawing.structure import Layout
from hardy_gui.drawing.view import DOWN, LEFT, RIGHT, UP
from hardy_gui.model.units import FORCE, MOMENT
from hardy_gui.working.result_sheets import writer

_INK = Ink(52, "reaction", 2.0)
_LENGTH = 30.0


def draw_reactions(layout: Layout, solution: Solution) -> None:
    scene, project, reactions = layout.scene, layout.project, solution.reactions
    as_force, as_moment = (
        writer(solution, largest(reactions[:, :2])),
        writer(solution, largest(reactions[:, 2])),
    )
    middle = layout.middle
    for joint, (fx, fy, moment) in zip(project.joints, reactions.tolist(), strict=True):
        at = layout.pixel(joint.id)
        if not joint.is_supported or not scene.sees(at):
            continue
        around = layout.around(joint.id)
        members = around.taken[: len(project.members_at[joint.id])]
        outside = (LEFT, RIGHT) if at.real <= middle else (RIGHT, LEFT)
        turns = as_moment(moment) != as_moment(0.0)
        for value, positive, sides in ((fx, RIGHT, outside), (fy, UP, (DOWN, UP))):
            if as_force(value) == as_force(0.0):
                continue
            side = symbols.clearest(sides, members, 0.9)
            beside = 12 * side * 1j if any(abs(side - member) < 0.3 for member in members) else 0j
            gap = max(around.reach(side), 24 if turns else 13 if side.real else 0) + 4
            near, far = at + beside + gap * side, at + beside + (gap + _LENGTH) * side
            tail, tip = (near, far) if (positive if value > 0 else -positive) == side else (far, near)
            symbols.arrow(scene, _INK, tail, tip)
            # The stroke through the shaft tells a reaction from a load without colour.
            cross = (tail + tail + tip) / 3
            scene.line(_INK._replace(width=1.3), cross - (2 + 4j) * side, cross + (2 + 4j) * side)
            text = f"{as_force(abs(value))} {project.units.label(FORCE)}"
            anchor, towards = (
                ((near + far) / 2 + 8 * side + 4 * DOWN, DOWN + side / 3) if side.real else (far, side)
            )
            scene.label(Label(text, anchor, "reaction", 85, towards / abs(towards)))
            around.take(side)
        if turns:
            side = -symbols.ground_side(joint, members)
            symbols.curl(scene, _INK._replace(width=1.7), at, 21, moment > 0, side)
            text = f"{as_moment(abs(moment))} {project.units.label(MOMENT)}"
            towards = (UP + outside[0]) / abs(UP + outside[0])
            scene.label(Label(text, at + 21 * towards, "reaction", 84, towards))
