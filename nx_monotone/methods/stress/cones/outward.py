"""A spanning tree that runs outwards in a given layout, in that layout's order."""

from __future__ import annotations

from math import tau

import numpy as np

from nx_monotone._types import Bools, Complexes
from nx_monotone.geometry.doubling import gather_from_below
from nx_monotone.geometry.forest import Forest
from nx_monotone.methods.stress.network import Network

_LENGTH_COST, _LEAST_COST = 0.3, 0.01
"""For each unit of an edge's length, beside the square of its turn in radians."""
_KNOWN = 1e-6
"""Of the cost: a path of known edges is cheaper than any one other edge."""
_TINY = 1e-9


def outward_tree(
    network: Network,
    z: Complexes,
    root: int,
    twist: float = 0,
    known: Bools | None = None,
    as_drawn: bool = False,
) -> Forest:
    """An edge costs more the further it turns from the direction away from the root.

    ``twist`` favours turning to one side, the more so further out. In a lattice that
    makes combs, whose parallel teeth need hardly any bending.

    The ``known`` edges come first. What they leave out is joined at its innermost end.
    With ``as_drawn``, the edges keep their order round each vertex.
    """
    from scipy.sparse.csgraph import dijkstra

    tails, heads = network.darts
    out = z - z[root]
    vector, middle = out[heads] - out[tails], (out[heads] + out[tails]) / 2
    turn = np.angle(vector * middle.conj())
    bias = twist * np.sin(turn) * np.abs(middle) / np.abs(out).max()
    cost = (
        np.abs(vector) * np.maximum(_LENGTH_COST + turn**2 + bias, _LEAST_COST) + _TINY
    )
    if known is not None:
        cost = np.where(np.tile(known, 2), _KNOWN * cost, cost + np.abs(out[heads]))
    found = dijkstra(network.matrix(cost), indices=root, return_predecessors=True)
    parent = np.maximum(found[1], -1).astype(np.int64)

    # Siblings go by the direction of their subtrees' centres, as seen from behind.
    size = gather_from_below(np.add, parent, np.ones_like(parent))
    centre = gather_from_below(np.add, parent, out) / size
    ahead = np.where(parent == root, 1, centre[parent])
    bearing = np.angle((centre - out[parent]) * ahead.conj())
    if as_drawn:  # Count from the edge to the parent, or to the root's first child.
        edge, branches = out - out[parent], np.flatnonzero(parent == root)
        first = branches[bearing[branches].argmin()]
        start = np.where(parent == root, edge[first], -edge[parent])
        bearing = (np.angle(edge) - np.angle(start)) % tau
    return Forest.from_parents(parent, bearing)
