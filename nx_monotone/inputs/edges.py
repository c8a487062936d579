"""What a method may need of a graph beyond its spanning forest."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from nx_monotone._types import Floats, Graph, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.inputs.adjacency import ordered_neighbours
from nx_monotone.inputs.weights import LONGEST, edge_length


def edge_lengths(G: Graph, forest: Forest, weight: Any) -> Floats:
    """The length of the edge into each vertex; of parallel edges, the shortest."""
    lengths = None if callable(weight) else _plain_lengths(G, forest, weight)
    if lengths is None:
        lengths = _any_lengths(G, forest, weight)
    lengths[forest.roots] = 0
    return lengths


def _plain_lengths(G: Any, forest: Forest, weight: Any) -> Floats | None:
    """A fast path, for when G is a forest and all its lengths are ordinary numbers."""
    ends = sum(map(len, G._adj.values())) * (1 + G.is_directed())
    if G.is_multigraph() or ends != 2 * (len(forest) - len(forest.roots)):
        return None
    nodes = list(G)
    parents = forest.by_node(forest.node[forest.parent]).tolist()
    forward, backward = G._adj, getattr(G, "_pred", G._adj)
    none: dict[Any, Any] = {}
    values = [
        (backward[v].get(u) or forward[v].get(u, none)).get(weight, 1)
        for v, u in zip(nodes, map(nodes.__getitem__, parents))
    ]
    ordinary = set(map(type, values)) <= {float, int, np.float64}
    if not ordinary or max(values) > LONGEST or min(values) < 0:
        return None
    lengths = np.array(values, dtype=np.float64)[forest.node]
    return None if np.isnan(lengths).any() else lengths


def _any_lengths(G: Graph, forest: Forest, weight: Any) -> Floats:
    vertex = vertices(G, forest)
    parent = forest.parent.tolist()
    lengths = [math.inf] * len(forest)
    for u, v, data in G.edges(data=True):
        a, b = vertex[u], vertex[v]
        if a != b:
            length = edge_length(u, v, data, weight)
            child, other = (a, b) if a > b else (b, a)
            if parent[child] == other and length < lengths[child]:
                lengths[child] = length
    return np.array(lengths)


def simple_edges(G: Graph, forest: Forest, weight: Any) -> tuple[Ints, Floats | None]:
    """Sorted rows (u, v) with u < v, and their lengths; of parallels, the shortest."""
    vertex = vertices(G, forest)
    shortest: dict[tuple[int, int], float] = {}
    for u, v, data in G.edges(data=True):
        a, b = vertex[u], vertex[v]
        if a != b:
            length = 1 if weight is None else edge_length(u, v, data, weight)
            ends = (a, b) if a < b else (b, a)
            shortest[ends] = min(length, shortest.get(ends, math.inf))
    rows = sorted(shortest)
    lengths = np.array([shortest[ends] for ends in rows], dtype=np.float64)
    edges = np.array(rows, dtype=np.int64).reshape(-1, 2)
    return edges, None if weight is None else lengths


def adjacency_lists(G: Graph, forest: Forest) -> list[list[int]]:
    """The neighbours of each vertex in G, each once, and without the vertex itself."""
    vertex = vertices(G, forest)
    neighbours = ordered_neighbours(G)
    rows: list[list[int]] = [[] for _ in vertex]
    for v, i in vertex.items():
        rows[i] = list({vertex[w]: None for w in neighbours(v) if vertex[w] != i})
    return rows


def vertices(G: Graph, forest: Forest) -> dict[Any, int]:
    return dict(zip(G, forest.by_node(forest.vertex).tolist()))
