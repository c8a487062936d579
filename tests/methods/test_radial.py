"""The radial method: wide angles, convex faces and true lengths."""

import math
import random
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nx_monotone import is_convex, monotone_grid_layout, monotone_layout
from tests.helpers import geometry
from tests.helpers.trees import (
    SHAPES,
    free_trees,
    ordered_trees,
    shuffled,
    small_free_trees,
    trees,
)


def radial(G, **kwargs):
    return monotone_layout(G, "radial", **{"scale": None} | kwargs)


def corners(T, pos):
    """Yield the angles between consecutive edges, all round every inner node."""
    for v in T:
        if T.degree(v) > 1:
            around = sorted(math.atan2(*(pos[w] - pos[v])) for w in T[v])
            yield from (b - a for a, b in pairwise([*around, around[0] + math.tau]))


def assert_promises(T, pos):
    assert geometry.monotone(T, pos)
    assert geometry.keeps_cyclic_order(T, geometry.exact(pos))
    leaves = sum(degree == 1 for _, degree in T.degree)
    for angle in corners(T, pos):
        assert math.tau / leaves - 1e-9 <= angle <= math.pi + 1e-9
    assert is_convex(T, pos)


def length(pos, u, v):
    return math.dist(pos[u], pos[v])


def test_every_ordered_tree_up_to_9_nodes():
    for T in (T for n in range(1, 10) for T in ordered_trees(n)):
        assert_promises(T, radial(T, scale=1))


def test_every_free_tree_up_to_12_nodes():
    for T in small_free_trees():
        pos = radial(T)
        assert_promises(T, pos)
        assert geometry.crossing_free(T, pos)


def test_any_root_is_the_centre_of_a_circle_of_leaves():
    for seed, T in enumerate(T for n in range(2, 10) for T in free_trees(n)):
        T = shuffled(T, seed)
        for root in T:
            pos = radial(T, root=root)
            assert pos[root].tolist() == [0, 0]
            assert geometry.monotone(T, pos)
            assert geometry.keeps_child_order(T, geometry.exact(pos), root)
            assert is_convex(T, pos)
            radii = [length(pos, root, v) for v in T if v != root and T.degree(v) == 1]
            assert radii == pytest.approx([math.sqrt(len(T))] * len(radii))


@pytest.mark.parametrize(
    ("T", "gain"),
    [
        (nx.balanced_tree(2, 7), 1.7),
        (SHAPES["random"](300), 1.7),
        (SHAPES["caterpillar"](300), 5),
    ],
)
def test_angles_are_wider_than_equal_slots_would_give(T, gain):
    leaves = sum(degree == 1 for _, degree in T.degree)
    assert min(corners(T, radial(T))) >= gain * math.tau / leaves


@given(T=trees(80))
def test_random_trees(T):
    assert_promises(T, radial(T))


def test_a_path_is_exactly_straight_and_evenly_spaced():
    x, y = np.array(list(radial(nx.path_graph(9)).values())).T
    assert not x.any()
    assert np.abs(np.diff(y)) == pytest.approx([0.75] * 8)


@given(T=trees(25), data=st.data())
def test_edges_get_their_lengths(T, data):
    for u, v in T.edges:
        T.edges[u, v]["length"] = data.draw(st.floats(0.01, 100))
    pos, scaled = radial(T, weight="length"), radial(T, weight="length", scale=1)
    assert_promises(T, pos)
    wanted = [value for _, _, value in T.edges(data="length")]
    assert [length(pos, *e) for e in T.edges] == pytest.approx(wanted, rel=1e-10)
    factors = [length(scaled, *e) / value for e, value in zip(T.edges, wanted)]
    assert factors == pytest.approx(factors[:1] * len(factors))


@pytest.mark.parametrize("root", [None, 0, 3])
def test_lengths_in_a_directed_tree_are_read_in_both_directions(root):
    G = nx.DiGraph([(0, 1, {"w": 2}), (2, 1, {"w": 0.5}), (2, 3, {}), (2, 4, {"w": 7})])
    pos = radial(G, weight="w", root=root)
    assert [length(pos, *e) for e in G.edges] == pytest.approx([2, 0.5, 1, 7])


def test_lengths_of_any_number_type_and_missing_ones():
    values = [2, np.float32(0.5), np.int64(3), Fraction(1, 4), Decimal("1.5"), None]
    G = nx.DiGraph((i, "hub", {"w": value}) for i, value in enumerate(values))
    G.add_edge("hub", 6)
    pos = radial(G, weight="w")
    found = [length(pos, "hub", i) for i in range(7)]
    assert found == pytest.approx([2, 0.5, 3, 0.25, 1.5, 1, 1])


@pytest.mark.parametrize("choices", [[0], [0, 1], [0, 0, 1e-300, 5e-9, 1e9], [1e280]])
def test_zero_and_extreme_lengths_keep_the_drawing_valid(choices):
    rng = random.Random(0)
    for n in 3, 30, 3000:
        T = nx.random_labeled_tree(n, seed=n)
        nx.set_edge_attributes(T, {e: rng.choice(choices) for e in T.edges}, "w")
        for scale in None, 1:
            assert geometry.monotone_tree(T, radial(T, weight="w", scale=scale))


@pytest.mark.parametrize(("direction", "across"), [(None, 2), ("down", 4)])
def test_the_shortest_edge_drawn_is_as_documented(direction, across):
    G = nx.star_graph(5)
    G.add_nodes_from("abc")
    nx.set_edge_attributes(G, {(0, 1): 1e-20, (0, 2): 7}, "w")
    pos = radial(G, weight="w", root=0, direction=direction)
    assert length(pos, 0, 1) == pytest.approx(1e-13 * 5 * 7 * across, abs=0)


def test_among_huge_boxes_an_edge_between_points_outlasts_rounding():
    T = nx.star_graph(8000)
    nx.add_path(T, [1, "a", "b"])
    pos = radial(T, sizes=dict.fromkeys(range(8001), 1e12), root=0)
    longest = max(length(pos, 0, v) for v in T)
    assert length(pos, "a", "b") > 0.9e-12 * 8000 * longest


def test_a_zero_is_a_thousandth_of_the_shortest_length():
    G = nx.Graph([(0, 1, {"w": 0}), (0, 2, {"w": 2}), (0, 3, {"w": 9})])
    assert length(radial(G, weight="w"), 0, 1) == pytest.approx(0.002)


def test_with_cycles_the_breadth_first_edges_get_their_lengths():
    G = nx.MultiGraph(nx.petersen_graph())
    nx.set_edge_attributes(G, 3, "w")
    G.add_edge(4, 0, w=2)
    G.add_edge(4, 4, w=0.1)
    pos = radial(G, root=4, weight="w")
    found = {e: length(pos, *e) for e in nx.bfs_edges(G, 4)}
    assert found == pytest.approx(dict.fromkeys(found, 3) | {(4, 0): 2})


@pytest.mark.parametrize("unit", [1e-9, 1, 1e20])
def test_a_forest_packs_alike_in_any_unit(unit):
    G = nx.disjoint_union_all(nx.star_graph(n % 4) for n in range(30))
    nx.set_edge_attributes(G, unit, "w")
    pos = {v: p / unit for v, p in radial(G, weight="w").items()}
    assert geometry.boxes_apart(G, pos)
    assert max(geometry.size(pos)) < 20


@pytest.mark.parametrize(
    "bad", [-1, math.nan, math.inf, "far", "nan", [1], 1j, 10**400]
)
@pytest.mark.parametrize("shape", [nx.path_graph, nx.cycle_graph])
def test_a_bad_length_names_its_edge(shape, bad):
    G = shape("abc")
    G.edges["b", "c"]["w"] = bad  # In the cycle, not even a tree edge.
    with pytest.raises(ValueError, match=r"edge \('b', 'c'\) has w="):
        radial(G, weight="w")


def test_lengths_as_readers_give_them():
    values = ["2.5", '"0.5"', " 1e1 ", ""]
    G = nx.Graph(("hub", i, {"w": value}) for i, value in enumerate(values))
    pos = radial(G, weight="w")
    assert [length(pos, "hub", i) for i in range(4)] == pytest.approx([2.5, 0.5, 10, 1])


def test_it_has_no_grid():
    with pytest.raises(ValueError, match="on the grid, not 'radial'"):
        monotone_grid_layout(nx.path_graph(3), "radial")


@pytest.mark.parametrize("shape", SHAPES)
def test_the_floats_of_large_trees_are_exactly_monotone(shape):
    T = SHAPES[shape](10_000)
    assert geometry.monotone_tree(T, radial(T, scale=1))
    assert geometry.monotone_tree(T, radial(T, scale=1, root=len(T) - 1))
