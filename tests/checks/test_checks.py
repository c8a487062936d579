"""Every check against brute force, mostly on grids so small that ties abound."""

import math
import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, pairwise
from unittest.mock import Mock

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.spatial import Delaunay

from nx_monotone import (
    angular_resolution,
    grid_size,
    is_convex,
    is_crossing_free,
    is_monotone,
    monotone_grid_layout,
    monotone_layout,
    monotone_path,
)
from nx_monotone.checks import monotone
from tests.helpers import geometry
from tests.helpers.trees import SHAPES, graphs, trees


def drawings(count, cycles):
    rng = random.Random(count)
    for _ in range(count):
        n, side = rng.randint(2, 8), rng.randint(3, 5)
        G = nx.random_labeled_tree(n, seed=rng)
        if cycles:
            G = nx.gnm_random_graph(n, rng.randint(n - 1, 2 * n), seed=rng)
        pick = rng.choices if rng.random() < 0.2 else rng.sample
        cells = pick(range(side * side), k=n)
        yield G, {v: divmod(cell, side) for v, cell in zip(G, cells)}


def nudged_layouts(count, method):
    """Yield borderline drawings: correct ones with one node moved by a step."""
    rng = random.Random(count)
    for _ in range(count):
        T = nx.random_labeled_tree(rng.randint(4, 14), seed=rng)
        pos = monotone_grid_layout(T, method)
        v = rng.randrange(len(T))
        pos[v] = tuple(c + rng.randint(-1, 1) for c in pos[v])
        yield T, pos


def thinned_meshes(count, n=14):
    """Yield Delaunay drawings, which are monotone, without a few of their edges."""
    rng = np.random.default_rng(count)
    for _ in range(count):
        points = rng.random((n, 2))
        G = nx.Graph(
            (t[i - 1], t[i])
            for t in Delaunay(points).simplices.tolist()
            for i in range(3)
        )
        G.remove_edges_from([edge for edge in G.edges if rng.random() < 0.15])
        yield G, dict(enumerate(points))


def assert_agree(check, judge, cases):
    answers = Counter()
    for G, pos in cases:
        answer = judge(G, pos)
        assert check(G, pos) is answer, (G.edges, pos)
        answers[answer] += 1
    assert min(answers[True], answers[False]) > answers.total() / 20


@pytest.mark.parametrize("cycles", [False, True])
def test_is_monotone_against_brute_force(cycles):
    assert_agree(is_monotone, geometry.monotone, drawings(5000, cycles))


@pytest.mark.parametrize("cycles", [False, True])
def test_is_crossing_free_against_brute_force(cycles):
    assert_agree(is_crossing_free, geometry.crossing_free, drawings(5000, cycles))


def test_the_polynomial_judge_against_brute_force():
    assert_agree(geometry.monotone_network, geometry.monotone, drawings(2000, True))


def test_is_convex_against_brute_force():
    assert_agree(is_convex, geometry.convex, drawings(8000, cycles=False))


@pytest.mark.parametrize(
    ("check", "judge", "method"),
    [
        (is_monotone, geometry.monotone, "4q"),
        (is_crossing_free, geometry.crossing_free, "4q"),
        (is_convex, geometry.convex, "convex"),
    ],
)
def test_nudged_layouts_against_brute_force(check, judge, method):
    assert_agree(check, judge, nudged_layouts(1000, method))


def assert_advances(pos, nodes, direction):
    direction = tuple(map(Fraction, direction))
    heights = [geometry.dot(geometry.exact(pos)[v], direction) for v in nodes]
    assert all(a < b for a, b in pairwise(heights))


@pytest.mark.parametrize("cycles", [False, True])
def test_monotone_path_against_brute_force(cycles):
    outcomes = Counter()
    for G, pos in drawings(2000, cycles):
        paths = list(geometry.monotone_paths(G, pos, 0))
        for target in G:
            joining = [path for path in paths if path[-1] == target]
            if not joining:
                outcomes["none"] += 1
                with pytest.raises(nx.NetworkXNoPath):
                    monotone_path(G, pos, 0, target)
                continue
            nodes, direction = monotone_path(G, pos, 0, target)
            assert nodes in joining
            assert len(nodes) == min(map(len, joining))
            assert math.hypot(*direction) == pytest.approx(1)
            assert_advances(pos, nodes, direction)
            outcomes["detour"] += len(nodes) > len(nx.shortest_path(G, 0, target))
    assert outcomes["none"] > 100
    assert outcomes["detour"] > 10 or not cycles


def test_the_answers_do_not_depend_on_the_blocks_or_the_batches(monkeypatch):
    monkeypatch.setattr("nx_monotone.checks.monotone._BLOCK", 2)
    monkeypatch.setattr("nx_monotone.checks.paths._BATCH", 3)
    monkeypatch.setattr("nx_monotone.checks.monotone._ROWS", 8)
    assert_agree(is_monotone, geometry.monotone, drawings(1500, cycles=True))
    assert_agree(is_monotone, geometry.monotone, thinned_meshes(60))
    for G, pos in drawings(300, cycles=True):
        paths = sorted(geometry.monotone_paths(G, pos, 0), key=len, reverse=True)
        for target, fewest in {path[-1]: len(path) for path in paths}.items():
            nodes, _ = monotone_path(G, pos, 0, target)
            assert nodes in paths
            assert len(nodes) == fewest


def test_is_monotone_on_graphs_with_more_edges_than_a_block():
    assert_agree(is_monotone, geometry.monotone_network, thinned_meshes(40, n=40))


def polygon(n):
    turns = np.exp(2j * np.pi * np.arange(n) / n)
    return nx.cycle_graph(n), dict(enumerate(zip(turns.real, turns.imag)))


def radial_with_chords(n):
    G = nx.random_labeled_tree(n, seed=1)
    pos = monotone_layout(G, "radial")
    G.add_edges_from([(0, n // 2), (1, n // 3)])
    return G, pos


@pytest.mark.parametrize("drawing", [polygon, radial_with_chords])
def test_drawings_that_need_every_half_plane_take_few_searches(drawing, monkeypatch):
    searches = Mock(wraps=monotone._reaches)
    monkeypatch.setattr(monotone, "_reaches", searches)
    G, pos = drawing(901)
    assert is_monotone(G, pos)
    assert 0 < searches.call_count < 10


def test_the_blocks_alone_against_brute_force(monkeypatch):
    monkeypatch.setattr(monotone, "_EDGES_PER_BLOCK", -(10**9))  # No searches.
    monkeypatch.setattr(monotone, "_BLOCK", 4)
    assert_agree(is_monotone, geometry.monotone, drawings(800, cycles=True))
    assert_agree(is_monotone, geometry.monotone_network, thinned_meshes(40))


def test_one_pair_without_a_path_is_found_among_thousands():
    # Two leaves of a polygon's corners point the same way, or just apart.
    G, pos = polygon(301)
    G.add_edges_from([(0, "a"), (1, "b")])
    pos = {v: (round(x * 10**9), round(y * 10**9)) for v, (x, y) in pos.items()}
    pos["a"] = pos[0][0] + 10**9, pos[0][1] + 10**7
    for apart in 0, 1:
        pos["b"] = pos[1][0] + 10**9, pos[1][1] + 10**7 + apart
        assert is_monotone(G, pos) == bool(apart)


def test_measures_against_brute_force():
    for G, pos in drawings(3000, cycles=True):
        assert grid_size(pos) == geometry.size(pos)
        z = {v: complex(*p) for v, p in pos.items()}
        expected = 0
        if all(z[u] != z[v] for u, v in G.edges):
            corners = [(v, *pair) for v in G for pair in combinations(G[v], 2)]
            angles = [np.angle((z[a] - z[v]) / (z[b] - z[v])) for v, a, b in corners]
            expected = min(map(abs, angles), default=math.tau)
        assert angular_resolution(G, pos) == pytest.approx(expected)


@given(G=graphs())
def test_direction_loops_and_parallel_edges_are_ignored(G):
    pos = dict(zip(G, (divmod(i * 7 % 16, 4) for i in range(len(G)))))
    simple = geometry.simple(G)
    assert is_monotone(G, pos) == geometry.monotone(simple, pos)
    assert is_crossing_free(G, pos) == geometry.crossing_free(simple, pos)
    assert angular_resolution(G, pos) == angular_resolution(simple, pos)


@pytest.mark.parametrize("big", [10**9, 2**53 + 1, 10**400], ids=["9", "16", "400"])
def test_integers_of_any_size_are_exact(big):
    # The last edge falls short of undoing the first by about 1 / big**2, or overshoots.
    G = nx.path_graph(4)
    start = {0: (-big, -big - 1), 1: (0, 0), 2: (-1, 1)}
    short = start | {3: (-1 - (big + 1), 1 - (big + 2))}
    beyond = start | {3: (-1 - (big - 1), 1 - big)}
    assert geometry.monotone(G, short)
    assert is_monotone(G, short)
    assert not is_monotone(G, beyond)
    assert_advances(short, *monotone_path(G, short, 0, 3))
    assert grid_size(start) == (big + 1, big + 3)
    assert angular_resolution(G, short) == pytest.approx(math.pi / 2)


def test_floats_are_the_numbers_that_they_are():
    G = nx.path_graph(4)
    u_turn = {0: (0.0, 1e300), 1: (0.0, 0.0), 2: (1.0, 0.0), 3: (1.0, 1e-300)}
    assert not is_monotone(G, u_turn)
    assert is_monotone(G, u_turn | {0: (-5e-324, 1e300)})
    G = nx.Graph([(0, 1)])
    G.add_node(2)
    assert is_crossing_free(G, {0: (0, 0), 1: (3, 1), 2: (1, 1 / 3)})
    assert not is_crossing_free(G, {0: (0, 0), 1: (3, 1), 2: (1, Fraction(1, 3))})


@pytest.mark.parametrize(
    "convert",
    [
        list,
        np.array,
        lambda p: np.array([*p, 7], dtype=np.float32),
        lambda p: tuple(map(np.int8, p)),
        lambda p: tuple(Decimal(c) / 10 for c in p),
        "{0[0]},{0[1]}!".format,
        lambda p: tuple(str(float(c)) for c in p),
        lambda p: np.array(p).astype(str),
    ],
)
def test_positions_of_any_type(convert):
    for G, pos in drawings(100, cycles=True):
        converted = {v: convert(p) for v, p in pos.items()}
        assert is_monotone(G, converted) == geometry.monotone(G, pos)


@given(T=trees())
def test_rescaled_convex_layouts_are_convex_and_others_are_judged_as_exact(T):
    for scale, center in (1, (0, 0)), (1e-9, (0, 0)), (0.3, (1000, -7)):
        assert is_convex(T, monotone_layout(T, "convex", scale=scale, center=center))
    exact = geometry.convex(T, monotone_grid_layout(T, "1q"))
    assert is_convex(T, monotone_layout(T, "1q")) == exact


def test_the_convex_tolerance_is_for_floats_only_and_small():
    T = nx.path_graph(3)
    assert is_convex(T, {0: (-1, 0), 1: (0, 1e-14), 2: (1, 0)})
    assert not is_convex(T, {0: (-1, 0), 1: (0, 1e-12), 2: (1, 0)})
    assert not is_convex(T, {0: (-(10**20), 0), 1: (0, 1), 2: (10**20, 0)})


@pytest.mark.parametrize("shape", SHAPES)
def test_large_trees(shape):
    T = SHAPES[shape](5000)
    pos = monotone_layout(T, "convex")
    assert is_monotone(T, pos)
    assert is_crossing_free(T, pos)
    assert is_convex(T, pos)


def test_empty_and_single_node_drawings():
    for G, pos in (nx.Graph(), {}), (nx.path_graph(1), {0: (3, 4)}):
        assert is_monotone(G, pos)
        assert is_crossing_free(G, pos)
        assert is_convex(G, pos)
        assert grid_size(pos) == (len(G), len(G))


def test_grid_size_covers_points_off_the_grid():
    assert grid_size({0: (-0.5, 0.0), 1: (1.5, 2.0)}) == (4, 3)


@pytest.mark.parametrize(
    "check",
    [
        is_monotone,
        is_crossing_free,
        is_convex,
        angular_resolution,
        lambda G, pos: monotone_path(G, pos, "a", "b"),
    ],
)
def test_a_bad_position_names_its_node(check):
    G, pos = nx.path_graph("abc"), {"a": (0, 0), "b": (1, 1)}
    with pytest.raises(nx.NetworkXError, match="node 'c'"):
        check(G, pos)
    with pytest.raises(ValueError, match="node 'c'"):
        check(G, pos | {"c": np.array([1, np.nan])})


def test_other_bad_input():
    pos = {0: (0, 0), 1: (1, 0), 2: (0, 1)}
    with pytest.raises(ValueError, match="node 3"):
        grid_size(pos | {3: (math.inf, 0)})
    with pytest.raises(nx.NotATree, match="has a cycle"):
        is_convex(nx.cycle_graph(3), pos)
    with pytest.raises(nx.NotATree, match="not connected"):
        is_convex(nx.empty_graph(3), pos)
    with pytest.raises(nx.NodeNotFound, match=r"target.*9"):
        monotone_path(nx.path_graph(3), pos, 0, 9)
