"""The embedding that a layout with a few crossings suggests, as a street map's does."""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.geometry.segments import crossings
from nx_monotone.methods.planar_stress.faces import (
    Embedding,
    area,
    faces,
    rotation_as_drawn,
    rotation_of,
)
from nx_monotone.methods.planar_stress.twigs import hang_twigs, strip_twigs
from nx_monotone.methods.stress.network import Network

_FEW_CROSSINGS = 0.15
"""For each edge. A layout with more says little about an embedding."""
_DOUBTED_HOPS = 0, 1, 2, 4, 8


def traced_embedding(network: Network, z: Complexes) -> Embedding | None:
    """Keep the layout's faces, but for as little as will do round its crossings.

    An extra vertex in each face, joined to its corners, holds the face together.
    """
    core: Any = nx.Graph(zip(network.tail.tolist(), network.head.tolist()))
    twigs = strip_twigs(core)
    crossing = crossings(z, *np.array(core.edges).T)
    if crossing.shape[1] > _FEW_CROSSINGS * core.number_of_edges():
        return None
    crossed = set(map(tuple, np.hstack([crossing[:2], crossing[2:]]).T.tolist()))
    rings = faces(rotation_as_drawn(core, crossed, z))
    drawn = sorted(rings, key=lambda face: -area(face, z))  # The outer one first.
    ends = np.unique(crossing).tolist()
    hops = {v: k for k, layer in enumerate(nx.bfs_layers(core, ends)) for v in layer}

    for doubted in _DOUBTED_HOPS:
        held = core.copy()
        for hub, face in enumerate(drawn):
            held.add_edges_from((~hub, v) for v, _ in face if hops.get(v, 0) >= doubted)
        if ~0 in held and (rotation := rotation_of(held)):
            v = rotation[~0][0]
            after = rotation[v].index(~0)
            w = next(w for w in rotation[v][after:] + rotation[v] if w >= 0)
            rotation = {u: [w for w in rotation[u] if w >= 0] for u in core}
            embedding = Embedding(rotation, (v, w))
            hang_twigs(twigs, embedding, z)
            return embedding
    return None
