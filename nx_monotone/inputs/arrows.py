"""Which way the edges point. Only a path, or a drawing that hangs, heeds it."""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np

from nx_monotone._types import Bools, Ints
from nx_monotone.geometry.forest import Forest


def edge_arrows(G: Any, forest: Forest, edges: Ints) -> Ints:
    """For rows (u, v) of vertices: 1 if G leads from u to v, -1 if back, 0 if both."""
    if not G.is_directed():
        return np.zeros(len(edges), dtype=np.int64)
    nodes, successors = list(G), G._succ
    ends = ((nodes[u], nodes[v]) for u, v in forest.node[edges].tolist())
    arrows = [(v in successors[u]) - (u in successors[v]) for u, v in ends]
    return np.array(arrows, dtype=np.int64)


def highest_sources(G: Any, forest: Forest, is_source: Bools) -> Ints:
    """In each tree, the source with the longest path below it, or else the root."""
    height = is_source.astype(np.int64)
    if np.add.reduceat(height, forest.roots).max() > 1:
        height *= _longest_paths(G)[forest.node]
    return np.lexsort((-height, forest.root_of))[forest.roots]


def _longest_paths(G: Any) -> Ints:
    """How many nodes are on the longest path from each. A cycle counts as one."""
    dag = nx.condensation(G)
    height: dict[int, int] = {}
    for v in reversed(list(nx.topological_sort(dag))):
        height[v] = 1 + max((height[w] for w in dag[v]), default=0)
    return np.array([height[dag.graph["mapping"][v]] for v in G])
