"""Draw the hierarchical layouts of ``"stress"``, for the argument ``direction``.

Every drawing grows downwards, and is turned afterwards. An arrow *descends* if its head
lies below its tail. In every drawing, disjoint subtrees of a spanning tree keep their
edges in disjoint intervals of directions, their *cones*, which makes the drawing
monotone. docs/algorithms.md gives an overview.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from nx_monotone._types import Complexes
from nx_monotone.methods.hierarchy.rooted import draw_rooted_graph, draw_rooted_tree
from nx_monotone.methods.hierarchy.two_sided import draw_two_sided
from nx_monotone.methods.stress.network import Network

_LENGTH_WITH_BOXES = 0.65
"""If vertices have boxes, the target lengths are reduced to this share, because the
strong crowding of a hierarchy separates the boxes too. With much less, arrowheads do
not fit."""


def draw_hierarchy(network: Network, keep_root: bool) -> Complexes:
    """Draw the network below vertex 0, which is the caller's root or a natural one.

    Without ``keep_root``, the other sources of a DAG may lie beside or above vertex 0.
    """
    if network.sizes is not None:
        network = replace(network, lengths=_LENGTH_WITH_BOXES * network.lengths)
    tails, heads = network.arcs
    sources = np.setdiff1d(np.arange(network.n), heads)
    sinks = np.setdiff1d(np.arange(network.n), tails)
    has_several_sources = not keep_root and len(sources) > 1 and _is_dag(network)
    if has_several_sources and len(sinks) > 1:
        return draw_two_sided(network)
    if network.is_tree:
        return draw_rooted_tree(network)
    assert network.arrows is not None
    reverse = replace(network, arrows=-network.arrows)
    if has_several_sources:  # Draw it below its only sink, and turn it upside down.
        return draw_rooted_graph(reverse, int(sinks[0])).conj()
    # If the root is the only sink, the arrows point from child to parent.
    return draw_rooted_graph(reverse if sinks.tolist() == [0] else network, 0)


def _is_dag(network: Network) -> bool:
    """Return whether every edge has an arrow, and the arrows form no cycle."""
    n, (tails, heads) = network.n, network.arcs
    if len(tails) < network.m:
        return False
    matrix = csr_matrix((np.ones(network.m), (tails, heads)), shape=(n, n))
    return bool(connected_components(matrix, connection="strong")[0] == n)
