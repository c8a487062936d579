"""Pictures stay put, by their orientation and by a warm start from ``pos``."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

from nx_monotone import is_crossing_free, is_monotone, monotone_layout
from nx_monotone.methods.engine.warm_start import (
    Anchor,
    firm_penalty,
    loose_penalty,
    map_penalty,
)
from tests.helpers import quality
from tests.helpers.planar_graphs import delaunay
from tests.helpers.quality import movement

METHODS = "stress", "planar-stress"


def points(pos, nodes):
    return np.array([complex(*pos[v]) for v in nodes])


def standard(z):
    return (z - z.mean()) / z.std()


def with_edge(G, u, v):
    G = G.copy()
    G.add_edge(u, v)
    return G


def mean_length(G, pos):
    return np.mean([np.linalg.norm(pos[u] - pos[v]) for u, v in G.edges])


def boxes_are_apart(G, pos, half=0):
    parts = [np.array([pos[v] for v in part]) for part in nx.connected_components(G)]
    boxes = [(xy.min(axis=0) - half, xy.max(axis=0) + half) for xy in parts]
    pairs = itertools.combinations(boxes, 2)
    return all((a[1] < b[0]).any() or (b[1] < a[0]).any() for a, b in pairs)


def rotation(G, pos):
    """Return each node's neighbours counter-clockwise, starting with the least."""
    found = {}
    for v in G:
        ring = sorted(G[v], key=lambda w: np.angle(complex(*pos[w]) - complex(*pos[v])))
        first = ring.index(min(ring))
        found[v] = ring[first:] + ring[:first]
    return found


def test_a_new_leaf_rarely_turns_or_mirrors_the_picture():
    G = nx.florentine_families_graph()
    old = monotone_layout(G, "stress")
    news = [monotone_layout(with_edge(G, v, "new"), "stress") for v in G]
    moves = [movement(old, new) for new in news]
    assert np.median(moves) < 0.4
    assert sum(move > 1 for move in moves) <= 3


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("sizes", [None, (2, 1)])
def test_a_directed_path_runs_left_to_right_in_any_order_of_nodes(method, sizes):
    for order in itertools.permutations(range(4)):
        G = nx.DiGraph()
        G.add_nodes_from([*order, 4, 5, 6, 7])
        G.add_edges_from([(0, 1), (1, 2), (2, 3), (7, 6), (6, 5), (5, 4)])
        pos = monotone_layout(G, method, sizes=sizes)
        assert all(pos[u][0] < pos[v][0] and pos[u][1] == pos[v][1] for u, v in G.edges)


@pytest.mark.parametrize("shape", [(5, 5), (3, 8), (8, 3)])
def test_a_grid_lies_square_and_across_in_any_order_of_nodes(shape):
    grid = nx.grid_2d_graph(*shape)
    for seed in range(3):
        G = nx.empty_graph(random.Random(seed).sample(list(grid), len(grid)))
        G.add_edges_from(grid.edges)
        z = points(monotone_layout(G, "stress"), grid).reshape(shape)
        side = z[-1, 0] - z[0, 0] if shape[0] > shape[1] else z[0, -1] - z[0, 0]
        assert abs(np.angle(side ** (4 if shape[0] == shape[1] else 2))) < 0.1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("turn", [1j, np.exp(2j)])
def test_an_edit_moves_little_however_the_old_drawing_lies(method, turn):
    G = nx.florentine_families_graph()
    z = points(monotone_layout(G, method), G).conj() * turn
    old = {v: (w.real, w.imag) for v, w in zip(G, z)}
    for H in with_edge(G, "Medici", "new"), nx.restricted_view(G, ["Pazzi"], []):
        new = monotone_layout(H, method, pos=old)
        assert movement(old, new) < 0.05
        assert is_monotone(H, new)
        assert method == "stress" or is_crossing_free(H, new)
        fresh = monotone_layout(H, method)
        assert quality.stress(H, new) < 1.1 * quality.stress(H, fresh)


@pytest.mark.parametrize("n", [150, 2100])
def test_a_drawing_in_cones_stays_too(n):
    G = nx.random_labeled_tree(n, seed=1)
    old = monotone_layout(G, "stress")
    old = {v: xy[::-1] for v, xy in old.items()}
    H = with_edge(G, 5, n)
    new = monotone_layout(H, "stress", pos=old)
    assert movement(old, new) < 0.05
    assert is_monotone(H, new)


def test_a_large_lattice_keeps_its_shape_with_a_new_leaf():
    G = nx.grid_2d_graph(46, 46)
    old = monotone_layout(G, "stress")
    H = with_edge(G, (0, 20), "new")
    new = monotone_layout(H, "stress", pos=old)
    assert movement(old, new) < 0.05
    assert quality.stress(H, new) < 1.1 * quality.stress(G, old)


@pytest.mark.parametrize("precision", [np.float64, np.float32])
def test_a_large_drawing_with_hubs_stays_however_it_was_stored(precision):
    G = nx.barabasi_albert_graph(2100, 2, seed=1)
    z = 37 * points(monotone_layout(G, "stress"), G).conj() * np.exp(2j) + 5
    old = dict(zip(G, np.column_stack([z.real, z.imag]).astype(precision)))
    H = with_edge(G, 700, "new")
    H.remove_edge(900, min(G[900]))
    assert movement(old, monotone_layout(H, "stress", pos=old)) < 0.05


def test_a_large_mesh_nearly_stays_when_it_was_stored_with_three_digits():
    G = delaunay(2100, random.Random(3))
    old = {v: xy.round(3) for v, xy in monotone_layout(G, "stress").items()}
    new = monotone_layout(with_edge(G, 5, "new"), "stress", pos=old)
    assert movement(old, new) < 0.1


def test_a_large_star_is_not_taken_for_degraded():
    old = monotone_layout(nx.star_graph(2100), "stress")
    assert movement(old, monotone_layout(nx.star_graph(2101), "stress", pos=old)) < 0.05


def test_a_long_straight_path_stays_exactly_straight():
    old = {v: (v, 2 * v) for v in range(150)}
    new = monotone_layout(nx.path_graph(151), "stress", pos=old)
    assert movement(old, new) < 1e-9


def test_a_drawing_that_the_repair_deformed_much_is_not_relaxed_again():
    G = nx.gnm_random_graph(130, 160, seed=1)
    G = G.subgraph(max(nx.connected_components(G), key=len))
    old = monotone_layout(G, "stress")
    H = with_edge(G, next(v for v in G if len(G[v]) == 1), "new")
    new = monotone_layout(H, "stress", pos=old)
    assert movement(old, new) < 0.03
    assert is_monotone(H, new)


def test_edges_between_distant_nodes_do_not_degrade_the_picture():
    G, rng = nx.random_labeled_tree(30, seed=0), random.Random(0)
    pos, ratios = monotone_layout(G, "stress"), []
    for _ in range(8):
        G.add_edge(*rng.choice(sorted(nx.non_edges(G))))
        G.remove_edge(*rng.choice(nx.find_cycle(G)))
        pos, fresh = monotone_layout(G, "stress", pos=pos), monotone_layout(G, "stress")
        ratios.append(quality.stress(G, pos) / quality.stress(G, fresh))
    assert max(ratios) < 1.6


def test_a_map_with_far_outposts_is_opened_up_and_keeps_its_shape():
    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 5))
    jitter = 0.9 * np.random.default_rng(0).random((20, 2))
    initial = {v: (jitter[v] + divmod(v, 5)) ** 2 for v in G}
    initial |= {20: (-60, 0), 21: (120, 10)}
    G.add_edges_from([(0, 20), (19, 20), (4, 21), (15, 21), (9, 21)])
    pos = monotone_layout(G, "stress", pos=initial)
    assert movement(initial, pos) < 0.4
    assert quality.room(G, pos) > 0.4 * quality.room(G, nx.kamada_kawai_layout(G))


def test_many_edits_neither_degrade_nor_shrink_the_picture():
    G, rng = nx.cycle_graph(6), random.Random(1)
    pos = monotone_layout(G, "stress", scale=None)
    for v in range(6, 36):
        G.add_edge(rng.randrange(v), v)
        pos = monotone_layout(G, "stress", pos=pos, scale=None)
    fresh = monotone_layout(G, "stress")
    assert quality.stress(G, pos) < 1.25 * quality.stress(G, fresh)
    assert 0.7 < mean_length(G, pos) < 1.4


def test_planar_stress_keeps_an_embedding_that_it_would_not_choose():
    G = nx.cycle_graph(4)
    G.add_edges_from([(0, 2), (1, 4)])
    kite = {0: (0, 2), 1: (-3, 0), 2: (0, -2), 3: (-1, 0), 4: (-5, 0)}
    pos = monotone_layout(G, "planar-stress", pos=kite)
    assert rotation(G, pos) == rotation(G, kite)
    assert is_monotone(G, pos) and is_crossing_free(G, pos)


@pytest.mark.parametrize("n", [30, 150, 2100])
@pytest.mark.parametrize("mirror", [1, -1])
def test_planar_stress_keeps_the_embedding_of_a_tree(n, mirror):
    G = nx.random_labeled_tree(n, seed=1)
    initial = {v: (mirror * x, y) for v, (x, y) in monotone_layout(G, "1q").items()}
    H = with_edge(G, 5, "new")
    pos = monotone_layout(H, "planar-stress", pos=initial)
    assert rotation(G, pos) == rotation(G, initial)
    assert is_monotone(H, pos)


def test_planar_stress_stays_although_crossings_would_halve_the_stress():
    G = nx.complete_bipartite_graph(2, 16)
    old = monotone_layout(G, "planar-stress")
    for v in 0, 2, 9, 17:
        H = with_edge(G, v, "new")
        new = monotone_layout(H, "planar-stress", pos=old)
        assert movement(old, new) < 0.1
        assert is_monotone(H, new) and is_crossing_free(H, new)


def test_planar_stress_keeps_the_order_of_pendant_trees_when_a_new_edge_crosses_some():
    G = nx.balanced_tree(5, 2)
    old = monotone_layout(G, "planar-stress")
    a, _, b, *_ = rotation(G, old)[0]
    H = with_edge(G, max(G[a]), max(G[b]))
    assert not is_crossing_free(H, old)
    new = monotone_layout(H, "planar-stress", pos=old)
    assert is_monotone(H, new) and is_crossing_free(H, new)
    assert all(rotation(G, new)[v] == rotation(G, old)[v] for v in set(G[0]) - {a, b})


@pytest.mark.parametrize("method", METHODS)
def test_the_result_is_in_the_frame_of_pos(method):
    G = nx.grid_2d_graph(3, 4)
    initial = {(x, y): (500 + 20 * x, -70 + 25 * y) for x, y in G}
    nx.set_node_attributes(G, initial, "xy")
    old = points(initial, G)
    new = points(monotone_layout(G, method, pos="xy", scale=None), G)
    assert (new.mean(), new.std()) == pytest.approx((old.mean(), old.std()))
    assert np.abs(new - old).max() < 5

    pos = monotone_layout(G, method, pos=initial, scale=None, weight=lambda *_: 3)
    assert mean_length(G, pos) == pytest.approx(3)
    assert points(pos, G).mean() == pytest.approx(old.mean())
    pos = monotone_layout(G, method, pos=initial, scale=None, root=(1, 1))
    assert not pos[1, 1].any() and points(pos, G).std() == pytest.approx(old.std())
    pos = monotone_layout(G, method, pos=initial, scale=2, center=(5, 5))
    assert np.abs(np.array(list(pos.values())) - 5).max() == pytest.approx(2)


STARTS = {
    "coincident": lambda v: (3, 4),
    "coincident and far": lambda v: (1e200, 0),
    "two points": lambda v: (v % 2, 0),
    "collinear": lambda v: (v, 2 * v),
    "huge": lambda v: (1e306 * (v % 5 - 2), 1e306 * (v % 3)),
    "tiny": lambda v: (1e-300 * v, 1e-300 * (v % 3)),
    "an outlier": lambda v: (v % 4, v // 4) if v else (1e15, 0),
    "one node": lambda v: (1, 1) if v == 3 else None,
    "two nodes": lambda v: (v, 1) if v in (0, 5) else None,
    "no node": lambda v: None,
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("start", STARTS)
def test_degenerate_starts_keep_every_guarantee(method, start):
    parts = nx.ladder_graph(4), nx.path_graph(4), nx.path_graph(2), nx.empty_graph(2)
    G = nx.disjoint_union_all(parts)
    initial = {v: xy for v in G if (xy := STARTS[start](v))} | {"no node": "ignored"}
    for sizes in None, 0.5:
        pos = monotone_layout(G, method, pos=initial, scale=None, sizes=sizes)
        assert boxes_are_apart(G, pos, (sizes or 0) / 2)
        for part in map(G.subgraph, nx.connected_components(G)):
            assert is_monotone(part, pos)
            assert method == "stress" or is_crossing_free(part, pos)


def test_components_keep_their_places_and_new_ones_go_beside_them():
    G = nx.disjoint_union_all([nx.cycle_graph(4)] * 2 + [nx.empty_graph(1)])
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    initial = dict(enumerate([*np.add(square, (7, 9)), *square - (4, 0), (3, -5)]))
    nx.add_path(G, "abc")
    pos = monotone_layout(G, "stress", pos=initial, scale=None)
    assert np.abs(points(pos, initial) - points(initial, initial)).max() < 0.01
    assert 8 < min(pos[v][0] for v in "abc") < 10


def test_lone_nodes_stay_exactly_where_they_are():
    initial = nx.random_layout(range(50), seed=1)
    pos = monotone_layout(range(50), "stress", pos=initial, scale=None)
    assert points(pos, initial) == pytest.approx(points(initial, initial))


def test_a_crowd_of_components_is_parted():
    G = nx.Graph((v, v + 1) for v in range(0, 400, 2))
    G.add_nodes_from(range(400, 500))
    for initial in nx.random_layout(G, seed=1), {v: (v % 2, 0) for v in G}:
        assert boxes_are_apart(G, monotone_layout(G, "stress", pos=initial))


@pytest.mark.parametrize(
    "bad", [(np.nan, 0), (0, np.inf), (1,), "here", None, 3, (10**400, 0), (1j, 0)]
)
def test_a_bad_position_names_its_node(bad):
    with pytest.raises(ValueError, match="node 'b'"):
        monotone_layout(nx.path_graph("abc"), "stress", pos={"a": (0, 0), "b": bad})


def test_pos_is_refused_where_it_cannot_be_honoured():
    G = nx.path_graph(3)
    with pytest.raises(ValueError, match="use method='stress' or 'planar-stress'"):
        monotone_layout(G, "radial", pos={})
    with pytest.raises(ValueError, match="direction='up' cannot be combined with pos"):
        monotone_layout(G, "stress", pos={}, direction="up")
    with pytest.raises(TypeError, match="pos must be a dict"):
        monotone_layout(G, "stress", pos=[(0, 0)] * 3)
    narrow = {0: (1e16, 0), 1: (1e16, 1e-9)}
    with pytest.raises(ValueError, match="pos nearer the origin"):
        monotone_layout(nx.cycle_graph(9), "stress", pos=narrow, scale=None)


@pytest.mark.parametrize("penalty", [firm_penalty, loose_penalty, map_penalty])
@pytest.mark.parametrize("shake", [0.15, 10])
def test_the_anchor_ignores_place_and_size_and_has_the_right_gradient(penalty, shake):
    initial, noise, step = np.random.default_rng(1).normal(size=(3, 6, 2)) @ [1, 1j]
    z = initial + shake * noise
    anchor = Anchor(np.append(standard(initial[:5]), np.nan), penalty, 0.4)
    value, gradient = anchor(z)
    assert anchor(3 * z + 2j)[0] == pytest.approx(value)
    slope = (anchor(z + 1e-7 * step)[0] - value) / 1e-7
    assert slope == pytest.approx(np.vdot(gradient, step).real, rel=1e-4)


@pytest.mark.parametrize("start", ["random", "collinear"])
def test_an_arbitrary_start_does_not_spoil_the_picture(start):
    G = nx.balanced_tree(3, 3)
    initial = nx.random_layout(G, seed=1)
    if start == "collinear":
        initial = {v: (x, 2 * x) for v, (x, _) in initial.items()}
    pos, fresh = monotone_layout(G, "stress", pos=initial), monotone_layout(G, "stress")
    assert quality.stress(G, pos) < 1.3 * quality.stress(G, fresh)
    assert quality.room(G, pos) > 0.8 * quality.room(G, fresh)
