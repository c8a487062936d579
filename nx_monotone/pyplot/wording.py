"""What each label says and names, how important it is, and the caller's style."""

from __future__ import annotations

import reprlib
from typing import Any

import numpy as np

from nx_monotone._types import Graph
from nx_monotone.geometry.forest import Forest
from nx_monotone.inputs.spanning import spanning_forest
from nx_monotone.pyplot.artists.texts import ALIGNMENTS, Label

_FOR_ALL = {
    "font_size": "fontsize",
    "font_color": "color",
    "font_family": "fontfamily",
    "font_weight": "fontweight",
    "alpha": "alpha",
    "clip_on": "clip_on",
}
"""The keywords of networkx, with matplotlib's names. A dict has a value by node."""
_FOR_NODES = "bbox", *ALIGNMENTS


def node_labels(
    G: Graph, texts: dict[Any, str], number: dict[Any, int], kwds: dict[str, Any]
) -> list[Label]:
    """In the order of G, as with networkx."""
    if not texts:
        return []
    shared = _shared_style(kwds) | {k: kwds[k] for k in _FOR_NODES if k in kwds}
    by_node = [keyword for keyword in _FOR_ALL if isinstance(kwds.get(keyword), dict)]
    for keyword in by_node:
        if missing := [v for v in texts if v not in kwds[keyword]]:
            raise ValueError(
                f"{keyword} has no value for node {reprlib.repr(missing[0])}"
            )
    rank = {v: i for i, v in enumerate(_by_centrality(G))}
    return [
        Label(texts[v], number[v], -1, rank[v], shared | own)
        for v in G
        if v in texts
        for own in [{_FOR_ALL[keyword]: kwds[keyword][v] for keyword in by_node}]
    ]


def edge_labels(
    G: Graph, texts: dict[Any, str], edgelist: list[Any], kwds: dict[str, Any]
) -> list[Label]:
    """Of the edges that are drawn. They rank after the nodes' labels."""
    if not texts:
        return []
    number: dict[Any, int] = {}
    for i, (u, v, *rest) in enumerate(edgelist):
        keys: list[Any] = [()]  # Without a key, it means the first of its kind.
        if G.is_multigraph() and rest and not isinstance(rest[0], dict):
            keys.append((rest[0],))
        elif G.is_multigraph():
            parallel = G.get_edge_data(u, v, default={})
            keys += [(key,) for key in parallel if (u, v, key) not in number][:1]
        for ends in [(u, v)] if G.is_directed() else [(u, v), (v, u)]:
            for key in keys:
                number.setdefault((*ends, *key), i)
    style = _shared_style(kwds)
    return [
        Label(text, -1, number[edge], len(G), style)
        for edge, text in texts.items()
        if edge in number and text.strip()
    ]


def _shared_style(kwds: dict[str, Any]) -> dict[str, Any]:
    return {
        name: kwds[keyword]
        for keyword, name in _FOR_ALL.items()
        if keyword in kwds
        and not isinstance(kwds[keyword], dict)
        and not (keyword == "alpha" and np.iterable(kwds[keyword]))
    }


def _by_centrality(G: Graph) -> list[Any]:
    """By the size of their subtrees from the centre; with cycles, by degree first."""
    forest, nodes = spanning_forest(G, None, Forest.gravity_roots), list(G)
    in_order = [nodes[i] for i in forest.node.tolist()]
    cyclic = G.number_of_edges() > len(forest) - len(forest.roots)
    degree = np.array([G.degree(v) if cyclic else 0 for v in in_order])
    return [in_order[i] for i in np.lexsort((-forest.size, -degree))]
