"""Read ``weight``, an edge attribute or a function, as lengths."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import networkx as nx

from nx_monotone._types import Graph
from nx_monotone._warn import warn
from nx_monotone.inputs.adjacency import ordered_edges
from nx_monotone.inputs.values import parse_number

Weight: TypeAlias = Hashable | Callable[[Any, Any, Any], Any]
"""An edge attribute's name, or a function of an edge's two ends and its data."""

LONGEST = 1e290
"""Sums of any number of such lengths stay finite."""


def read_weight(G: Any, weight: Weight) -> tuple[Graph, Weight]:
    """The graph to draw and its weight; a function is called once for each edge.

    As in networkx's shortest paths, it gets all the parallel edges of a multigraph
    at once, by key, and hides an edge by returning None.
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
        found = ", ".join(map(repr, list(others)[:8])) or "no attributes"
        warn(
            f"no edge has the attribute weight={name!r}, so every length is 1; "
            f"the edges have {found}"
        )


def edge_length(u: Any, v: Any, data: Any, weight: Weight) -> float:
    value = weight(u, v, data) if callable(weight) else data.get(weight)
    if value is None or (isinstance(value, str) and not value):  # pygraphviz's None
        return 1
    length = math.nan
    with suppress(OverflowError, ValueError):
        if isinstance(value, str):
            length = parse_number(value)
        elif isinstance(value, Real | Decimal):
            length = float(value)
    if 0 <= length <= LONGEST:
        return length

    name = "weight(u, v, data)" if callable(weight) else weight
    message = (
        f"edge {(u, v)!r} has {name}={value!r}; a length must be a finite number "
        f"from 0 to {LONGEST}"
    )
    if length < 0 and not callable(weight):
        message += (
            ". If these values are not lengths, pass a function that gives some: for "
            f"correlations, weight=lambda u, v, d: 1 - d[{weight!r}]. If they are "
            "lengths that fell just below zero, as in neighbour joining, "
            f"weight=lambda u, v, d: max(d[{weight!r}], 0)"
        )
    raise ValueError(message)
