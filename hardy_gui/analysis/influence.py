"""Influence lines, and a train of axles run along them.

A load on a member acts on the rest of the frame only through two fixed-end moments and two simple-span
reactions. So four solutions for each member of the run give every effect for every position on it.
"""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from hardy_gui.analysis import haunches
from hardy_gui.analysis.algebra import Floats, Ints
from hardy_gui.analysis.envelopes import Bounds, Enveloped
from hardy_gui.analysis.piecewise import Piecewise, cubics_through
from hardy_gui.analysis.solution import Solution, analyse_together
from hardy_gui.model.cases import Influence
from hardy_gui.model.errors import HardyError
from hardy_gui.model.project import PointLoad, Project, joint_ref, member_ref

MOST_MEMBERS = 100
_SAMPLES = np.array([1, 3, 5, 7]) / 8
_COMPONENTS = {"fx": 0, "fy": 1, "reaction moment": 2}
_SECTIONS, _STOPS = 24, 400  # for a train's envelope: to a member, and along the run


class Worst(NamedTuple):
    value: float
    places: tuple[float, ...]  # of the axles along the run; some may be off it


@dataclass(frozen=True)
class InfluenceLine:
    """For a unit downward load. A place along the run is a distance from where the run begins."""

    question: Influence
    members: Ints
    backwards: tuple[bool, ...]  # whether the run goes from a member's end to its start
    solutions: list[Solution]  # four to a member

    @cached_property
    def starts(self) -> Floats:
        """Of each member along the run, and then the run's length."""
        return np.append(0.0, np.cumsum(self.solutions[0].frame.length[self.members]))

    def locate(self, places: Floats) -> tuple[Ints, Floats]:
        """Which member of the run each place is on, and how far from that member's start."""
        k = np.clip(np.searchsorted(self.starts, places, side="right") - 1, 0, len(self.members) - 1)
        return k, np.where(np.array(self.backwards)[k], self.starts[k + 1] - places, places - self.starts[k])

    def _place(self, k: int, at: Floats) -> Floats:
        return np.asarray(self.starts[k + 1] - at if self.backwards[k] else self.starts[k] + at)

    @cached_property
    def _end_actions(self) -> list[Piecewise]:
        """Along the run, the two fixed-end moments of a unit load square to its member."""
        frame = self.solutions[0].frame
        members = [(frame.project.members[m], float(frame.length[m])) for m in self.members]
        edges = np.unique(
            np.concatenate([self._place(k, haunches.piece_edges(*pair)) for k, pair in enumerate(members)])
        )

        def moments(places: Floats) -> Floats:
            k, at = self.locate(places)
            m, length = self.members[k], frame.length[self.members[k]]
            found = np.column_stack([-at * (length - at) ** 2, at**2 * (length - at)]) / length[:, None] ** 2
            for i in np.flatnonzero(frame.haunched[m]):
                moment = partial(haunches.point_moment, at=at[i], length=length[i])
                found[i] = frame.clamping(m[i], frame.span_rotations(m[i], moment, [at[i]]))
            return found

        return [
            cubics_through(edges, lambda p: moments(p)[:, 0]),
            cubics_through(edges, lambda p: moments(p)[:, 1]),
        ]

    def _basis(self, places: Floats) -> Floats:
        k, at = self.locate(places)
        length = np.diff(self.starts)[k]
        moments = [curve.values(np.zeros_like(k), places) / length for curve in self._end_actions]
        return np.column_stack([*moments, 1 - at / length, at / length])

    @cached_property
    def _fits(self) -> Floats:
        samples = [self._place(k, _SAMPLES * length) for k, length in enumerate(np.diff(self.starts))]
        return np.asarray(np.linalg.inv(self._basis(np.concatenate(samples)).reshape(-1, 4, 4)), dtype=float)

    def _mixed(self, responses: Floats, places: Floats) -> Floats:
        """(effects, places), from each effect's response to each of the solutions."""
        k, _ = self.locate(places)
        weights = np.zeros((len(places), len(self.members), 4))
        weights[np.arange(len(places)), k] = np.einsum("pb,pbs->ps", self._basis(places), self._fits[k])
        return responses @ weights.reshape(len(places), -1).T

    def _within_span(self, kind: Enveloped, member: Ints, at: Floats, k: Ints, load_at: Floats) -> Floats:
        """(sections, loads): the simple-span part, where a section and a load share a member."""
        frame, x = self.solutions[0].frame, at[:, None]
        length, across = frame.length[self.members[k]], -frame.right[self.members[k], 1]
        part = (
            haunches.point_moment(x, load_at, length)
            if kind == "moment"
            else (x < load_at) - load_at / length
        )
        return np.asarray(part * across * (member[:, None] == self.members[k]))

    def _section_lines(self, kind: Enveloped, member: Ints, at: Floats) -> "haunches.Curve":
        k = np.repeat(np.arange(len(self.members)), 4)
        values = np.column_stack(
            [getattr(solution.diagrams, kind).values(member, at) for solution in self.solutions]
        )
        responses = values - self._within_span(
            kind, member, at, k, np.outer(np.diff(self.starts), _SAMPLES).ravel()
        )
        return lambda places: (
            self._mixed(responses, places) + self._within_span(kind, member, at, *self.locate(places))
        )

    @cached_property
    def line(self) -> Piecewise:
        """Along the run, as if it were one member."""
        question, project, edges = self.question, self.solutions[0].project, self._end_actions[0].edges
        if question.is_reaction:
            return self._reaction_line(project.joint_index[question.of], _COMPONENTS[question.effect])
        member = project.member_index[question.of]
        at = np.clip([question.at], 0, self.solutions[0].frame.length[member])
        lines = self._section_lines(
            "moment" if question.effect == "moment" else "shear", np.array([member]), at
        )
        section = [self._place(int(k), at) for k in np.flatnonzero(self.members == member)]
        return cubics_through(np.concatenate([edges, *section]), lambda places: lines(places)[0])

    def _reaction_line(self, joint: int, component: int) -> Piecewise:
        responses = np.array([[solution.reactions[joint, component] for solution in self.solutions]])
        return cubics_through(self._end_actions[0].edges, lambda places: self._mixed(responses, places)[0])

    def _on_run(self, places: Floats) -> Floats:
        return np.asarray((places >= 0) & (places <= self.starts[-1]), dtype=float)

    def worst(self, sign: int, line: Piecewise | None = None) -> Worst:
        """The train's greatest (+1) or least (−1) effect, exactly, running either way."""
        curve, (loads, behind) = line or self.line, np.array(self.question.axles).T
        found = []
        for offsets in (-behind, behind):

            def effect(leads: Floats, offsets: Floats = offsets) -> Floats:
                places = (leads[:, None] + offsets).ravel()
                ordinates = curve.values(np.zeros(len(places), dtype=np.intp), places) * self._on_run(places)
                return np.asarray(ordinates.reshape(len(leads), -1) @ loads)

            best = cubics_through((curve.edges[:, None] - offsets).ravel(), effect).extremes(sign)
            found.append(Worst(float(best.value[0]), tuple((best.at[0] + offsets).tolist())))
        return max(
            found,
            key=lambda worst: round(sign * worst.value / (curve.peak * np.abs(loads).sum() or 1.0), 9),
        )

    def train_reactions(self) -> tuple[Floats, Floats]:
        """The train's own greatest and least reactions, (joints, 3). Off the run it gives none."""
        felt = np.any([solution.reactions for solution in self.solutions], axis=0)
        most, least = np.zeros((2, *felt.shape))
        for joint, component in np.argwhere(felt).tolist():
            line = self._reaction_line(joint, component)
            most[joint, component] = max(self.worst(1, line).value, 0.0)
            least[joint, component] = min(self.worst(-1, line).value, 0.0)
        return most, least

    def ordinates_under(self, worst: Worst) -> Floats:
        """For the axles that are on the run. One that stands at a jump takes the side that gave the value."""
        (loads, places), nudge = np.array(self.axles_on_run(worst)).reshape(-1, 2).T, 2e-9 * self.starts[-1]
        zeros = np.zeros(len(places), dtype=np.intp)
        sides = [self.line.values(zeros, p) * self._on_run(p) for p in (places - nudge, places + nudge)]
        return min(sides, key=lambda ordinates: abs(float(ordinates @ loads) - worst.value))

    def axles_on_run(self, worst: Worst) -> list[tuple[float, float]]:
        """Each one's load and place."""
        nudge, loads = 2e-9 * self.starts[-1], (load for load, _ in self.question.axles)
        return [
            axle
            for axle in zip(loads, worst.places, strict=True)
            if -nudge < axle[1] < self.starts[-1] + nudge
        ]

    def train_bounds(self, kind: Enveloped) -> Bounds:
        """The train's own envelope on every member: exact at close sections, and straight between them."""
        frame, (loads, behind) = self.solutions[0].frame, np.array(self.question.axles).T
        member = np.repeat(np.arange(len(frame.length)), _SECTIONS + 1)
        at = np.outer(frame.length, np.linspace(0, 1, _SECTIONS + 1)).ravel()
        lines, nudge = self._section_lines(kind, member, at), 1e-9 * self.starts[-1]
        sections = np.concatenate([self._place(k, at[member == m]) for k, m in enumerate(self.members)])
        stops = np.concatenate([sections - nudge, sections + nudge, np.linspace(0, self.starts[-1], _STOPS)])
        most, least = np.zeros((2, len(at)))
        for offsets in (-behind, behind):
            for on_stop in offsets:
                places = stops[:, None] + offsets - on_stop
                total = sum(
                    load * lines(p.clip(0, self.starts[-1])) * self._on_run(p)
                    for load, p in zip(loads, places.T, strict=True)
                )
                most, least = (
                    np.maximum(most, np.max(total, axis=1)),
                    np.minimum(least, np.min(total, axis=1)),
                )
        inner = np.flatnonzero(np.diff(member) == 0)

        def straight(values: Floats) -> Piecewise:
            slopes = np.diff(values)[inner] / np.diff(at)[inner]
            return Piecewise(
                member[inner],
                at[inner],
                at[inner + 1],
                np.column_stack([values[inner], slopes]),
                float(np.abs(loads).max()),
            )

        return straight(most), straight(least)


def find_influence(project: Project, question: Influence) -> InfluenceLine:
    if not 0 < len(question.run) <= MOST_MEMBERS:
        raise HardyError(
            f"An influence line needs a run of 1 to {MOST_MEMBERS} members for the load to travel along."
        )
    if question.is_reaction and not project.joint(question.of).is_supported:
        raise HardyError(
            f"Joint {question.of} has no support, and so no reaction to follow.",
            culprits=[joint_ref(question.of)],
        )
    if not question.is_reaction and not -1e-9 <= question.at <= (1 + 1e-6) * project.length(
        project.member(question.of)
    ):
        raise HardyError(f"The influence line's section is off member {question.of}: choose it again.")
    run = [project.member(name) for name in question.run]
    first = run[0]
    here = first.end if len(run) > 1 and first.end not in (run[1].start, run[1].end) else first.start
    backwards = []
    for member in run:
        if here not in (member.start, member.end) or question.run.count(member.id) > 1:
            message = f"The run breaks at member {member.id}: choose members that follow one another."
            raise HardyError(message, culprits=[member_ref(member.id)])
        backwards.append(here == member.end)
        here = member.far(here)
    unit_loads = [
        PointLoad(member.id, 1.0, share * project.length(member))
        for member in run
        for share in _SAMPLES.tolist()
    ]
    solutions = analyse_together(project, [[(-1, load)] for load in unit_loads])
    return InfluenceLine(
        question, np.array([project.member_index[name] for name in question.run]), tuple(backwards), solutions
    )
