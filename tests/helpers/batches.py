"""Draw thousands of small trees in one call, which is far quicker than one by one."""

from functools import cache
from unittest.mock import patch

import networkx as nx

from nx_monotone import monotone_grid_layout


@cache
def drawn_together(trees, method):
    """Return what `monotone_grid_layout` returns for each tree of a tuple.

    The trees are drawn as one forest that is not packed, so each keeps its root at
    the origin. "compact" is allowed as many sweeps as it makes for a small tree.
    """
    with (
        patch("nx_monotone.layout.place_components", _in_place),
        patch("nx_monotone.methods.compact._VERTEX_BUDGET", 10**12),
    ):
        points = iter(monotone_grid_layout(_forest(trees), method).values())
    return [{v: next(points) for v in T} for T in trees]


def _in_place(job, points, direction, tight):
    return points


@cache
def _forest(trees):
    """Return the disjoint union. networkx's own would reorder the neighbours."""
    G = nx.Graph()
    for T in trees:
        name = {v: i for i, v in enumerate(T, len(G))}
        G.add_nodes_from(name.values())
        for v, row in T.adjacency():
            G._adj[name[v]].update((name[w], data) for w, data in row.items())
    return G
