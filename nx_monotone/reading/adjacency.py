"""Read a graph's nodes and neighbours in an order that no hash seed changes.

Graphs keep insertion order, but two kinds of view iterate over sets: a small
subgraph view over its nodes, and an undirected view of a directed graph over its
neighbours. For those the order comes from the graph beneath the view.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import chain, pairwise
from typing import Any, TypeAlias

import networkx as nx

from .._types import Graph

Neighbours: TypeAlias = Callable[[Any], Iterable[Any]]


def ordered_nodes(G: Graph) -> Iterable[Any]:
    base = _views(G)[-1]
    if base is G or all(type(v) is int for v in G):  # Integers hash to themselves.
        return G
    return filter(set(G).__contains__, base)


def ordered_neighbours(G: Graph) -> Neighbours:
    """Successors, then predecessors; a node that is both comes twice."""
    views = _views(G)
    neighbours = _neighbours(G)
    if not any(b.is_directed() and not a.is_directed() for a, b in pairwise(views)):
        return neighbours
    beneath = _neighbours(views[-1])
    return lambda v: filter(set(neighbours(v)).__contains__, beneath(v))


def _neighbours(G: Any) -> Neighbours:
    # The public G.adj wraps every lookup in a view, which doubles a traversal.
    if G.is_directed():
        successors, predecessors = G._succ, G._pred
        return lambda v: chain(successors[v], predecessors[v])
    lookup: Neighbours = G._adj.__getitem__
    return lookup


def _views(G: Graph) -> list[Graph]:
    """G, the graph that it is a view of, and so on down."""
    views = [G]
    while isinstance(beneath := getattr(views[-1], "_graph", None), nx.Graph):
        views.append(beneath)
    return views
