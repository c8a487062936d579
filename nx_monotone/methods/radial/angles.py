"""Give the leaves directions in order; an edge points midway between its leaves.

A subtree's *cone* runs from its first leaf's direction to its last. Only siblings need
the full angle between them, and their cones already provide half their widths of it.
So the *gap* between two cones can be small, and the angle can exceed 2 pi / leaves.

A tree that hangs has a *fan* below its root to share, in place of the circle.
"""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest, prefix_sums

_FAN = 0.9 * np.pi
"""Nearly the half-plane, but its outermost edges still visibly descend."""
_DOWN = 1.5 * np.pi
SECTOR = _DOWN - _FAN / 2, _DOWN + _FAN / 2
"""The angles of the fan's left and right sides."""
_ANGLE = 80
"""The angle between siblings, in the whole units that gaps are counted in."""
_LEAST_GAP = 8
_LEAST_WIDTH = np.array([0, 0, 80, 120, 140, 150])
"""Of a cone with 0, 1, 2, ... leaves. From the last on, any gap is the least."""


def wide_angles(forest: Forest, leaves: Ints, hangs: bool) -> Floats:
    """The direction of the edge into each vertex, which has ``leaves`` below it."""
    width = _LEAST_WIDTH[np.minimum(leaves, len(_LEAST_WIDTH) - 1)]
    elder, younger = neighbouring_siblings(forest, hangs)
    gap = np.maximum(_ANGLE - (width[elder] + width[younger]) // 2, _LEAST_GAP)
    before, after = np.zeros_like(width), np.zeros_like(width)
    after[elder] = before[younger] = gap // 2
    if hangs:  # These margins keep a fan of few leaves narrow.
        at_root = (forest.parent == forest.root_of) & (forest.parent_or_none >= 0)
        before[at_root & (before == 0)] = after[at_root & (after == 0)] = _ANGLE // 2
    low, high, _, _ = lay_round(forest, before, after, hangs)
    return (low + high) / 2


def neighbouring_siblings(forest: Forest, hangs: bool) -> tuple[Ints, Ints]:
    """Each vertex that has a next sibling, and that one.

    The children of a root form a ring, unless they hang from it.
    """
    has_next = forest.end < forest.end[forest.parent]
    in_ring = not hangs and forest.parent == forest.root_of
    elder = np.flatnonzero(has_next | in_ring)
    elder = elder[forest.parent[elder] != elder]
    return elder, np.where(has_next[elder], forest.end[elder], forest.parent[elder] + 1)


def lay_round(
    forest: Forest, before: Ints, after: Ints, hangs: bool
) -> tuple[Floats, Floats, Floats, Floats]:
    """Share the circle or the fan, given the margins that each cone wants.

    Return the angles at which each cone starts and ends, and its margins as angles.
    On the circle, a branch with over half of the total is squeezed into half a turn.
    """
    wanted = forest.subtree_sums(before + after)
    total = np.maximum(wanted[forest.root_of], 1)
    heavy = (2 * wanted > total) & (forest.parent == forest.root_of)
    heavy[forest.roots] = False
    if heavy.any() and not hangs:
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
    if hangs:
        unit = _FAN / total
        low, high = (_DOWN + (side - total / 2) * unit for side in (first, last))
        return low, high, before * unit, after * unit
    unit = 2 * np.pi / total
    return first * unit, last * unit, before * unit, after * unit


def unit_vectors(forest: Forest, angles: Floats) -> Complexes:
    direction: Complexes = np.exp(1j * angles)
    direction[forest.roots] = 0
    for part in direction.real, direction.imag:
        part[np.abs(part) < 1e-15] = 0  # Plots would magnify a path's sideways noise.
    return direction
