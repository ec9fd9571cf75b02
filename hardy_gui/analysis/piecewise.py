"""Piecewise polynomials along all members at once, with exact peaks and zeros."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hardy_gui.analysis.algebra import Floats, Ints, denoised, largest


class Stations(NamedTuple):
    """Values at places along members, in order of member and distance. A jump has two at one place."""

    member: Ints
    at: Floats
    value: Floats


@dataclass(frozen=True)
class Piecewise:
    """Each piece is a polynomial in the distance from its own beginning, lowest power first."""

    member: Ints
    begin: Floats
    end: Floats
    coefficients: Floats  # (pieces, degree + 1)
    scale: float  # values far below this are rounding error

    @cached_property
    def first_piece(self) -> Ints:
        """For each member, and one beyond the last."""
        return np.searchsorted(self.member, np.arange(self.member[-1] + 2))

    def _values(self, piece: Ints, offset: Floats) -> Floats:
        return denoised(_evaluate(self.coefficients[piece], offset), 10 * self.scale)

    def value(self, member: int, at: float) -> float:
        first, beyond = self.first_piece[member : member + 2]
        piece = first + np.searchsorted(self.end[first : beyond - 1], [at], side="right")
        return float(self._values(piece, at - self.begin[piece])[0])

    @cached_property
    def end_values(self) -> Floats:
        """(members, 2), just inside each member."""
        first, last = self.first_piece[:-1], self.first_piece[1:] - 1
        return np.column_stack(
            [self._values(first, np.zeros(len(first))), self._values(last, (self.end - self.begin)[last])]
        )

    @cached_property
    def _turning(self) -> tuple[Ints, Floats]:
        """Pieces and offsets between which the curve only rises or only falls."""
        width = self.end - self.begin
        inner = _roots(_derivative(self.coefficients), width)
        inner[(inner < 1e-9 * width[:, None]) | (inner > (1 - 1e-9) * width[:, None])] = np.nan
        offsets = np.column_stack([np.zeros(len(width)), np.sort(inner, axis=1), width])
        piece, column = np.nonzero(~np.isnan(offsets))
        return piece, offsets[piece, column]

    def _stations(self, piece: Ints, offset: Floats) -> Stations:
        at = np.where(offset == (self.end - self.begin)[piece], self.end[piece], self.begin[piece] + offset)
        return Stations(self.member[piece], at, self._values(piece, offset))

    @cached_property
    def key_points(self) -> Stations:
        """Both ends of every piece and every stationary point."""
        return self._stations(*self._turning)

    @cached_property
    def peak(self) -> float:
        return largest(self.key_points.value)

    def extremes(self, sign: int) -> Stations:
        """Each member's greatest (+1) or least (−1) value, at the first place where it occurs."""
        member, at, value = self.key_points
        starts = np.searchsorted(member, np.arange(member[-1] + 1))
        best = np.maximum.reduceat(sign * value, starts)
        hits = np.flatnonzero(sign * value >= best[member] - 1e-12 * self.peak)
        first = hits[np.searchsorted(member[hits], np.arange(len(starts)))]
        return Stations(member[first], at[first], value[first])

    @cached_property
    def sign_changes(self) -> Stations:
        """Places within members where the curve passes from one side of zero to the other."""
        piece, offset = self._turning
        member, at, value = self.key_points
        clear = np.flatnonzero(np.abs(value) > 1e-9 * self.peak)
        before, after = clear[:-1], clear[1:]
        crossing = (member[before] == member[after]) & (np.sign(value[before]) != np.sign(value[after]))
        before, after = before[crossing], after[crossing]
        places = at[before + 1]  # right as it is for a jump, or a zero that falls on a key point
        smooth = (after == before + 1) & (piece[before] == piece[after])
        low, high = before[smooth], after[smooth]
        places[smooth] = self.begin[piece[low]] + _bisect(
            self.coefficients[piece[low]], offset[low], offset[high]
        )
        return Stations(member[before], places, np.zeros(len(places)))

    def sampled(self, steps: int) -> Stations:
        """Points to draw through: `steps` along each piece, the same for every curve of one solution."""
        width = self.end - self.begin
        piece = np.repeat(np.arange(len(width)), steps + 1)
        return self._stations(piece, np.outer(width, np.linspace(0, 1, steps + 1)).ravel())


def _evaluate(coefficients: Floats, x: Floats) -> Floats:
    value = np.zeros(len(x))
    for column in coefficients.T[::-1]:
        value = value * x + column
    return value


def _derivative(coefficients: Floats) -> Floats:
    return coefficients[:, 1:] * np.arange(1.0, coefficients.shape[1])


def _roots(coefficients: Floats, width: Floats) -> Floats:
    """(pieces, degree): where each polynomial changes sign between 0 and its width; NaN for none."""
    if coefficients.shape[1] <= 3:
        c, b, a = (*coefficients.T, 0 * width, 0 * width)[:3]
        with np.errstate(all="ignore"):
            # This form loses nothing when the square term is tiny or absent.
            q = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
            roots = np.column_stack([q / a, c / q])
        return np.where((roots > 0) & (roots < width[:, None]), roots, np.nan)
    turns = _roots(_derivative(coefficients), width)
    turns = np.sort(np.where(np.isnan(turns), width[:, None], turns), axis=1)
    bounds = np.column_stack([np.zeros(len(width)), turns, width])
    signs = np.column_stack([_evaluate(coefficients, x) > 0 for x in bounds.T])
    piece, column = np.nonzero(signs[:, :-1] != signs[:, 1:])
    roots = np.full((len(width), bounds.shape[1] - 1), np.nan)
    roots[piece, column] = _bisect(coefficients[piece], bounds[piece, column], bounds[piece, column + 1])
    return roots


def _bisect(coefficients: Floats, low: Floats, high: Floats) -> Floats:
    if not len(low):
        return low
    positive_first = _evaluate(coefficients, low) > 0
    step = high - low
    for _ in range(52):
        step = step / 2
        low = low + step * ((_evaluate(coefficients, low + step) > 0) == positive_first)
    return low
