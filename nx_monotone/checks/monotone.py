"""Is every pair of nodes joined by a monotone path?"""

from __future__ import annotations

from itertools import pairwise

from nx_monotone._types import Graph
from nx_monotone.checks.exact import Drawing, angles, read_drawing
from nx_monotone.checks.pairs import every_pair_is_joined
from nx_monotone.inputs.positions import Positions


def is_monotone(G: Graph, pos: Positions) -> bool:
    """Return whether every two nodes are joined by a path that keeps advancing.

    The test is exact, with floats taken as the numbers that they are. Edge
    direction is ignored. A disconnected graph is not monotone, nor is a drawing
    with two nodes on one point.

    A tree takes O(n log n) time. With cycles it needs a few times n^2 bits, and a
    fraction of a second for a thousand nodes of a sparse graph.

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
    return drawing.edge_count() >= n and every_pair_is_joined(drawing)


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
