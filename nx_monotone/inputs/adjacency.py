"""Read a graph's nodes, neighbours and edges in an order that no hash seed changes.

Graphs keep insertion order, but some views iterate over sets: a small subgraph view
over its nodes, and in a multigraph over neighbours too; an undirected view of a
directed graph over its neighbours. For those the order comes from the graph beneath
the view. Integers hash to themselves, so subgraph views of them are left alone.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, pairwise
from typing import Any, TypeAlias

import networkx as nx

from nx_monotone._types import Graph

Neighbours: TypeAlias = Callable[[Any], Iterable[Any]]


def ordered_nodes(G: Graph) -> Iterable[Any]:
    """Return the nodes of G, in the order of the graph that it is a view of."""
    base = views(G)[-1]
    if base is G or _all_integers(G):
        return G
    return sorted(G, key=_ranks(base).__getitem__)


def ordered_neighbours(G: Graph) -> Neighbours:
    """Return a function that lists a node's successors and then its predecessors.

    A node that is both comes twice.
    """
    sides = _sides(G)
    if len(sides) == 1:
        return sides[0]
    successors, predecessors = sides
    return lambda v: chain(successors(v), predecessors(v))


def ordered_edges(G: Any) -> Iterator[tuple[Any, Any, dict[Any, Any]]]:
    """Yield the same edges as ``G.edges(data=True)``, in a stable order."""
    if len(views(G)) == 1:
        yield from G.edges(data=True)
        return
    successors, done = _sides(G)[0], set()
    for u in ordered_nodes(G):
        for v in dict.fromkeys(successors(u)):
            if v not in done:
                found = G._adj[u][v]
                for data in found.values() if G.is_multigraph() else [found]:
                    yield u, v, data
        if not G.is_directed():
            done.add(u)


def count_adjacent_pairs(G: Any) -> int:
    """Count the edges without self-loops, and parallel or opposite ones as one."""
    ends = sum(map(len, G._adj.values())) - sum(v in G._adj[v] for v in G)
    if not G.is_directed():
        return int(ends // 2)
    opposite = sum(u in G._adj[v] for u in G for v in G._adj[u] if u != v)
    return int(ends - opposite // 2)


def is_plain_forest(G: Any, tree_edges: int) -> bool:
    """Return quickly whether G has only the edges of a spanning forest of that size.

    Parallel edges count as one. A self-loop or two opposite edges make it false.
    """
    ends: int = sum(map(len, G._adj.values())) * (1 + G.is_directed())
    return ends == 2 * tree_edges


def views(G: Graph) -> list[Any]:
    """Return G, the graph that it is a view of, and so on down."""
    found = [G]
    while isinstance(beneath := getattr(found[-1], "_graph", None), nx.Graph):
        found.append(beneath)
    return found


def _sides(G: Graph) -> list[Neighbours]:
    """Return functions for the successors and predecessors, or one for neighbours."""
    stack = views(G)
    own, base = _lookups(G), _lookups(stack[-1])
    steps = list(pairwise(stack))
    if any(b.is_directed() and not a.is_directed() for a, b in steps):
        beneath = [ordered_neighbours(stack[-1])] * 2
    elif steps and G.is_multigraph() and not _all_integers(G):
        flips = sum(a._adj is getattr(b, "_pred", None) for a, b in steps)
        beneath = (base * 2)[flips % 2 :]
    else:
        return own
    return [_in_order_of(*pair) for pair in zip(own, beneath)]


def _lookups(G: Any) -> list[Neighbours]:
    # The public G.adj wraps every lookup in a view, which doubles a traversal's time.
    sides = [G._succ, G._pred] if G.is_directed() else [G._adj]
    return [side.__getitem__ for side in sides]


def _in_order_of(own: Neighbours, beneath: Neighbours) -> Neighbours:
    return lambda v: filter(set(own(v)).__contains__, beneath(v))


def _all_integers(G: Graph) -> bool:
    return all(type(v) is int for v in G)


def _ranks(G: Any) -> dict[Any, int]:
    """Return each node's index in G, cached so that many small views share one scan.

    networkx empties this cache whenever G gains or loses a node.
    """
    cache = getattr(G, "__networkx_cache__", None)
    cache = {} if cache is None else cache
    ranks: dict[Any, int] = cache.get("nx_monotone_ranks", {})
    if len(ranks) != len(G):
        ranks = cache["nx_monotone_ranks"] = {v: i for i, v in enumerate(G)}
    return ranks
