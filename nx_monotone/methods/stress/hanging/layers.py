"""Decide which edges must descend, and how far down that puts each vertex."""

from __future__ import annotations

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from ...._types import Bools, Floats, Ints
from ..network import Network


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


def layers_of(network: Network) -> Layers:
    assert network.arrows is not None
    order = _order(network, network.arrows)
    rank = np.argsort(order)
    as_given = rank[network.tail] < rank[network.head]
    upper = np.where(as_given, network.tail, network.head)
    lower = np.where(as_given, network.head, network.tail)
    descends = np.where(as_given, network.arrows, -network.arrows) > 0
    carries = descends | (np.bincount(lower, descends, network.n) == 0)[lower]

    # Below all that point to a vertex; if none does, below its highest neighbour.
    depth = {0: 0.0}
    edges = np.flatnonzero(carries)[np.argsort(rank[lower[carries]], kind="stable")]
    columns = (a[edges].tolist() for a in (upper, lower, network.lengths, descends))
    for u, v, length, must in zip(*columns):
        below = depth[u] + length
        depth[v] = (max if must else min)(below, depth.get(v, below))
    depths = np.array([depth[v] for v in range(network.n)])
    carries &= depths[upper] < depths[lower]
    return Layers(order, depths, upper, lower, descends, carries)


def _order(network: Network, arrows: Ints) -> Ints:
    """A topological order if the root is the only source of a DAG; else near one.

    Of the neighbours of the vertices so far, the next is one that no later vertex
    points to. Failing that, it is one that few do. Ties go breadth first.
    """
    (tails, heads), points = network.darts, np.append(arrows, -arrows) > 0
    awaited = np.bincount(heads[points], minlength=network.n).tolist()
    darts: list[list[tuple[int, bool]]] = [[] for _ in awaited]
    for u, v, pointing in zip(tails.tolist(), heads.tolist(), points.tolist()):
        darts[u].append((v, pointing))

    order: dict[int, None] = {}
    queue = [(0, 0, 0)]
    while queue:
        if (u := heappop(queue)[-1]) not in order:
            order[u] = None
            for v, pointing in darts[u]:
                awaited[v] -= pointing
                heappush(queue, (awaited[v], len(order), v))
    return np.array(list(order))
