"""The paper's four methods: its theorems, its figures and an exact oracle."""

import random

import networkx as nx
import pytest
from hypothesis import given

from nx_monotone import monotone_grid_layout, monotone_layout
from tests.helpers import geometry, oracle
from tests.helpers.batches import drawn_together
from tests.helpers.trees import (
    SHAPES,
    free_trees,
    from_parents,
    ordered_trees,
    shuffled,
    small_free_trees,
    small_ordered_trees,
    trees,
)

METHODS = ["1q", "convex", "2q", "4q"]


def bound(method, n):
    if method == "4q":
        return (3 * (n + 2) // 4,) * 2
    if method == "2q":
        return (n, (n + 1) // 2) if n % 2 else (n + 1, n // 2 + 1)
    return n, n


def assert_within_bound(pos, method):
    assert all(a <= b for a, b in zip(geometry.size(pos), bound(method, len(pos))))


def assert_theorems(T, pos, method):
    (root,) = (v for v in T if pos[v] == (0, 0))
    assert geometry.monotone(T, pos)
    assert geometry.crossing_free(T, pos)
    assert_within_bound(pos, method)
    others = [pos[v] for v in T if v != root]
    if method in ("1q", "convex"):
        assert all(x > 0 and y > 0 for x, y in others)
    if method == "1q":
        assert root == next(iter(T))
        assert geometry.keeps_child_order(T, pos, root)
    if method == "convex":
        assert T.degree(root) <= 1
        assert geometry.convex(T, pos)
    if method in ("convex", "2q"):
        assert geometry.keeps_cyclic_order(T, pos)
    if method == "2q":
        assert all(y > 0 for _, y in others)
    if method in ("2q", "4q"):
        assert all(2 * len(b) <= len(T) for b in oracle.branches(T, root))


@pytest.mark.parametrize("method", METHODS)
def test_theorems_hold_for_every_ordered_tree_up_to_10_nodes(method):
    every = small_ordered_trees()
    assert len(every) == 6918
    for T, pos in zip(every, drawn_together(every, method)):
        assert_theorems(T, pos, method)


@pytest.mark.parametrize("method", METHODS)
def test_theorems_hold_for_every_free_tree_up_to_12_nodes(method):
    every = small_free_trees()
    assert len(every) == 987
    for T, pos in zip(every, drawn_together(every, method)):
        assert_theorems(T, pos, method)


@pytest.mark.parametrize("method", METHODS)
@given(T=trees())
def test_theorems_hold_for_random_trees(T, method):
    assert_theorems(T, monotone_grid_layout(T, method), method)


@pytest.mark.parametrize("method", METHODS)
def test_any_root_is_at_the_origin_of_a_monotone_drawing(method):
    for seed, T in enumerate(T for n in range(1, 10) for T in free_trees(n)):
        T = shuffled(T, seed)
        for root in T:
            pos = monotone_grid_layout(T, method, root=root)
            assert pos[root] == (0, 0)
            assert geometry.monotone(T, pos)
            if method != "4q":
                assert geometry.keeps_child_order(T, pos, root)
                assert geometry.counter_clockwise(T, pos, root) == list(T[root])
            if method == "convex":
                assert geometry.reflex_nodes(T, pos) <= {root}
                assert_within_bound(pos, method)


@pytest.mark.parametrize(
    ("T", "sizes"),
    [
        (nx.balanced_tree(2, 4), [(23, 22), (23, 12), (17, 17)]),
        (nx.path_graph(15), [(15, 15), (8, 8), (8, 11)]),
    ],
)
def test_the_papers_figures(T, sizes):
    drawn = [monotone_grid_layout(T, method) for method in ("1q", "2q", "4q")]
    assert [geometry.size(pos) for pos in drawn] == sizes


@pytest.mark.parametrize(
    ("method", "expected"), [("1q", (10, 9)), ("2q", (9, 6)), ("4q", (7, 7))]
)
def test_the_largest_drawing_of_a_10_node_tree_that_is_no_path(method, expected):
    every = small_ordered_trees()
    sizes = {
        geometry.size(pos)
        for T, pos in zip(every, drawn_together(every, method))
        if len(T) == 10 and geometry.forks(T)
    }
    assert expected in sizes
    assert max(w * h for w, h in sizes) == expected[0] * expected[1]


def oracle_trees():
    yield from (T for n in range(1, 9) for T in ordered_trees(n))
    yield from (nx.star_graph(n) for n in range(8, 50))
    yield from (nx.balanced_tree(r, h) for r, h in [(2, 7), (3, 4), (4, 3), (6, 2)])
    rng = random.Random(0)
    for n in range(10, 130):
        yield from_parents([rng.randint(max(0, v - n // 3), v) for v in range(n)])


@pytest.mark.parametrize("method", ["1q", "convex", "2q"])
def test_drawings_equal_the_exact_oracle(method):
    for T in oracle_trees():
        assert monotone_grid_layout(T, method, root=0) == oracle.draw(T, 0, method)


def test_4q_equals_the_exact_oracle():
    for T in oracle_trees():
        assert monotone_grid_layout(T, root=0) == oracle.draw_4q(T, 0)


@pytest.mark.parametrize("method", ["1q", "convex", "2q"])
def test_a_tie_is_recognised_at_the_bottom_of_a_deep_tree(method):
    # Each spine node has a leaf on either side, so the last fork splits the
    # root's range exactly in half.
    spine = [0, *range(2, 3000, 3)]
    T = from_parents([v for v in spine[:-1] for _ in range(3)] + [spine[-1]] * 2)
    assert monotone_grid_layout(T, method, root=0) == oracle.draw(T, 0, method)


@pytest.mark.parametrize("shape", SHAPES)
def test_large_trees_are_monotone_and_within_the_bound(shape):
    T = SHAPES[shape](20_000)
    for method in METHODS:
        pos = monotone_grid_layout(T, method)
        assert_within_bound(pos, method)
        assert geometry.monotone_tree(T, pos), method


@pytest.mark.parametrize("method", METHODS)
@given(T=trees(20))
def test_rescaled_floats_are_still_exactly_monotone(T, method):
    assert geometry.monotone(T, monotone_layout(T, method, center=(3, -7)))
