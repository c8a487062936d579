"""From a networkx graph to its breadth-first spanning forest."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any

import numpy as np

from nx_monotone._types import Graph, Ints
from nx_monotone.geometry.forest import Forest, inverse
from nx_monotone.inputs.adjacency import ordered_neighbours, ordered_nodes
from nx_monotone.inputs.arrows import highest_sources


def spanning_forest(
    G: Graph,
    root: Any,
    pick_roots: Callable[[Forest], Ints] | None,
    hangs: bool = False,
) -> Forest:
    """Span every component of G. Nodes are numbered in G's order.

    The tree of ``root``, if one is given, comes first and hangs from it. The other
    trees hang from what ``pick_roots`` returns and keep the cyclic order of their
    neighbours. Without ``pick_roots`` they hang from their natural roots, as
    they do in a drawing that ``hangs``.
    """
    given = [] if root is None else [root]
    if pick_roots is None or hangs:
        natural = _natural_roots(G, hangs) if G.is_directed() else []
        return _breadth_first(G, given + natural, linear_trees=len(G))
    forest = _breadth_first(G, given, linear_trees=len(given))
    roots = pick_roots(forest).copy()
    roots[: len(given)] = 0
    return forest.rerooted(roots)


def _natural_roots(G: Any, any_source: bool) -> list[Any]:
    """Each component's source if it is an out-tree, its sink if an in-tree.

    Any other gets its first node, or with ``any_source`` a source if it has one.
    """
    forest = _breadth_first(G, [], linear_trees=0)
    roots, settled = forest.roots, np.zeros(len(forest.roots), dtype=bool)
    for adjacency in G._succ, G._pred:
        degree = np.array([len(adjacency[v]) - (v in adjacency[v]) for v in G])
        degree = degree[forest.node]
        end = forest.last(degree == 0)
        is_tree = (end >= 0) & (np.maximum.reduceat(degree, forest.roots) <= 1)
        roots, settled = np.where(is_tree, end, roots), settled | is_tree
    if any_source and not settled.all():
        roots = np.where(settled, roots, highest_sources(G, forest, degree == 0))
    nodes = list(G)
    return [nodes[i] for i in forest.node[roots].tolist()]


def _breadth_first(G: Graph, starts: Iterable[Any], linear_trees: int) -> Forest:
    """Search from ``starts``, then from every node not yet reached.

    In the first ``linear_trees`` trees, children are in adjacency order. In the
    rest that order is rotated to begin after the parent.
    """
    neighbours = ordered_neighbours(G)
    visit: dict[Any, Any] = dict.fromkeys(G)
    parent: list[int] = []
    first_child: list[int] = []
    found = current = 0
    for start in chain(starts, ordered_nodes(G)):
        if visit[start] is not None:
            continue
        rotate = linear_trees <= 0
        linear_trees -= 1
        visit[start] = found
        found += 1
        parent.append(-1)
        queue = [start]
        for v in queue:
            first, pivot = found, parent[current] if rotate else -1
            for w in neighbours(v):
                seen = visit[w]
                if seen is None:
                    visit[w] = found
                    found += 1
                    parent.append(current)
                    queue.append(w)
                elif seen == pivot:
                    first, pivot = found, -1
            first_child.append(first)
            current += 1
        if found == len(visit):
            break
    node = inverse(_array(visit.values()))
    return Forest.from_rows(node, _array(parent), _array(first_child))


def _array(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)
