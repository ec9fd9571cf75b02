"""One stage, a step at a time, with the frame as it stands after each."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hardy_gui.analysis.algebra import Floats, largest
from hardy_gui.analysis.loading import build_loading
from hardy_gui.analysis.overhangs import solve_overhangs
from hardy_gui.analysis.solution import Solution
from hardy_gui.analysis.sways import chord_rotations
from hardy_gui.model.text import fixed, listed
from hardy_gui.working.rows import Row, Worker, total_of
from hardy_gui.working.table import Table


@dataclass(frozen=True, eq=False)
class Walk:
    """A step is a balance with its carry-over; the first is the fixed-end moments."""

    table: Table
    stage: int
    steps: tuple[tuple[Row, ...], ...]

    @classmethod
    def begin(cls, table: Table, stage: int) -> "Walk":
        return cls(table, stage, ((table.stage(stage).rows[0],),))

    @cached_property
    def rows(self) -> list[Row]:
        return [row for step in self.steps for row in step]

    def forward(self) -> "Walk":
        """The table's next step; once the user has left the table's order, the worst joint's."""
        script, done = self.table.stage(self.stage).rows, len(self.rows)
        if done > len(script) or script[done - 1] is not self.rows[-1]:
            worst = int(np.argmax(np.abs(self.unbalance[self.table.graph.node])))
            return self.release(int(self.table.graph.joint[worst]))
        step = script[done : done + 1] + [
            row for row in script[done + 1 : done + 2] if row.kind == "carry-over"
        ]
        return self._after(step)

    def back(self) -> "Walk":
        return replace(self, steps=self.steps[:-1]) if len(self.steps) > 1 else self

    def release(self, joint: int) -> "Walk":
        """Nothing happens at a joint that is in balance, or that a support holds."""
        table, stage = self.table, self.table.stage(self.stage)
        worker = Worker(table.graph, table.factors, table.style, stage.decimals, stage.couples)
        return self._after(worker.release(self.rows, joint))

    def _after(self, rows: list[Row]) -> "Walk":
        return replace(self, steps=(*self.steps, tuple(rows))) if rows else self

    @cached_property
    def moments(self) -> Floats:
        return self.table.stage(self.stage).total_of(self.rows)

    @cached_property
    def unbalance(self) -> Floats:
        """By node."""
        return self._unbalance_of(self.moments)

    def _unbalance_of(self, moments: Floats) -> Floats:
        return self.table.graph.unbalance(moments[:, None], self.table.stage(self.stage).couples)[:, 0]

    @cached_property
    def history(self) -> list[float]:
        """The sum of the unbalances, in size, after each step."""
        moments, sizes = np.zeros(len(self.moments)), []
        for step in self.steps:
            moments += total_of(list(step), len(moments))
            sizes.append(float(np.abs(self._unbalance_of(moments)).sum()))
        return sizes

    @cached_property
    def released(self) -> set[int]:
        """The joints that turned in the last step."""
        row = self.steps[-1][0]
        return set() if row.kind == "FEM" else set(self.table.graph.joint[row.columns].tolist())

    @cached_property
    def state(self) -> Solution:
        return stage_state(self.table, self.stage, self.moments)

    @cached_property
    def ends(self) -> tuple[Solution, Solution]:
        """The frame clamped and converged: together they set one scale for every step."""
        table = self.table
        first, last = table.fixed_end_moments[:, self.stage], table.converged[:, self.stage]
        return stage_state(table, self.stage, first), stage_state(table, self.stage, last)

    @property
    def narration(self) -> str:
        decimals, left = self.table.stage(self.stage).decimals, largest(self.unbalance)
        names = [self.table.project.joints[j].id for j in sorted(self.released)]
        done = f"Step {len(self.steps) - 1}: {listed('joint', names)} released." if names else self._start
        if fixed(left, decimals) == fixed(0, decimals):
            return f"{done} Every joint is in balance.{self._what_next}"
        onward = (
            "Step on, or click" if self.forward() is not self else "The table ends here, but you can click"
        )
        done += f" Largest unbalance: {fixed(left, decimals)}. {onward} a joint to release it."
        return done + self._what_next * (self.forward() is self)

    @property
    def _start(self) -> str:
        if self.table.style.pinned_ends == "modified" and self.table.graph.pinned.any():
            return "The joints are clamped, and the pinned ends left free to turn."
        return "Every joint is clamped."

    @property
    def _what_next(self) -> str:
        if not self.table.sways:
            return ""
        if self.stage == self.table.sways:
            return " The Final moments tab adds the stages together."
        return f" This is only one stage: go on to the {self.table.stage_name(self.stage + 1)} tab."


def stage_state(table: Table, stage: int, moments: Floats) -> Solution:
    """The frame in one stage, props in place, with these moments in the table's columns."""
    solution, scheme = table.solution, table.scheme
    frame, sways = solution.frame, solution.sways
    movement = scheme.settled
    if stage:
        movement = scheme.shapes[:, :, stage - 1] * scheme.stages.movement[stage - 1]
        unloaded = build_loading(frame, [])
        statics, sways = (
            solve_overhangs(unloaded, solution.overhangs),
            replace(sways, settled=0 * sways.settled),
        )
        solution = replace(solution, loading=unloaded, statics=statics, sways=sways)
    state = replace(
        solution, column_moments=table.unfolded(moments), prop_movements=movement.ravel()[sways.props]
    )
    if not scheme.guided:
        return state
    # A guided end has no prop: it slides for as far as keeps it from turning.
    slides, chords = state.prop_movements.copy(), chord_rotations(frame, solution.overhangs, sways.shapes)
    for column, sway in scheme.guided.items():
        turn = solution.loading.settlement[frame.ends.flat[column], 2] - state.end_rotations.flat[column]
        slides[sway] += turn / chords[column // 2, sway]
    return replace(state, prop_movements=slides)
