"""The array operations on forests, against networkx on random forests."""

import random

import networkx as nx
import numpy as np
import pytest

from nx_monotone.geometry.forest import Forest, gather_from_below, sums_from_above
from tests.helpers.geometry import is_rotation

pytestmark = pytest.mark.parametrize("seed", range(4))


def random_parents(seed, n=40):
    """Return the parents of a few trees whose nodes are in no particular order."""
    rng = random.Random(seed)
    order = rng.sample(range(n), n)
    parent = np.full(n, -1)
    for i, v in enumerate(order):
        if i and rng.random() < 0.9:
            parent[v] = rng.choice(order[max(i - 6, 0) : i])
    return parent


def as_digraph(parent):
    D = nx.empty_graph(len(parent), nx.DiGraph)
    D.add_edges_from((u, v) for v, u in enumerate(parent.tolist()) if u >= 0)
    return D


def random_forest(seed):
    """Return a forest, and the same one as a DiGraph on its vertices."""
    forest = Forest.from_parents(random_parents(seed), rank=np.arange(40))
    return forest.renumbered(), as_digraph(forest.parent_or_none)


def rotations(forest):
    """Return the neighbours of each node: its parent, and then its children."""
    D, node = as_digraph(forest.parent_or_none), forest.node
    return {node[v]: [node[w] for w in [*D.pred[v], *D[v]]] for v in D}


def test_pointer_doubling_works_in_any_order(seed):
    parent = random_parents(seed)
    D, values = as_digraph(parent), np.random.default_rng(seed).integers(-9, 9, 40)
    above = [values[[v, *nx.ancestors(D, v)]].sum() for v in D]
    below = [values[[v, *nx.descendants(D, v)]].max() for v in D]
    assert sums_from_above(parent, values).tolist() == above
    assert gather_from_below(np.maximum, parent, values).tolist() == below


def test_vertices_are_in_preorder_with_siblings_by_rank(seed):
    parent = random_parents(seed)
    forest = Forest.from_parents(parent, rank=-np.arange(40))
    D = nx.DiGraph((parent[v], v) for v in reversed(range(40)))
    assert forest.node.tolist() == list(nx.dfs_preorder_nodes(D, -1))[1:]
    assert forest.size.tolist() == [1 + len(nx.descendants(D, v)) for v in forest.node]
    assert forest.by_node(forest.node).tolist() == list(range(40))


def test_sums_along_paths_and_over_subtrees(seed):
    forest, D = random_forest(seed)
    values = np.random.default_rng(seed).integers(-9, 9, 40)
    above = [values[[v, *nx.ancestors(D, v)]].sum() for v in D]
    below = [values[[v, *nx.descendants(D, v)]].sum() for v in D]
    assert forest.path_sums(values).tolist() == above
    assert forest.subtree_sums(values).tolist() == below
    assert forest.is_leaf.tolist() == [degree <= 1 for _, degree in D.degree]


def test_gravity_roots_are_the_centroids(seed):
    forest, D = random_forest(seed)
    found = zip(forest.gravity_roots(), forest.gravity_roots(farther=True))
    for root, pair in zip(forest.roots, found):
        tree = D.to_undirected().subgraph(range(root, forest.end[root]))
        assert set(pair) == set(nx.barycenter(tree))
        assert pair[0] <= pair[1]


def test_rerooting_keeps_the_cyclic_order_at_every_node(seed):
    forest, _ = random_forest(seed)
    roots = np.random.default_rng(seed).integers(forest.roots, forest.end[forest.roots])
    rerooted = forest.rerooted(roots)
    assert rerooted.node[rerooted.roots].tolist() == roots.tolist()
    before, after = rotations(forest), rotations(rerooted)
    assert all(is_rotation(before[v], after[v]) for v in before)
    assert (rerooted.size == rerooted.subtree_sums(np.ones(40, dtype=int))).all()


def test_bounding_boxes_include_the_sizes(seed):
    forest, _ = random_forest(seed)
    points, sizes = np.random.default_rng(seed).random((2, 40, 2))
    for root, low, extent in zip(forest.roots, *forest.bounding_boxes(points, sizes)):
        rows = slice(root, forest.end[root])
        assert low == pytest.approx((points - sizes / 2)[rows].min(axis=0))
        assert low + extent == pytest.approx((points + sizes / 2)[rows].max(axis=0))
