"""The rectangles that are already on the page, and which of them a new one covers."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_monotone._types import Bools, Complexes, Floats, Ints

LINE, NODE, TEXT = np.eye(3)
"""The kinds of thing on a board, as what each adds to a count."""
_MOST_LINES = 3000
_MOST_NEARBY = 150
"""Of more lines on the page, or lines or nodes round one label, a sample is counted.
They are then a background that no label could avoid, and the work stays bounded."""
_PAIRS_IN_A_LOOK = 10_000
"""Comparing so many rectangles takes as long as all else that `covered` does."""


class Rectangles(NamedTuple):
    """A segment is a rectangle without height."""

    centre: Complexes
    axis: Complexes
    """A unit vector along the width."""
    half: Complexes
    """Half the width, plus i times half the height."""

    @classmethod
    def upright(cls, centre: Complexes, half: Complexes) -> Rectangles:
        return cls(centre, np.ones_like(centre), half + np.zeros_like(centre))

    @classmethod
    def segments(cls, a: Complexes, b: Complexes) -> Rectangles:
        return cls((a + b) / 2, np.exp(1j * np.angle(b - a)), np.abs(b - a) / 2 + 0j)

    @classmethod
    def joined(cls, *parts: Rectangles) -> Rectangles:
        return cls(*map(np.concatenate, zip(*parts)))

    def only(self, chosen: Bools | Ints | slice) -> Rectangles:
        return Rectangles(self.centre[chosen], self.axis[chosen], self.half[chosen])

    def reach(self) -> Complexes:
        """Half the size of the upright box round each."""
        cos, sin = np.abs(self.axis.real), np.abs(self.axis.imag)
        reach: Complexes = self.half * cos + 1j * self.half.conj() * sin
        return reach

    def bounds(self) -> Floats:
        """Four rows: the left, bottom, right and top of each."""
        reach = self.reach()
        low, high = self.centre - reach, self.centre + reach
        return np.array([low.real, low.imag, high.real, high.imag])

    def overlaps(self, others: Rectangles) -> Bools:
        """A row for each: whether no direction of a side parts it from the others."""
        origin = self.centre[:1]
        x, y, ux, uy, w, h = self._singles(origin)[:, :, None]
        X, Y, UX, UY, W, H = others._singles(origin)
        dx, dy = X - x, Y - y
        cos, sin = np.abs(ux * UX + uy * UY), np.abs(ux * UY - uy * UX)
        meet: Bools = np.abs(dx * ux + dy * uy) < w + W * cos + H * sin
        meet &= np.abs(dy * ux - dx * uy) < h + W * sin + H * cos
        meet &= np.abs(dx * UX + dy * UY) < W + w * cos + h * sin
        meet &= np.abs(dy * UX - dx * UY) < H + w * sin + h * cos
        return meet

    def _singles(self, origin: Complexes) -> NDArray[np.float32]:
        """Six real rows. In a crowd, they are compared several times as fast."""
        centre, axis, half = self.centre - origin, self.axis, self.half
        rows = centre.real, centre.imag, axis.real, axis.imag, half.real, half.imag
        return np.array(rows, dtype=np.float32)


class Board:
    """Lines and nodes, and then up to ``more`` things of any kind."""

    def __init__(self, lines: Rectangles, nodes: Rectangles, more: int) -> None:
        step = _step(len(lines.centre), _MOST_LINES)
        lines = lines.only(slice(None, None, step))
        self._ends = np.cumsum([len(lines.centre), len(nodes.centre)])
        capacity = self._ends[1] + more
        self._items = np.zeros((3, capacity), dtype=np.complex128)
        self._bounds, self._kind = np.zeros((4, capacity)), np.zeros((capacity, 3))
        self.count = 0
        self.work = 0.0
        """Done so far by `covered`, in looks at an almost empty part of the board."""
        self.add(lines, step * LINE)
        self.add(nodes, NODE)

    def add(self, items: Rectangles, kind: Floats) -> None:
        place = slice(self.count, self.count + len(items.centre))
        self._items[:, place], self._kind[place] = items, kind
        self._bounds[:, place] = items.bounds()
        self.count = place.stop

    def set_kind(self, item: int, kind: Floats) -> None:
        self._kind[item] = kind

    def covered(self, spots: Rectangles) -> Floats:
        """Three rows: how many lines, nodes and texts each spot covers."""
        bounds = spots.bounds()
        (x0, y0), (x1, y1) = bounds[:2].min(axis=1), bounds[2:].max(axis=1)
        left, bottom, right, top = self._bounds[:, : self.count]
        near = np.flatnonzero((left < x1) & (right > x0) & (bottom < y1) & (top > y0))
        if len(near) > _MOST_NEARBY:
            near, kinds = self._sample(near, complex(x0, y0), complex(x1, y1))
        else:
            kinds = self._kind[near]
        self.work += 1 + len(spots.centre) * len(near) / _PAIRS_IN_A_LOOK
        total: Floats = (spots.overlaps(Rectangles(*self._items[:, near])) @ kinds).T
        return total

    def _sample(self, near: Ints, low: complex, high: complex) -> tuple[Ints, Floats]:
        """Some of the lines and nodes in a window, to stand for all, and the rest."""
        lines, nodes, rest = np.split(near, np.searchsorted(near, self._ends))
        middle, half = np.array([[high + low], [high - low]]) / 2
        window = Rectangles.upright(middle, half)
        lines = lines[window.overlaps(Rectangles(*self._items[:, lines]))[0]]
        steps = _step(len(lines), _MOST_NEARBY), _step(len(nodes), _MOST_NEARBY), 1
        parts = [part[::step] for part, step in zip((lines, nodes, rest), steps)]
        kinds = [step * self._kind[part] for part, step in zip(parts, steps)]
        return np.concatenate(parts), np.concatenate(kinds)


def _step(count: int, most: int) -> int:
    return math.ceil(count / most) or 1
