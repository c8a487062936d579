"""A spanning tree that runs outwards in a given layout, in that layout's order."""

from __future__ import annotations

import numpy as np

from ..._types import Complexes, Floats, Ints
from ...trees.doubling import gather_from_below, sums_from_above
from ...trees.forest import Forest, prefix_sums
from .network import Network


def outward_tree(network: Network, z: Complexes, root: int, twist: float) -> Forest:
    """An edge costs more the further it turns from the direction away from the root.

    ``twist`` favours turning to one side, the more so further out. In a lattice that
    makes combs, whose parallel teeth need hardly any bending.
    """
    from scipy.sparse.csgraph import dijkstra

    tails, heads = network.darts
    out = z - z[root]
    vector, middle = out[heads] - out[tails], (out[heads] + out[tails]) / 2
    turn = np.angle(vector * middle.conj())
    bias = twist * np.sin(turn) * np.abs(middle) / np.abs(out).max()
    cost = np.abs(vector) * np.maximum(0.3 + turn**2 + bias, 0.01) + 1e-9
    found = dijkstra(network.matrix(cost), indices=root, return_predecessors=True)
    parent = np.maximum(found[1], -1).astype(np.int64)

    # Siblings go by the direction of their subtrees' centres, as seen from behind.
    size = gather_from_below(np.add, parent, np.ones_like(parent))
    centre = gather_from_below(np.add, parent, out) / size
    ahead = np.where(parent == root, 1, centre[parent])
    return _ordered(parent, size, np.angle((centre - out[parent]) * ahead.conj()))


def _ordered(parent: Ints, size: Ints, key: Floats) -> Forest:
    """The tree in preorder, with siblings by rising key. The root's parent is -1."""
    order = np.lexsort((key, parent))
    before = prefix_sums(size[order])[:-1]
    eldest = np.searchsorted(parent[order], parent[order])
    after_parent = np.empty_like(size)
    after_parent[order] = 1 + before - before[eldest]
    after_parent[order[0]] = 0
    place = sums_from_above(parent, after_parent)
    node = np.argsort(place)
    return Forest(node, np.where(parent < 0, 0, place[parent])[node], size[node])
