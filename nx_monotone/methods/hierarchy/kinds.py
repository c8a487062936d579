"""Choose the kind of hierarchy that suits the arrows of one connected network."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from nx_monotone._types import Complexes
from nx_monotone.methods.engine.network import Network
from nx_monotone.methods.hierarchy.rooted import draw_rooted_graph, draw_rooted_tree
from nx_monotone.methods.hierarchy.two_sided import draw_two_sided

_LENGTH_WITH_BOXES = 0.35
"""If vertices have boxes, the target lengths are reduced to this share, because a
hierarchy's strong penalty on crowding pushes the boxes apart too. With much less,
many edges run under boxes.
"""


def draw_downwards(network: Network, keep_root: bool) -> Complexes:
    """Draw the network below one root, or on both sides of a spine.

    With ``keep_root``, vertex 0 is the caller's root, and goes at the top. Otherwise it
    is a source, the sink of an in-tree, or the first node of an undirected graph. It
    then goes at the top too, unless the network is a DAG with several sources and is
    not an in-tree.
    """
    if network.sizes is not None:
        network = replace(network, lengths=_LENGTH_WITH_BOXES * network.lengths)
    tails, heads = network.arcs
    sources = np.setdiff1d(np.arange(network.n), heads)
    sinks = np.setdiff1d(np.arange(network.n), tails)
    is_multi_source_dag = not keep_root and len(sources) > 1 and _is_dag(network)
    if is_multi_source_dag and len(sinks) > 1:
        return draw_two_sided(network)
    if network.is_tree:  # An in-tree has its sink at the top, like any other root.
        return draw_rooted_tree(network)
    assert network.arrows is not None  # Those of an undirected graph are all 0.
    reverse = replace(network, arrows=-network.arrows)
    if is_multi_source_dag:  # Draw it below its only sink, and turn it upside down.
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
