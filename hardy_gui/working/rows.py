"""One stage worked row by row, stopping where a person would."""

from dataclasses import dataclass
from itertools import count
from typing import Literal

import numpy as np

from hardy_gui.analysis.algebra import Bools, Floats, Ints, denoised, largest, sum_at
from hardy_gui.analysis.graph import Graph
from hardy_gui.model.style import MOST_CYCLES, Style

RowKind = Literal["FEM", "release", "balance", "carry-over"]


@dataclass(frozen=True)
class Row:
    """Only the cells that are written in; `columns` are the graph's."""

    kind: RowKind
    columns: Ints
    values: Floats
    joint: int | None = None  # the one joint balanced, when they take turns


def total_of(rows: list[Row], size: int) -> Floats:
    values = np.concatenate([row.values for row in rows])
    return denoised(sum_at(np.concatenate([row.columns for row in rows]), values, size), largest(values))


def round_all(values: Floats, decimals: int) -> Floats:
    """As `model.text.rounded`, for an array."""
    steps = np.floor(np.abs(values) * 10.0**decimals + 0.5 + 1e-7)
    return np.asarray(np.copysign(steps / 10.0**decimals, values) + 0.0)


class Worker:
    """Writes the rows of one stage. `pending` is each node's unbalance since it was last balanced."""

    def __init__(self, graph: Graph, factors: Floats, style: Style, decimals: int, couples: Floats) -> None:
        self.rows: list[Row] = []
        self._graph, self._factors, self._style, self._decimals = graph, factors, style, decimals
        self._unit = 10.0**-decimals
        self._pending = -couples * graph.balanced
        self._cycling = graph.balanced[graph.node] & ~graph.pinned & (graph.stiffness > 0)

    def work(self, shown: Ints, fixed_end_moments: Floats, joint_order: list[int]) -> list[Row]:
        graph = self._graph
        self._write("FEM", shown, fixed_end_moments[shown])
        if self._style.pinned_ends == "release" and self._pending[graph.node[graph.pinned]].any():
            self._carry(self._balance("release", graph.pinned))
        self._pending[graph.node[graph.pinned]] = 0.0
        if self._cycling.any():
            turning = set(graph.joint[self._cycling].tolist())
            self._cycle([joint for joint in joint_order if joint in turning])
        return self.rows

    def release(self, so_far: list[Row], joint: int) -> list[Row]:
        """The rows that balance one joint next, and carry over."""
        graph = self._graph
        for row in so_far:
            if row.kind in ("balance", "release"):
                self._pending[graph.node[row.columns]] = 0.0
            else:
                self._pending += self._at_nodes(row.columns, row.values)
        turning = graph.balanced[graph.node] & (self._factors > 0) & (graph.joint == joint)
        if largest(self._pending[graph.node[turning]]) >= self._unit / 2:
            self._carry(self._balance("balance", turning, joint))
        return self.rows

    def _cycle(self, joints: list[int]) -> None:
        style, graph = self._style, self._graph
        steps = 1 if style.order == "simultaneous" else len(joints)
        left_before = np.inf
        for step in count(1):
            joint = self._next_joint(joints, step)
            columns = self._cycling if joint is None else self._cycling & (graph.joint == joint)
            if style.cycles is None:
                if step == 1 and largest(self._pending) < self._unit / 2:
                    return
                if not self._pending[graph.node[columns]].any() and self._pending.any():
                    continue
            balance = self._balance("balance", columns, joint)
            if style.cycles is not None:
                if step == style.cycles * steps:
                    return
                self._carry(balance)
                continue
            arriving = self._entered(graph.carry_over[balance.columns] * balance.values)
            left = np.abs(self._pending + self._at_nodes(graph.far[balance.columns], arriving))
            last = left.max() < self._unit / 2 or step >= MOST_CYCLES * steps
            if style.round_entries and step % steps == 0:
                # Halves round up, so the last digit could go to and fro for ever.
                last = last or left.sum() >= left_before - self._unit / 2
                left_before = left.sum()
            self._carry(balance, to_supports_only=last)
            if last:
                return

    def _next_joint(self, joints: list[int], step: int) -> int | None:
        if self._style.order == "simultaneous":
            return None
        if self._style.order == "joint":
            return joints[(step - 1) % len(joints)]
        size = np.zeros(len(self._pending))
        np.maximum.at(size, self._graph.joint, np.abs(self._pending[self._graph.node]))
        return joints[int(np.argmax(size[joints] >= (1 - 1e-9) * size.max()))]

    def _balance(self, kind: RowKind, where: Bools, joint: int | None = None) -> Row:
        columns = np.flatnonzero(where)
        nodes = self._graph.node[columns]
        row = Row(kind, columns, self._entered(-self._factors[columns] * self._pending[nodes]), joint)
        self.rows.append(row)
        self._pending[nodes] = 0.0
        return row

    def _carry(self, balance: Row, *, to_supports_only: bool = False) -> None:
        graph = self._graph
        share, far = graph.carry_over[balance.columns], graph.far[balance.columns]
        sent = (share != 0) & (graph.locked[graph.node[far]] | (not to_supports_only))
        if sent.any():
            self._write("carry-over", far[sent], (share * balance.values)[sent], balance.joint)

    def _write(self, kind: RowKind, columns: Ints, values: Floats, joint: int | None = None) -> None:
        values = self._entered(values)
        self.rows.append(Row(kind, columns, values, joint))
        self._pending += self._at_nodes(columns, values)
        if kind == "FEM":
            self._pending[np.abs(self._pending) < 1e-13 * largest(values)] = 0.0

    def _at_nodes(self, columns: Ints, values: Floats) -> Floats:
        graph = self._graph
        return sum_at(graph.node[columns], values, len(graph.locked)) * graph.balanced

    def _entered(self, values: Floats) -> Floats:
        return round_all(values, self._decimals) if self._style.round_entries else values + 0.0
