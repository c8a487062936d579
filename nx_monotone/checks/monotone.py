"""Is every pair of nodes joined by a monotone path?"""

from __future__ import annotations

from itertools import chain, pairwise

import numpy as np

from .._types import Graph
from ..geometry.reach import unjoined_pairs
from ..reading.positions import Positions
from .exact import Drawing, angles, read_drawing
from .half_planes import HalfPlanes, darts

_FEWEST_STEPS = 56


def is_monotone(G: Graph, pos: Positions) -> bool:
    """Return whether every two nodes are joined by a path that keeps advancing.

    The test is exact, with floats taken as the numbers that they are. Edge
    direction is ignored. A disconnected graph is not monotone, nor is a drawing
    with two nodes on one point.

    A tree takes O(n log n) time. With cycles it needs n^2 bits, and a fraction of a
    second for a thousand nodes.

    Examples
    --------
    >>> G = nx.path_graph(4)
    >>> is_monotone(G, {0: (0, 0), 1: (1, 0), 2: (1, 1), 3: (2, 1)})
    True
    >>> is_monotone(G, {0: (0, 0), 1: (1, 0), 2: (1, 1), 3: (0, 1)})
    False
    """
    drawing = read_drawing(G, pos)
    n = len(drawing.points)
    if n < 2:
        return True
    order, parent = drawing.breadth_first(0)
    if len(order) < n or not drawing.distinct():
        return False
    if _tree_is_monotone(drawing, order, parent):
        return True
    return drawing.edge_count() >= n and _every_pair_is_joined(drawing)


def _tree_is_monotone(drawing: Drawing, order: list[int], parent: list[int]) -> bool:
    """Unwrap the edges' angles down the tree; each branch then has a span of them.

    The tree is monotone exactly if no edge is pi or more from one below it, and
    the spans of the branches at each node are disjoint.
    """
    root = order[0]
    vectors = [drawing.vector(u, v) for v, u in enumerate(parent)]
    vectors[root] = (1, 0)
    angle, pi = angles(vectors)
    full = 2 * pi
    for v in order[1:]:
        back = angle[parent[v]] - pi
        angle[v] = back + (angle[v] - back) % full

    low, high = angle.copy(), angle.copy()
    for v in order[:0:-1]:
        if angle[v] - low[v] >= pi or high[v] - angle[v] >= pi:
            return False
        u = parent[v]
        if low[v] < low[u]:
            low[u] = low[v]
        if high[v] > high[u]:
            high[u] = high[v]

    for u, row in enumerate(drawing.neighbours):
        if len(row) > 2 or u == root:
            spans = sorted([(low[v], high[v]) for v in row if parent[v] == u])
            if spans and spans[-1][1] - spans[0][0] >= full:
                return False
            if any(a[1] >= b[0] for a, b in pairwise(spans)):
                return False
    return True


def _every_pair_is_joined(drawing: Drawing) -> bool:
    """A sample of half-planes joins nearly all pairs; search for each of the rest."""
    leaving, _, pi = darts(drawing)
    listed = [(u, v, angle) for u, row in enumerate(leaving) for v, angle in row]
    steps = max(_FEWEST_STEPS, len(leaving) // 20)
    batches = HalfPlanes.batches(leaving)
    for pairs in unjoined_pairs(len(leaving), listed, pi, pi, steps):
        # Search from the nodes that lack the most: they serve many, or fail soonest.
        lacking = np.bincount(pairs.ravel())
        while len(pairs):
            source = int(lacking.argmax())
            own = (pairs == source).any(axis=1)
            lacking[pairs[own]] -= 1
            lacking[source] = 0
            if not _reaches(batches, source, set(pairs[own].ravel().tolist())):
                return False
            pairs = pairs[~own]
    return True


def _reaches(batches: list[HalfPlanes], source: int, targets: set[int]) -> bool:
    for level in chain.from_iterable(batch.levels(source) for batch in batches):
        targets.difference_update(level)
        if not targets:
            return True
    return False
