"""The embedding of an old drawing that a few edges, such as new ones, cross."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from nx_monotone._types import Complexes, Ints
from nx_monotone.geometry.segments import crossings
from nx_monotone.methods.planar_stress.faces import (
    Embedding,
    area,
    faces,
    rotation_as_drawn,
)
from nx_monotone.methods.planar_stress.twigs import hang_twigs, strip_twigs
from nx_monotone.methods.stress.network import Network


def rerouted_embeddings(network: Network, z: Complexes) -> Iterator[Embedding]:
    """Lift the most crossed edges, and lay each through a face that has both its ends.

    The twigs first stay where they are, and then go outside.
    """
    core: Any = nx.Graph(zip(network.tail.tolist(), network.head.tolist()))
    twigs = strip_twigs(core)
    crossing = crossings(z, *np.array(core.edges).T)
    if crossing.shape[1] > core.number_of_edges():
        return
    lifted = _most_crossed(crossing, z)
    rotation = rotation_as_drawn(core, lifted, z)
    for u, v in sorted(lifted):
        shared = [face for face in map(dict, faces(rotation)) if face.keys() >= {u, v}]
        if shared and v not in rotation[u]:
            after = min(shared, key=len)
            rotation[u].insert(rotation[u].index(after[u]), v)
            rotation[v].insert(rotation[v].index(after[v]), u)
    found = faces(rotation)
    if len(found) < 2 + core.number_of_edges() - len(core):
        return  # By Euler's formula an edge is missing, or one still crosses.

    outer = max(found, key=lambda face: area(face, z))[0]
    inside, outside = Embedding(dict(rotation), outer), Embedding(rotation, outer)
    hang_twigs(twigs, inside, z, in_place=True)
    hang_twigs(twigs, outside, z)
    yield from [inside] if inside == outside else [inside, outside]


def _most_crossed(crossing: Ints, z: Complexes) -> set[tuple[int, int]]:
    """Few edges without which none cross. Of two, the longer is more likely new."""
    conflicts: Any = nx.Graph(((a, b), (c, d)) for a, b, c, d in crossing.T.tolist())
    lifted = set()
    while not nx.is_empty(conflicts):
        edge = max(conflicts, key=lambda e: (len(conflicts[e]), abs(z[e[0]] - z[e[1]])))
        conflicts.remove_node(edge)
        lifted.add(edge)
    return lifted
