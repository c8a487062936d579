"""With a direction, a drawing grows from its root and its arrows advance."""

import math
import random
import warnings
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nx_monotone import is_monotone, monotone_grid_layout, monotone_layout
from nx_monotone.methods.engine.network import Network
from nx_monotone.methods.hierarchy.energy import Descent
from tests.helpers import geometry, quality
from tests.helpers.trees import (
    SHAPES,
    from_parents,
    graphs,
    ordered_trees,
    shuffled,
    spider,
)

pytestmark = pytest.mark.filterwarnings("error", "ignore:.* back, against")
both = pytest.mark.parametrize("method", ["radial", "stress"])

FRAMES = {
    "down": ((0, -1), (1, 0)),
    "up": ((0, 1), (1, 0)),
    "right": ((1, 0), (0, -1)),
    "left": ((-1, 0), (0, -1)),
}
"""Each direction has a vector along which a graph grows, and one to later children."""


def hierarchy(G, method="stress", direction="down", **kwargs):
    kwargs = {"scale": None} | kwargs
    pos = monotone_layout(G, method, direction=direction, **kwargs)
    return {v: tuple(p.tolist()) for v, p in pos.items()}


def at_origin(pos):
    (root,) = (v for v, p in pos.items() if p == (0, 0))
    return root


def rising(G, pos):
    return [(u, v) for u, v in G.edges() if u != v and pos[v][1] >= pos[u][1]]


def assert_below_root(G, pos, root):
    for v in set(G) - {root}:
        assert any(pos[w][1] > pos[v][1] for w in nx.all_neighbors(G, v))


def assert_tree_below_root(T, pos, root, direction="down"):
    assert geometry.monotone_tree(T, pos)
    (ahead, aside), pos = FRAMES[direction], geometry.exact(pos)
    for u, children in nx.bfs_successors(T, root):
        edges = [geometry.minus(pos[v], pos[u]) for v in children]
        edges = [(geometry.dot(e, ahead), geometry.dot(e, aside)) for e in edges]
        assert all(advance > 0 for advance, _ in edges)
        assert all(geometry.cross(a, b) > 0 for a, b in pairwise(edges))


def random_dag(n, extra, seed):
    """Return a DAG whose only source is 0, with its nodes and edges in any order."""
    rng = random.Random(seed)
    ends = [*range(1, n), *rng.choices(range(1, n), k=extra)]
    edges = [(rng.randrange(max(v - 8, 0), v), v) for v in ends]
    return nx.DiGraph(rng.sample(edges, len(edges)))


@both
def test_every_ordered_tree_up_to_6_nodes(method):
    for T in (T for n in range(1, 7) for T in ordered_trees(n)):
        assert_tree_below_root(T, hierarchy(T, method, scale=1), 0)


@both
@pytest.mark.parametrize("direction", FRAMES)
def test_children_advance_and_keep_their_order_from_any_root(method, direction):
    for seed, shape in enumerate(SHAPES.values()):
        T = shuffled(shape(20), seed)
        pos = hierarchy(T, method, direction, root=7)
        assert at_origin(pos) == 7
        assert_tree_below_root(T, pos, 7, direction)
        assert geometry.crossing_free(T, pos)


@both
@pytest.mark.parametrize(
    ("G", "root"),
    [
        (nx.Graph(["bc", "ab", "ad"]), "b"),
        (nx.DiGraph(["bc", "ab", "ad"]), "a"),
        (nx.DiGraph(["cb", "ba", "da"]), "a"),
        (nx.MultiDiGraph(["bc", "ab", "ab", "aa", "ac", "cd"]), "a"),
        (nx.DiGraph(["bc", "cd", "db", "ab"]), "a"),
        (nx.DiGraph(["bc", "cd", "db", "da"]), "b"),
        (nx.DiGraph(["ec", "cd", "cf", "bc", "ab"]), "a"),
    ],
    ids=["first", "out-tree", "in-tree", "DAG", "loop", "no source", "two sources"],
)
def test_the_natural_root(method, G, root):
    pos = hierarchy(G, method)
    assert at_origin(pos) == root
    if method == "stress" and "e" in G:  # The second source is not below its child.
        assert not rising(G, pos)
    else:
        assert_below_root(G, pos, root)


def test_1q_still_draws_a_dag_from_its_first_node():
    assert monotone_grid_layout(nx.DiGraph(["bc", "ab", "ac"]), "1q")["b"] == (0, 0)


@both
@pytest.mark.parametrize("T", [nx.balanced_tree(2, 3), spider([1, 3, 2, 2, 3, 1])])
def test_a_symmetric_tree_is_drawn_symmetric(method, T):
    z = np.array(list(hierarchy(T, method).values())) @ [1, 1j]
    assert np.abs(z[:, None] + z.conj()).min(axis=1).max() < 1e-9


@both
def test_chains_are_straight(method):
    x, y = np.array(list(hierarchy(nx.path_graph(6), method).values())).T
    assert not x.any()
    assert np.diff(y) == pytest.approx([y[1]] * 5)
    T = from_parents([0, 1, 2, 3, 4, 5, 3, 7, 8, 9, 9, 9])
    z = np.array(list(hierarchy(T, method).values())) @ [1, 1j]
    for u, v, w in (0, 1, 2), (1, 2, 3), (3, 4, 5), (4, 5, 6), (3, 7, 8), (7, 8, 9):
        assert np.angle((z[w] - z[v]) / (z[v] - z[u])) == pytest.approx(0, abs=1e-9)


def test_the_fan_has_its_leaves_on_an_arc_and_keeps_its_bound_on_angles():
    for T in [*ordered_trees(8), *(shape(300) for shape in SHAPES.values())]:
        pos, tree = hierarchy(T, "radial"), nx.bfs_tree(T, 0)
        leaves = [v for v in tree if not tree[v]]
        radii = [math.hypot(*pos[v]) for v in leaves]
        assert radii == pytest.approx([math.sqrt(len(T))] * len(leaves))
        for v in T:
            around = sorted(math.atan2(*geometry.minus(pos[w], pos[v])) for w in T[v])
            assert all(
                b - a > 0.9 * math.pi / len(leaves) - 1e-9 for a, b in pairwise(around)
            )


def test_stress_gives_a_deep_tree_more_room_than_the_fan():
    T = SHAPES["random"](40)
    assert quality.room(T, hierarchy(T)) > 1.2 * quality.room(T, hierarchy(T, "radial"))


@pytest.mark.parametrize(
    ("method", "n", "error"), [("radial", 30, 1e-9), ("stress", 12, 0.4)]
)
def test_lengths(method, n, error):
    T, rng = SHAPES["random"](n), random.Random(0)
    nx.set_edge_attributes(T, {e: rng.choice([1, 4]) for e in T.edges}, "w")
    pos = hierarchy(T, method, weight="w")
    assert_tree_below_root(T, pos, 0)
    drawn = [math.dist(pos[u], pos[v]) / w for u, v, w in T.edges(data="w")]
    assert drawn == pytest.approx([1] * len(drawn), rel=error)


@both
@pytest.mark.parametrize("n", [25, 1500])
def test_extreme_lengths_keep_the_guarantees(method, n):
    T, G, rng = SHAPES["random"](n), random_dag(n, n // 4, 0), random.Random(0)
    for *_, data in [*T.edges(data=True), *G.edges(data=True)]:
        data["w"] = rng.choice([0, 1e-300, 5e-9, 1e9])
    assert_tree_below_root(T, hierarchy(T, method, weight="w", scale=1), 0)
    warnings.filterwarnings("ignore", "the edge .* runs through node")  # By "radial".
    pos = hierarchy(G, method, weight="w", scale=1)
    assert_below_root(G, pos, 0)
    assert method == "radial" or not rising(G, pos)


@both
@pytest.mark.parametrize("direction", ["down", "right"])
def test_boxes_stay_apart_and_off_the_edges(method, direction):
    rng = random.Random(0)
    for T in [*(shape(14) for shape in SHAPES.values()), nx.star_graph(100)]:
        sizes = {v: (rng.uniform(40, 150), 30) for v in T}
        pos = hierarchy(T, method, direction, sizes=sizes)
        assert_tree_below_root(T, pos, 0, direction)
        assert not geometry.overlapping_boxes(pos, sizes)
        assert not geometry.edges_through_boxes(T, pos, sizes)


@both
@pytest.mark.parametrize("direction", FRAMES)
def test_a_forest_stands_side_by_side_with_its_roots_level(method, direction):
    parts = [nx.star_graph(3), nx.empty_graph(1), nx.cycle_graph(3), nx.path_graph(3)]
    G, sizes = nx.disjoint_union_all(parts), dict.fromkeys(range(11), (9, 2))
    pos, (ahead, aside) = (
        hierarchy(G, method, direction, sizes=sizes),
        FRAMES[direction],
    )
    assert [geometry.dot(pos[root], ahead) for root in (0, 4, 5, 8)] == [0] * 4
    across = [
        [geometry.dot(pos[v], aside) for v in c] for c in nx.connected_components(G)
    ]
    assert all(max(a) < min(b) for a, b in pairwise(across))
    assert not geometry.overlapping_boxes(pos, sizes)


def test_components_alike_but_for_their_arrows_are_each_drawn():
    G = nx.DiGraph([(0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (5, 4)])
    assert not rising(G, hierarchy(G))


@pytest.mark.parametrize(
    "G",
    [
        random_dag(12, 5, 0),
        random_dag(30, 40, 1),
        nx.DiGraph(list(nx.complete_graph(9).edges)),
    ],
    ids=["sparse", "dense", "complete"],
)
@pytest.mark.parametrize("sizes", [None, (5, 1)])
def test_every_edge_advances_in_a_dag_with_one_source(G, sizes):
    pos = hierarchy(G, sizes=sizes)
    assert not rising(G, pos)
    assert geometry.monotone_network(G, pos)
    assert not sizes or not geometry.overlapping_boxes(pos, dict.fromkeys(G, sizes))


def test_a_lattice_stays_a_lattice():
    G = nx.DiGraph(list(nx.grid_2d_graph(9, 9).edges))
    pos = hierarchy(G)
    assert not quality.crossings(G, pos)
    assert quality.room(G, pos) > 0.5 * quality.room(G, {v: v for v in G})


@pytest.mark.parametrize(
    "G",
    [
        random_dag(25, 10, 2).reverse(),
        random_dag(1200, 200, 2).reverse(),
        nx.DiGraph(["ac", "ad", "bc", "bd"]),
        nx.DiGraph(["ab", "ac", "bd", "cd", "ec", "cf"]),
    ],
    ids=["one sink", "one sink, large", "two by two", "a second source"],
)
def test_with_several_sources_every_edge_advances_where_it_can(G):
    pos = hierarchy(G)
    assert not rising(G, pos)
    assert len(G) > 100 or geometry.monotone_network(G, pos)


def test_each_further_source_costs_about_one_edge():
    G, rng = random_dag(1200, 300, 3), random.Random(0)
    G.add_edges_from((-s, v) for s in range(1, 9) for v in rng.sample(range(1200), 3))
    assert len(rising(G, hierarchy(G))) <= 10


def test_only_the_edge_that_closes_a_loop_turns_back():
    G = nx.DiGraph(["sj", "sa", "ab", "bc", "ca", "cj", "je"])
    assert rising(G, hierarchy(G)) == [("c", "a")]


@both
def test_a_given_root_in_the_middle_of_a_dag_is_on_top(method):
    G = random_dag(16, 6, 0)
    pos = hierarchy(G, method, root=9)
    assert at_origin(pos) == 9
    assert_below_root(G, pos, 9)


@settings(max_examples=30)
@given(method=st.sampled_from(["radial", "stress"]), G=graphs())
def test_any_graph_is_monotone_and_lies_below_a_given_root(method, G):
    root = list(G)[-1]
    pos = hierarchy(G, method, root=root)
    for component in nx.connected_components(geometry.simple(G)):
        assert geometry.monotone_network(G.subgraph(component), pos)
        if root in component:
            assert_below_root(G.subgraph(component), pos, root)


@both
@pytest.mark.parametrize("shape", SHAPES)
def test_large_trees(method, shape):
    T = SHAPES[shape](3000)
    assert_tree_below_root(T, hierarchy(T, method, scale=1), 0)


def test_a_large_dag():
    G = random_dag(1100, 300, 0)
    pos = hierarchy(G, scale=1)
    assert not rising(G, pos)
    assert is_monotone(G, pos)


@both
def test_no_nodes_and_one(method):
    assert hierarchy(nx.DiGraph(), method) == {}
    assert hierarchy(["a"], method) == {"a": (0, 0)}


def test_errors_say_what_to_use():
    with pytest.raises(ValueError, match="use method='radial' or 'stress'"):
        hierarchy(nx.path_graph(3), "4q")
    with pytest.raises(ValueError, match="one of 'down', 'up'"):
        hierarchy(nx.path_graph(3), direction="TB")


def test_the_gradient_of_descent_matches_finite_differences():
    ends = np.array([[0, 0, 1, 2], [1, 2, 3, 3]])
    advance = Descent(Network(4, *ends, np.array([1, 0.5, 1.5, 1]), 0), ends, 0.8)
    z = np.array([0, -1 - 2j, 1 + 0.1j, 0.3 - 0.2j])
    steps = 1e-6 * np.vstack([np.eye(4), 1j * np.eye(4)])
    slopes = [(advance(z + h)[0] - advance(z - h)[0]) / 2e-6 for h in steps]
    gradient = advance(z)[1]
    assert gradient.any()
    assert [*gradient.real, *gradient.imag] == pytest.approx(slopes, abs=1e-5)
