"""A direct solution of the slope-deflection and equilibrium equations, as a check. It supplies no result.

Bar the integrals of haunches, it shares only the input with the distribution: no sways, overhangs, fixed-end
moments or pinned-end rules. End moments are unknowns beside the displacements, because a stiffness matrix
loses the flexible members beside a very short or stiff one. Lagrange multipliers keep lengths and supports.
"""

import numpy as np

from hardy_gui.analysis.algebra import Floats, Ints, factorise, largest, sum_at
from hardy_gui.analysis.frame import Frame
from hardy_gui.analysis.loading import Loading

# End rotations from the chord for unit end moments; times L/EI.
_FLEXIBILITY = np.array([[2, -1], [-1, 2]]) / 6
# Hermite's cubics by power of x/L, for (v₁, Lθ₁, v₂, Lθ₂) with v towards the right-hand side, θ clockwise.
_SHAPES = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float)
# Redundant constraints would make the system singular; refinement takes this slack out again.
_SLACK = 1e-14
_MOST_REFINEMENTS = 20


def direct_end_moments(frame: Frame, loading: Loading, stretch: Floats | None = None) -> Floats:
    """With `stretch`, each member's L/EA, the members change length as well."""
    joints, members = len(frame.xy), len(frame.ends)
    unit = float(frame.length.mean())  # rotations are solved for as θ × unit, to keep entries alike
    freedom = 3 * frame.ends[:, :, None] + np.arange(3)
    freedom[frame.hinged, 2] = 3 * joints + np.arange(frame.hinged.sum())
    freedom = freedom.reshape(members, 6)
    size = 3 * joints + int(frame.hinged.sum())

    to_local = np.zeros((members, 4, 6))
    to_local[:, 0, 0:2] = to_local[:, 2, 3:5] = frame.right
    to_local[:, 1, 2] = to_local[:, 3, 5] = frame.length / unit
    bending = (to_local[:, 1::2] - (to_local[:, 2:3] - to_local[:, 0:1])) * (unit / frame.length)[
        :, None, None
    ]
    reference = float((frame.EI / frame.length).max()) / unit**2
    shapes = np.tile(_FLEXIBILITY, (members, 1, 1))
    shapes[frame.haunched] = np.linalg.inv(frame.coefficients[frame.haunched][:, [[0, 2], [2, 1]]])
    flexibility = (reference * unit**2 * frame.length / frame.EI)[:, None, None] * shapes
    springs = np.pad((frame.springs / [1, 1, unit**2]).ravel(), (0, size - 3 * joints))
    idle = (np.bincount(freedom.ravel(), minlength=size) == 0) & (springs == 0)

    across, along = _consistent_loads(frame, loading)
    member_loads = np.einsum("mij,mi->mj", to_local, across)
    member_loads[:, 0:2] += along[:, :1] * frame.axis
    member_loads[:, 3:5] += along[:, 1:] * frame.axis
    # End rotations that no moment causes: heat, and in a haunch the loads' departure from the even member's.
    free_turn = np.outer(loading.curvature * frame.length / 2, [1.0, -1.0])
    if frame.haunched.any():
        surplus = -across[:, 1::2] * frame.length[:, None] - loading.fixed_end_moments
        free_turn[frame.haunched] = (
            np.einsum("mij,mj->mi", shapes, surplus) * (frame.length / frame.EI)[:, None]
        )[frame.haunched]
    loads = sum_at(freedom.ravel(), member_loads.ravel(), size)
    loads[: 3 * joints] += (loading.on_joints / [1, 1, unit]).ravel()

    tie, tied, weight, targets = _constraints(frame, loading.settlement * [1, 1, unit])
    targets[:members] = loading.extension
    moment = size + np.arange(2 * members).reshape(members, 2)
    first_tie = size + moment.size
    total = first_tie + len(targets)
    tie = np.concatenate([tie + first_tie, np.repeat(moment, 6)])
    tied = np.concatenate([tied, np.tile(freedom, 2).ravel()])
    weight = np.concatenate([weight, bending.ravel()])
    tie, tied, weight = tie[weight != 0], tied[weight != 0], weight[weight != 0]
    rows = np.concatenate([np.repeat(moment, 2), np.arange(size), tie, tied])
    columns = np.concatenate([np.tile(moment, 2).ravel(), np.arange(size), tied, tie])
    values = np.concatenate([-flexibility.ravel(), springs / reference + idle, weight, weight])
    slack = np.arange(first_tie, total)
    if stretch is not None:
        rows, columns = np.append(rows, slack[:members]), np.append(columns, slack[:members])
        values = np.append(values, -reference * stretch)
    inverse = factorise(
        np.concatenate([rows, slack]),
        np.concatenate([columns, slack]),
        np.concatenate([values, np.full(len(slack), -_SLACK)]),
        total,
    )
    right, answer = np.concatenate([loads / reference, unit * free_turn.ravel(), targets]), np.zeros(total)
    previous = np.inf
    for count in range(_MOST_REFINEMENTS):
        step = inverse(right - sum_at(rows, values * answer[columns], total))
        answer += step
        change = largest(step[moment])
        if count > 1 and (change >= previous or change <= 1e-13 * largest(answer[moment])):
            break
        previous = change
    return np.asarray(answer[moment] * reference * unit - across[:, 1::2] * frame.length[:, None])


def _consistent_loads(frame: Frame, loading: Loading) -> tuple[Floats, Floats]:
    """The work of each member's loads on its four shapes, and what passes along it to each end."""
    points, spread, members = loading.concentrated, loading.spread, len(frame.ends)
    power = np.arange(4)
    length = frame.length[points.member, None]
    x = points.at[:, None] / length
    slopes = power * x ** np.maximum(power - 1, 0) / length
    work = points.across[:, None] * x**power + points.couple[:, None] * slopes

    # Boole's rule is exact up to the fifth power.
    fractions, weights = np.linspace(0, 1, 5), np.array([7, 32, 12, 32, 7]) / 90
    width = np.diff(spread.extent)
    x = (spread.extent[:, :1] + width * fractions) / frame.length[spread.member, None]
    force = (spread.across[:, :1] + np.diff(spread.across) * fractions) * weights * width
    spread_work = (force[:, :, None] * x[:, :, None] ** power).sum(axis=1)

    member = np.concatenate([points.member, spread.member])
    pull = (spread.along[:, :1] + np.diff(spread.along) * fractions) * weights * width
    whole = np.concatenate([points.along, pull.sum(axis=1)])
    to_end = np.concatenate([points.along * points.at / length[:, 0], (pull * x).sum(axis=1)])
    along = np.column_stack([whole - to_end, to_end])
    return sum_at(member, np.concatenate([work, spread_work]) @ _SHAPES.T, members), sum_at(
        member, along, members
    )


def _constraints(frame: Frame, settlement: Floats) -> tuple[Ints, Ints, Floats, Floats]:
    """Entries (constraint, freedom, weight) and each constraint's value."""
    groups = [np.flatnonzero(mask) for mask in (frame.anchored, frame.anchored, frame.locked, frame.sliding)]
    joint = np.concatenate(groups)
    normals = np.column_stack([-frame.slide[:, 1], frame.slide[:, 0], np.zeros(len(frame.xy))])
    direction = np.concatenate(
        [*(np.tile(np.eye(3)[k], (len(groups[k]), 1)) for k in range(3)), normals[groups[3]]]
    )
    members = len(frame.ends)
    return (
        np.concatenate([np.repeat(np.arange(members), 4), members + np.repeat(np.arange(len(joint)), 3)]),
        np.concatenate(
            [(3 * frame.ends[:, :, None] + np.arange(2)).ravel(), (3 * joint[:, None] + np.arange(3)).ravel()]
        ),
        np.concatenate([np.hstack([-frame.axis, frame.axis]).ravel(), direction.ravel()]),
        np.concatenate([np.zeros(members), (direction * settlement[joint]).sum(axis=1)]),
    )
