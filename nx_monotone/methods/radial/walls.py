"""Lengthen the edges of a tree until every box is clear of all other boxes and edges.

Each vertex moves out along its direction until its box is beyond some *walls*, which
are lines that separate its subtree from its siblings' subtrees and from its ancestors'
boxes. Every edge below a wall leads away from it, so a wall is dropped once it is far
enough behind. Points and vectors are complex numbers.
"""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest, gather_from_below, sums_from_above
from nx_monotone.methods.radial.angles import shortest_drawable

Wall: TypeAlias = tuple[complex, float]
"""A wall is a unit normal and the least projection on it that the subtree may have."""

_AXES = 1 + 0j, 1j, -1 + 0j, -1j
_MAX_WALLS = 24
"""A vertex passes at most this many walls on to its children, which keeps the time
linear. It moves out until its whole subtree clears the earlier ones, so a lower limit
gives longer edges.
"""
_SPARE_ANGLE = 0.1
"""Rounding may rotate an edge by this many radians over the number of leaves. The
narrowest slot must be able to spare that angle.
"""
_VISIBLE_EDGE = 0.4
"""Between a parent's box and its child's, the edge shows for this fraction of the
shortest side of either. Less hides the edge, and more enlarges the drawing.
"""


class Slots(NamedTuple):
    """These arrays give each vertex its direction and the walls on both sides."""

    direction: Complexes
    """This is the unit vector of the edge into the vertex."""
    half_cone: Floats
    """The edges below the vertex differ from its direction by at most this angle."""
    clockwise: Floats
    """The wall on the clockwise side is at this angle from the direction; 0 is none."""
    counter: Floats
    """This is the same angle for the counter-clockwise side."""
    paired_leaves: Ints
    """These leaves are followed by a sibling leaf, whose edge serves as their wall."""


class _Box(NamedTuple):
    half_width: float
    half_height: float

    def reach(self, normal: complex) -> float:
        """Return how far the box extends from its centre along a unit vector."""
        return self.half_width * abs(normal.real) + self.half_height * abs(normal.imag)


def points_beyond_walls(
    forest: Forest, slots: Slots, half: Floats, min_lengths: Floats, hierarchical: bool
) -> Complexes:
    """Return the point of each vertex, for boxes with the (n, 2) ``half`` sizes."""
    parent = forest.parent_or_none
    placer = _Placer(forest, slots, half)
    lengths = placer.lengths(min_lengths)
    margin = _SPARE_ANGLE / np.count_nonzero(forest.size == 1)
    shortest = shortest_drawable(forest, lengths, margin, hierarchical)
    if (lengths[parent >= 0] < shortest).any():
        lengths = placer.lengths(np.maximum(min_lengths, shortest))
    return sums_from_above(parent, lengths * slots.direction)


class _Placer:
    """This keeps the tree in Python lists, for a loop over the vertices in preorder."""

    def __init__(self, forest: Forest, slots: Slots, half: Floats) -> None:
        parent = forest.parent_or_none
        self.parent, self.is_leaf = parent.tolist(), (forest.size == 1).tolist()
        self.box = [_Box(*pair) for pair in half.tolist()]
        below = (gather_from_below(np.maximum, parent, side) for side in half.T)
        self.largest_below = list(map(_Box, *(side.tolist() for side in below)))
        self.direction, self.half_cone = (
            slots.direction.tolist(),
            slots.half_cone.tolist(),
        )
        self.wall_angles = list(zip(slots.clockwise.tolist(), slots.counter.tolist()))
        self.paired_leaves = set(slots.paired_leaves.tolist())

    def lengths(self, min_lengths: Floats) -> Floats:
        """Return the length of the edge into each vertex that clears all its walls."""
        length, point = min_lengths.tolist(), [0j] * len(min_lengths)
        walls: list[list[Wall]] = [[] for _ in point]
        for v, u in enumerate(self.parent):
            if u < 0:
                length[v] = 0
                continue
            own = walls[u] + self._new_walls(u, v, point[u])
            boxes = [self.largest_below[v]] * (len(own) - _MAX_WALLS)
            boxes += [self.box[v]] * (len(own) - len(boxes))
            for wall, box in zip(own, boxes):
                length[v] = max(length[v], self._to_clear(wall, box, point[u], v))
            point[v] = point[u] + length[v] * self.direction[v]
            largest = self.largest_below[v]
            walls[v] = [
                (normal, level)
                for normal, level in ([] if self.is_leaf[v] else own[-_MAX_WALLS:])
                if _along(point[v], normal) - largest.reach(normal) < level
            ]
        self._stagger(length)
        return np.array(length)

    def _new_walls(self, u: int, v: int, origin: complex) -> list[Wall]:
        """Return the walls beside child v of u, and the one in front of u's box."""
        ahead, box = self.direction[v], self.box[u]
        clockwise, counter = self.wall_angles[v]
        sides = [ahead * cmath.rect(1, math.pi / 2 - clockwise)] * (clockwise > 0)
        sides += [ahead * cmath.rect(1, counter - math.pi / 2)] * (counter > 0)
        walls = [(normal, _along(origin, normal)) for normal in sides]

        # The box's own sides can be the wall, if the whole cone leads away from them
        # and the edge into u does not come from beyond them.
        steepest, behind = math.sin(self.half_cone[v]) + 1e-9, self.direction[u]
        axes = (
            n for n in _AXES if _along(ahead, n) > steepest and _along(behind, n) >= 0
        )
        shown = 2 * _VISIBLE_EDGE * min(*box, *self.box[v])
        fronts = []
        for normal in ahead, *axes:
            level = _along(origin, normal) + box.reach(normal)
            fronts.append((normal, level + shown * _along(ahead, normal)))
        nearest = min(
            fronts, key=lambda wall: self._to_clear(wall, self.box[v], origin, v)
        )
        return [*walls, nearest]

    def _to_clear(self, wall: Wall, box: _Box, origin: complex, v: int) -> float:
        """Return how far v must move from ``origin`` for the box to clear the wall."""
        normal, level = wall
        shortfall = level + box.reach(normal) - _along(origin, normal)
        return shortfall / _along(self.direction[v], normal) if shortfall > 0 else 0

    def _stagger(self, length: list[float]) -> None:
        """Move every second leaf outwards, past the boxes of its sibling leaves.

        Their boxes may reach as far as each other's edges, so they could overlap.
        """
        for v in self.paired_leaves | {v + 1 for v in self.paired_leaves}:
            beside = [v - 1] * (v - 1 in self.paired_leaves) + [v + 1] * (
                v in self.paired_leaves
            )
            if v % 2:
                blocked = sorted(self._blocked(v, w, length[w]) for w in beside)
                for start, stop in blocked:
                    if start < length[v] < stop:
                        length[v] = stop

    def _blocked(self, v: int, w: int, length: float) -> tuple[float, float]:
        """Return the range of lengths at which v's box overlaps that of sibling w."""
        start, stop = -math.inf, math.inf
        for axis in _AXES[:2]:
            reach = self.box[v].reach(axis) + self.box[w].reach(axis)
            centre = length * _along(self.direction[w], axis)
            speed = _along(self.direction[v], axis) or 1e-100
            low, half_height = sorted(
                [(centre - reach) / speed, (centre + reach) / speed]
            )
            start, stop = max(start, low), min(stop, half_height)
        return start, stop


def _along(point: complex, normal: complex) -> float:
    return point.real * normal.real + point.imag * normal.imag
