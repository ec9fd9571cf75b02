"""How the working is laid out. A style never changes a result."""

from dataclasses import dataclass, replace
from typing import Literal

PinnedEnds = Literal["modified", "release", "plain"]
Order = Literal["simultaneous", "joint", "largest"]

# The words that each choice may take, the default first.
CHOICES: dict[str, tuple[str, ...]] = {
    "pinned_ends": ("modified", "release", "plain"),
    "order": ("simultaneous", "joint", "largest"),
    "positive": ("clockwise", "anticlockwise"),
    "moment_side": ("tension", "compression"),
    "stiffness": ("absolute", "relative"),
    "factors": ("decimals", "fractions"),
}
MOST_CYCLES = 200
MOST_DECIMALS = 8


@dataclass(frozen=True, slots=True)
class Style:
    pinned_ends: PinnedEnds = "modified"
    order: Order = "simultaneous"
    joint_order: tuple[str, ...] = ()  # joints left out follow in the project's order
    cycles: int | None = None  # None: stop at the displayed precision
    round_entries: bool = False
    symmetry: bool = False
    positive: Literal["clockwise", "anticlockwise"] = "clockwise"
    moment_side: Literal["tension", "compression"] = "tension"
    stiffness: Literal["absolute", "relative"] = "absolute"
    factors: Literal["decimals", "fractions"] = "decimals"
    decimals: int | None = None  # None: chosen from the size of the numbers
    sway_moment: float = 100.0

    @property
    def sign(self) -> float:
        """Multiplies a clockwise moment or rotation for display."""
        return 1.0 if self.positive == "clockwise" else -1.0

    def for_another_structure(self) -> "Style":
        return replace(self, joint_order=())
