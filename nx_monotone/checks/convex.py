"""Check that a tree and the rays of its leaves cut the plane into convex regions."""

from __future__ import annotations

from itertools import pairwise

import networkx as nx

from nx_monotone._types import Graph
from nx_monotone.checks.exact import ExactDrawing, cross, darts, read_drawing
from nx_monotone.inputs.positions import Positions

_PRECISION = 10**13
"""Float coordinates are trusted to one part in this many of the largest one. More would
reject straight angles after rescaling, and less would accept reflex ones.
"""


def is_convex(G: Graph, pos: Positions) -> bool:
    """Return whether a drawing of a tree is convex.

    With the edge of each leaf extended into a ray, nothing may intersect, and every
    region must be convex. Straight angles and parallel rays are allowed.

    Parameters
    ----------
    G : networkx graph
        A tree. Edge direction and self-loops are ignored, and parallel edges count
        as one.
    pos : dict or str
        A position for each node, or the name of the node attribute that has it. A
        position is two ints, floats, fractions, decimals or numbers as text, or
        Graphviz's ``"x,y!"``. Further coordinates must be the same for all nodes.

    Returns
    -------
    bool
        True if the drawing is convex.

    Raises
    ------
    networkx.NotATree
        If G has a cycle or is not connected.
    networkx.NetworkXError
        If a node has no position.
    ValueError
        If a position is not two finite numbers.
    TypeError
        If ``pos`` is neither a dict nor a string.

    See Also
    --------
    monotone_layout : The methods ``"convex"`` and ``"radial"`` draw trees this way.

    Notes
    -----
    Integers and fractions are judged exactly. Rounding perturbs straight angles, so
    with floats two edges count as parallel if changing their vectors by 1e-13 of the
    largest coordinate could make them so. The test takes O(n log n) time.

    Examples
    --------
    >>> is_convex(nx.path_graph(3), {0: (0, 0), 1: (1, 1), 2: (3, 3)})
    True
    >>> is_convex(nx.path_graph(3), {0: (0, 0), 1: (1, 1), 2: (3, 2)})
    False
    """
    drawing = read_drawing(G, pos)
    n, m = len(drawing.points), drawing.edge_count()
    if n and (m != n - 1 or len(drawing.breadth_first(0)[0]) < n):
        fault = "has a cycle" if m >= n else "is not connected"
        raise nx.NotATree(f"is_convex is defined for trees, and G {fault}")
    return n < 2 or (drawing.distinct() and _regions_are_convex(drawing))


def _regions_are_convex(drawing: ExactDrawing) -> bool:
    """Walk round each region, from one leaf's ray to the next.

    It is convex if the walk only ever turns right, by pi at most in all. Convex
    regions that fit together round every node cannot overlap.
    """
    leaving, vector, pi = darts(drawing)
    slack = drawing.rounded * max(abs(c) for point in drawing.points for c in point)

    def nearly_parallel(a: int, b: int) -> bool:
        s, t = vector[a], vector[b]
        return abs(cross(s, t)) * _PRECISION <= slack * sum(map(abs, s + t))

    following = {}
    for v, row in enumerate(leaving):
        row.sort(key=lambda dart: dart[1])
        if any(a == b for (_, a), (_, b) in pairwise(row)):
            return False
        for (u, _), dart in pairwise([*row, row[0]]):
            following[u, v] = dart

    for u in (leaf for leaf, row in enumerate(leaving) if len(row) == 1):
        ((v, first),) = leaving[u]
        heading, total = first, 0
        while len(leaving[v]) > 1:
            w, onward = following[u, v]
            turn = (heading - onward + pi) % (2 * pi) - pi
            if turn < 0 and not (2 * turn > -pi and nearly_parallel(heading, onward)):
                return False
            u, v, heading, total = v, w, onward, total + turn
        if total > pi and not (2 * total < 3 * pi and nearly_parallel(first, heading)):
            return False
    return True
