"""Judging one cell: what counts as hand rounding, and whom to blame."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from hardy_gui.model.attempt import Attempt, Slot
from hardy_gui.model.errors import HardyError
from hardy_gui.model.quantities import parse_number
from hardy_gui.working.practice.slips import ADVICE, Guess

Status = Literal["blank", "right", "follows", "wrong"]

_ROUGHEST = 3
_INTERMEDIATE = 0.002  # of a value: lengths and loads get rounded on the way to it


@dataclass
class Mark:
    """`due` is the right value given the student's own earlier entries."""

    due: float
    rule: str
    working: str
    decimals: int
    status: Status = "blank"
    slips: list[str] = field(default_factory=list)
    note: str = ""
    members: dict[str, str] = field(default_factory=dict)  # by slip, to tell rival explanations apart

    @property
    def advice(self) -> str:
        named = self.members if len(self.slips) > 1 else {}
        told = (f"In {named[slip]}: {ADVICE[slip]}" if slip in named else ADVICE[slip] for slip in self.slips)
        return " Or: ".join(told).replace("Or: In ", "Or in ") or self.note


@dataclass(frozen=True)
class Entry:
    value: float
    unit: float  # of the last digit typed


class Judge:
    def __init__(self, attempt: Attempt) -> None:
        self.marks: dict[Slot, Mark] = {}  # in the order that a student works
        self.entries: dict[Slot, Entry] = {}
        self.unreadable: dict[Slot, str] = {}
        self._reported: set[tuple[str, object]] = set()
        self._slipped = False
        for slot, text in attempt.entries:
            try:
                digits = re.search(r"[.,](\d+)\s*$", text)
                self.entries[slot] = Entry(
                    parse_number(text), 0.0 if "/" in text else 10.0 ** -len(digits[1] if digits else "")
                )
            except HardyError as error:
                self.unreadable[slot] = error.message

    def value(self, slot: Slot, otherwise: float) -> float:
        return self.entries[slot].value if slot in self.entries else otherwise

    def allowance(self, slot: Slot, coarsest: float) -> float:
        """One in the last digit covers cutting off; coarser digits must be rounded, and 0 is never 4."""
        entry = self.entries.get(slot, Entry(0.0, coarsest))
        rounding = 0.0 if slot.row == "DF" else min(entry.unit / 2, _ROUGHEST * coarsest)
        return 1.001 * max(min(entry.unit, coarsest), rounding) + _INTERMEDIATE * abs(entry.value)

    def judge(
        self,
        slot: Slot,
        mark: Mark,
        true: Iterable[float],
        coarsest: float,
        *,
        also: Iterable[float] = (),
        inherited: float = 0.0,
        guesses: Iterable[Guess] = (),
        skipped: bool = False,
    ) -> None:
        """`also` are other fair readings of the student's entries, and `inherited` is their rounding.

        A blank cell that was `skipped` counts as zero.
        """
        self.marks[slot] = mark
        if slot in self.unreadable:
            self.blame(mark, [], self.unreadable[slot])
            return
        if slot not in self.entries and not skipped:
            return
        value, allowed = self.value(slot, 0.0), self.allowance(slot, coarsest)
        if any(abs(value - option) <= allowed for option in true):
            mark.status = "right"
        elif any(abs(value - option) <= allowed + inherited for option in (mark.due, *also)):
            mark.status = "follows" if self._slipped else "right"
        else:
            fitting = [guess for guess in guesses if abs(value - guess.value) <= allowed + inherited]
            self.blame(mark, fitting, "" if slot in self.entries else "Something is missing here.")
            return
        if slot not in self.entries:
            mark.status = "blank"

    def blame(self, mark: Mark, guesses: list[Guess], note: str = "") -> None:
        habits = {(guess.slip, guess.scope) for guess in guesses if guess.scope is not None}
        if habits & self._reported:
            mark.status = "follows"
            return
        mark.status, mark.note, self._slipped = "wrong", note, True
        mark.slips = list(dict.fromkeys(guess.slip for guess in guesses if guess.slip))
        self._reported |= habits
