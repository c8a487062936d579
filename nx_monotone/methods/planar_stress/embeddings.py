"""Planar embeddings in which a monotone drawing has a chance to look natural.

From inside a face, a twig has no monotone path to the face's far side unless the face
is bent out of shape. So what hangs off the graph should be in the outer face, and the
outer face should be long.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.methods.planar_stress.faces import Embedding, faces, rotation_of
from nx_monotone.methods.planar_stress.twigs import hang_twigs, strip_twigs
from nx_monotone.methods.stress.network import Network

_APEX = -1
_EFFORT = 2000
"""Planarity tests times edges to spend on one embedding."""


def embeddings(
    network: Network, guide: Complexes, attempts: int
) -> Iterator[Embedding]:
    """Different ones, guided by a layout that may have crossings."""
    G: Any = nx.Graph(zip(network.tail.tolist(), network.head.tolist()))
    load = _loads(G)
    twigs = strip_twigs(G)
    radius = np.abs(guide - guide.mean())
    preference = (
        1 + 2 * np.sqrt(load) + radius / radius.max()
    )  # To be on the outer face.
    edges, seen = list(G.edges), set()
    for attempt in range(attempts):
        noise = np.random.default_rng(attempt)
        core: Any = nx.Graph(edges[i] for i in noise.permutation(len(edges)))
        shaken = preference * (1 + attempt / attempts * noise.random(network.n))
        embedding = _widened(core, shaken, from_face=attempt % 2 == 0)
        # Mirror images have the same faces, as sets of vertices.
        rings = faces(embedding.rotation)
        key = frozenset(
            (frozenset(dict(face)), embedding.outer in face) for face in rings
        )
        if key not in seen:
            seen.add(key)
            hang_twigs(twigs, embedding, guide)
            yield embedding


def _loads(G: Any) -> Floats:
    """How many vertices each one cuts off from the largest part of the graph."""
    load = np.zeros(len(G))
    blocks = list(nx.biconnected_components(G))
    tree: Any = nx.Graph((v, ~i) for i, block in enumerate(blocks) for v in block)
    below, largest = dict.fromkeys(tree, 0), dict.fromkeys(tree, 0)
    for above, v in reversed(list(nx.bfs_edges(tree, 0))):
        size = below[v] + (v >= 0)
        below[above] += size
        largest[above] = max(largest[above], size)
    for v in G:
        load[v] = len(G) - 1 - max(largest[v], len(G) - 1 - below[v])
    return load


def _widened(core: Any, preference: Floats, from_face: bool) -> Embedding:
    """Bring vertices to the outer face, the keenest first, while it can be planar.

    The outer face is where an extra vertex lies, which is joined to all of them. It
    starts as the face with the most preference, or as only the keenest vertex.
    """
    rotation = rotation_of(core)
    queue = sorted(core, key=lambda v: -preference[v])
    choices = [face for face in faces(rotation) if from_face or queue[0] in dict(face)]
    outer = max(choices, key=lambda face: preference[list(dict(face))].sum())
    joined = dict.fromkeys(dict(outer) if from_face else queue[:1])
    tests = 2 + _EFFORT // core.number_of_edges()
    for v in queue:
        if v not in joined and v not in dict(outer):
            if not tests:
                continue
            tests -= 1
            trial = rotation_of(
                nx.Graph([*core.edges, *((_APEX, u) for u in [*joined, v])])
            )
            if not trial:
                continue
            rotation = trial
            dart = v, rotation[v][(rotation[v].index(_APEX) + 1) % len(rotation[v])]
            for u in rotation.pop(_APEX):
                rotation[u].remove(_APEX)
            outer = Embedding(rotation, dart).outer_face()
        joined[v] = None
    return Embedding(rotation, outer[0])
