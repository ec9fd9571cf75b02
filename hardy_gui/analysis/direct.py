"""The direct stiffness method, as a check. It supplies no result.

It shares the input arrays with the distribution and nothing else: no sways, overhangs, fixed-end moments
or pinned-end rules. Lagrange multipliers keep the members' lengths and hold the supports.
"""

import numpy as np

from hardy_gui.analysis.algebra import Floats, Ints, factorise, sum_at
from hardy_gui.analysis.frame import Frame
from hardy_gui.analysis.loading import Loading

# For (v₁, Lθ₁, v₂, Lθ₂), with v towards the right-hand side and θ clockwise; times EI/L³.
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]], dtype=float)
# Hermite's cubics for the same four, by power of x/L.
_SHAPES = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float)
# Redundant constraints would make the system singular; refinement takes this slack out again.
_SLACK = 1e-13


def direct_end_moments(frame: Frame, loading: Loading) -> Floats:
    joints, members = len(frame.xy), len(frame.ends)
    unit = float(frame.length.mean())  # rotations are solved for as θ × unit, to keep entries alike
    freedom = 3 * frame.ends[:, :, None] + np.arange(3)
    freedom[frame.hinged, 2] = 3 * joints + np.arange(frame.hinged.sum())
    freedom = freedom.reshape(members, 6)
    size = 3 * joints + int(frame.hinged.sum())

    to_local = np.zeros((members, 4, 6))
    to_local[:, 0, 0:2] = to_local[:, 2, 3:5] = frame.right
    to_local[:, 1, 2] = to_local[:, 3, 5] = frame.length / unit
    local = (frame.EI / frame.length**3)[:, None, None] * _BENDING
    stiffness = to_local.transpose(0, 2, 1) @ local @ to_local
    springs = np.pad((frame.springs / [1, 1, unit**2]).ravel(), (0, size - 3 * joints))
    reference = float(np.abs(stiffness).max())
    idle = (np.bincount(freedom.ravel(), minlength=size) == 0) & (springs == 0)

    across, along = _consistent_loads(frame, loading)
    member_loads = np.einsum("mij,mi->mj", to_local, across)
    member_loads[:, 0:2] += along[:, None] * frame.axis
    loads = sum_at(freedom.ravel(), member_loads.ravel(), size)
    loads[: 3 * joints] += (loading.on_joints / [1, 1, unit]).ravel()

    tie, tied, weight, targets = _constraints(frame, loading.settlement * [1, 1, unit])
    tie, total = tie + size, size + len(targets)
    rows = np.concatenate([np.repeat(freedom, 6, axis=1).ravel(), np.arange(size), tie, tied])
    columns = np.concatenate([np.tile(freedom, 6).ravel(), np.arange(size), tied, tie])
    values = np.concatenate([stiffness.ravel() / reference, springs / reference + idle, weight, weight])
    slack = np.arange(size, total)
    inverse = factorise(
        np.concatenate([rows, slack]),
        np.concatenate([columns, slack]),
        np.concatenate([values, np.full(len(slack), -_SLACK)]),
        total,
    )
    right, answer = np.concatenate([loads / reference, targets]), np.zeros(total)
    for _ in range(4):
        answer += inverse(right - sum_at(rows, values * answer[columns], total))
    end_forces = (local @ to_local @ answer[freedom][:, :, None])[:, :, 0] - across
    return np.asarray(end_forces[:, 1::2] * frame.length[:, None])


def _consistent_loads(frame: Frame, loading: Loading) -> tuple[Floats, Floats]:
    """The work of each member's loads on its four shapes, and their sum along it."""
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
    along = np.concatenate([points.along, spread.along.mean(axis=1) * width[:, 0]])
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
