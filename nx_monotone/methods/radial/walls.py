"""Lengthen the edges of a tree until every box is clear of all else.

Each vertex goes out along its direction until its box is beyond some *walls*: lines
that part its subtree from its siblings' and from its ancestors' boxes. Every edge
below a wall leads away from it, so a wall is forgotten once it is far enough behind.
"""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.doubling import gather_from_below, sums_from_above
from nx_monotone.geometry.forest import Forest
from nx_monotone.methods.radial.lengths import shortest_drawable
from nx_monotone.methods.radial.slots import Slots

Wall: TypeAlias = tuple[complex, float]
"""A unit normal, and the least projection on it that the subtree may have."""

_AXES = 1 + 0j, 1j, -1 + 0j, -1j
_MOST_WALLS = 24
"""Beyond so many, the oldest are cleared for good, which keeps the time linear."""
_NARROWEST = 0.1
"""Over the number of leaves: an angle that the slot of the smallest box can spare."""
_EDGE_SHOWN = 0.4
"""Of the smaller box's shorter side: how much of an edge shows between two boxes."""


class _Box(NamedTuple):
    wide: float
    high: float
    """Half the width and half the height."""

    def reach(self, normal: complex) -> float:
        return self.wide * abs(normal.real) + self.high * abs(normal.imag)


def points_beyond_walls(
    forest: Forest, slots: Slots, half: Floats, least: Floats, hangs: bool
) -> Complexes:
    """``half`` has the boxes' half sizes, and ``least`` each edge's least length."""
    parent = forest.parent_or_none
    placer = _Placer(forest, slots, half, parent)
    lengths = placer.lengths(least)
    margin = _NARROWEST / np.count_nonzero(forest.size == 1)
    shortest = shortest_drawable(forest, lengths, margin, hangs)
    if (lengths[parent >= 0] < shortest).any():
        lengths = placer.lengths(np.maximum(least, shortest))
    return sums_from_above(parent, lengths * slots.direction)


class _Placer:
    def __init__(
        self, forest: Forest, slots: Slots, half: Floats, parent: Ints
    ) -> None:
        self.parent, self.is_leaf = parent.tolist(), (forest.size == 1).tolist()
        self.box = [_Box(*pair) for pair in half.tolist()]
        below = (gather_from_below(np.maximum, parent, side) for side in half.T)
        self.largest_below = list(map(_Box, *(side.tolist() for side in below)))
        self.direction, self.spread = slots.direction.tolist(), slots.spread.tolist()
        self.turns = list(zip(slots.clockwise.tolist(), slots.counter.tolist()))
        self.twins = set(slots.twins.tolist())

    def lengths(self, least: Floats) -> Floats:
        length, point = least.tolist(), [0j] * len(least)
        walls: list[list[Wall]] = [[] for _ in point]
        for v, u in enumerate(self.parent):
            if u < 0:
                length[v] = 0
                continue
            own = walls[u] + self._new_walls(u, v, point[u])
            boxes = [self.largest_below[v]] * (len(own) - _MOST_WALLS)
            boxes += [self.box[v]] * (len(own) - len(boxes))
            for wall, box in zip(own, boxes):
                length[v] = max(length[v], self._to_clear(wall, box, point[u], v))
            point[v] = point[u] + length[v] * self.direction[v]
            largest = self.largest_below[v]
            walls[v] = [
                (normal, level)
                for normal, level in ([] if self.is_leaf[v] else own[-_MOST_WALLS:])
                if _along(point[v], normal) - largest.reach(normal) < level
            ]
        self._stagger(length)
        return np.array(length)

    def _new_walls(self, u: int, v: int, origin: complex) -> list[Wall]:
        """Those beside child v of u, and the one in front of u's box."""
        ahead, box = self.direction[v], self.box[u]
        clockwise, counter = self.turns[v]
        sides = [ahead * cmath.rect(1, math.pi / 2 - clockwise)] * (clockwise > 0)
        sides += [ahead * cmath.rect(1, counter - math.pi / 2)] * (counter > 0)
        walls = [(normal, _along(origin, normal)) for normal in sides]

        # The box's own sides serve too, if the whole cone leads away from them and
        # the edge into u does not come from beyond them.
        steepest, behind = math.sin(self.spread[v]) + 1e-9, self.direction[u]
        axes = (
            n for n in _AXES if _along(ahead, n) > steepest and _along(behind, n) >= 0
        )
        shown = 2 * _EDGE_SHOWN * min(*box, *self.box[v])
        fronts = [
            (
                normal,
                _along(origin, normal)
                + box.reach(normal)
                + shown * _along(ahead, normal),
            )
            for normal in (ahead, *axes)
        ]
        nearest = min(
            fronts, key=lambda wall: self._to_clear(wall, self.box[v], origin, v)
        )
        return [*walls, nearest]

    def _to_clear(self, wall: Wall, box: _Box, origin: complex, v: int) -> float:
        """How far from the origin v must go for this box to be beyond the wall."""
        normal, level = wall
        short = level + box.reach(normal) - _along(origin, normal)
        return short / _along(self.direction[v], normal) if short > 0 else 0

    def _stagger(self, length: list[float]) -> None:
        """Sibling leaves reach to each other's edges, so every second one goes on."""
        for v in self.twins | {v + 1 for v in self.twins}:
            beside = [v - 1] * (v - 1 in self.twins) + [v + 1] * (v in self.twins)
            if v % 2:
                for start, stop in sorted(
                    self._blocked(v, w, length[w]) for w in beside
                ):
                    if start < length[v] < stop:
                        length[v] = stop

    def _blocked(self, v: int, w: int, length: float) -> tuple[float, float]:
        """The lengths for which v's box would overlap that of its sibling w."""
        start, stop = -math.inf, math.inf
        for axis in _AXES[:2]:
            reach = self.box[v].reach(axis) + self.box[w].reach(axis)
            centre = length * _along(self.direction[w], axis)
            speed = _along(self.direction[v], axis) or 1e-100
            low, high = sorted([(centre - reach) / speed, (centre + reach) / speed])
            start, stop = max(start, low), min(stop, high)
        return start, stop


def _along(point: complex, normal: complex) -> float:
    return point.real * normal.real + point.imag * normal.imag
