"""Find a monotone path, and a direction along which it advances.

A path is monotone exactly when its edges lie in one open half-plane. Its angles then
lie in ``a <= angle < a + pi``, where ``a`` is the angle of its most clockwise edge. So
only the half-planes that start at an edge need to be tried, and one breadth-first
search tries thousands of them at once, with a bit for each.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from fractions import Fraction
from functools import cache
from itertools import islice, pairwise
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_monotone._types import Graph
from nx_monotone.checks.exact import (
    Darts,
    ExactDrawing,
    Vector,
    angles,
    darts,
    read_drawing,
)
from nx_monotone.inputs.positions import Positions
from nx_monotone.inputs.values import short_repr

_BATCH = 8192
"""One search covers this many half-planes. More take more memory for each node, and
fewer need more searches.
"""


def monotone_path(
    G: Graph, pos: Positions, source: Hashable, target: Hashable
) -> tuple[list[Any], NDArray[Any]]:
    """Return a monotone path with the fewest edges, and its direction.

    A path is monotone if the projections of its nodes on some direction strictly
    increase. The search is exact, and works on any drawing.

    Parameters
    ----------
    G : networkx graph
        The graph. Edge direction and self-loops are ignored, and parallel edges count
        as one.
    pos : dict or str
        A position for each node, or the name of the node attribute that has it. A
        position is two ints, floats, fractions, decimals or numbers as text, or
        Graphviz's ``"x,y!"``. Further coordinates must be the same for all nodes.
    source : node
        The first node of the path.
    target : node
        The last node of the path.

    Returns
    -------
    nodes : list
        The nodes of the path, from ``source`` to ``target``.
    direction : numpy.ndarray
        A unit vector along which the nodes advance, midway between the path's two
        most divergent edges. It is float64, unless those edges are so nearly opposite
        that no float vector will do. It then consists of exact fractions, and its
        larger coordinate is 1 or -1.

    Raises
    ------
    networkx.NodeNotFound
        If ``source`` or ``target`` is not in G.
    networkx.NetworkXNoPath
        If no monotone path joins them.
    networkx.NetworkXError
        If a node has no position.
    ValueError
        If a position is not two finite numbers.
    TypeError
        If ``pos`` is neither a dict nor a string.

    See Also
    --------
    is_monotone : Check that every pair of nodes has such a path.

    Examples
    --------
    >>> pos = {0: (0, 0), 1: (1, 1), 2: (2, 0)}
    >>> monotone_path(nx.path_graph(3), pos, 0, 2)
    ([0, 1, 2], array([1., 0.]))
    """
    for name, v in ("source", source), ("target", target):
        if v not in G:
            raise nx.NodeNotFound(f"{name} must be a node of G, not {short_repr(v)}")
    drawing = read_drawing(G, pos)
    path = _search(drawing, drawing.number[source], drawing.number[target])
    cone = path and _cone(drawing, path)
    if not path or not cone:
        raise nx.NetworkXNoPath(
            f"no monotone path from {short_repr(source)} to {short_repr(target)}"
        )
    nodes = list(G)
    return [nodes[i] for i in path], _direction(*cone)


def _search(drawing: ExactDrawing, source: int, target: int) -> list[int] | None:
    """Return a shortest path if it is monotone, or else search the half-planes."""
    order, toward = drawing.breadth_first(target)
    if toward[source] < 0:
        return None
    shortest = _follow(toward, source)
    if _cone(drawing, shortest):
        return shortest
    if sum(len(drawing.neighbours[v]) for v in order) < 2 * len(order):
        return None  # A tree has no other path.
    best: list[int] | None = None
    for batch in HalfPlanes.batches(darts(drawing)[0]):
        best = (
            _shortest_within(batch, source, target, len(best) - 1 if best else None)
            or best
        )
    return best


def _shortest_within(
    search: HalfPlanes, source: int, target: int, max_nodes: int | None
) -> list[int] | None:
    """Return the shortest path that stays in one half-plane of the batch, if any.

    The search goes out level by level. The path is then traced back, through the
    half-planes that contain all its edges so far.
    """
    levels = []
    for level in islice(search.levels(source), max_nodes):
        levels.append(level)
        if target in level:
            break
    else:
        return None
    path, usable = [target], levels.pop()[target]
    for level in reversed(levels):
        for u, back in search.leaving[path[-1]]:
            if found := usable & level.get(u, 0) & ~search.containing(back):
                path.append(u)
                usable = found
                break
    return path[::-1]


def _follow(pointer: list[int], v: int) -> list[int]:
    path = [v]
    while pointer[path[-1]] != path[-1]:
        path.append(pointer[path[-1]])
    return path


def _cone(drawing: ExactDrawing, path: list[int]) -> tuple[Vector, Vector] | None:
    """Return a path's most clockwise and counter-clockwise edge, if it is monotone."""
    vectors = [drawing.vector(u, v) for u, v in pairwise(path)] or [(1, 0)]
    if (0, 0) in vectors:
        return None
    angle, pi = angles(vectors)
    turns = [(a - angle[0] + pi) % (2 * pi) for a in angle]
    least, most = min(turns), max(turns)
    if most - least >= pi:
        return None
    return vectors[turns.index(least)], vectors[turns.index(most)]


def _direction(first: Vector, last: Vector) -> NDArray[Any]:
    """Return a vector that has a positive dot product with both edges."""
    (ax, ay), (bx, by) = _unit(first), _unit(last)
    # Of the two bisectors added here, one is accurate for narrow cones, one for wide.
    x, y = ax + bx + by - ay, ay + by + ax - bx
    length = math.hypot(x, y)
    x, y = x / length, y / length
    if all(Fraction(x) * dx + Fraction(y) * dy > 0 for dx, dy in (first, last)):
        return np.array([x, y])
    normal = last[1] - first[1], first[0] - last[0]
    return np.array([Fraction(c, max(map(abs, normal))) for c in normal])


def _unit(vector: Vector) -> tuple[float, float]:
    x, y = (c / max(map(abs, vector)) for c in vector)
    length = math.hypot(x, y)
    return x / length, y / length


class HalfPlanes:
    """This searches a batch of half-planes at once, with one bit of an int for each.

    ``containing(angle)`` is the set of half-planes that contain a dart of that angle.
    """

    def __init__(self, leaving: Darts, rank: dict[int, int], batch: range) -> None:
        self.leaving = leaving
        self.all = everything = (1 << len(batch)) - 1
        # Angles come in opposite pairs, so each is in a run of half the half-planes:
        # those that start at it, or up to half a turn before.
        count, half = len(rank), len(rank) // 2

        def before(place: int) -> int:
            return everything if place >= len(batch) else (1 << max(place, 0)) - 1

        @cache
        def containing(angle: int) -> int:
            start = (rank[angle] + 1 - half - batch.start) % count
            bits = before(start + half) - before(start) + before(start - half)
            return everything if bits == everything else bits  # Share the big number.

        self.containing = containing

    @classmethod
    def batches(cls, leaving: Darts) -> Iterator[HalfPlanes]:
        """Yield searches that together cover every half-plane that starts at a dart."""
        angles = sorted({angle for row in leaving for _, angle in row})
        rank, every = {angle: i for i, angle in enumerate(angles)}, range(len(angles))
        return (cls(leaving, rank, every[i : i + _BATCH]) for i in every[::_BATCH])

    def levels(self, source: int) -> Iterator[dict[int, int]]:
        """Yield, for k = 0, 1, ..., the half-planes that reach each node in k edges.

        A half-plane is listed for a node only at the first level that reaches it.
        """
        leaving, containing = self.leaving, self.containing
        unseen = [self.all] * len(leaving)
        unseen[source] = 0
        level = {source: self.all}
        while level:
            yield level
            previous, level = level, {}
            for u, arrived in previous.items():
                for v, angle in leaving[u]:
                    if (new := arrived & unseen[v]) and (
                        new := new & containing(angle)
                    ):
                        unseen[v] ^= new
                        level[v] = level[v] | new if v in level else new
