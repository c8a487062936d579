"""Draw planar graphs monotone and without crossings, after Hossain and Rahman.

Each component with a cycle is embedded and drawn through a good spanning tree, on a
grid of at most n by n^2. Several outer faces are tried, and the most legible drawing is
kept. docs/planar.md has the details.
"""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np

from nx_monotone._types import Bools, Coordinates, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.rounding import grid_tolerance
from nx_monotone.inputs.job import Job
from nx_monotone.methods.drawn import Drawn
from nx_monotone.methods.paper import four_quadrants
from nx_monotone.methods.planar.good_tree import Rotation, good_tree, place_tree
from nx_monotone.methods.planar.legibility import clearance, outer_corners, squared

_VERTEX_BUDGET = 12_000
"""The number of outer faces tried, times the number of vertices, stays within this. A
larger budget finds more legible drawings of large graphs, but takes longer.
"""
_MAX_TRIES = 16
"""No more outer faces than this are tried, since the later ones are less promising."""


def draw_planar(job: Job) -> Drawn:
    """Draw the components with cycles through good trees, and the others by "4q".

    Unless the job is exact, each component with cycles is scaled to a square.
    """
    forest, neighbours = job.forest, job.neighbours()
    cyclic = has_cycle(forest, neighbours)
    components = vertex_ranges(forest, cyclic)
    xy: Coordinates = np.zeros((len(forest), 2), dtype=np.int64)
    if not cyclic.all():
        xy = four_quadrants(forest)
    parent, tolerance = forest.parent_or_none.copy(), grid_tolerance(xy)
    if components and not job.exact:
        xy = xy.astype(np.float64)
    embedding = embed(components, neighbours)
    rotation = embedding.get_data()
    tries = min(max(_VERTEX_BUDGET // len(forest), 1), _MAX_TRIES)
    for part in components:
        corners = outer_corners(embedding, [0] if job.keep_root and 0 in part else part)
        drawings = [draw_from(rotation, *corner) for corner in corners[:tries]]
        if len(drawings) > 1:
            drawings.sort(key=lambda drawing: -clearance(*drawing[1:]))
        tree, points, _ = drawings[0]
        xy[tree.node] = points if job.exact else squared(points)
        parent[tree.node] = tree.node[tree.parent]
        parent[tree.node[0]] = -1
        tolerance = min(tolerance, grid_tolerance(points))  # Squaring keeps this.
    return Drawn(xy, parent, tolerance, np.where(cyclic, tolerance, np.inf))


def has_cycle(forest: Forest, neighbours: list[list[int]]) -> Bools:
    """Return for each component whether it has a cycle."""
    degree = np.array([len(row) for row in neighbours])
    return np.add.reduceat(degree - 2, forest.roots) >= 0


def vertex_ranges(forest: Forest, chosen: Bools) -> list[range]:
    """Return the vertices of each chosen component."""
    roots = forest.roots[chosen]
    return list(map(range, roots.tolist(), forest.end[roots].tolist()))


def embed(components: list[range], neighbours: list[list[int]]) -> Any:
    """Return a `networkx.PlanarEmbedding` of the components; raise if none exists."""
    adjacency: Any = {v: neighbours[v] for part in components for v in part}
    is_planar, embedding = nx.check_planarity(nx.from_dict_of_lists(adjacency))
    if not is_planar:
        raise nx.NetworkXException(
            "G is not planar, so it cannot be drawn without crossings; "
            "method='stress', or one of the other methods that allow them, will "
            "draw it, monotone but with crossings"
        )
    return embedding


def draw_from(rotation: Rotation, root: int, first: int) -> tuple[Forest, Ints, Ints]:
    """Draw one component from the corner that ``root`` and ``first`` name.

    Return its good tree, a point for each vertex of that tree, and a row (tail, head)
    of such vertices for each direction of each edge.
    """
    tree = good_tree(rotation, root, first)
    row = {v: i for i, v in enumerate(tree.node.tolist())}
    darts = np.array([(i, row[w]) for v, i in row.items() for w in rotation[v]])
    u, w = darts.T
    return tree, place_tree(tree, darts[(u < w) & (tree.parent[w] != u)]), darts
