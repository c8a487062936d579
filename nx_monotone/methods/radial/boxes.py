"""Draw a tree radially so that the boxes of its nodes overlap no box and no edge.

Each leaf gets a *slot*, a range of angles in proportion to the breadth of its box
across its ray. Each vertex then moves out along its direction until its box is beyond
some *walls*, which are lines that separate its subtree from its siblings' subtrees and
from its ancestors' boxes. Every edge below a wall leads away from it, so a wall is
dropped once it is far enough behind.

This is repeated a few times, each time with wider slots for the leaves that ended
furthest out. Points and vectors are complex numbers.
"""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest, gather_from_below, sums_from_above
from nx_monotone.geometry.points import as_rows, separating_scale
from nx_monotone.geometry.rounding import rounding_error
from nx_monotone.methods.radial.angles import (
    neighbouring_siblings,
    share_angles,
    shortest_drawable,
    unit_vectors,
)

_VERTEX_BUDGET = 20_000
"""The number of tries, times the number of vertices, stays within this. A larger budget
gives large trees somewhat smaller drawings, but takes longer.
"""
_MAX_TRIES = 10
"""No tree gets more tries than this, so that small trees stay quick to draw."""
_MIN_IMPROVEMENT = 0.99
"""A later try wins only if its longer side is below this fraction of the best so far,
because the early tries have the more even angles.
"""
_BOOST_DAMPING = 0.8
"""A leaf's slot is multiplied by its relative radius to this power. A larger power
overshoots, and a smaller one needs more tries.
"""
_BOOST_RANGE = 0.6, 4
"""A slot changes only within these factors, which keeps the angles legible."""
_MAX_EXTENT = 1000
"""No drawing is expected to be wider than this many of its largest box per vertex."""
_SLOT_ITERATIONS = 3
"""Breadths depend on directions and directions on breadths, so they are computed in
turn this many times. The breadths are averaged, which keeps them from oscillating.
"""
_MIN_OUTER_MARGIN = 0.3
"""The outer margin of a first or last child is at least this part of its breadth. With
less, a child that is narrower than its parent would need a very long edge.
"""
_MARGIN_RANGE = 0.15, 6
"""Each margin stays within these multiples of the mean, so that no large box takes all
the angle and no small box is left without any.
"""
_MEAN_MARGIN = 64
"""The mean margin becomes this many of the integer units that `share_angles` takes."""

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


class Sides(NamedTuple):
    """These arrays give each vertex its direction and the walls on both sides."""

    direction: Complexes
    """The edge into the vertex has this unit vector."""
    half_cone: Floats
    """The edges below the vertex differ from its direction by at most this angle."""
    clockwise: Floats
    """The wall on the clockwise side is at this angle from the direction; 0 is none."""
    counter: Floats
    """The wall on the counter-clockwise side is at this angle; 0 is none."""
    paired_leaves: Ints
    """These leaves are followed by a sibling leaf, whose edge serves as their wall."""


def separate_boxes(
    forest: Forest,
    leaves: Ints,
    sizes: Floats,
    direction: Complexes,
    min_lengths: Floats,
    hierarchical: bool,
) -> Complexes:
    """Return points at which boxes of these (n, 2) sizes overlap no box and no edge.

    ``direction`` and ``min_lengths`` describe the edge into each vertex in the drawing
    without boxes. Each tree keeps the try whose longer side is the shortest.
    """
    n, is_leaf = len(forest), forest.size == 1
    # The padding survives rounding, however far out a small box ends up.
    half = sizes * (0.5 + 1e-6) + rounding_error(_MAX_EXTENT * n * sizes.max())
    boost = np.ones(n)
    best, best_side = np.zeros(n, dtype=np.complex128), np.full(n, np.inf)
    for _ in range(min(max(_VERTEX_BUDGET // n, 1), _MAX_TRIES)):
        sides = _sides(forest, leaves, half, direction, boost, hierarchical)
        points = _points_beyond_walls(forest, sides, half, min_lengths, hierarchical)
        extent = forest.bounding_boxes(as_rows(points), 2 * half)[1]
        side = forest.spread(extent.max(axis=1))
        best = np.where(side < _MIN_IMPROVEMENT * best_side, points, best)
        best_side = np.minimum(best_side, side)

        radius = (np.hypot(*(np.abs(as_rows(points)) + half).T) + 1e-300) * is_leaf
        total = forest.spread(np.add.reduceat(radius, forest.roots))
        mean_radius = total / leaves[forest.root_of]
        boost = np.clip(boost * (radius / mean_radius) ** _BOOST_DAMPING, *_BOOST_RANGE)
        direction = sides.direction

    # Behind a vertex, no wall separates the boxes of its first and its last child.
    # Scaling up removes any such overlap. The trees are moved apart to measure it.
    offset = 4 * best_side.max() * forest.spread(np.arange(len(forest.roots)))
    scale = separating_scale(best + offset, sizes * (1 + 1e-7))
    scaled: Complexes = best * max(1, scale)
    return scaled


def _sides(
    forest: Forest,
    leaves: Ints,
    half: Floats,
    direction: Complexes,
    boost: Floats,
    hierarchical: bool,
) -> Sides:
    """Share the angles among the leaves, in proportion to the breadths of their boxes.

    ``half`` has the half sizes of the boxes, ``direction`` is a first guess at the
    result, and ``boost`` multiplies the margins of each leaf.
    """
    earlier, later = neighbouring_siblings(forest, hierarchical)
    is_leaf = forest.size == 1
    paired = earlier[is_leaf[earlier] & is_leaf[later] & (earlier < later)]
    all_leaves = np.flatnonzero(is_leaf)
    first_leaf = all_leaves[np.searchsorted(all_leaves, forest.vertex)]
    last_leaf = forest.end - 1
    # A chain that ends in a leaf lies on one ray, where its top is the most crowded.
    at_fork = (leaves[forest.parent] > 1) | (forest.parent == forest.root_of)
    top = np.flatnonzero((leaves == 1) & at_fork & (forest.parent != forest.vertex))
    # No slot gets narrower than it is in the drawing without boxes.
    min_breadth = np.sqrt(forest.size[forest.root_of]) / leaves[forest.root_of]

    half_width, half_height = half.T
    breadth = np.zeros(len(forest))
    for iteration in range(1, _SLOT_ITERATIONS + 1):
        sine, cosine = np.abs(direction.imag), np.abs(direction.real)
        across = half_width * sine + half_height * cosine
        breadth += (np.maximum(across, min_breadth) - breadth) / iteration
        # On the outer side of a first or last child, the parent's box has already
        # provided most of the clearance.
        excess = breadth - breadth[forest.parent]
        before = np.maximum(excess, _MIN_OUTER_MARGIN * breadth)
        after = before.copy()
        after[earlier], before[later] = breadth[earlier], breadth[later]
        shared = np.maximum(breadth[paired], breadth[paired + 1]) / 2
        after[paired] = before[paired + 1] = shared
        margins = np.zeros((2, len(forest)))
        margins[:, last_leaf[top]] = before[top], after[top]
        units = _integer_margins(forest, margins * boost, leaves)
        low, _, behind, beyond = share_angles(forest, units[0], units[1], hierarchical)
        angle = (low[first_leaf] + low[last_leaf]) / 2
        direction = unit_vectors(forest, angle)

    half_cone = (low[last_leaf] - low[first_leaf]) / 2
    clockwise, counter = np.zeros((2, len(forest)))
    earlier, later = earlier[earlier != later], later[earlier != later]
    counter[earlier] = (half_cone + beyond[last_leaf])[earlier]
    clockwise[later] = (half_cone + behind[first_leaf])[later]
    between = np.minimum(angle[paired + 1] - angle[paired], np.pi / 2)
    counter[paired] = clockwise[paired + 1] = between
    return Sides(direction, half_cone, clockwise, counter, paired)


def _integer_margins(forest: Forest, margins: Floats, leaves: Ints) -> Ints:
    """Convert the (2, n) margins before and after each leaf to integer units."""
    total = forest.spread(np.add.reduceat(margins.sum(axis=0), forest.roots))
    mean = np.where(total > 0, total, 1) / (2 * leaves[forest.root_of])
    relative = np.clip(margins / mean, *_MARGIN_RANGE) * (margins > 0)
    units: Ints = np.rint(relative * _MEAN_MARGIN).astype(np.int64)
    return units


class _Box(NamedTuple):
    half_width: float
    half_height: float

    def reach(self, normal: complex) -> float:
        """Return how far the box extends from its centre along a unit vector."""
        return self.half_width * abs(normal.real) + self.half_height * abs(normal.imag)


def _points_beyond_walls(
    forest: Forest, sides: Sides, half: Floats, min_lengths: Floats, hierarchical: bool
) -> Complexes:
    """Return the point of each vertex, for boxes with the (n, 2) ``half`` sizes."""
    parent = forest.parent_or_none
    placer = _Placer(forest, sides, half)
    lengths = placer.lengths(min_lengths)
    margin = _SPARE_ANGLE / np.count_nonzero(forest.size == 1)
    shortest = shortest_drawable(forest, lengths, margin, hierarchical)
    if (lengths[parent >= 0] < shortest).any():
        lengths = placer.lengths(np.maximum(min_lengths, shortest))
    return sums_from_above(parent, lengths * sides.direction)


class _Placer:
    """Place the vertices one by one in preorder, from Python lists for speed."""

    def __init__(self, forest: Forest, sides: Sides, half: Floats) -> None:
        parent = forest.parent_or_none
        self.parent, self.is_leaf = parent.tolist(), (forest.size == 1).tolist()
        self.box = [_Box(*pair) for pair in half.tolist()]
        below = (gather_from_below(np.maximum, parent, side) for side in half.T)
        self.largest_below = list(map(_Box, *(side.tolist() for side in below)))
        self.direction = sides.direction.tolist()
        self.half_cone = sides.half_cone.tolist()
        self.wall_angles = list(zip(sides.clockwise.tolist(), sides.counter.tolist()))
        self.paired_leaves = set(sides.paired_leaves.tolist())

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
        paired = self.paired_leaves
        for v in {first | 1 for first in paired}:  # One of each pair is odd.
            beside = [w for w in (v - 1, v + 1) if min(v, w) in paired]
            for start, stop in sorted(self._blocked(v, w, length[w]) for w in beside):
                if start < length[v] < stop:
                    length[v] = stop

    def _blocked(self, v: int, w: int, length: float) -> tuple[float, float]:
        """Return the range of lengths at which v's box overlaps that of sibling w."""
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
