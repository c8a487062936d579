"""Draw a tree radially so that the boxes of its nodes overlap nothing.

Each leaf gets a *slot*, a range of angles in proportion to the breadth of its box
across its ray. The edges are then lengthened until every box fits into its slot
(walls.py). This is repeated a few times, each time with wider slots for the leaves that
ended furthest out.
"""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.points import as_rows, separating_scale
from nx_monotone.geometry.rounding import rounding_error
from nx_monotone.methods.radial.angles import (
    neighbouring_siblings,
    share_angles,
    unit_vectors,
)
from nx_monotone.methods.radial.walls import Slots, points_beyond_walls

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
        slots = _slots(forest, leaves, half, direction, boost, hierarchical)
        points = points_beyond_walls(forest, slots, half, min_lengths, hierarchical)
        extent = forest.bounding_boxes(as_rows(points), 2 * half)[1]
        side = forest.spread(extent.max(axis=1))
        best = np.where(side < _MIN_IMPROVEMENT * best_side, points, best)
        best_side = np.minimum(best_side, side)

        radius = (np.hypot(*(np.abs(as_rows(points)) + half).T) + 1e-300) * is_leaf
        total = forest.spread(np.add.reduceat(radius, forest.roots))
        mean_radius = total / leaves[forest.root_of]
        boost = np.clip(boost * (radius / mean_radius) ** _BOOST_DAMPING, *_BOOST_RANGE)
        direction = slots.direction

    # Behind a vertex, no wall separates the boxes of its first and its last child.
    # Scaling up removes any such overlap. The trees are moved apart to measure it.
    offset = 4 * best_side.max() * forest.spread(np.arange(len(forest.roots)))
    scale = separating_scale(best + offset, sizes * (1 + 1e-7))
    scaled: Complexes = best * max(1, scale)
    return scaled


def _slots(
    forest: Forest,
    leaves: Ints,
    half: Floats,
    direction: Complexes,
    boost: Floats,
    hierarchical: bool,
) -> Slots:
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
    return Slots(direction, half_cone, clockwise, counter, paired)


def _integer_margins(forest: Forest, margins: Floats, leaves: Ints) -> Ints:
    """Convert the (2, n) margins before and after each leaf to integer units."""
    total = forest.spread(np.add.reduceat(margins.sum(axis=0), forest.roots))
    mean = np.where(total > 0, total, 1) / (2 * leaves[forest.root_of])
    relative = np.clip(margins / mean, *_MARGIN_RANGE) * (margins > 0)
    units: Ints = np.rint(relative * _MEAN_MARGIN).astype(np.int64)
    return units
