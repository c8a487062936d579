"""Find a monotone path, and a direction along which it advances."""

from __future__ import annotations

import math
from collections.abc import Hashable
from fractions import Fraction
from itertools import islice, pairwise
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_monotone._types import Graph
from nx_monotone.checks.exact import Drawing, Vector, angles, read_drawing
from nx_monotone.checks.half_planes import HalfPlanes, darts
from nx_monotone.inputs.positions import Positions


def monotone_path(
    G: Graph, pos: Positions, source: Hashable, target: Hashable
) -> tuple[list[Any], NDArray[Any]]:
    """Return a monotone path with the fewest edges, and its direction.

    Edge direction is ignored.

    Returns
    -------
    nodes : list
        From ``source`` to ``target``.
    direction : array
        A unit vector on which the nodes' projections strictly increase, midway
        between the path's two most divergent edges. It is float64, unless those
        edges are so nearly opposite that no float will do; then it holds exact
        fractions, and its larger coordinate is 1 or -1.

    Raises
    ------
    networkx.NodeNotFound
        If ``source`` or ``target`` is not in G.
    networkx.NetworkXNoPath
        If no monotone path joins them.

    Examples
    --------
    >>> pos = {0: (0, 0), 1: (1, 1), 2: (2, 0)}
    >>> monotone_path(nx.path_graph(3), pos, 0, 2)
    ([0, 1, 2], array([1., 0.]))
    """
    for name, v in ("source", source), ("target", target):
        if v not in G:
            raise nx.NodeNotFound(f"{name} must be a node of G, not {v!r}")
    drawing = read_drawing(G, pos)
    path = _search(drawing, drawing.number[source], drawing.number[target])
    cone = path and _cone(drawing, path)
    if not path or not cone:
        raise nx.NetworkXNoPath(f"no monotone path from {source!r} to {target!r}")
    nodes = list(G)
    return [nodes[i] for i in path], _direction(*cone)


def _search(drawing: Drawing, source: int, target: int) -> list[int] | None:
    """Try a shortest path, and only then search."""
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
        best = _within(batch, source, target, len(best) - 1 if best else None) or best
    return best


def _within(
    search: HalfPlanes, source: int, target: int, most_nodes: int | None
) -> list[int] | None:
    """Go out level by level, and back through half-planes that held all the way."""
    levels = []
    for level in islice(search.levels(source), most_nodes):
        levels.append(level)
        if target in level:
            break
    else:
        return None
    path, usable = [target], levels.pop()[target]
    for level in reversed(levels):
        for u, back in search.leaving[path[-1]]:
            if found := usable & level.get(u, 0) & ~search.holding(back):
                path.append(u)
                usable = found
                break
    return path[::-1]


def _follow(pointer: list[int], v: int) -> list[int]:
    path = [v]
    while pointer[path[-1]] != path[-1]:
        path.append(pointer[path[-1]])
    return path


def _cone(drawing: Drawing, path: list[int]) -> tuple[Vector, Vector] | None:
    """A monotone path's most clockwise and counter-clockwise edge, else None."""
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
    (ax, ay), (bx, by) = _unit(first), _unit(last)
    # Two forms of the bisector: one is accurate for narrow cones, one for wide.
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
