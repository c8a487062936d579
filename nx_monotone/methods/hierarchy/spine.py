"""Choose a spanning tree of a DAG that can be drawn with most arrows descending.

Call a branch at a vertex *mixed* if, walking away from the vertex, some of its edges
lead up the page and some down. In a monotone drawing the directions of a mixed branch
include a horizontal one, and no two branches can share that. So no vertex has three
mixed branches. Such a tree has a path, its *spine*, off which every branch leads only
up or only down. Conversely, `two_sided` can draw any tree that has a spine.

For a given tree, dynamic programming finds the spine that turns the fewest arrows
back. For a graph with cycles, a local search alternates between that and regrowing the
tree from its spine.
"""

from __future__ import annotations

from heapq import heapify, heappop, heappush
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Bools, Floats, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.methods.hierarchy.layers import Layers
from nx_monotone.methods.stress.network import Network

_MAX_REGROWTHS = 4
"""The local search regrows the tree at most this often. It usually ends sooner."""


class SpineTree(NamedTuple):
    """A spanning tree that is rooted in the middle of its spine."""

    spine: Ints
    """The vertices of the spine, from one end to the other."""
    parent: Ints
    """The parent of each vertex, or -1 at the root."""
    is_below: Bools
    """Whether each vertex is to be drawn below its parent."""
    turned_back: int
    """The number of the tree's arrows that then point up."""


def spine_tree(network: Network, start: int, costs: Floats) -> SpineTree:
    """Search from the spine ``[start]``, preferring the edges with lower ``costs``."""
    best = _with_best_spine(network, _grown(network, [start], costs))
    for _ in range(0 if network.is_tree else _MAX_REGROWTHS):
        tree = _with_best_spine(network, _grown(network, best.spine.tolist(), costs))
        if tree.turned_back >= best.turned_back:
            break
        best = tree
    return best


def layers_for(network: Network, tree: SpineTree) -> Layers:
    """Order the vertices so that the tree's edges lead as chosen, and most arrows down.

    This is a topological sort in which the edges of the tree are binding. Where the
    other arrows leave no vertex free, it takes the one that turns the fewest back.
    """
    tails, heads = network.arcs
    child = np.where(tree.parent[heads] == tails, heads, tails)
    in_tree = tree.parent[child] == tails + heads - child
    is_turned = in_tree & (tree.is_below[child] == (child == tails))
    upper, lower = np.where(is_turned, [heads, tails], [tails, heads]).tolist()
    successors: list[list[tuple[int, int]]] = [[] for _ in range(network.n)]
    # A vertex waits for the weight of its edges from vertices not yet taken. An edge of
    # the tree outweighs all other arrows together.
    waiting = [0] * network.n
    for u, v, weight in zip(upper, lower, np.where(in_tree, network.m, 1).tolist()):
        successors[u].append((v, weight))
        waiting[v] += weight

    order: dict[int, None] = {}
    queue = sorted(zip(waiting, range(network.n)))
    while queue:
        if (u := heappop(queue)[1]) not in order:
            order[u] = None
            for v, weight in successors[u]:
                waiting[v] -= weight
                heappush(queue, (waiting[v], v))
    return Layers.of_order(network, np.array(list(order)))


def _grown(network: Network, spine: list[int], costs: Floats) -> Forest:
    """Grow a spanning tree from the spine by Prim's algorithm.

    Each branch leads only down or only up. An edge whose arrow would point back in its
    branch is taken only when no other edge is left.
    """
    edges: list[list[tuple[int, float, bool]]] = [[] for _ in range(network.n)]
    for (u, v), cost in zip(network.arcs.T.tolist(), costs.tolist()):
        edges[u].append((v, cost, True))
        edges[v].append((u, cost, False))
    parent = dict(zip(spine, [-1, *spine]))
    queue = [(False, cost, v, u, out) for u in spine for v, cost, out in edges[u]]
    heapify(queue)
    while queue:
        _, _, v, u, leads_down = heappop(queue)
        if v not in parent:
            parent[v] = u
            for w, cost, out in edges[v]:
                heappush(queue, (out != leads_down, cost, w, v, leads_down))
    parents = np.array([parent[v] for v in range(network.n)])
    return Forest.from_parents(parents, np.arange(network.n))


def _with_best_spine(network: Network, tree: Forest) -> SpineTree:
    """Find the best spine, and let each branch lead the way of most of its arrows."""
    path = _best_spine(tree, _points_away(network, tree))
    spine = tree.node[path]
    # The middle is the last vertex of the spine with over half of the tree beyond it.
    from_end = tree.rerooted(path[:1])
    beyond = from_end.by_node(from_end.size)[spine]
    tree = tree.rerooted(path[2 * beyond > network.n][-1:])

    away = _points_away(network, tree)
    on_spine = np.isin(tree.node, spine)
    starts_branch = ~on_spine & on_spine[tree.parent]
    mostly_away = 2 * tree.subtree_sums(away) + away > tree.size
    is_below = np.where(on_spine, away, tree.path_sums(starts_branch & mostly_away) > 0)
    parent = np.where(tree.vertex > 0, tree.node[tree.parent], -1)
    turned_back = int((is_below != away).sum())
    return SpineTree(spine, tree.by_node(parent), tree.by_node(is_below), turned_back)


def _points_away(network: Network, tree: Forest) -> Bools:
    """Return whether an arrow leads from each vertex's parent to it, in preorder."""
    tails, heads = network.arcs
    edges = tree.node[tree.parent] * network.n + tree.node
    return np.isin(edges, tails * network.n + heads)


def _best_spine(tree: Forest, away: Bools) -> Ints:
    """Return the path, in preorder numbers, whose branches turn the fewest arrows back.

    A branch off the path costs the minority of its arrows: those that point away from
    the path, or those that point towards it.
    """
    n, parent = len(tree), tree.parent.tolist()
    away_below = tree.subtree_sums(away)
    cost_below = np.minimum(away_below, tree.size - away_below)
    cost_of_children = np.bincount(tree.parent[1:], cost_below[1:], n)
    # Seen from v, the arrows on its path to the root have the opposite sense.
    away_from_v = away_below[0] + tree.path_sums(1 - 2 * away) - 1
    away_above = away_from_v - (away_below - away)
    cost_above = np.minimum(away_above, n - tree.size - away_above)

    # For each vertex, the two best ways down from it, as (saving, end of the path).
    ways = [[(0.0, v), (0.0, v)] for v in range(n)]
    step_saving = (cost_below - cost_of_children).tolist()
    for v in range(n - 1, 0, -1):
        saving, end = ways[v][0]
        options = [*ways[parent[v]], (step_saving[v] + saving, end)]
        ways[parent[v]] = sorted(options, key=lambda way: -way[0])[:2]
    savings = [first[0] + second[0] for first, second in ways]
    top = int((cost_above + cost_of_children - savings).argmin())
    one, other = (np.flatnonzero(tree.above(np.array([end]))) for _, end in ways[top])
    return np.concatenate([one[one > top][::-1], other[other >= top]])
