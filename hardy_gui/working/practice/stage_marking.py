"""Marking the rows of one stage, from its fixed-end moments to its prop forces."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from hardy_gui.analysis.algebra import Floats, Ints, largest
from hardy_gui.model.attempt import Attempt, Slot
from hardy_gui.model.text import MINUS, fixed, short
from hardy_gui.working.fixed_end_terms import fixed_end_equations
from hardy_gui.working.formula import Equation, bracketed, summed
from hardy_gui.working.practice.layout import cycle_roles
from hardy_gui.working.practice.marks import Judge, Mark
from hardy_gui.working.practice.slips import Guess, fixed_end_guesses
from hardy_gui.working.table import Table

COARSEST_FACTOR = 0.01
COARSEST_SHARE = 0.005  # of the largest moment of a stage


def without_answer(equations: list[Equation]) -> str:
    """The working without its answer."""
    lines = [
        Equation(line.sides[:-1]).text + " = ?" if len(line.sides) > 2 else line.remark for line in equations
    ]
    return "\n".join(filter(None, lines))


def by_node(table: Table) -> list[list[int]]:
    groups: dict[int, list[int]] = {}
    for column in table.shown.tolist():
        groups.setdefault(int(table.graph.node[column]), []).append(column)
    return list(groups.values())


class StageMarker:
    """Carries two tables along: the student's, and the true one worked in the student's order."""

    def __init__(self, table: Table, attempt: Attempt, judge: Judge, factors: Floats, number: int) -> None:
        self._table, self._judge, self._factors, self._number = table, judge, factors, number
        self._graph, self._decimals = table.graph, table.stage(number).decimals
        self._roles = cycle_roles(table, attempt, number)
        self._labels = {c: table.column(c).label for c in table.shown.tolist()}
        self.size = self._assumed_size()
        self._scale = table.style.sign * self.size
        self._couples = self._scale * table.stage(number).couples
        largest_moment = abs(self.size) * largest(
            table.fixed_end_moments[:, number], table.stage(number).couples
        )
        self.coarsest = max(0.01, COARSEST_SHARE * largest_moment)
        units = [
            e.unit
            for slot, e in judge.entries.items()
            if slot.stage == number and slot.row != "DF" and e.unit
        ]
        self.rounding = min(
            min(units, default=0.0) / 2, 3 * self.coarsest
        )  # of each number that they copy down
        rows = ["FEM", *map(str, range(1, len(self._roles) + 1)), "sum"]
        begun = [
            k for k, row in enumerate(rows) if any(self._slot(row, c) in judge.entries for c in self._labels)
        ]
        self._begun = {rows[k] for k in begun}
        self._passed = {rows[k] for k in begun[:-1]}
        self._last_cycle_row = max((k for k in begun if k < len(rows) - 1), default=0)
        self._own: list[Floats] = []
        self._true: list[Floats] = []
        self.totals, self.props = np.zeros(len(factors)), np.zeros(table.sways)

    def _slot(self, row: str, column: int) -> Slot:
        return Slot(self._number, row, self._labels[column])

    def _text(self, value: float) -> str:
        return fixed(value, self._decimals)

    def _assumed_size(self) -> float:
        """A sway may be assumed any size: take the one that most of their fixed-end moments agree on."""
        true = self._table.style.sign * self._table.fixed_end_moments[:, self._number]
        typed = [(self._judge.value(self._slot("FEM", c), 0.0), true[c]) for c in self._labels if true[c]]
        pairs = sorted(((own, due) for own, due in typed if own), key=lambda pair: -abs(pair[1]))
        if not self._number or not pairs:
            return 1.0
        votes = Counter[float]()
        for ratio in (1.0, *(own / due for own, due in pairs)):
            votes[float(ratio)] = sum(abs(own - ratio * due) <= 0.01 * abs(own) + 0.01 for own, due in pairs)
        return votes.most_common(1)[0][0]

    def mark(self) -> None:
        self._fixed_end_moments()
        graph = self._graph
        since = np.zeros(len(graph.locked), dtype=np.intp)  # the first row that each node has not balanced
        for k, role in enumerate(self._roles, 1):
            if role == "carry-over":
                self._carry_over(k)
            else:
                self._balance(k, since, release=role == "release")
        self._sum()
        self._props()

    def _fixed_end_moments(self) -> None:
        table, graph, judge = self._table, self._graph, self._judge
        true = self._scale * table.fixed_end_moments[:, self._number]
        own, propped = true.copy(), graph.pinned & (table.style.pinned_ends == "modified")
        # An overhang decides the moment at its pin, and that the moment at the span's other end.
        for c in sorted(self._labels, key=lambda c: (graph.stiffness[c] > 0, not propped[c])):
            due, far = true[c], graph.far[c]
            if propped[c]:
                due -= sum(
                    own[k] - true[k] for k in self._labels if graph.node[k] == graph.node[c] and k != c
                )
            elif propped[far]:
                due += graph.carry_over[far] * (own[far] - true[far])
            rule = "A fixed-end moment is what holds the end while every joint is clamped."
            mark = Mark(
                float(due), rule, without_answer(fixed_end_equations(table, c, self._number)), self._decimals
            )
            slot, skipped = self._slot("FEM", c), "FEM" in self._passed
            guesses = [*fixed_end_guesses(table, c, self._number, float(due), self._scale)]
            # One wrong formula spoils both ends of a member in the same proportion.
            other = self._slot("FEM", far) if far in self._labels else slot
            ratio = own[far] / true[far] if other in judge.marks and true[far] else None
            guesses.append(
                Guess("", judge.value(slot, 0.0) if ratio is None else ratio * due, (self._number, c // 2))
            )
            inherited = self.rounding * (due != true[c])
            judge.judge(
                slot, mark, [true[c]], self.coarsest, inherited=inherited, guesses=guesses, skipped=skipped
            )
            own[c] = judge.value(slot, 0.0 if skipped else due)
        self._own.append(own)
        self._true.append(true)

    def _balance(self, k: int, since: Ints, *, release: bool) -> None:
        table, graph, judge, row = self._table, self._graph, self._judge, str(k)
        own, true = np.zeros((2, len(self._factors)))
        script = table.stage(self._number).rows
        balances = [r for r in script if r.kind in ("balance", "release")]
        planned = balances[k // 2].columns if k // 2 < len(balances) else np.flatnonzero(~graph.pinned)
        for columns in by_node(table):
            node = graph.node[columns[0]]
            typed = any(judge.value(self._slot(row, c), 0.0) for c in columns)
            expected = bool(graph.pinned[columns].any()) == release
            if table.style.order != "simultaneous" and not release:
                expected = row not in self._begun and bool(np.isin(columns, planned).any())
            couple = self._couples[node] * (since[node] == 0)
            arrived = np.array(self._own[since[node] :])[:, columns]
            unbalance = arrived.sum() - couple
            true_unbalance = np.array(self._true[since[node] :])[:, columns].sum() - couple
            standing = np.array(self._own)[:, columns].sum() - self._couples[node]
            terms = summed(
                [self._text(v) for v in arrived.ravel() if v]
            ) + f" {MINUS} {bracketed(self._text(couple))}" * bool(couple)
            for c in columns:
                factor, true_factor = (f[c] * (typed or expected) for f in (self._factors, table.factors))
                rule = "Add up what has reached the joint, reverse the sign, and share it out by the factors."
                mark = Mark(
                    -factor * unbalance, rule, f"{MINUS}{short(factor, 3)} × ({terms}) = ?", self._decimals
                )
                slot, skipped = self._slot(row, c), row in self._passed and (typed or expected)
                near_enough = [true_factor] * bool(abs(factor - true_factor) <= COARSEST_FACTOR)
                judge.judge(
                    slot,
                    mark,
                    [-true_factor * true_unbalance],
                    self.coarsest,
                    also=[-f * u for f in (factor, *near_enough) for u in (unbalance, standing)],
                    inherited=self.rounding * np.count_nonzero(arrived)
                    + self._factor_rounding(c) * abs(unbalance),
                    guesses=self._balance_guesses(k, c, columns, arrived, couple, own),
                    skipped=skipped,
                )
                own[c] = judge.value(slot, 0.0 if row in self._passed or self._over(k) else mark.due)
                true[c] = (
                    -true_factor * true_unbalance * (typed or not (row in self._passed or self._over(k)))
                )
            if own[columns].any():
                since[node] = k + 1
        self._own.append(own)
        self._true.append(true)

    def _over(self, k: int) -> bool:
        """Whether the student has stopped before this row."""
        return "sum" in self._begun and k > self._last_cycle_row > 0

    def _factor_rounding(self, column: int) -> float:
        slot = Slot(0, "DF", self._labels[column])
        if abs(self._factors[column] - self._table.factors[column]) <= COARSEST_FACTOR:
            return 0.0
        return min(self._judge.entries[slot].unit, COARSEST_FACTOR) / 2

    def _balance_guesses(
        self, k: int, column: int, columns: list[int], arrived: Floats, couple: float, row: Floats
    ) -> Iterator[Guess]:
        graph, factor = self._graph, self._factors[column]
        unbalance, here = arrived.sum() - couple, (self._number, k, columns[0])
        if graph.locked[graph.node[column]]:
            share = graph.stiffness[column] / (graph.stiffness[columns].sum() or 1.0)
            for amount in (unbalance * share, arrived[:, columns.index(column)].sum()):
                yield Guess("fixed support", -amount, ("joint", columns[0]))
            return
        hanging = graph.stiffness[columns] == 0
        if couple:
            yield Guess("couple", -factor * arrived.sum(), here)
        if arrived[:, hanging].any():
            yield Guess("overhang", -factor * (unbalance - arrived[:, hanging].sum()), here)
        if np.count_nonzero(arrived) > 1:
            singles = np.append(arrived, arrived.sum(axis=0))
            yield from (Guess("one moment", -factor * moment, here) for moment in singles[singles != 0])
        yield Guess("sign", factor * unbalance, here)
        # A wrong unbalance that has no name is still only one mistake, however many ends share it.
        earlier = [c for c in columns[: columns.index(column)] if self._factors[c]]
        if not earlier:
            yield Guess("", self._judge.value(self._slot(str(k), column), 0.0), here)
        else:
            yield Guess("", row[earlier[0]] / self._factors[earlier[0]] * factor, here)

    def _carry_over(self, k: int) -> None:
        graph, judge, row = self._graph, self._judge, str(k)
        own, true = np.zeros((2, len(self._factors)))
        for c in self._labels:
            far = graph.far[c]
            share, source = graph.carry_over[far], self._own[-1][far] * (far != c)
            rule = "Part of each balancing moment reaches the member's other end: half, with the same sign."
            if share != 0.5:
                rule = f"The carry-over factor towards this end is {short(share)}."
            mark = Mark(
                share * source, rule, f"{short(share)} × {bracketed(self._text(source))} = ?", self._decimals
            )
            guesses = [Guess("to pin", source / 2, c)] if graph.pinned[c] else []
            if share:
                guesses += [
                    Guess("not halved", source, "carry"),
                    Guess("carry sign", -share * source, "carry"),
                ]
            # Half of a balancing moment, written under itself in place of at the far end.
            under = [judge.value(self._slot(row, n), 0.0) if n in self._labels else 0.0 for n in (c, far)]
            if any(
                v and abs(v - self._own[-1][n] / 2) <= self.coarsest
                for v, n in zip(under, (c, far), strict=True)
            ):
                guesses.append(Guess("same column", self._own[-1][c] / 2, "carry"))
            # The last carry-over need only go to the fixed supports.
            last = k >= self._last_cycle_row and not graph.locked[graph.node[c]]
            slot, skipped = self._slot(row, c), (row in self._passed or k < self._last_cycle_row) and not last
            due = share * self._true[-1][far]
            judge.judge(
                slot, mark, [due], self.coarsest, inherited=self.rounding, guesses=guesses, skipped=skipped
            )
            left_out = slot not in judge.entries and (skipped or row in self._passed or self._over(k))
            own[c], true[c] = (0.0, due * skipped) if left_out else (judge.value(slot, mark.due), due)
        self._own.append(own)
        self._true.append(true)

    def _sum(self) -> None:
        own, converged = np.array(self._own), self._scale * self._table.converged[:, self._number]
        for c in self._labels:
            terms = summed([self._text(value) for value in own[:, c] if value])
            mark = Mark(
                own[:, c].sum(),
                "Add up the column, from the fixed-end moment down.",
                f"{terms} = ?",
                self._decimals,
            )
            slot, true = self._slot("sum", c), [np.array(self._true)[:, c].sum(), converged[c]]
            guesses = [Guess("sign", -mark.due)]
            self._judge.judge(
                slot,
                mark,
                true,
                self.coarsest,
                inherited=self.rounding * np.count_nonzero(own[:, c]),
                guesses=guesses,
            )
            self.totals[c] = self._judge.value(slot, mark.due)

    def _props(self) -> None:
        table, stages = self._table, self._table.scheme.stages
        direct = self.size * stages.direct_forces[:, self._number]
        due = direct + stages.bending_forces(table.style.sign * self.totals[:, None])[:, 0]
        true = self.size * table.restraints[:, self._number]
        for sway in range(table.sways):
            ends = [(m, turn) for m, turn in enumerate(stages.chords[:, sway].tolist()) if turn]
            sums = (summed([self._text(v) for v in self.totals[2 * m : 2 * m + 2]]) for m, _ in ends)
            turns = (bracketed(short(table.style.sign * turn)) for _, turn in ends)
            terms = [f"{MINUS}({moments}) × {turn}" for moments, turn in zip(sums, turns, strict=True)]
            rule = (
                f"The prop's force, {table.prop_name(sway)[1]} positive: the end moments of each member that "
                "sways times its chord rotation (1/h for a column), less the loads that move with it."
            )
            working = summed(terms + [short(direct[sway])] * bool(direct[sway])) + " = ?"
            mark = Mark(float(due[sway]), rule, working, table.decimals_for(largest(true)))
            slot, lever = Slot(self._number, f"prop {sway + 1}"), sum(2 * abs(turn) for _, turn in ends)
            coarsest = max(0.01, COARSEST_SHARE * largest(true))
            self._judge.judge(
                slot,
                mark,
                [true[sway]],
                coarsest,
                inherited=lever * self.rounding,
                guesses=[Guess("sign", -mark.due)],
            )
            self.props[sway] = self._judge.value(slot, mark.due)
