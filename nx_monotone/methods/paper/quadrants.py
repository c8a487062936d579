"""The paper's one-quadrant, convex and two-quadrant drawings."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.methods.paper.grid_points import (
    first_quadrant_point,
    half_plane_point,
    slope,
)
from nx_monotone.methods.paper.ranges import assign_angles


def one_quadrant(forest: Forest) -> Ints:
    """Algorithm 1."""
    return forest.walk(*first_quadrant_point(assign_angles(forest, 2)))


def convex(forest: Forest) -> Ints:
    """Algorithm 2: the child whose range holds the entering edge carries it on.

    A root's own vector is (1, 1). For an inner root it stands for the extra leaf
    that the paper adds to get its near-convex drawing.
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
    leaves = np.flatnonzero(forest.is_leaf)
    return leaves[np.searchsorted(leaves, forest.roots)]


def two_quadrants(forest: Forest) -> Ints:
    """Algorithm 4."""
    return forest.walk(*half_plane_point(assign_angles(forest, 4)))
