"""Derive planar embeddings from a layout that has crossings.

`rerouted_embeddings` stay as near as they can to a previous drawing in which a few
edges cross. `open_embeddings` aim at a long outer face that holds the pendant trees. A
tree inside a face has no monotone path to its far side unless the face is distorted.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.segments import crossings
from nx_monotone.methods.planar_stress.embedding import (
    Embedding,
    Rotation,
    faces,
    planar_rotation,
    remove_pendant_trees,
    signed_area,
    with_pendant_trees,
)
from nx_monotone.methods.stress.network import Network

_APEX = -1
"""The name of an extra vertex that stands for the outer face."""
_PLANARITY_TEST_BUDGET = 2000
"""This, divided by the number of edges, plus 2, limits the planarity tests in the
search for one long outer face."""
_CUT_OFF_WEIGHT = 2
"""A vertex's priority for the outer face rises by this times the square root of the
number of vertices that its removal would cut off. Its distance from the centre adds at
most 1."""


def rerouted_embeddings(network: Network, z: Complexes) -> Iterator[Embedding]:
    """Remove the most crossed edges from z, and reinsert each in a face with its ends.

    The first embedding leaves the pendant trees in their faces, and the second moves
    them outwards. Nothing is yielded if an edge finds no face, or if the 2-core has
    more crossings than edges.
    """
    core = _as_graph(network)
    pendant_edges = remove_pendant_trees(core)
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

    embedding = Embedding(
        rotation, max(found, key=lambda face: signed_area(face, z))[0]
    )
    as_drawn = with_pendant_trees(embedding, pendant_edges, z, as_drawn=True)
    yield as_drawn
    if (outwards := with_pendant_trees(embedding, pendant_edges, z)) != as_drawn:
        yield outwards


def open_embeddings(
    network: Network, guide: Complexes, attempts: int
) -> Iterator[Embedding]:
    """Yield up to ``attempts`` distinct embeddings with a long outer face.

    The outer face favours cut vertices, and vertices far out in the layout ``guide``.
    """
    core = _as_graph(network)
    radius = np.abs(guide - guide.mean())
    priority = 1 + radius / radius.max() + _CUT_OFF_WEIGHT * np.sqrt(_cut_off(core))
    pendant_edges = remove_pendant_trees(core)
    edges, seen = list(core.edges), set()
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
            yield with_pendant_trees(embedding, pendant_edges, guide)


def _as_graph(network: Network) -> Any:
    return nx.Graph(zip(network.tail.tolist(), network.head.tolist()))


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


def _with_long_outer_face(G: Any, priority: Floats, keep_face: bool) -> Embedding:
    """Bring vertices to the outer face in order of priority, while planarity allows.

    A set of vertices can share a face if G stays planar with an apex joined to them
    all. With ``keep_face``, the set starts as the face with the highest total priority
    in an arbitrary embedding. Otherwise it starts as the first vertex alone.
    """
    rotation = planar_rotation(G)
    assert rotation is not None
    queue = sorted(G, key=lambda v: -priority[v])
    choices = [face for face in faces(rotation) if keep_face or queue[0] in dict(face)]
    outer = max(choices, key=lambda face: priority[list(dict(face))].sum())
    joined = dict.fromkeys(dict(outer) if keep_face else queue[:1])
    tests_left = 2 + _PLANARITY_TEST_BUDGET // G.number_of_edges()
    for v in queue:
        if v in joined or v in dict(outer):
            joined[v] = None
        elif tests_left:
            tests_left -= 1
            spokes = [(_APEX, u) for u in [*joined, v]]
            if with_apex := planar_rotation(nx.Graph([*G.edges, *spokes])):
                rotation, joined[v] = with_apex, None
                after_apex = (rotation[v].index(_APEX) + 1) % len(rotation[v])
                dart = v, rotation[v][after_apex]
                for u in rotation.pop(_APEX):
                    rotation[u].remove(_APEX)
                outer = Embedding(rotation, dart).outer_face()
    return Embedding(rotation, outer[0])
