"""The paper's four-quadrant drawing."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Bools, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.methods.paper.grid_points import half_plane_point
from nx_monotone.methods.paper.quadrants import one_quadrant
from nx_monotone.methods.paper.ranges import assign_angles


def four_quadrants(forest: Forest) -> Ints:
    """Algorithm 5: T1 in the upper half-plane, T2 mirrored into the fourth quadrant."""
    whole = forest.renumbered()
    in_t1 = _grouping_lemma(whole)
    t2 = whole.restricted(~in_t1)
    in_t1[whole.roots] = True
    t1 = whole.restricted(in_t1)
    t1 = t1.rerooted(t1.gravity_roots(farther=True), path_last=True)

    xy = np.empty((len(forest), 2), dtype=np.int64)
    xy[t1.node] = _flattened(t1, np.flatnonzero(whole.parent[t1.node] == t1.node))
    xy[t2.node] = one_quadrant(t2) * (1, -1)
    return xy


def _flattened(t1: Forest, old_roots: Ints) -> Ints:
    """Strategy 2: lay the path to the old root on the x-axis, ending at the origin."""
    x, y = half_plane_point(assign_angles(t1, 4))
    path = t1.above(old_roots)
    x[path], y[path] = -1, 0
    xy = t1.walk(x, y)
    xy -= t1.spread(xy[old_roots])
    return xy


def _grouping_lemma(forest: Forest) -> Bools:
    """Split each root's subtrees into two groups; mark the larger group."""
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
    held = np.bincount(root, weights=size[children] * chosen)[root]

    heads = np.zeros(len(forest), dtype=bool)
    heads[children] = chosen == (2 * held >= size[root] - 1)
    return forest.path_sums(heads) > 0
