"""Build the breadth-first spanning forest of a networkx graph, and choose its roots."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from nx_monotone._types import Bools, Graph, Ints
from nx_monotone.geometry.forest import Forest, inverse
from nx_monotone.inputs.adjacency import ordered_neighbours, ordered_nodes


def spanning_forest(
    G: Graph,
    root: Any,
    pick_roots: Callable[[Forest], Ints] | None,
    hierarchical: bool = False,
) -> Forest:
    """Span every component of G. Nodes are numbered in G's order.

    The tree of ``root``, unless that is None, comes first and is rooted there. The
    other trees are rooted where ``pick_roots`` says, and keep the cyclic order of their
    neighbours. Without ``pick_roots``, or in a ``hierarchical`` layout, they get their
    natural roots: the source or sink of a directed tree, or else the first node.
    """
    starts = [] if root is None else [root]
    if pick_roots is None or hierarchical:
        natural = _natural_roots(G, hierarchical) if G.is_directed() else []
        return _breadth_first(G, starts + natural, linear_trees=len(G))
    forest = _breadth_first(G, starts, linear_trees=len(starts))
    roots = pick_roots(forest).copy()
    roots[: len(starts)] = 0
    return forest.rerooted(roots)


def _natural_roots(G: Any, any_source: bool) -> list[Any]:
    """Return each component's source if it is an out-tree, or its sink if an in-tree.

    Any other component gets its first node, or with ``any_source`` a source if it has
    one.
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
        roots = np.where(settled, roots, _highest_sources(G, forest, degree == 0))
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


def _highest_sources(G: Any, forest: Forest, is_source: Bools) -> Ints:
    """Return each tree's source with the longest path from it, or else its root."""
    height = is_source.astype(np.int64)
    if np.add.reduceat(height, forest.roots).max() > 1:
        height *= _longest_paths(G)[forest.node]
    return np.lexsort((-height, forest.root_of))[forest.roots]


def _longest_paths(G: Any) -> Ints:
    """Count the nodes on the longest path from each node. A cycle counts as one."""
    dag = nx.condensation(G)
    height: dict[int, int] = {}
    for v in reversed(list(nx.topological_sort(dag))):
        height[v] = 1 + max((height[w] for w in dag[v]), default=0)
    return np.array([height[dag.graph["mapping"][v]] for v in G])
