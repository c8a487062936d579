"""Pick the method that suits a graph and its options. This is the method ``"auto"``.

The rule looks only at the kind and the size of the graph, and draws nothing.
docs/methods.md shows it as a table.
"""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np

from nx_monotone._types import Graph
from nx_monotone.geometry.forest import Forest
from nx_monotone.inputs.adjacency import count_adjacent_pairs
from nx_monotone.inputs.spanning import spanning_forest
from nx_monotone.methods.engine import MAX_NODES as MAX_STRESS_NODES

_MAX_TREE_IN_ROWS = 40
"""A larger tree is too wide in rows, since every leaf needs a slope of its own."""
_MAX_CHART_NODES = 1000
"""A larger forest with a direction gets the fan of "radial", which is far quicker."""
_MAX_THIN_FOREST = 60
_MAX_THIN_LEAF_SHARE = 0.6
"""A forest of up to so many nodes, with at most this share of leaves, is drawn by
"stress". "radial" would crowd its many inner nodes round the root."""
_MAX_PLANAR_NODES = 70
_MAX_PLANAR_EDGES_PER_NODE = 1.5
"""In a larger or denser network, avoiding every crossing often takes seconds, costs
much of the room, or ends in a cramped drawing."""
_MAX_NETWORK_NODES = 20_000
"""Beyond this, "stress" would take over ten seconds unless it has a direction."""


def choose_method(
    G: Graph, root: Any, has_weight: bool, has_direction: bool, has_pos: bool
) -> tuple[str, bool]:
    """Return the name of a method for a graph with nodes, and whether G is a forest."""
    forest, n, m = spanning_forest(G, root, None), len(G), count_adjacent_pairs(G)
    is_forest = m == n - len(forest.roots)
    is_small_and_sparse = n <= _MAX_PLANAR_NODES and m <= _MAX_PLANAR_EDGES_PER_NODE * n
    if n > MAX_STRESS_NODES:
        name = "radial"
    elif has_pos or (is_forest and has_direction and _is_two_sided(G, forest, root)):
        name = "stress"
    elif is_forest:
        name = "radial" if has_weight else _for_forest(forest, has_direction)
    elif is_small_and_sparse and not (has_direction or has_weight) and nx.is_planar(G):
        name = "planar-stress"
    else:
        name = "stress" if has_direction or n <= _MAX_NETWORK_NODES else "radial"
    return name, is_forest


def _for_forest(forest: Forest, has_direction: bool) -> str:
    if has_direction and forest.size.max() <= _MAX_TREE_IN_ROWS:
        return "layered"
    if has_direction:
        return "stress" if len(forest) <= _MAX_CHART_NODES else "radial"
    is_thin = forest.is_leaf.mean() <= _MAX_THIN_LEAF_SHARE
    return "stress" if is_thin and len(forest) <= _MAX_THIN_FOREST else "radial"


def _is_two_sided(G: Any, forest: Forest, root: Any) -> bool:
    """Return whether some tree of G has both several sources and several sinks.

    No choice of a root lets all arrows of such a tree advance, or all point back. The
    tree that contains the caller's ``root`` does not count, since it grows from there.
    """
    if not G.is_directed():
        return False
    has_several = []
    for neighbours in G.pred, G.succ:
        is_end = np.array([len(neighbours[v]) == (v in neighbours[v]) for v in G])
        has_several.append(forest.subtree_sums(is_end[forest.node])[forest.roots] > 1)
    return bool(np.all(has_several, axis=0)[int(root is not None) :].any())
