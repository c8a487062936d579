"""Draw planar graphs monotone and without crossings, on a grid of at most n by n^2.

An edge outside a spanning tree is a *chord*. The tree is *good* if, in some planar
embedding, every node has round it, in this order: its parent, chords to earlier
branches, its children, and chords to later branches. Such a tree can be drawn monotone
so that straight chords cross nothing. docs/planar.md has the construction and proof.

The root and the outer face are free choices. Several are tried, the largest faces
first, and the drawing with the most clearance between neighbouring edges is kept.

M. I. Hossain and M. S. Rahman, "Monotone Grid Drawings of Planar Graphs", 2014.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from nx_monotone._types import Bools, Coordinates, Floats, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.points import angular_neighbours
from nx_monotone.geometry.rounding import Drawn, grid_tolerance
from nx_monotone.inputs.job import Job
from nx_monotone.methods.paper import four_quadrants

_VERTEX_BUDGET = 12_000
"""The number of outer faces tried, times the number of vertices, stays within this. A
larger budget finds more legible drawings of large graphs, but takes longer.
"""
_MAX_TRIES = 16
"""No more outer faces than this are tried, since the later ones are less promising."""

Rotation: TypeAlias = dict[int, list[int]]
"""A rotation system lists the neighbours of each node in their order round it."""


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
        roots = [0] if job.keep_root and 0 in part else part
        corners = _outer_corners(embedding, roots)[:tries]
        drawings = [draw_from_corner(rotation, *corner) for corner in corners]
        if len(drawings) > 1:
            drawings.sort(key=lambda drawing: -_clearance(*drawing[1:]))
        tree, points, _ = drawings[0]
        xy[tree.node] = points if job.exact else fitted_to_square(points)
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


def draw_from_corner(
    rotation: Rotation, root: int, first: int
) -> tuple[Forest, Ints, Ints]:
    """Draw one component from the corner that ``root`` and ``first`` name.

    Return its good tree, a point for each vertex of that tree, and a row (tail, head)
    of such vertices for each direction of each edge.
    """
    tree = _good_tree(rotation, root, first)
    row = {v: i for i, v in enumerate(tree.node.tolist())}
    darts = np.array([(i, row[w]) for v, i in row.items() for w in rotation[v]])
    u, w = darts.T
    return tree, _place_tree(tree, darts[(u < w) & (tree.parent[w] != u)]), darts


def _good_tree(rotation: Rotation, root: int, first: int) -> Forest:
    """Return a good spanning tree of the root's component.

    The root's neighbours are read from index ``first``, which sets the outer face.
    """
    parent_of = _claim_children(rotation, root, first)
    row = {v: i for i, v in enumerate(parent_of)}
    parent = np.array([row[u] for u in parent_of.values()])
    parent[0] = -1
    tree = Forest.from_parents(parent, rank=np.arange(len(parent)))
    return Forest(np.array(list(row))[tree.node], tree.parent, tree.size)


def _claim_children(rotation: Rotation, root: int, first: int) -> dict[int, int]:
    """Return the parent of each node, in the order in which the nodes are claimed.

    Nodes are visited in preorder. Each one claims its unclaimed neighbours as children,
    up to the first neighbour that is claimed but not yet visited.
    """
    parent = {root: root}
    visited = set()
    deferred: defaultdict[int, list[tuple[int, list[int]]]] = defaultdict(list)
    pending = [root]
    while pending:
        v = pending[-1]
        if deferred[v]:
            # Whatever an earlier node deferred until v, and is still unclaimed,
            # touches only those two. So the earlier node takes it after all.
            v, candidates = deferred[v].pop()
        else:
            pending.pop()
            visited.add(v)
            around = rotation[v]
            start = first if v == root else around.index(parent[v]) + 1
            candidates = [*around[start:], *around[:start]]
            for i, z in enumerate(candidates):
                if z in parent and z not in visited:
                    deferred[z].append((v, candidates[i + 1 :]))
                    del candidates[i:]
                    break
        claimed = [w for w in candidates if w not in parent]
        parent.update(dict.fromkeys(claimed, v))
        pending += reversed(claimed)
    return parent


def _place_tree(tree: Forest, chords: Ints) -> Ints:
    """Return (n, 2) grid points for the tree at which the chords cross nothing.

    ``chords`` has a row (u, w) with u < w for each chord. The leaves get consecutive
    slopes, and an inner edge gets the middle slope of its leaves.
    """
    first, stop = tree.leaf_spans
    slope = (first + stop - 1) // 2 - stop[0] // 2
    spans = list(zip(stop[chords[:, 0]].tolist(), first[chords[:, 1]].tolist()))
    x = _columns(_constraints(tree, chords.tolist(), spans), len(tree))
    step = x - x[tree.parent]
    return tree.walk(step, step * slope)


def _constraints(
    tree: Forest, chords: list[list[int]], spans: list[tuple[int, int]]
) -> list[list[int]]:
    """Return the successor lists of a DAG that orders the columns of the vertices.

    A vertex lies right of its parent, and right of the span of leaves that any of its
    chords encloses. The DAG has an entry for each vertex, followed by one for each
    span. Spans nest, so each need only follow those directly inside it, and the DAG has
    linear size.
    """
    leaves = np.flatnonzero(tree.size == 1).tolist()
    singles = [(i, i + 1) for i in range(len(leaves))]
    distinct = {*singles, *(span for span in spans if span[0] < span[1])}
    nested = sorted(distinct, key=lambda span: (span[0], -span[1]))
    entry = {span: i for i, span in enumerate(nested, len(tree))}

    after: list[list[int]] = [[] for _ in range(len(tree) + len(nested))]
    for v, parent in enumerate(tree.parent.tolist()[1:], 1):
        after[parent].append(v)
    for leaf, span in zip(leaves, singles):
        after[leaf].append(entry[span])
    for ends, span in zip(chords, spans):
        if span in entry:
            after[entry[span]] += ends
    enclosing: list[tuple[int, int]] = []
    for span in nested:
        while enclosing and enclosing[-1][1] < span[1]:
            enclosing.pop()
        if enclosing:
            after[entry[span]].append(entry[enclosing[-1]])
        enclosing.append(span)
    return after


def _columns(after: list[list[int]], n: int) -> Ints:
    """Put each of the n vertices midway between its first and last possible column."""
    blockers = np.bincount([v for row in after for v in row]).tolist()
    earliest = [0] * len(after)
    order = [0]
    for u in order:
        for v in after[u]:
            earliest[v] = max(earliest[v], earliest[u] + (v < n))
            blockers[v] -= 1
            if not blockers[v]:
                order.append(v)
    latest = [max(earliest)] * len(after)
    for u in reversed(order):
        for v in after[u]:
            latest[u] = min(latest[u], latest[v] - (v < n))
    return np.array([(a + b) // 2 for a, b in zip(earliest[:n], latest)])


def _outer_corners(embedding: Any, nodes: Iterable[int]) -> list[tuple[int, int]]:
    """List the corners at which the tree could be rooted, the most promising first.

    A corner is a node and the index, in its rotation, of the edge after the corner.
    Corners are sorted by the size of their face and then by degree, both falling.
    """
    face_size: dict[tuple[int, int], int] = {}
    ranked = []
    for v in nodes:
        around = list(embedding.neighbors_cw_order(v))
        for i, w in enumerate(around):
            if (v, w) not in face_size:
                face = embedding.traverse_face(v, w)
                darts = zip(face, [*face[1:], v])
                face_size.update(dict.fromkeys(darts, len(face)))
            ranked.append((-face_size[v, w], -len(around), v, i + 1))
    return [(v, i) for _, _, v, i in sorted(ranked)]


def fitted_to_square(xy: Ints) -> Floats:
    """Scale the height to the width. Paths stay monotone and edges uncrossed."""
    width, height = np.ptp(xy, axis=0)
    square: Floats = xy * np.array([1, width / height])
    return square


def _clearance(xy: Ints, darts: Ints) -> float:
    """Return the harmonic mean of the gaps between neighbouring edges.

    The drawing is first fitted to a unit square. ``darts`` has a row (tail, head) for
    each direction of each edge.
    """
    point = (xy / np.ptp(xy, axis=0)) @ np.array([1, 1j])
    tail, head = darts.T
    edge = point[head] - point[tail]
    following = angular_neighbours(tail, edge)

    # At a sharp corner, the gap runs from the shorter edge's end to the longer edge.
    turn = edge[following] * edge.conj()
    shorter, longer = np.sort(np.abs([edge, edge[following]]), axis=0)
    gap = np.where((turn.real > 0) & (turn.imag > 0), turn.imag / longer, shorter)
    return float(1 / np.mean(1 / gap))
