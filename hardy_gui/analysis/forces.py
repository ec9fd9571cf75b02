"""Axial forces and reactions, by statics from the final end moments."""

from dataclasses import dataclass

import numpy as np

from hardy_gui.analysis.algebra import Floats, denoised, dot, largest, solve, sum_at
from hardy_gui.analysis.frame import Frame
from hardy_gui.analysis.loading import Loading
from hardy_gui.analysis.overhangs import Overhangs, Statics
from hardy_gui.analysis.sways import Sways, sloping_rollers


@dataclass(frozen=True)
class Forces:
    on_joints: Floats  # (members, 2, 2): the force in x and y that each member end puts on its joint
    reactions: Floats  # (joints, 3)
    leftover: Floats  # (joints, 3): what supports cannot supply, zero in equilibrium
    axial_open: bool  # statics alone leaves the axial forces undecided
    scale: float


def find_forces(
    frame: Frame,
    loading: Loading,
    overhangs: Overhangs,
    statics: Statics,
    sways: Sways,
    end_moments: Floats,
    displacements: Floats,
) -> Forces:
    joints, ends = len(frame.xy), frame.ends.ravel()
    springs = -frame.springs * displacements
    sides = np.array([1.0, -1.0])[None, :, None]
    shear = -(end_moments.sum(axis=1) / frame.length)[:, None] * frame.right

    def at_joints(end_forces: Floats) -> Floats:
        return sum_at(ends, end_forces.reshape(-1, 2), joints)

    core_shear = sides * (shear * ~overhangs.members[:, None])[:, None]
    unresisted = statics.forces + springs[:, :2] + at_joints(core_shear)
    tension, axial_open = _tensions(frame, overhangs, sways, unresisted)
    tension += statics.tension
    on_joints = loading.simple_span_forces + sides * (shear + tension[:, None] * frame.axis)[:, None]

    needed = -loading.on_joints - springs
    needed[:, :2] -= at_joints(on_joints)
    needed[:, 2] += sum_at(ends, end_moments.ravel(), joints)
    supplied = needed * np.stack([frame.anchored | frame.sliding] * 2 + [frame.locked], axis=1)
    supplied[:, :2] -= (frame.sliding * dot(needed, frame.slide))[:, None] * frame.slide

    moment_scale = max(loading.moment_scale, largest(end_moments))
    scale = max(largest(on_joints), moment_scale / frame.size)
    reactions = supplied + springs
    reactions[:, :2] = denoised(reactions[:, :2], scale)
    reactions[:, 2] = denoised(reactions[:, 2], moment_scale)
    return Forces(on_joints, reactions, needed - supplied, axial_open, scale)


def _tensions(frame: Frame, overhangs: Overhangs, sways: Sways, forces: Floats) -> tuple[Floats, bool]:
    """Mean axial forces that balance `forces` at the joints, with the least sum of N²L.

    That is the limit of equal and very large EA. The props stay in place: they carry nothing by now,
    and they make the pin-jointed frame stable.
    """
    free = ~(frame.held | (overhangs.joints | (frame.degree == 0))[:, None]).ravel()
    free[sways.props] = False
    core, rollers = np.flatnonzero(~overhangs.members), sloping_rollers(frame)
    unknowns = len(core) + len(rollers)

    # Each unknown pulls on two movements of a roller, or four of a member.
    member_movements = (2 * frame.ends[core, :, None] + np.arange(2)).ravel()
    movement = np.concatenate([member_movements, (2 * rollers[:, None] + np.arange(2)).ravel()])
    unknown = np.concatenate(
        [np.repeat(np.arange(len(core)), 4), np.repeat(np.arange(len(core), unknowns), 2)]
    )
    normals = frame.slide[rollers, ::-1] * [-1.0, 1.0]
    pull = np.concatenate([np.hstack([frame.axis[core], -frame.axis[core]]).ravel(), normals.ravel()])
    keep = free[movement] & (pull != 0)
    equation, unknown, pull = (unknowns + np.cumsum(free) - 1)[movement[keep]], unknown[keep], pull[keep]

    # A small flexibility makes elimination pivot on equilibrium, which keeps a flat arch accurate.
    flexibility = 1e-6 * frame.length[core] / frame.length.max()
    diagonal = np.arange(len(core))
    answer = solve(
        np.concatenate([diagonal, equation, unknown]),
        np.concatenate([diagonal, unknown, equation]),
        np.concatenate([flexibility, pull, pull]),
        np.concatenate([np.zeros(unknowns), -forces.ravel()[free]]),
    )
    tension = np.zeros(len(frame.ends))
    tension[core] = answer[: len(core)]
    return tension, bool(unknowns > free.sum())
