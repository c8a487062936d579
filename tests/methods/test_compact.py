"""The compact method: always valid, never worse than 4q, and usually far better."""

import math
import random
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nx_monotone import monotone_grid_layout
from nx_monotone.methods.compact.sweep import next_vector
from tests.helpers import geometry
from tests.helpers.batches import drawn_together
from tests.helpers.trees import (
    SHAPES,
    shuffled,
    small_free_trees,
    small_ordered_trees,
    spider,
    trees,
)


def area(T, method):
    return math.prod(geometry.size(monotone_grid_layout(T, method)))


def assert_valid(T, root=None):
    pos = monotone_grid_layout(T, "compact", root=root)
    assert_no_worse(T, pos, monotone_grid_layout(T, "4q", root=root), root)


def assert_no_worse(T, pos, pos_4q, root=None):
    assert (0, 0) in (pos.values() if root is None else [pos[root]])
    if len(T) <= 40:
        assert geometry.monotone(T, pos)
        assert geometry.crossing_free(T, pos)
    else:
        assert geometry.monotone_tree(T, pos)
    ours = geometry.size(pos)
    papers = geometry.size(pos_4q)
    assert math.prod(ours) <= math.prod(papers)
    assert max(ours) <= max(papers)


@pytest.mark.parametrize("family", [small_ordered_trees, small_free_trees])
def test_every_small_tree(family):
    every = family()
    drawings = drawn_together(every, "compact"), drawn_together(every, "4q")
    for T, pos, pos_4q in zip(every, *drawings):
        assert_no_worse(T, pos, pos_4q)


@given(T=trees(120), data=st.data())
def test_random_trees_from_any_root(T, data):
    assert_valid(T, data.draw(st.sampled_from([None, *T])))


@given(legs=st.lists(st.integers(1, 30), min_size=1, max_size=12))
def test_spiders(legs):
    assert_valid(spider(legs))


@pytest.mark.parametrize("shape", SHAPES)
def test_large_trees(shape):
    assert_valid(SHAPES[shape](20_000))


@pytest.mark.parametrize(
    ("T", "gain"),
    [
        (nx.balanced_tree(2, 9), 30),
        (nx.random_labeled_tree(1000, seed=1), 15),
        (nx.binomial_tree(10), 50),
        (SHAPES["caterpillar"](1000), 20),
    ],
)
def test_the_grid_is_many_times_smaller_than_4q(T, gain):
    assert area(T, "4q") >= gain * area(T, "compact")


def test_stars_paths_and_a_tripod_fill_their_squares():
    assert area(nx.star_graph(999), "compact") <= 41 * 41
    assert area(shuffled(nx.path_graph(900), 0), "compact") == 900
    assert area(spider([20] * 3), "compact") <= 21 * 21


def test_next_vector_against_brute_force():
    rng = random.Random(0)
    for _ in range(3000):
        x, y = rng.randint(1, 20), rng.randint(0, 20)
        width, height = rng.randint(0, 12), rng.randint(0, 12)
        max_slope = rng.choice([0, y / x + 2 * rng.random() ** 3])
        box = [(a, b) for a in range(1, width + 1) for b in range(1, height + 1)]
        after = [(a, b) for a, b in box if b * x > y * a]
        successor = min(after, key=lambda v: Fraction(v[1], v[0]), default=(0, 1))
        cone = [(a, b) for a, b in after if b <= max_slope * a]
        expected = min(cone, key=sum, default=successor)
        assert next_vector(x, y, width, height, max_slope) == expected
