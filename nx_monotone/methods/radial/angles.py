"""Choose the direction of every edge of a radial drawing.

The leaves get directions in order, and an edge points midway between its first and its
last leaf. A subtree's *cone* is the range of directions between those two. Only
siblings need the full angle between them, and their cones already provide half their
widths of it. So the *gap* between two cones can be small, and the smallest angle can
exceed 2 pi / leaves.

The leaves share the whole circle, or in a hierarchical layout a *fan* below the root.
"""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest, prefix_sums, sums_from_above
from nx_monotone.geometry.rounding import min_length, rounding_error

_FAN = 0.9 * np.pi
"""The fan spans this many radians. At pi its outermost edges would look horizontal, and
a narrower fan has smaller angles.
"""
_DOWN = 1.5 * np.pi
SECTOR = _DOWN - _FAN / 2, _DOWN + _FAN / 2
"""The fan's left and right sides have these angles."""
_SIBLING_ANGLE = 80
"""Gaps are counted in integer units, of which this many lie between siblings."""
_MIN_GAP = 8
"""Cones stay this many units apart. A smaller gap makes neighbouring subtrees look
joined, and a larger one takes angle from all the siblings.
"""
_MIN_CONE_WIDTH = np.array([0, 0, 80, 120, 140, 150])
"""A cone with 0, 1, 2, ... leaves is at least so many units wide. The table can end
here, because a wider cone has the minimum gap to any sibling.
"""


def wide_angles(forest: Forest, leaves: Ints, hierarchical: bool) -> Floats:
    """Return the angle of the edge into each vertex, which has ``leaves`` below it."""
    width = _MIN_CONE_WIDTH[np.minimum(leaves, len(_MIN_CONE_WIDTH) - 1)]
    earlier, later = neighbouring_siblings(forest, hierarchical)
    gap = np.maximum(_SIBLING_ANGLE - (width[earlier] + width[later]) // 2, _MIN_GAP)
    before, after = np.zeros_like(width), np.zeros_like(width)
    after[earlier] = before[later] = gap // 2
    if hierarchical:  # These margins keep a fan of few leaves narrow.
        at_root = (forest.parent == forest.root_of) & (forest.parent_or_none >= 0)
        before[at_root & (before == 0)] = after[at_root & (after == 0)] = (
            _SIBLING_ANGLE // 2
        )
    low, high, _, _ = share_angles(forest, before, after, hierarchical)
    return (low + high) / 2


def neighbouring_siblings(forest: Forest, hierarchical: bool) -> tuple[Ints, Ints]:
    """Return the vertices that have a next sibling, and those siblings.

    Unless the layout is hierarchical, a root's first child follows its last.
    """
    has_next = forest.end < forest.end[forest.parent]
    wraps_round = not hierarchical and forest.parent == forest.root_of
    earlier = np.flatnonzero(has_next | wraps_round)
    earlier = earlier[forest.parent[earlier] != earlier]
    return earlier, np.where(
        has_next[earlier], forest.end[earlier], forest.parent[earlier] + 1
    )


def share_angles(
    forest: Forest, before: Ints, after: Ints, hierarchical: bool
) -> tuple[Floats, Floats, Floats, Floats]:
    """Share the circle or the fan in proportion to the margins round each cone.

    ``before`` and ``after`` are each vertex's margins in integer units. Return, in
    radians, where each cone starts, where it ends, and its two margins. On the circle,
    a branch with over half of the total is squeezed into half a turn.
    """
    wanted = forest.subtree_sums(before + after)
    total = np.maximum(wanted[forest.root_of], 1)
    heavy = (2 * wanted > total) & (forest.parent == forest.root_of)
    heavy[forest.roots] = False
    if heavy.any() and not hierarchical:
        # Each side is multiplied by the other's sum, which makes the two equal.
        most = forest.spread(np.add.reduceat(wanted * heavy, forest.roots))
        rest = np.maximum(total - most, 1)
        factor = np.where(forest.path_sums(heavy) > 0, rest, np.maximum(most, 1))
        before, after = before * factor, after * factor
        total = np.where(most > 0, 2 * most * rest, total)

    # A margin after a vertex comes where its subtree ends, before the next vertex.
    step = np.append(before, 0)
    np.add.at(step, forest.end, after)
    reached = prefix_sums(step)
    start = reached[forest.root_of + 1]
    first, last = reached[forest.vertex + 1] - start, reached[forest.end] - start
    if hierarchical:
        unit = _FAN / total
        low, high = (_DOWN + (side - total / 2) * unit for side in (first, last))
        return low, high, before * unit, after * unit
    unit = 2 * np.pi / total
    return first * unit, last * unit, before * unit, after * unit


def unit_vectors(forest: Forest, angles: Floats) -> Complexes:
    """Return the unit vector for each angle, and 0 for the roots."""
    direction: Complexes = np.exp(1j * angles)
    direction[forest.roots] = 0
    # A plot of a straight path would magnify the rounding noise across it.
    for part in direction.real, direction.imag:
        part[np.abs(part) < 1e-15] = 0
    return direction


def shortest_drawable(
    forest: Forest, lengths: Floats, margin: float, hierarchical: bool
) -> float:
    """Return the length below which rounding could rotate an edge by over ``margin``.

    The rounding error grows with the extent of the packed drawing, which is estimated
    from the ``lengths`` of the edges into the vertices.
    """
    radius = sums_from_above(forest.parent_or_none, lengths).max()
    trees_across = len(forest.roots) if hierarchical else np.sqrt(len(forest.roots))
    return min_length(rounding_error(radius * trees_across), margin)
