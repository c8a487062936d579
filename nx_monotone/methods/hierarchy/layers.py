"""Order the vertices from top to bottom, and stretch a drawing to follow that order."""

from __future__ import annotations

from heapq import heappop, heappush
from typing import NamedTuple

import networkx as nx
import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest, inverse, sums_from_above
from nx_monotone.methods.engine.network import Network

_MIN_DROP = 0.3
"""An edge outside the spanning tree that must descend does so by at least this share of
its target length. More makes the drawing taller, and less hides the direction."""


class Layers(NamedTuple):
    """The vertices are in this order from the top, as if each had a layer to itself.

    The other arrays have an entry for each edge.
    """

    order: Ints
    upper: Ints
    """This end of each edge comes first in the order."""
    lower: Ints
    descends: Bools
    """An edge must descend if it has an arrow from its upper end."""

    @classmethod
    def of_order(cls, network: Network, order: Ints) -> Layers:
        rank = inverse(order)
        tail_first = rank[network.tail] < rank[network.head]
        upper = np.where(tail_first, network.tail, network.head)
        lower = np.where(tail_first, network.head, network.tail)
        return cls(order, upper, lower, np.where(tail_first, 1, -1) == network.arrows)

    def depths(self, lengths: Floats) -> Floats:
        """Return a depth for each vertex, given the length of each edge.

        A vertex lies at least an edge's length below each vertex whose arrow descends
        to it. If there is none, it takes the least depth that an edge from an earlier
        vertex gives it, or else 0.
        """
        depth: dict[int, float] = {}
        edges = np.flatnonzero(self.is_parent_edge())
        edges = edges[np.argsort(inverse(self.order)[self.lower[edges]], kind="stable")]
        columns = self.upper, self.lower, lengths, self.descends
        for u, v, length, descends in zip(*(a[edges].tolist() for a in columns)):
            below = depth.get(u, 0) + length
            depth[v] = (max if descends else min)(below, depth.get(v, below))
        return np.array([depth.get(v, 0.0) for v in range(len(self.order))])

    def is_parent_edge(self) -> Bools:
        """Mark the edges whose upper end may be the lower end's parent in a tree.

        These are the arrows that descend to a vertex. If it has none, they are all its
        edges to vertices that come earlier in the order.
        """
        arrows_in = np.bincount(self.lower, self.descends, len(self.order))
        is_parent_edge: Bools = self.descends | (arrows_in[self.lower] == 0)
        return is_parent_edge


def order_from_root(network: Network, root: int) -> Ints:
    """Return an order in which every vertex but the root follows a neighbour.

    It is topological if the root is the only source of a DAG. Among the neighbours of
    the vertices so far, the next is one whose predecessors have all been taken.
    Breadth-first order decides between those. Failing that, it is the one that lacks
    the fewest predecessors, and then the first in a reversed depth-first postorder.
    """
    directed: nx.DiGraph[int] = nx.DiGraph()
    directed.add_nodes_from([root, *range(network.n)])
    directed.add_edges_from(network.arcs.T.tolist())
    postorder = {v: i for i, v in enumerate(nx.dfs_postorder_nodes(directed))}
    missing = dict(directed.in_degree)
    order: dict[int, None] = {}
    queue = [(0, 0, root)]
    while queue:
        if (u := heappop(queue)[-1]) not in order:
            order[u] = None
            for v in directed[u]:
                missing[v] -= 1
            for v in network.neighbours(u).tolist():
                tie_break = -postorder[v] if missing[v] else len(order)
                heappush(queue, (missing[v], tie_break, v))
    return np.array(list(order))


def stretched(
    network: Network, layers: Layers, tree: Forest, z: Complexes
) -> Complexes:
    """Lengthen edges of the spanning tree until all edges descend that must.

    In z, each edge of the tree must have its upper end above its lower one. No such
    edge changes its direction, so every path of the tree that advances in some
    direction still does. The result has the tree's root at the origin.
    """
    # The tree numbers the vertices in preorder, and its root is its own parent.
    parent = tree.by_node(tree.node[tree.parent])
    upper, lower = layers.upper, layers.lower
    in_tree = (parent[lower] == upper) | (parent[upper] == lower)
    drop = np.where(in_tree, (z[upper] - z[lower]).imag, _MIN_DROP * network.lengths)
    edges = np.flatnonzero(in_tree | layers.descends)
    edges = edges[np.argsort(inverse(layers.order)[lower[edges]], kind="stable")]
    height = z.imag.tolist()
    for u, v, least in zip(*(a[edges].tolist() for a in (upper, lower, drop))):
        height[v] = min(height[v], height[u] - least)

    child, above = tree.node[1:], tree.node[tree.parent[1:]]
    vector = z[child] - z[above]
    vector *= (np.take(height, child) - np.take(height, above)) / vector.imag
    return tree.by_node(sums_from_above(tree.parent_or_none, np.append(0, vector)))
