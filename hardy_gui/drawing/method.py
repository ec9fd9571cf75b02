"""Pictures of the method itself: clamps, unbalanced moments, props, swayed shapes and free bodies."""

from dataclasses import replace

import numpy as np

from hardy_gui.analysis.solution import Solution
from hardy_gui.drawing import symbols
from hardy_gui.drawing.diagrams import DiagramPainter, usual_amplitude
from hardy_gui.drawing.loads import LoadPainter
from hardy_gui.drawing.scene import Face, Ink, Label, Scene
from hardy_gui.drawing.structure import Layout, draw_structure, name_joints
from hardy_gui.drawing.view import RIGHT, UP, unit, upper_side
from hardy_gui.model.acting import acting_loads
from hardy_gui.model.project import PlacedLoad, Project
from hardy_gui.model.text import fixed
from hardy_gui.model.units import FORCE, MOMENT
from hardy_gui.working.quantities import Kind, Quantity
from hardy_gui.working.result_sheets import writer
from hardy_gui.working.table import Table
from hardy_gui.working.walk import Walk, stage_state

_PROP = Ink(48, "reaction", 1.3, "paper")
_END_ACTION = Ink(52, "reaction", 1.6)


def draw_props(layout: Layout, table: Table, moving: int | None = None) -> None:
    """The imaginary props; the one that moves is an arrow."""
    scene = layout.scene
    for sway in range(table.sways):
        joint, way = table.prop_name(sway)
        at, around, forwards = layout.pixel(joint), layout.around(joint), UP if way == "up" else RIGHT
        side = symbols.clearest((-forwards, forwards), around.taken, 0.9)
        if sway == moving:
            tail, tip = (
                (at + 40 * side, at + 6 * side) if side != forwards else (at + 6 * side, at + 40 * side)
            )
            symbols.arrow(scene, Ink(50, "load", 1.8), tail, tip)
        else:
            scene.line(_PROP, at, at + 28 * side)
            for distance in (7, 25):
                scene.circle(_PROP, at + distance * side, 2.6)
            symbols.ground(scene, at + 28 * side, side, 8)
        text, colour = ("Δ", "load") if sway == moving else ("prop", "reaction")
        scene.label(
            Label(
                text,
                at + 22 * side,
                colour,
                70,
                side * 1j if side.real else RIGHT,
                10,
                face=Face(12, "italic"),
            )
        )
        around.take(side, 40)


def draw_walk(layout: Layout, walk: Walk) -> None:
    scene, table, graph = layout.scene, walk.table, walk.table.graph
    draw_props(layout, table, walk.stage - 1 if walk.stage else None)
    kinds: tuple[Kind, ...] = ("moment", "deflection")
    for kind in kinds:
        quantity = Quantity(walk.state, kind)
        peak = max(Quantity(state, kind).peak for state in walk.ends) or 1.0
        amplitude = min(56.0 if kind == "moment" else 30.0, usual_amplitude(quantity) * scene.view.scale)
        DiagramPainter(layout, quantity, amplitude / peak, Face()).draw(labelled=kind == "moment")
    decimals = table.stage(walk.stage).decimals
    free = graph.pinned & (np.abs(walk.unbalance[graph.node]) < 1e-9 * walk.history[0] + 1e-300)
    clamped = np.flatnonzero(graph.balanced[graph.node] & ~free & (graph.stiffness > 0))
    for column in clamped[np.unique(graph.node[clamped], return_index=True)[1]]:
        joint, node = graph.joint[column], graph.node[column]
        at = complex(layout.joints[joint])
        if node != joint:
            at += 12 * unit(complex(layout.joints[graph.joint[graph.far[column]]]) - at)
        if not scene.sees(at):
            continue
        clamp = Ink(
            60,
            "accent" if joint in walk.released else "ink",
            1.4,
            "paper" if joint in walk.released else "quiet",
        )
        scene.polygon(clamp, (at + 6 * corner for corner in (1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j)))
        if (text := fixed(table.style.sign * walk.unbalance[node], decimals)) != fixed(
            0, decimals
        ) and not layout.crowded:
            middle = symbols.widest_gap(layout.around(table.project.joints[joint].id).taken)
            symbols.curl(scene, Ink(61, "error", 1.8), at, 17, walk.unbalance[node] > 0, middle)
            scene.label(Label(text, at + 18 * middle, "error", 95, middle, face=Face(12, "bold")))


def draw_sway(scene: Scene, table: Table, sway: int) -> None:
    """The frame pushed over with its joints clamped."""
    layout = Layout(scene, table.project)
    draw_structure(layout, slight=True)
    draw_props(layout, table, sway)
    quantity = Quantity(stage_state(table, sway + 1, table.fixed_end_moments[:, sway + 1]), "deflection")
    amplitude = min(26.0, usual_amplitude(quantity) * scene.view.scale)
    DiagramPainter(layout, quantity, amplitude / (quantity.peak or 1.0)).draw(labelled=False)
    name_joints(layout)


def free_body(project: Project, number: int) -> Project:
    """One member on its own, with its loads."""
    member = replace(project.members[number], hinge_start=False, hinge_end=False)
    joints = tuple(
        replace(project.joint(name), support=None, kx=0, ky=0, kr=0) for name in (member.start, member.end)
    )
    loads = tuple(
        load for _, load in acting_loads(project) if isinstance(load, PlacedLoad) and load.member == member.id
    )
    return Project(units=project.units, joints=joints, members=(member,), loads=loads)


def draw_free_body(scene: Scene, solution: Solution, number: int) -> None:
    """Each end action is drawn the way that it acts, so its label needs no sign."""
    project = free_body(solution.project, number)
    layout, units, diagrams = Layout(scene, project), project.units, solution.diagrams
    draw_structure(layout)
    loads = LoadPainter(layout)
    loads.draw(list(enumerate(project.loads)))
    as_moment, as_force = (
        writer(solution, diagrams.moment.peak),
        writer(solution, max(diagrams.shear.peak, diagrams.axial.peak)),
    )
    start, end = layout.ends[0].tolist()
    across = -upper_side(unit(end - start))
    if any(abs(side - across) < 1 for side in loads.sides_in_use(project.members[0].id)):
        across = -across
    for side, (joint, at, outwards) in enumerate(
        zip(project.joints, (start, end), (unit(start - end), unit(end - start)), strict=True)
    ):
        fx, fy = -solution.forces.on_joints[number, side]
        force, moment = complex(fx, -fy), solution.end_moments[number, side]
        turns = as_moment(moment) != as_moment(0.0)
        for way, gap in ((across, 21.0 if turns else 6.0), (outwards, 24.0)):
            value = (force * way.conjugate()).real
            if as_force(value) != as_force(0.0):
                near, far = at + gap * way, at + (gap + 24) * way
                symbols.arrow(scene, _END_ACTION, *((near, far) if value > 0 else (far, near)), head=8)
                scene.label(Label(f"{as_force(abs(value))} {units.label(FORCE)}", far, "reaction", 85, way))
        if turns:
            symbols.curl(scene, _END_ACTION._replace(colour="moment"), at, 15, moment > 0, outwards)
            towards = unit(outwards - across)
            scene.label(
                Label(
                    f"{as_moment(abs(moment))} {units.label(MOMENT)}",
                    at + 16 * towards,
                    "moment",
                    86,
                    towards,
                )
            )
        scene.label(Label(joint.id, at, "ink", 60, unit(across - 1.5 * outwards), 8, Face(13, "bold")))
