"""Draw trees on the integer grid, by the four algorithms of Oikonomou and Symvonis.

Each vertex gets a range of angles, which it shares among its children in proportion
to the sizes of their subtrees (Strategy 1). The edge into the vertex is then a short
grid vector strictly inside that range, which the paper's lemmas locate. Angles are
measured in octants (units of pi/4), so that the values on which the lemmas branch
are whole numbers.

Each drawing is an (n, 2) array with a row for each vertex and every root at the
origin. These coordinates are a promise to users and must never change.
docs/algorithms.md explains the rule for ties and bounds the rounding errors.

A. Oikonomou and A. Symvonis, "Simple Compact Monotone Tree Drawings",
arXiv:1708.09653v4, 2025.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Bools, Floats, Ints
from nx_monotone.geometry.forest import Forest, prefix_sums

MAX_NODES = 12_000_000
"""Up to this size rounding cannot break monotonicity; see docs/algorithms.md."""

_LOG_ONE = 2.0**58
"""Logarithms are summed in fixed point, in which this number stands for 1. A sum along
a path is at most log(n), which is below 32, so it fits into 63 bits.
"""
_RANGE_ONE = 2.0**62
"""Widths are summed in fixed point, in which this number is a root's whole range."""

_OCTANT = math.pi / 4
_ARCTAN_HALF = math.atan(1 / 2) / _OCTANT
_ROUNDING_FACTOR = 1 + 2.0**-50
"""This keeps a vector a few roundings away from the boundary that it is found from."""


def one_quadrant(forest: Forest) -> Ints:
    """Draw each tree in the first quadrant (Algorithm 1)."""
    return forest.walk(*first_quadrant_point(assign_angles(forest, 2)))


def convex(forest: Forest) -> Ints:
    """Draw each tree convex, in the first quadrant (Algorithm 2).

    The child whose range contains the edge into its parent continues that edge with the
    same vector. A root's own vector is (1, 1). For an inner root it stands for the
    extra leaf that the paper adds to get its near-convex drawing.
    """
    ranges = assign_angles(forest, 2)
    x, y = first_quadrant_point(ranges)
    slopes = (y / x).tolist()
    source = forest.vertex.tolist()
    limits = slope(ranges.low).tolist(), slope(ranges.high).tolist()
    for v, (parent, low, high) in enumerate(zip(forest.parent.tolist(), *limits)):
        if low <= slopes[source[parent]] < high:
            source[v] = source[parent]
    index = np.array(source)
    return forest.walk(x[index], y[index])


def first_leaves(forest: Forest) -> Ints:
    """Return the first leaf of each tree, which is the root that `convex` needs."""
    leaves = np.flatnonzero(forest.is_leaf)
    return leaves[np.searchsorted(leaves, forest.roots)]


def two_quadrants(forest: Forest) -> Ints:
    """Draw each tree in the upper half-plane (Algorithm 4)."""
    return forest.walk(*half_plane_point(assign_angles(forest, 4)))


def four_quadrants(forest: Forest) -> Ints:
    """Draw each tree in all four quadrants (Algorithm 5).

    The tree is split at its root into T1 and a smaller T2. T1 is drawn in the upper
    half-plane, and T2 is mirrored into the fourth quadrant.
    """
    whole = forest.renumbered()
    in_t1 = _grouping_lemma(whole)
    t2 = whole.restricted(~in_t1)
    in_t1[whole.roots] = True
    t1 = whole.restricted(in_t1)
    t1 = t1.rerooted(t1.gravity_roots(farther=True), path_last=True)

    xy = np.empty((len(forest), 2), dtype=np.int64)
    xy[t1.node] = _with_path_on_axis(
        t1, np.flatnonzero(whole.parent[t1.node] == t1.node)
    )
    xy[t2.node] = one_quadrant(t2) * (1, -1)
    return xy


def _with_path_on_axis(t1: Forest, old_roots: Ints) -> Ints:
    """Draw T1 with the path to its previous root on the x-axis (Strategy 2).

    The path runs to the left and ends at the origin, where T2 is attached.
    """
    x, y = half_plane_point(assign_angles(t1, 4))
    path = t1.above(old_roots)
    x[path], y[path] = -1, 0
    xy = t1.walk(x, y)
    xy -= t1.spread(xy[old_roots])
    return xy


def _grouping_lemma(forest: Forest) -> Bools:
    """Split each root's subtrees into two groups, and mark the larger group."""
    size, root_of = forest.size, forest.root_of
    children = np.flatnonzero((forest.parent == root_of) & (forest.vertex != root_of))
    children = children[np.lexsort((size[children], root_of[children]))]
    root = root_of[children]
    largest = np.searchsorted(root, root, side="right") - 1
    from_largest = largest - np.arange(len(children))

    # A subtree with a third of the tree is a group by itself. Otherwise the paper
    # gives each subtree, smallest first, to the smaller group: they alternate.
    alone = 3 * size[children[largest]] >= size[root] - 1
    chosen = np.where(alone, from_largest == 0, from_largest % 2 == 0)
    chosen_size = np.bincount(root, weights=size[children] * chosen)[root]

    heads = np.zeros(len(forest), dtype=bool)
    heads[children] = chosen == (2 * chosen_size >= size[root] - 1)
    return forest.path_sums(heads) > 0


class Ranges(NamedTuple):
    """The edge into vertex u lies in a range, which is the paper's (a1(u), a2(u))."""

    low: Floats
    high: Floats
    tolerance: Floats
    """Angles count as tied if they are closer than this bound on the rounding error."""


def assign_angles(forest: Forest, octants: int) -> Ranges:
    """Give every root the range from 0 to ``octants``, and share it downwards.

    The paper divides each range in turn. But the leaves' ranges tile the root's,
    so a vertex's range runs from the total width of the leaves before its subtree
    to that of the leaves up to its end. Summing in integers makes ranges nest and
    abut exactly, whatever the rounding of each width.
    """
    width_before = prefix_sums(_leaf_widths(forest))
    tree_start = width_before[forest.root_of]
    tree_width = width_before[forest.end[forest.root_of]] - tree_start
    low = (width_before[:-1] - tree_start) / tree_width * octants
    high = (width_before[forest.end] - tree_start) / tree_width * octants

    # This covers the error of exp and log, and a fixed-point unit for each ancestor.
    tolerance = 2.0**-44 + 2.0**-56 * forest.size[forest.root_of]
    for boundaries in low, high:
        _break_ties(boundaries, tolerance, octants)
    return Ranges(low, high, tolerance)


def _break_ties(boundary: Floats, tolerance: Floats, octants: int) -> None:
    """Move each boundary on a whole octant slightly clockwise, except a root's own."""
    whole = np.rint(boundary)
    tied = (np.abs(boundary - whole) < tolerance) & (whole > 0) & (whole < octants)
    boundary[tied] = whole[tied] - 2 * tolerance[tied]


def _leaf_widths(forest: Forest) -> Ints:
    """Return each leaf's part of its root's range in fixed point, and 0 elsewhere.

    A child v of u gets |T_v| / (|T_u| - 1) of u's range. A leaf's part is the product
    of these shares down its path, which we take as a sum of logarithms.
    """
    size = forest.size
    in_siblings = np.maximum(size[forest.parent] - 1 - size, 0)
    minus_log_share = np.rint(np.log1p(in_siblings / size) * _LOG_ONE).astype(np.int64)
    width = np.exp(forest.path_sums(minus_log_share) / -_LOG_ONE) * _RANGE_ONE
    return np.where(size == 1, width, 0).astype(np.int64)


def first_quadrant_point(ranges: Ranges) -> tuple[Ints, Ints]:
    """Return x and y of a vector in each range, for ranges between 0 and pi/2.

    This is the paper's one-quadrant lemma.
    """
    low, high, tolerance = ranges
    width = high - low

    # Narrow ranges use the small-angle lemma, mirrored above the diagonal.
    steep = low >= 1
    tangent = np.tan(np.where(steep, 2 - high, low) * _OCTANT) * _ROUNDING_FACTOR
    long = np.ceil(1 / (width * _OCTANT))
    short = np.floor(tangent * long) + 1

    # Ranges wider than arctan(1/2) get (2, 1), (1, 2) or the diagonal.
    wide = width > _ARCTAN_HALF * _ROUNDING_FACTOR
    knight = wide & (width <= 1 + tolerance) & (steep | (tangent < 1 / 2))
    diagonal = ~knight & ~steep & (high > 1)
    long[knight], short[knight] = 2, 1
    long[diagonal] = short[diagonal] = 1

    x, y = np.where(steep, short, long), np.where(steep, long, short)
    return x.astype(np.int64), y.astype(np.int64)


def half_plane_point(ranges: Ranges) -> tuple[Ints, Ints]:
    """Return x and y of a vector in each range, for ranges between 0 and pi.

    This is the paper's two-quadrant lemma.
    """
    low, high, tolerance = ranges
    left = low >= 2
    x, y = first_quadrant_point(
        Ranges(np.where(left, 4 - high, low), np.where(left, 4 - low, high), tolerance)
    )
    x[left] *= -1
    vertical = ~left & (high > 2)
    x[vertical], y[vertical] = 0, 1
    return x, y


def slope(angle: Floats) -> Floats:
    """Return the tangents of first-quadrant angles, rounded as in the lemma."""
    tangent = np.tan(np.minimum(angle, 2 - angle) * _OCTANT)
    with np.errstate(divide="ignore"):
        return np.where(angle > 1, 1 / tangent, tangent)
