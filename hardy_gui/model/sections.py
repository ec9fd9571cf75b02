"""What a member is made of, and how its depth varies."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hardy_gui.model.errors import HardyError
from hardy_gui.model.text import tidy
from hardy_gui.model.units import STRESS, UNIT_WEIGHT, Units

Shape = Literal["rectangle", "circle", "tube", "I", "T"]
HaunchShape = Literal["straight", "parabolic", "stepped"]

# The dimensions that each shape needs besides its depth. A tube's wall is its `web`.
SHAPES: dict[Shape, tuple[str, ...]] = {
    "rectangle": ("width",),
    "circle": (),
    "tube": ("web",),
    "I": ("width", "web", "flange"),
    "T": ("width", "web", "flange"),
}
HAUNCH_SHAPES: tuple[HaunchShape, ...] = ("straight", "parabolic", "stepped")
DEPTH_RATIOS = (0.2, 10.0)


class Material(NamedTuple):
    E: float  # Pa
    weight: float  # N/m³
    expansion: float  # per °C

    def in_units(self, units: Units) -> tuple[float, float]:
        return tidy(self.E / units.size(STRESS)), tidy(self.weight / units.size(UNIT_WEIGHT))


# Typical values, to be typed over with those of the code in force.
MATERIALS = {
    "steel": Material(200e9, 77e3, 12e-6),
    "concrete": Material(30e9, 25e3, 10e-6),
    "timber": Material(11e9, 5e3, 5e-6),
    "aluminium": Material(70e9, 27e3, 23e-6),
}


@dataclass(frozen=True, slots=True)
class Section:
    shape: Shape
    E: float
    depth: float
    width: float = 0.0
    web: float = 0.0
    flange: float = 0.0
    weight: float = 0.0  # of a unit volume
    material: str = ""  # gives the expansion, whatever E and weight were typed over its own

    def check(self) -> None:
        for name in ("E", "depth", *SHAPES[self.shape]):
            if getattr(self, name) <= 0:
                raise HardyError(f"A section of shape {self.shape} needs a {name} greater than zero.")
        if self.weight < 0:
            raise HardyError("The unit weight cannot be negative.")
        flanges = {"I": 2, "T": 1}.get(self.shape, 0)
        if flanges and (flanges * self.flange > self.depth or self.web > self.width):
            raise HardyError("The flanges must fit in the depth, and the web in the width.")
        if self.shape == "tube" and 2 * self.web > self.depth:
            raise HardyError("A tube's wall cannot be thicker than half its diameter.")

    def _rectangles(self) -> list[tuple[float, float, float]]:
        """Width, height and the height of the centre of each."""
        if self.shape == "rectangle":
            return [(self.width, self.depth, 0.0)]
        outstand, arm = self.width - self.web, (self.depth - self.flange) / 2
        return [
            (self.web, self.depth, 0.0),
            (outstand, self.flange, arm),
            (outstand * (self.shape == "I"), self.flange, -arm),
        ]

    @property
    def _bore(self) -> float:
        return self.depth - 2 * self.web if self.shape == "tube" else 0.0

    @property
    def area(self) -> float:
        if self.shape in ("circle", "tube"):
            return math.pi * (self.depth**2 - self._bore**2) / 4
        return sum(b * h for b, h, _ in self._rectangles())

    @property
    def second_moment(self) -> float:
        if self.shape in ("circle", "tube"):
            return math.pi * (self.depth**4 - self._bore**4) / 64
        centroid = sum(b * h * y for b, h, y in self._rectangles()) / self.area
        return sum(b * h * (h * h / 12 + (y - centroid) ** 2) for b, h, y in self._rectangles())


@dataclass(frozen=True, slots=True)
class Haunch:
    """At its end the member is `depth` times as deep, and I goes with the cube of that.

    One that is longer than its member is cut off, which lets a member be split anywhere.
    """

    length: float
    depth: float
    shape: HaunchShape = "straight"

    def check(self) -> None:
        if self.length <= 0:
            raise HardyError("A haunch needs a length greater than zero.")
        if not DEPTH_RATIOS[0] <= self.depth <= DEPTH_RATIOS[1]:
            raise HardyError(
                f"A haunch's depth must be from {DEPTH_RATIOS[0]} to {DEPTH_RATIOS[1]:g} times the member's."
            )

    def extra_depth(self, distance: NDArray[np.float64]) -> NDArray[np.float64]:
        """Beyond 1, at distances from its end."""
        left = np.maximum(1 - distance / self.length, 0.0)
        share = {"straight": left, "parabolic": left**2, "stepped": np.sign(left)}[self.shape]
        return np.asarray((self.depth - 1) * share)
