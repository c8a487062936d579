"""Choose planar embeddings for a network, guided by a layout that may have crossings.

An *embedding* is the cyclic order of the neighbours round each vertex, together with an
outer face. `rerouted_embeddings` stay as near as they can to a previous drawing in
which a few edges cross. `open_embeddings` aim at a long outer face.

A *pendant tree* is attached to the rest of the graph by a single vertex. It can go into
any face at that vertex, so embeddings are chosen for the 2-core, which is the graph
without its pendant trees, and those are put back afterwards. They go outside if they
can. A path from a tree inside a face to the far side of that face has to turn back,
which a monotone drawing forbids.

The network must be connected and planar, and have a cycle. A layout has a complex
number for each vertex.
"""

from __future__ import annotations

from cmath import phase
from collections.abc import Iterator
from math import tau
from typing import Any, NamedTuple, TypeAlias

import networkx as nx
import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.segments import crossings
from nx_monotone.methods.engine.network import Network
from nx_monotone.methods.planar import Rotation

Face: TypeAlias = list[tuple[int, int]]
"""A face lists the darts along its boundary, in order. A dart is an edge with a
direction, written (tail, head).
"""

_APEX = -1
"""An extra vertex with this name stands for the outer face."""

_PLANARITY_TEST_BUDGET = 2000
"""The search for one long outer face makes at most 2 + this / edges planarity tests."""

_CUT_OFF_WEIGHT = 2
"""A vertex's priority for the outer face rises by this times the square root of the
number of vertices that its removal would cut off. Its distance from the centre adds at
most 1."""


class Embedding(NamedTuple):
    rotation: Rotation
    outer_dart: tuple[int, int]
    """The outer face is the one that has this dart."""

    def outer_face(self) -> Face:
        return next(face for face in faces(self.rotation) if self.outer_dart in face)


def faces(rotation: Rotation) -> list[Face]:
    next_dart = {
        (neighbours[i - 1], v): (v, w)
        for v, neighbours in rotation.items()
        for i, w in enumerate(neighbours)
    }
    found = []
    while next_dart:
        first, dart = next_dart.popitem()
        found.append([first])
        while dart != first:
            found[-1].append(dart)
            dart = next_dart.pop(dart)
    return found


def rerouted_embeddings(network: Network, z: Complexes) -> Iterator[Embedding]:
    """Follow the layout z, but lead its most crossed edges through faces instead.

    The first embedding leaves the pendant trees in their faces, and the second moves
    them outwards. Nothing is yielded if an edge finds no face, or if the 2-core has
    more crossings than edges.
    """
    core = network.as_graph()
    pendant_edges = _remove_pendant_trees(core)
    crossing = crossings(z, *np.array(core.edges).T)
    if crossing.shape[1] > core.number_of_edges():
        return
    removed = _crossing_cover(crossing, z)
    rotation = _rotation_as_drawn(core, removed, z)
    for u, v in sorted(removed):
        # As a dict, a face maps each of its vertices to the next one.
        shared = [face for face in map(dict, faces(rotation)) if face.keys() >= {u, v}]
        if shared and v not in rotation[u]:
            successor = min(shared, key=len)
            rotation[u].insert(rotation[u].index(successor[u]), v)
            rotation[v].insert(rotation[v].index(successor[v]), u)
    found = faces(rotation)
    if len(found) < 2 + core.number_of_edges() - len(core):
        return  # By Euler's formula, an edge is missing or one still crosses.

    outer = max(found, key=lambda face: _signed_area(face, z))
    embedding = Embedding(rotation, outer[0])
    as_drawn = _with_pendant_trees(embedding, pendant_edges, z, as_drawn=True)
    yield as_drawn
    if (outwards := _with_pendant_trees(embedding, pendant_edges, z)) != as_drawn:
        yield outwards


def open_embeddings(
    network: Network, guide: Complexes, attempts: int
) -> Iterator[Embedding]:
    """Yield up to ``attempts`` distinct embeddings with a long outer face.

    The outer face favours cut vertices, and vertices far out in the layout ``guide``.
    """
    G, radius = network.as_graph(), np.abs(guide - guide.mean())
    priority = 1 + radius / radius.max() + _CUT_OFF_WEIGHT * np.sqrt(_cut_off(G))
    pendant_edges = _remove_pendant_trees(G)
    edges, seen = list(G.edges), set()
    for attempt in range(attempts):
        rng = np.random.default_rng(attempt)
        shuffled: Any = nx.Graph(edges[i] for i in rng.permutation(len(edges)))
        noise = 1 + attempt / attempts * rng.random(network.n)
        embedding = _with_long_outer_face(shuffled, priority * noise, attempt % 2 == 0)
        # Faces are compared as sets of vertices, so that mirror images are equal.
        key = frozenset(
            (frozenset(dict(face)), embedding.outer_dart in face)
            for face in faces(embedding.rotation)
        )
        if key not in seen:
            seen.add(key)
            yield _with_pendant_trees(embedding, pendant_edges, guide)


def _signed_area(face: Face, z: Complexes) -> float:
    """Return twice the signed area of the face in the drawing z.

    If z has the rotations counter-clockwise, only the outer face's area is positive.
    """
    return float(sum((z[u].conj() * z[v]).imag for u, v in face))


def _planar_rotation(G: Any) -> Rotation | None:
    """Return a planar rotation system of G, or None if G is not planar."""
    embedding: Any = nx.check_planarity(G)[1]
    return None if embedding is None else embedding.get_data()


def _remove_pendant_trees(G: Any) -> list[tuple[int, int]]:
    """Reduce G to its 2-core in place, and return the removed (child, parent) edges."""
    removed = []
    leaves = [v for v, degree in G.degree if degree == 1]
    for v in leaves:
        (parent,) = G[v]
        removed.append((v, parent))
        G.remove_node(v)
        if G.degree(parent) == 1:
            leaves.append(parent)
    return removed


def _with_pendant_trees(
    core: Embedding,
    pendant_edges: list[tuple[int, int]],
    guide: Complexes,
    as_drawn: bool = False,
) -> Embedding:
    """Return the embedding with the pendant trees put back, in the guide's order.

    ``guide`` is a layout of the whole graph, and may have crossings. Of the faces at
    its root, a tree goes into the outer one, or else into the one furthest from the
    guide's centre. With ``as_drawn``, it goes into the one it points into in the guide.
    """
    rotation, centred = dict(core.rotation), guide - guide.mean()
    # The guide is mirrored if its orientation is opposite to that of the embedding.
    z = guide if _signed_area(core.outer_face(), guide) > 0 else guide.conj()

    def outwardness(face: Face) -> tuple[bool, float]:
        return core.outer_dart in face, abs(centred[[v for v, _ in face]].mean())

    def angle(v: int, u: int, w: int) -> float:
        """Return the counter-clockwise angle at v from u to w."""
        return (phase(z[w] - z[v]) - phase(z[u] - z[v])) % tau

    # A corner of v is the gap between two consecutive edges, and is named by the
    # neighbour that follows it. The outermost face comes last, and so overwrites the
    # others.
    inside_out = sorted(faces(rotation), key=outwardness)
    best_corner = dict(dart for face in inside_out for dart in face)
    children: dict[int, list[int]] = {}
    for v, parent in pendant_edges:
        children.setdefault(parent, []).append(v)
        rotation[v], best_corner[v] = [parent], parent
    for v in children:
        corners: dict[int, list[int]] = {w: [] for w in rotation[v]}
        for child in children[v]:
            drawn_in = min(corners, key=lambda w: angle(v, child, w))
            corners[drawn_in if as_drawn else best_corner[v]].append(child)
        neighbours = []
        for u, w in zip([rotation[v][-1], *corners], corners):
            # Angles are counted from the direction opposite to the corner's bisector,
            # which also orders the children that the guide has outside the corner.
            zero = angle(v, w, u) / 2
            corners[w].sort(key=lambda child: (angle(v, w, child) - zero) % tau)
            neighbours += [*corners[w], w]
        rotation[v] = neighbours
    return Embedding(rotation, core.outer_dart)


def _crossing_cover(crossing: Ints, z: Complexes) -> set[tuple[int, int]]:
    """Greedily pick edges that cover all crossings, preferring long ones in a tie."""
    conflicts: Any = nx.Graph(((a, b), (c, d)) for a, b, c, d in crossing.T.tolist())
    cover = set()
    while not nx.is_empty(conflicts):
        edge = max(conflicts, key=lambda e: (len(conflicts[e]), abs(z[e[0]] - z[e[1]])))
        conflicts.remove_node(edge)
        cover.add(edge)
    return cover


def _rotation_as_drawn(G: Any, removed: set[tuple[int, int]], z: Complexes) -> Rotation:
    """Return the rotation system of the drawing z, without the ``removed`` edges.

    A removed edge is kept if G would be disconnected without it.
    """
    rotation: Rotation = {v: [] for v in G}
    parts: Any = nx.utils.UnionFind()
    for u, v in sorted(G.edges, key=removed.__contains__):
        if (u, v) not in removed or parts[u] != parts[v]:
            parts.union(u, v)
            rotation[u].append(v)
            rotation[v].append(u)
    for v, neighbours in rotation.items():
        order = np.angle(z[neighbours] - z[v]).argsort()
        neighbours[:] = [neighbours[i] for i in order]
    return rotation


def _cut_off(G: Any) -> Floats:
    """Return how many vertices each vertex separates from the largest part of G."""
    # In the block-cut tree, block i has the negative name ~i.
    blocks = nx.biconnected_components(G)
    tree: Any = nx.Graph((v, ~i) for i, block in enumerate(blocks) for v in block)
    below, largest_below = dict.fromkeys(tree, 0), dict.fromkeys(tree, 0)
    for parent, child in reversed(list(nx.bfs_edges(tree, 0))):
        size = below[child] + (child >= 0)
        below[parent] += size
        largest_below[parent] = max(largest_below[parent], size)
    others = len(G) - 1
    largest = [max(largest_below[v], others - below[v]) for v in range(len(G))]
    return others - np.array(largest, dtype=np.float64)


def _with_long_outer_face(G: Any, priority: Floats, from_face: bool) -> Embedding:
    """Bring vertices to the outer face in order of priority, while planarity allows.

    A set of vertices can share a face if G stays planar with an apex joined to them
    all. With ``from_face``, the set starts as the face with the highest total priority
    in an arbitrary embedding. Otherwise it starts as the vertex of highest priority
    alone.
    """
    rotation = _planar_rotation(G)
    assert rotation is not None
    queue = sorted(G, key=lambda v: -priority[v])
    choices = [face for face in faces(rotation) if from_face or queue[0] in dict(face)]
    outer = max(choices, key=lambda face: priority[list(dict(face))].sum())
    joined = dict.fromkeys(dict(outer) if from_face else queue[:1])
    tests_left = 2 + _PLANARITY_TEST_BUDGET // G.number_of_edges()
    for v in queue:
        if v in joined or v in dict(outer):
            joined[v] = None
        elif tests_left:
            tests_left -= 1
            spokes = [(_APEX, u) for u in [*joined, v]]
            if with_apex := _planar_rotation(nx.Graph([*G.edges, *spokes])):
                rotation, joined[v] = with_apex, None
                after_apex = (rotation[v].index(_APEX) + 1) % len(rotation[v])
                dart = v, rotation[v][after_apex]
                for u in rotation.pop(_APEX):
                    rotation[u].remove(_APEX)
                outer = Embedding(rotation, dart).outer_face()
    return Embedding(rotation, outer[0])
