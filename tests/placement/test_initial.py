"""Placing components near their initial positions."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from nx_monotone import monotone_layout
from nx_monotone.placement import initial
from nx_monotone.placement.initial import separated
from tests.helpers import geometry


def layout(G, pos, **options):
    return monotone_layout(G, "stress", pos=pos, scale=None, **options)


def test_a_box_in_the_way_leaves_by_the_nearest_side():
    corners, extents = np.array([[8.0, 4], [0, 0]]), np.array([[1.0, 1], [10, 10]])
    moved = separated(corners, extents, gap=1)
    assert moved == pytest.approx(np.array([[11, 4], [0, 0]]), abs=0.2)


def test_random_boxes_end_apart_and_the_largest_stays():
    rng = np.random.default_rng(0)
    corners, extents = rng.random((40, 2)) * 10, rng.lognormal(0, 0.7, (40, 2))
    low = separated(corners, extents, gap=0.5)
    high, largest = low + extents, extents.max(axis=1).argmax()
    assert (low[largest] == corners[largest]).all()
    for i, j in combinations(range(40), 2):
        assert (high[i] < low[j]).any() or (high[j] < low[i]).any()


def test_a_box_that_runs_out_of_tries_gets_no_corner(monkeypatch):
    monkeypatch.setattr(initial, "_TRY_BUDGET", 0)
    corners = separated(np.zeros((30, 2)), np.ones((30, 2)), gap=1)
    assert 1 < np.isfinite(corners[:, 0]).sum() < 30


def test_components_stay_in_place_and_a_new_one_goes_to_their_right():
    pos = {0: (0, 0), 1: (2, 0), 2: (10, 7), 3: (10, 9)}
    G = nx.Graph([(0, 1), (2, 3), (4, 5)])
    placed = layout(G, pos)
    np.testing.assert_allclose([placed[v] for v in pos], list(pos.values()), atol=0.01)
    assert min(placed[4][0], placed[5][0]) > 10.1


def test_isolated_nodes_keep_their_positions_unless_those_coincide():
    G, pos = nx.empty_graph(3), {0: (0, 0), 1: (5, 1), 2: (2, 8)}
    placed = list(layout(G, pos).values())
    np.testing.assert_allclose(placed, list(pos.values()), atol=1e-9)
    assert geometry.boxes_apart(G, layout(G, dict.fromkeys(G, (1, 1))))


@pytest.mark.parametrize(("x", "centre"), [(1e3, 1e3), (1e9, 0)])
def test_lengths_set_the_unit_and_a_centre_too_far_for_floats_is_dropped(x, centre):
    G = nx.Graph([(0, 1, {"w": 2})])
    placed = layout(G, {0: (x - 50, 0), 1: (x + 50, 0)}, weight="w")
    assert [p[0] - centre for p in placed.values()] == pytest.approx([-1, 1], abs=0.01)
