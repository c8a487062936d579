"""A drawing in floats keeps its guarantees, or the layout raises an error."""

import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from nx_monotone import (
    MonotoneWarning,
    guard,
    is_crossing_free,
    is_monotone,
    monotone_grid_layout,
    monotone_layout,
    to_dot,
)
from nx_monotone.geometry.rounding import grid_tolerance
from nx_monotone.methods import METHODS
from tests.helpers import geometry
from tests.helpers.planar_graphs import delaunay

TREE = nx.random_labeled_tree(14, seed=1)
MESH = nx.wheel_graph(7)
FOREST = nx.disjoint_union_all([nx.path_graph(4), nx.cycle_graph(4), nx.empty_graph(3)])


def is_valid(G, pos, method):
    if len({tuple(p) for p in pos.values()}) < len(G):
        return False
    parts = [G.subgraph(nodes) for nodes in nx.connected_components(G)]
    return all(geometry.monotone(part, pos) for part in parts) and (
        "planar" not in method or all(geometry.crossing_free(p, pos) for p in parts)
    )


def outcome(G, method, **frame):
    try:
        return monotone_layout(G, method, **frame)
    except ValueError as error:
        assert "floats cannot hold" in str(error)
        assert "center nearer the origin" in str(error)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("G", [TREE, MESH, FOREST], ids=["tree", "mesh", "forest"])
def test_it_refuses_exactly_the_drawings_that_rounding_breaks(G, method, monkeypatch):
    row, drawings = METHODS[method], {}

    def draw_once(job):
        if job.exact not in drawings:
            drawings[job.exact] = row.draw(job)
        return drawings[job.exact]

    monkeypatch.setitem(METHODS, method, row._replace(draw=draw_once))
    frames = [{"center": (2.0**k, -(2.0**k))} for k in (30, *range(44, 55))]
    frames += [{"scale": None, "center": (0, 2.0**k)} for k in range(48, 60, 2)]
    frames += [{"scale": 2.0**k} for k in (-1074, -1072, -1070, -1068, -1060, 1023)]
    returned = [outcome(G, method, **frame) is not None for frame in frames]
    monkeypatch.setattr("nx_monotone.layout.guard", lambda *arguments: None)
    unguarded = [monotone_layout(G, method, **frame) for frame in frames]
    assert returned == [is_valid(G, pos, method) for pos in unguarded]
    assert set(returned) == {True, False}


def comb(k):
    """Return a graph whose planar drawing has long edges that barely miss nodes."""
    G = nx.Graph(("root", ("leaf", i)) for i in range(k))
    G.add_edge("root", 0)
    nx.add_cycle(G, range(k + 1))
    nx.add_path(G, range(k, 2 * k + 1))
    return G


def test_planar_refuses_floats_that_cross_though_they_are_monotone(monkeypatch):
    G, frame = comb(100), {"center": (2.0**37, 2.0**37)}
    with pytest.raises(ValueError, match="edges would cross"):
        monotone_layout(G, "planar", **frame)
    monkeypatch.setattr("nx_monotone.layout.guard", lambda *arguments: None)
    pos = monotone_layout(G, "planar", **frame)
    assert is_monotone(G, pos)
    assert not is_crossing_free(G, pos)


def test_a_large_planar_drawing_is_confirmed_by_its_own_tree(monkeypatch, recwarn):
    monkeypatch.setattr(guard, "_MAX_CHECKED_NODES", 0)
    G = delaunay(60, random.Random(0))
    assert is_monotone(G, monotone_layout(G, "planar", center=(1e12, 0)))
    assert not recwarn


def test_a_network_too_large_to_check_gets_a_warning(monkeypatch):
    monkeypatch.setattr(guard, "_MAX_CHECKED_NODES", 10)
    G = nx.cycle_graph(12)
    with pytest.warns(MonotoneWarning, match="too large to check.*center nearer"):
        assert is_monotone(G, monotone_layout(G, "stress", center=(1e9, 0)))


def test_a_small_component_survives_beside_a_huge_box(monkeypatch):
    monkeypatch.setattr("nx_monotone.methods.planar_stress.ALL_PAIRS_UP_TO", 20)
    G = nx.disjoint_union(nx.grid_2d_graph(5, 6), nx.wheel_graph(8))
    with pytest.warns(MonotoneWarning, match="drawing of method='planar'"):
        pos = monotone_layout(G, "planar-stress", sizes={0: 1e20}, scale=None)
    assert is_crossing_free(G, pos)
    assert is_monotone(G.subgraph(range(30, 38)), pos)


def test_boxes_that_rounding_pushes_together_are_refused():
    G, frame = nx.path_graph(2), {"scale": None, "center": (2.0**60, 2.0**60)}
    sizes = [{0: side, 1: side} for side in range(260, 380, 10)]
    found = [outcome(G, "radial", sizes=size, **frame) for size in sizes]
    assert None in found
    for size, pos in zip(sizes, found):
        assert pos is None or np.abs(pos[0] - pos[1]).max() >= size[0]


def test_any_scale_suits_any_lengths_and_an_overflow_is_refused():
    G = nx.balanced_tree(2, 2)
    for length, scale in (1e-200, 1e200), (1e200, 1e-200):
        pos = monotone_layout(G, "radial", weight=lambda *_, w=length: w, scale=scale)
        assert np.abs(list(pos.values())).max() / scale == pytest.approx(1)
        assert is_monotone(G, pos)
    with pytest.raises(ValueError, match=r"overflow.*smaller scale"):
        monotone_layout(G, scale=1e308, center=(1e308, 1e308))


@pytest.mark.parametrize("layout", [monotone_layout, to_dot])
def test_a_method_that_is_not_monotone_is_caught(layout, monkeypatch):
    def u_turn(job):
        return np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])[job.forest.node]

    monkeypatch.setitem(METHODS, "radial", METHODS["radial"]._replace(draw=u_turn))
    with pytest.raises(ValueError, match="would not be monotone"):
        layout(nx.path_graph(4), method="radial")


def test_the_papers_methods_need_no_check(monkeypatch):
    monkeypatch.delattr(guard, "_doubtful_vertices")
    monkeypatch.delattr(guard, "is_monotone")
    for method in "1q", "convex", "2q", "4q":
        assert len(monotone_layout(nx.star_graph(3000), method, center=(50, 50))) > 1


def test_a_grid_drawing_survives_any_move_within_its_tolerance():
    rng, G = np.random.default_rng(0), comb(4)
    points = np.array(list(monotone_grid_layout(G, "planar").values()))

    def survives(step):
        pos = dict(zip(G, points + rng.choice([-step, step], points.shape)))
        return is_monotone(G, pos) and is_crossing_free(G, pos)

    assert all(survives(grid_tolerance(points)) for _ in range(50))
    assert not all(survives(0.45) for _ in range(50))


def test_the_float_test_of_trees_against_brute_force():
    rng, answers = random.Random(0), Counter()
    for _ in range(1500):
        parent = [-1, *(rng.randrange(v) for v in range(1, rng.randint(2, 7)))]
        T = nx.Graph(list(enumerate(parent))[1:])
        points = [(rng.randrange(5), rng.randrange(5)) for _ in parent]
        expected = geometry.monotone(T, dict(enumerate(points)))
        close = guard._doubtful_vertices(
            np.array(parent), np.array(points, dtype=float)
        )
        assert close.any() != expected
        answers[expected] += 1
    assert min(answers[True], answers[False]) > 300


def test_initial_positions_that_are_too_far_out_get_their_own_advice():
    pos = {v: (2.0**53 + 2 * (v % 2), 2.0**53) for v in TREE}
    with pytest.raises(ValueError, match="a center and pos nearer the origin"):
        monotone_layout(TREE, "stress", pos=pos, scale=None)


def test_a_network_too_large_to_check_is_refused_if_nodes_coincide(monkeypatch):
    monkeypatch.setattr(guard, "_MAX_CHECKED_NODES", 10)
    with pytest.raises(ValueError, match="would not be monotone"):
        monotone_layout(nx.cycle_graph(12), center=(1e16, 1e16))
