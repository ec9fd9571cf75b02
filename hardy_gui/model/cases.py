"""Load cases and their combinations, and the question that an influence line answers."""

from dataclasses import dataclass
from typing import Literal

Effect = Literal["moment", "shear", "fx", "fy", "reaction moment"]
EFFECTS: tuple[Effect, ...] = ("moment", "shear", "fy", "fx", "reaction moment")
MOST_CASES = 50
MOST_AXLES = 30


@dataclass(frozen=True, slots=True)
class LoadCase:
    name: str
    patterned: bool = False  # its loads may be on or off, span by span


@dataclass(frozen=True, slots=True)
class Combination:
    name: str
    factors: tuple[tuple[str, float], ...]  # case, factor


@dataclass(frozen=True, slots=True)
class Influence:
    """A moment or shear `at` a distance along member `of`, or a reaction at joint `of`."""

    effect: Effect
    of: str
    at: float = 0.0
    run: tuple[str, ...] = ()  # the members that the load travels along, in order
    axles: tuple[tuple[float, float], ...] = ()  # downward force, and distance behind the first

    @property
    def is_reaction(self) -> bool:
        return self.effect not in ("moment", "shear")
