"""Read ``weight``, an edge attribute or a function, as the lengths of the edges."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from nx_monotone._types import Floats, Graph
from nx_monotone._warn import warn
from nx_monotone.geometry.forest import Forest
from nx_monotone.inputs.adjacency import is_plain_forest, ordered_edges
from nx_monotone.inputs.values import parse_number, short_repr

Weight: TypeAlias = Hashable | Callable[[Any, Any, Any], Any]
"""A weight is an edge attribute's name, or a function of an edge's ends and data."""

_MAX_LENGTH = 1e290
"""No length may exceed this, so that the sum of all lengths stays finite."""


def read_weight(G: Any, weight: Weight) -> tuple[Graph, Weight]:
    """Return the graph to draw and its weight, calling a function once for each edge.

    As in networkx's shortest paths, a function gets all the parallel edges of a
    multigraph at once, by key, and hides an edge by returning None.
    """
    if not callable(weight):
        if weight is not None and weight != "weight":
            _warn_if_unused(G, weight)
        return G, weight

    values: dict[tuple[Any, Any], Any] = {}
    for u, v, _ in ordered_edges(G):
        if (u, v) not in values:
            values[u, v] = None if u == v else weight(u, v, G._adj[u][v])
            if not G.is_directed():
                values[v, u] = values[u, v]

    def is_shown(u: Any, v: Any, *key: Any) -> bool:
        return u == v or values[u, v] is not None

    if not all(is_shown(u, v) for u, v in values):
        G = nx.subgraph_view(G, filter_edge=is_shown)
    return G, lambda u, v, data: values[u, v]


def _warn_if_unused(G: Graph, name: Hashable) -> None:
    others: dict[Any, Any] = {}
    for _, _, data in ordered_edges(G):
        if name in data:
            return
        others.update(data)
    if G.number_of_edges():
        found = short_repr(list(others)) if others else "no attributes"
        warn(
            f"no edge has the attribute weight={short_repr(name)}, so every length is "
            f"1; the edges have {found}"
        )


def edge_length(u: Any, v: Any, data: Any, weight: Weight) -> float:
    """Return one edge's length, or 1 if it has none. Raise if it is invalid."""
    value = weight(u, v, data) if callable(weight) else data.get(weight)
    # pygraphviz has an empty string for an attribute that is not set.
    if value is None or (isinstance(value, str) and not value):
        return 1
    length = math.nan
    with suppress(OverflowError, ValueError):
        if isinstance(value, str):
            length = parse_number(value)
        elif isinstance(value, Real | Decimal):
            length = float(value)
    if 0 <= length <= _MAX_LENGTH:
        return length

    name = "weight(u, v, data)" if callable(weight) else weight
    message = (
        f"edge {short_repr((u, v))} has {name}={short_repr(value)}; a length must be "
        f"a finite number from 0 to {_MAX_LENGTH}"
    )
    if length < 0 and not callable(weight):
        message += (
            ". If these values are not lengths, pass a function that gives some: for "
            f"correlations, weight=lambda u, v, d: 1 - d[{weight!r}]. If they are "
            "lengths that fell just below zero, as in neighbour joining, "
            f"weight=lambda u, v, d: max(d[{weight!r}], 0)"
        )
    raise ValueError(message)


def plain_tree_lengths(G: Any, forest: Forest, weight: Any) -> Floats | None:
    """Return the length of the edge into each vertex, and 0 for the roots.

    This is a fast path. It returns None unless G is a forest whose lengths are all
    ordinary, valid numbers in an attribute.
    """
    is_forest = is_plain_forest(G, len(forest) - len(forest.roots))
    if callable(weight) or G.is_multigraph() or not is_forest:
        return None
    nodes = list(G)
    parents = forest.by_node(forest.node[forest.parent]).tolist()
    forward, backward = G._adj, getattr(G, "_pred", G._adj)
    none: dict[Any, Any] = {}
    values = [
        (backward[v].get(u) or forward[v].get(u, none)).get(weight, 1)
        for v, u in zip(nodes, map(nodes.__getitem__, parents))
    ]
    ordinary = set(map(type, values)) <= {float, int, np.float64}
    if not ordinary or max(values) > _MAX_LENGTH or min(values) < 0:
        return None
    lengths = np.array(values, dtype=np.float64)[forest.node]
    lengths[forest.roots] = 0
    return None if np.isnan(lengths).any() else lengths
