"""Trees in rows: their guarantees, by the program and in cones, and their looks."""

import random
from itertools import pairwise
from statistics import geometric_mean
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pygraphviz
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nx_monotone import (
    is_crossing_free,
    is_monotone,
    monotone_layout,
    to_dot,
)
from nx_monotone.methods import layered
from nx_monotone.methods.layered import program
from tests.helpers import geometry
from tests.helpers.corpus import named
from tests.helpers.render import PEER_NODE, Page, measure_by_wheel
from tests.helpers.trees import SHAPES, ordered_trees, spider, trees

pytestmark = pytest.mark.filterwarnings("error")

KINDS = {
    "points": lambda rng: (0, 0),
    "names": lambda rng: (rng.uniform(20, 150), 24),
    "any": lambda rng: (rng.uniform(0, 3), rng.uniform(0, 3)),
    "slabs": lambda rng: rng.choice([(0, 0), (40, 0), (1, 90), (5, 5)]),
    "a few huge": lambda rng: (5000, 3000) if rng.random() < 0.05 else (30, 20),
    "extreme": lambda rng: (10 ** rng.uniform(-9, 12),) * 2,
}
TO_DOWN = {
    "down": lambda x, y: (x, y),
    "up": lambda x, y: (x, -y),
    "right": lambda x, y: (-y, -x),
    "left": lambda x, y: (-y, x),
}


@pytest.fixture(params=["program", "cones"])
def either_way(request, monkeypatch):
    if request.param == "cones":
        monkeypatch.setattr(layered, "MAX_PROGRAM_NODES", 0)


def drawn(G, **options):
    pos = monotone_layout(G, "layered", **{"scale": None} | options)
    return {v: tuple(p.tolist()) for v, p in pos.items()}


def assert_in_rows(T, pos, root, direction="down"):
    row, above = [root], {root}
    last_height = np.inf
    while row:
        x, y = zip(*(TO_DOWN[direction](*pos[v]) for v in row))
        assert all(a < b for a, b in pairwise(x))
        assert len(set(y)) == 1
        assert y[0] < last_height
        row, last_height = [w for v in row for w in T[v] if w not in above], y[0]
        above.update(row)


def assert_guarantees(T, root, sizes, direction="down"):
    pos = drawn(T, root=root, sizes=sizes, direction=direction)
    assert_in_rows(T, pos, root, direction)
    assert geometry.monotone_tree(T, pos)
    assert not geometry.overlapping_boxes(pos, sizes)
    assert not geometry.edges_through_boxes(T, pos, sizes)


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_the_guarantees_hold_with_any_boxes(kind):
    rng = random.Random(0)
    small = [T for n in range(1, 6) for T in ordered_trees(n)]
    for T in *small, *(make(40) for make in SHAPES.values()):
        sizes = {v: kind(rng) for v in T}
        assert_guarantees(T, 0, sizes, rng.choice(list(TO_DOWN)))


@given(T=trees(25), data=st.data())
def test_any_tree_from_any_root_stays_in_rows_when_scaled(T, data):
    root, direction = (data.draw(st.sampled_from(list(c))) for c in (T, TO_DOWN))
    pos = drawn(T, root=root, direction=direction, scale=3, center=(7, -2))
    assert_in_rows(T, pos, root, direction)
    assert geometry.monotone_tree(T, pos)
    assert geometry.crossing_free(T, pos)


@pytest.mark.parametrize("make", SHAPES.values(), ids=SHAPES)
def test_a_large_tree_with_one_huge_box(make):
    T = make(5000)
    pos = drawn(T, root=0, sizes=dict.fromkeys(T, (30, 20)) | {2500: (1e4, 1e4)})
    assert_in_rows(T, pos, 0)
    assert is_monotone(T, pos)
    assert is_crossing_free(T, pos)


@pytest.mark.parametrize("success", [True, False])
def test_a_wrong_answer_of_the_solver_is_not_used(monkeypatch, success):
    def solver(cost, *_):
        return SimpleNamespace(success=success, x=np.zeros_like(cost))

    monkeypatch.setattr(program, "linprog", solver)
    T = nx.balanced_tree(2, 3)
    assert_guarantees(T, 0, dict.fromkeys(T, (30, 20)))


@pytest.mark.usefixtures("either_way")
def test_the_trees_of_a_forest_share_their_rows():
    parts = [nx.balanced_tree(k, 2, nx.DiGraph) for k in (3, 1, 2)]
    G = nx.disjoint_union_all([*parts, nx.empty_graph(1, nx.DiGraph)])
    sizes = {v: (20, 10 + v) for v in G}
    pos = drawn(G, sizes=sizes)
    assert len({y for _, y in pos.values()}) == 3
    assert geometry.boxes_apart(G, pos)
    assert not geometry.overlapping_boxes(pos, sizes)


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("T", [nx.balanced_tree(3, 3), spider([3, 1, 3])])
@pytest.mark.parametrize("sizes", [None, (60, 20)])
def test_a_symmetric_tree_is_drawn_symmetrically(T, sizes):
    pos = drawn(T, sizes=sizes)
    for row in nx.bfs_layers(T, 0):
        x = np.array([pos[v][0] for v in row])
        assert np.allclose(x, -x[::-1], atol=1e-9)


@pytest.mark.usefixtures("either_way")
def test_chains_are_straight_and_a_path_is_upright():
    assert np.allclose([x for x, _ in drawn(nx.path_graph(9)).values()], 0)
    pos = drawn(spider([4, 2, 3]), sizes=(40, 20))
    steps = np.diff([pos[v] for v in (1, 2, 3, 4)], axis=0)
    assert np.ptp(steps[:, 0] / steps[:, 1]) < 1e-6


def test_a_parent_is_near_the_middle_of_children_of_any_widths():
    pos = drawn(nx.star_graph(4), sizes={0: (30, 20), 1: (200, 20), 4: (20, 20)})
    assert abs(pos[1][0] + pos[4][0]) < 0.05 * (pos[4][0] - pos[1][0])


def test_a_graph_with_cycles_is_drawn_through_a_spanning_tree():
    G = nx.cycle_graph(7)
    pos = drawn(G)
    assert_in_rows(nx.bfs_tree(G, 0), pos, 0)
    assert geometry.monotone(G, pos)


@pytest.mark.parametrize(("direction", "rankdir"), [("down", "TB"), ("right", "LR")])
def test_a_chart_prints_about_as_large_as_by_dot(direction, rankdir):
    sizes, areas = [], []
    box = {"shape": "box"}
    for children, n in (2, 10), (2, 21), (3, 16), (4, 27):
        T = named(nx.full_rary_tree(children, n, nx.DiGraph))
        dot = to_dot(T, method="layered", direction=direction, node_attr=box)
        ours = measure_by_wheel(dot)
        ours.assert_clear()
        assert not ours.edges_under_nodes()
        peer = pygraphviz.AGraph(directed=True, rankdir=rankdir)
        peer.node_attr.update(PEER_NODE | box)
        peer.add_edges_from(T.edges)
        theirs = Page(peer.draw(format="json", prog="dot"))
        sizes.append(ours.printed_size / theirs.printed_size)
        areas.append(ours.area / theirs.area)
    assert geometric_mean(sizes) > 0.9
    assert geometric_mean(areas) < 1.5


@pytest.mark.parametrize("option", [{"weight": "w"}, {"pos": {0: (0, 0)}}])
def test_it_takes_no_lengths_and_no_start(option):
    with pytest.raises(ValueError, match="cannot be honoured by method='layered'"):
        drawn(nx.path_graph(3), **option)
