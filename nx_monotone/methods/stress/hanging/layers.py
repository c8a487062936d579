"""Decide which edges must descend, and how far down that puts each vertex."""

from __future__ import annotations

from heapq import heappop, heappush
from typing import NamedTuple

import networkx as nx
import numpy as np

from nx_monotone._types import Bools, Floats, Ints
from nx_monotone.methods.stress.network import Network


class Layers(NamedTuple):
    order: Ints
    """The vertices from the root on. Each other one has a neighbour before it."""
    depth: Floats
    upper: Ints
    lower: Ints
    """The earlier and the later end of each edge."""
    descends: Bools
    """Whether an edge points from its upper end, and so must descend."""
    carries: Bools
    """Whether the lower end of an edge may hang from it."""


def layers_from(network: Network, root: int) -> Layers:
    order = _order(network, root)
    rank = np.argsort(order)
    as_given = rank[network.tail] < rank[network.head]
    upper = np.where(as_given, network.tail, network.head)
    lower = np.where(as_given, network.head, network.tail)
    descends = np.where(as_given, 1, -1) == network.arrows
    carries = descends | (np.bincount(lower, descends, network.n) == 0)[lower]

    # Below all that point to a vertex; if none does, below its highest neighbour.
    depth = {root: 0.0}
    edges = np.flatnonzero(carries)[np.argsort(rank[lower[carries]], kind="stable")]
    columns = (a[edges].tolist() for a in (upper, lower, network.lengths, descends))
    for u, v, length, must in zip(*columns):
        below = depth[u] + length
        depth[v] = (max if must else min)(below, depth.get(v, below))
    depths = np.array([depth[v] for v in range(network.n)])
    carries &= depths[upper] < depths[lower]
    return Layers(order, depths, upper, lower, descends, carries)


def arcs(network: Network) -> Ints:
    """Two rows: where each edge that points one way starts, and where it ends."""
    pointing = np.append(network.arrows == 1, network.arrows == -1)
    return np.array(network.darts)[:, pointing]


def _order(network: Network, root: int) -> Ints:
    """A topological order if the root is the only source of a DAG; else near one.

    Of the neighbours of the vertices so far, the next is one that awaits no vertex,
    breadth first. Failing that, it awaits the fewest, and is the furthest upstream.
    """
    directed: nx.DiGraph[int] = nx.DiGraph()
    directed.add_nodes_from([root, *range(network.n)])
    directed.add_edges_from(arcs(network).T.tolist())
    upstream = {v: i for i, v in enumerate(nx.dfs_postorder_nodes(directed))}
    awaited = dict(directed.in_degree)
    neighbours = np.split(
        network.length_matrix.indices, network.length_matrix.indptr[1:-1]
    )

    order: dict[int, None] = {}
    queue = [(0, 0, root)]
    while queue:
        if (u := heappop(queue)[-1]) not in order:
            order[u] = None
            for v in directed[u]:
                awaited[v] -= 1
            for v in neighbours[u].tolist():
                turn = -upstream[v] if awaited[v] else len(order)
                heappush(queue, (awaited[v], turn, v))
    return np.array(list(order))
