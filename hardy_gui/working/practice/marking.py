"""Marking a table as a teacher does: each cell against the student's own earlier numbers.

Values here are as the student writes them, in the project's sign convention.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hardy_gui.analysis.algebra import Floats, largest
from hardy_gui.model.attempt import FINAL, Attempt, Slot
from hardy_gui.model.style import CHOICES, Style
from hardy_gui.model.text import fixed, short, subscript
from hardy_gui.working.derivations import factor_equation, stiffness_equation
from hardy_gui.working.formula import bracketed, summed
from hardy_gui.working.practice.final_check import HAND_ROUNDING
from hardy_gui.working.practice.marks import Judge, Mark
from hardy_gui.working.practice.slips import Guess, factor_guesses
from hardy_gui.working.practice.stage_marking import (
    COARSEST_FACTOR,
    COARSEST_SHARE,
    StageMarker,
    by_node,
    without_answer,
)
from hardy_gui.working.table import FACTOR_DECIMALS, Table

_FEWEST_TO_TELL_A_STYLE = 4


@dataclass(frozen=True)
class Marking:
    marks: dict[Slot, Mark]
    other_style: Style | None = None  # one in which the table would have far fewer mistakes
    mistakes_then: int = 0
    final_error: float = 0.0  # of the final moments typed, where it is more than hand work allows

    @property
    def wrong(self) -> list[Slot]:
        return [slot for slot, mark in self.marks.items() if mark.status == "wrong"]

    @property
    def complete(self) -> bool:
        return self.finished and not self.final_error

    @property
    def finished(self) -> bool:
        """Every final moment is there, and no step is wrong."""
        finals = [mark for slot, mark in self.marks.items() if slot.row == "final"]
        done = all(
            m.status == "right" or (m.status == "blank" and abs(m.due) < 10.0**-m.decimals) for m in finals
        )
        return done and not self.wrong and any(mark.status == "right" for mark in finals)


def mark_attempt(table: Table, attempt: Attempt) -> Marking:
    judge = _judged(table, attempt)
    exact = _exact_finals(table)
    slots = {c: Slot(FINAL, "final", table.column(c).label) for c in table.shown.tolist()}
    error = max(abs(judge.value(slot, exact[c]) - exact[c]) for c, slot in slots.items())
    # A course that stops after so many cycles takes what they give.
    too_far = table.style.cycles is None and error > max(HAND_ROUNDING * largest(exact), 0.01)
    marking = Marking(judge.marks, final_error=float(error) * too_far)
    if not marking.wrong or len(attempt.entries) < _FEWEST_TO_TELL_A_STYLE:
        return marking
    fewest = max(1, len(marking.wrong) - 1)
    for style in _other_styles(table.style):
        marks = _judged(
            Table(replace(table.solution, project=replace(table.project, style=style))), attempt
        ).marks
        if attempt.typed.keys() <= marks.keys() and (count := len(Marking(marks).wrong)) < fewest:
            marking, fewest = replace(marking, other_style=style, mistakes_then=count), count
        if not fewest:
            break
    return marking


def _exact_finals(table: Table) -> Floats:
    return table.style.sign * table.converged @ table.multipliers


def _other_styles(style: Style) -> Iterator[Style]:
    """The fewest changes first."""
    options = {key: CHOICES[key] for key in ("positive", "pinned_ends")} | {"order": ("joint",)}
    singles = [{key: word} for key, words in options.items() for word in words if word != getattr(style, key)]
    pairs = [a | b for k, a in enumerate(singles) for b in singles[:k] if a.keys() != b.keys()]
    for changes in (*singles, {"symmetry": not style.symmetry}, *pairs):
        yield replace(style, **changes)  # type: ignore[arg-type]


def _judged(table: Table, attempt: Attempt) -> Judge:
    judge = Judge(attempt)
    factors = _mark_factors(table, judge)
    stages = [StageMarker(table, attempt, judge, factors, number) for number in range(table.sways + 1)]
    for stage in stages:
        stage.mark()
    _mark_final(table, judge, stages)
    return judge


def _mark_factors(table: Table, judge: Judge) -> Floats:
    """Returns the student's factors. One wrong stiffness spoils all at its joint, and is blamed once."""
    factors, true = table.factors.copy(), table.factors
    for columns in by_node(table):
        slots = {c: Slot(0, "DF", table.column(c).label) for c in columns}
        for c, slot in slots.items():
            stiff = [stiffness_equation(table, k).text for k in columns if 0 < true[k] < 1 and true[c]]
            working = "\n".join([*stiff, without_answer([factor_equation(table, c)])])
            rule = "A factor is the end's stiffness over the sum of the stiffnesses at its joint."
            judge.marks[slot] = Mark(float(true[c]), rule, working, FACTOR_DECIMALS)
            factors[c] = judge.value(slot, true[c])
            if slot in judge.unreadable:
                judge.blame(judge.marks[slot], [], judge.unreadable[slot])
        typed = [c for c in columns if slots[c] in judge.entries]
        allowed = {c: judge.allowance(slots[c], COARSEST_FACTOR) for c in typed}
        # Books write 1 or nothing at a pin that is never balanced.
        idle = table.style.pinned_ends == "modified" and table.graph.pinned[columns]
        fair = {c: {true[c], *((0.0, 1.0) if np.any(idle) and table.graph.pinned[c] else ())} for c in typed}
        off = [c for c in typed if all(abs(factors[c] - option) > allowed[c] for option in fair[c])]
        for c in typed:
            judge.marks[slots[c]].status = "follows" if c in off else "right"
        if not off:
            continue
        fitting = [
            (slip, at)
            for slip, at, values in factor_guesses(table, columns)
            if all(abs(factors[c] - values[columns.index(c)]) <= allowed[c] for c in typed)
        ]
        adds_up = abs(factors[columns].sum() - 1) <= sum(allowed.values())
        if fitting:
            culprit = fitting[0][1] if fitting[0][1] in off else off[0]
            judge.blame(judge.marks[slots[culprit]], [Guess(slip, 0.0, at // 2) for slip, at in fitting])
            members = table.project.members
            judge.marks[slots[culprit]].members = {
                slip: members[at // 2].id for slip, at in reversed(fitting) if at < 2 * len(members)
            }
        elif adds_up or len(typed) < len(columns):
            judge.blame(
                judge.marks[slots[max(off, key=lambda c: round(float(abs(factors[c] - true[c])), 2))]], []
            )
        else:
            slip = "fixed support" if table.graph.locked[table.graph.node[columns[0]]] else "sum to 1"
            for c in off:
                judge.blame(judge.marks[slots[c]], [Guess(slip, 0.0, ("joint", columns[0]))])
    return factors


def _mark_final(table: Table, judge: Judge, stages: list[StageMarker]) -> None:
    forces = np.column_stack([stage.props for stage in stages])
    inverse = np.linalg.pinv(forces[:, 1:])
    due = -inverse @ forces[:, 0]
    slack = np.abs(inverse) @ np.full(table.sways, 0.005 * (1 + np.abs(due).sum()))
    factors, doubt = np.append(1.0, due), np.zeros(len(stages))
    for k in range(1, len(stages)):
        sums = [
            summed([short(row[0]), *(f"{short(f)} c{subscript(n)}" for n, f in enumerate(row[1:], 1))])
            for row in forces
        ]
        rule = "Each sway is added as many times as leaves every prop with no force."
        mark = Mark(float(due[k - 1]), rule, "\n".join(f"{text} = 0" for text in sums), 4)
        slot, guesses = (
            Slot(FINAL, f"factor {k}"),
            [Guess("sign", -mark.due, "factors"), Guess("sway", 0.0, "all")],
        )
        true = table.multipliers[k] / stages[k].size
        judge.judge(slot, mark, [true], COARSEST_FACTOR / 2, inherited=slack[k - 1], guesses=guesses)
        factors[k] = judge.value(slot, mark.due)
        doubt[k] = (
            min(judge.entries[slot].unit, COARSEST_FACTOR) / 2 if slot in judge.entries else slack[k - 1]
        )

    totals = np.column_stack([stage.totals for stage in stages])
    exact, worked = _exact_finals(table), any(slot.row == "sum" for slot in judge.entries)
    coarsest = max(stages[0].coarsest, COARSEST_SHARE * largest(exact))
    for c in table.shown.tolist():
        parts = [fixed(totals[c, 0], table.decimals)]
        parts += [
            f"{short(f)} × {bracketed(fixed(total, 2))}"
            for f, total in zip(factors[1:], totals[c, 1:], strict=True)
        ]
        rule = (
            "The held stage, plus each sway times its factor."
            if table.sways
            else "With no sway, it is the column's sum."
        )
        mark = Mark(float(totals[c] @ factors), rule, f"{summed(parts)} = ?", table.decimals)
        inherited = float(np.abs(totals[c]) @ doubt + np.abs(factors) @ [stage.rounding for stage in stages])
        guesses = [Guess("sway", totals[c, 0], "all")] * bool(table.sways) + [Guess("sign", -mark.due)]
        slot = Slot(FINAL, "final", table.column(c).label)
        # Hand work lands near the truth, and with no sums shown that is all there is to go by.
        typed = judge.value(slot, np.inf)
        follows = not worked or abs(typed - mark.due) <= judge.allowance(slot, coarsest) + inherited
        near = [typed] if follows and abs(typed - exact[c]) <= HAND_ROUNDING * largest(exact) else []
        judge.judge(slot, mark, [exact[c], *near], coarsest, inherited=inherited, guesses=guesses)
