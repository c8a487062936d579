"""Which way the edges point. Only a drawing that hangs from a root asks."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._types import Bools, Ints
from ..trees.forest import Forest


def edge_arrows(G: Any, forest: Forest, edges: Ints) -> Ints:
    """For rows (u, v) of vertices: 1 if G leads from u to v, -1 if back, 0 if both."""
    if not G.is_directed():
        return np.zeros(len(edges), dtype=np.int64)
    nodes, successors = list(G), G._succ
    ends = ((nodes[u], nodes[v]) for u, v in forest.node[edges].tolist())
    arrows = [(v in successors[u]) - (u in successors[v]) for u, v in ends]
    return np.array(arrows, dtype=np.int64)


def highest_sources(G: Any, forest: Forest, is_source: Bools) -> Ints:
    """In each tree, the source that most of its edges lead from, or else its root."""
    upwards = edge_arrows(G, forest, np.column_stack([forest.vertex, forest.parent]))
    height = np.where(is_source, forest.path_sums(upwards), -len(forest))
    return np.lexsort((-height, forest.root_of))[forest.roots]
