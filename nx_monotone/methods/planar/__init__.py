"""Monotone and crossing-free drawings of planar graphs, after Hossain and Rahman."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import networkx as nx
import numpy as np

from ..._types import Coordinates, Ints
from ...reading.job import Job
from ...trees.forest import Forest
from ..paper.four_quadrants import four_quadrants
from .good_tree import Rotation, good_tree
from .legibility import clearance, outer_corners, squared
from .placement import place

_EFFORT = 12_000
"""Tries times vertices to spend on a graph, in search of a legible outer face."""
_MOST_TRIES = 16


def planar(job: Job) -> Coordinates:
    return planar_points(
        job.forest, job.neighbours(), keep_root=job.keep_root, frame=not job.exact
    )


def planar_points(
    forest: Forest, adjacency: list[list[int]], *, keep_root: bool, frame: bool
) -> Coordinates:
    """Draw the components with cycles from ``adjacency``, and the trees by 4q.

    With ``keep_root``, vertex 0 stays a root. With ``frame``, components with cycles
    leave the grid for a square.
    """
    xy: Coordinates = four_quadrants(forest)
    degree = np.array([len(row) for row in adjacency])
    roots = forest.roots[np.add.reduceat(degree - 2, forest.roots) >= 0]
    components = list(map(range, roots.tolist(), forest.end[roots].tolist()))
    if frame and components:
        xy = xy.astype(np.float64)
    embedding = embed({v: adjacency[v] for part in components for v in part})
    rotation = embedding.get_data()
    tries = min(max(_EFFORT // len(forest), 1), _MOST_TRIES)
    for part in components:
        corners = outer_corners(embedding, [0] if keep_root and 0 in part else part)
        drawings = [_draw(rotation, *corner) for corner in corners[:tries]]
        if len(drawings) > 1:
            drawings.sort(key=lambda drawing: -clearance(*drawing[1:]))
        vertices, points, _ = drawings[0]
        xy[vertices] = squared(points) if frame else points
    return xy


def embed(adjacency: dict[int, Iterable[int]]) -> Any:
    is_planar, embedding = nx.check_planarity(nx.from_dict_of_lists(adjacency))
    if not is_planar:
        raise nx.NetworkXException(
            "G is not planar, so it cannot be drawn without crossings; "
            "method='stress', or one of the other methods that allow them, will "
            "draw it, monotone but with crossings"
        )
    return embedding


def _draw(rotation: Rotation, root: int, first: int) -> tuple[Ints, Ints, Ints]:
    """One component's vertices, their points, and its darts as rows of the points."""
    tree = good_tree(rotation, root, first)
    row = {v: i for i, v in enumerate(tree.node.tolist())}
    darts = np.array([(i, row[w]) for v, i in row.items() for w in rotation[v]])
    u, w = darts.T
    return tree.node, place(tree, darts[(u < w) & (tree.parent[w] != u)]), darts
