"""A student's own table, kept as it was typed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple


class Slot(NamedTuple):
    """One cell. `stage` is 0 for the held stage, a sway's number, or FINAL.

    `row` is `DF`, `FEM`, `1`, `2`, … for the rows after it, `sum`, `prop 1`, `factor 1` or `final`.
    `column` is a label such as AB, or empty in a row of one number.
    """

    stage: int
    row: str
    column: str = ""


FINAL = -1


@dataclass(frozen=True)
class Attempt:
    active: bool = True  # the answers are hidden
    entries: tuple[tuple[Slot, str], ...] = ()

    @cached_property
    def typed(self) -> dict[Slot, str]:
        return dict(self.entries)

    def with_entries(self, changes: Mapping[Slot, str]) -> "Attempt":
        """Empty text clears a cell."""
        return replace(
            self, entries=tuple(sorted(item for item in {**self.typed, **changes}.items() if item[1]))
        )
