"""Every method that takes ``sizes`` keeps the boxes of the nodes apart."""

import math
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from nx_monotone import monotone_layout
from tests.helpers import geometry
from tests.helpers.planar_graphs import FAMILIES
from tests.helpers.quality import movement
from tests.helpers.trees import SHAPES, free_trees, from_parents, shuffled

pytestmark = pytest.mark.filterwarnings("error")
every_method = pytest.mark.parametrize("method", ["radial", "stress", "planar-stress"])

KINDS = {
    "names": lambda rng: (rng.uniform(20, 150), 26),
    "any": lambda rng: (rng.uniform(0, 3), rng.uniform(0, 3)),
    "points and slabs": lambda rng: rng.choice(
        [(0, 0), (0, 0), (40, 0), (1, 90), (5, 5)]
    ),
    "extreme": lambda rng: (10 ** rng.uniform(-9, 12),) * 2,
}
every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)


def drawn(G, method, sizes, **kwargs):
    pos = monotone_layout(G, method, sizes=sizes, scale=None, **kwargs)
    return {v: tuple(p.tolist()) for v, p in pos.items()}


def side(pos):
    return np.ptp(list(pos.values()), axis=0).max()


@every_kind
def test_radial_keeps_boxes_off_boxes_and_edges(kind):
    rng = random.Random(0)
    trees = [T for n in range(1, 9) for T in free_trees(n)]
    trees += [make(40) for make in SHAPES.values()]
    for reach in 2, 5, 60:
        trees += [from_parents([rng.randint(max(v - reach, 0), v) for v in range(60)])]
    for seed, T in enumerate(trees):
        T = shuffled(T, seed)
        sizes, root = {v: kind(rng) for v in T}, rng.choice([None, rng.choice(list(T))])
        pos = drawn(T, "radial", sizes, root=root)
        assert root is None or pos[root] == (0, 0)
        assert not geometry.overlapping_boxes(pos, sizes)
        assert not geometry.edges_through_boxes(T, pos, sizes)
        assert geometry.monotone_tree(T, pos)
        assert geometry.keeps_cyclic_order(T, geometry.exact(pos)) or root is not None


@every_method
@every_kind
def test_boxes_stay_apart_in_graphs_with_cycles_and_components(method, kind):
    rng = random.Random(1)
    parts = [family(9, rng) for family in FAMILIES[::2]]
    G = nx.disjoint_union_all([*parts, nx.path_graph(3), nx.empty_graph(2)])
    sizes = {v: kind(rng) for v in G}
    pos = drawn(G, method, sizes)
    assert not geometry.overlapping_boxes(pos, sizes)
    for component in nx.connected_components(G):
        assert geometry.monotone_network(G.subgraph(component), pos)
    assert method != "planar-stress" or geometry.crossing_free(G, pos)


@pytest.mark.parametrize("method", ["radial", "stress"])
def test_one_large_box_does_not_enlarge_everything(method):
    T = nx.balanced_tree(2, 4)
    plain = drawn(T, method, None)
    sizes = dict.fromkeys(T, (0, 0)) | {30: (6, 6)}
    enlarged = 3 / min(
        max(map(abs, geometry.minus(plain[30], plain[v]))) for v in range(30)
    )
    assert side(drawn(T, method, sizes)) < 0.7 * enlarged * side(plain)


def test_a_long_spine_with_one_huge_box_at_its_end():
    T = SHAPES["caterpillar"](200)
    sizes = dict.fromkeys(T, (1, 1)) | {199: (500, 500)}
    pos = drawn(T, "radial", sizes, root=0)
    assert not geometry.overlapping_boxes(pos, sizes)
    assert not geometry.edges_through_boxes(T, pos, sizes)


@every_method
def test_every_way_to_pass_sizes_and_any_scale(method):
    G = nx.star_graph(5)
    expected = drawn(G, method, dict.fromkeys(G, (4, 4)))
    for same in 4, (4, 4), np.array([4, 4]), dict.fromkeys(G, 4), pd.Series([4] * 6):
        assert drawn(G, method, same) == expected
    assert drawn(G, method, {0: 4, 9: 1}) == drawn(
        G, method, dict.fromkeys(G, 0) | {0: 4}
    )
    scaled = list(monotone_layout(G, method, sizes=4, scale=2).values())
    assert np.allclose(scaled, nx.rescale_layout(np.array(list(expected.values())), 2))


@pytest.mark.parametrize("bad", [-1, math.nan, (1, math.inf), (1, 2, 3), "wide", 1j])
def test_a_bad_size_names_its_node(bad):
    with pytest.raises(ValueError, match="node 'b' has size"):
        drawn(nx.path_graph("abc"), "radial", {"a": 1, "b": bad})
    with pytest.raises(ValueError, match="sizes is"):
        drawn(nx.path_graph("abc"), "radial", bad)


def test_sizes_need_free_lengths():
    with pytest.raises(ValueError, match=r"sizes cannot.*method='4q'.*'radial'"):
        drawn(nx.path_graph(3), "4q", 1)
    with pytest.raises(ValueError, match="sizes cannot be combined with weight"):
        drawn(nx.path_graph(3), "radial", 1, weight="w")


@pytest.mark.parametrize("method", ["stress", "planar-stress"])
@pytest.mark.parametrize("wide", [True, False])
def test_the_axes_are_fitted_to_the_shape_of_the_boxes(method, wide):
    G, size = nx.grid_2d_graph(5, 5), (80, 16) if wide else (16, 80)
    pos = drawn(G, method, size)
    long, short = np.ptp(list(pos.values()), axis=0)[:: 1 if wide else -1]
    assert short < 0.85 * long < 0.85 * 6 * 80
    assert not geometry.overlapping_boxes(pos, dict.fromkeys(G, size))
    assert geometry.monotone_network(G, pos)


def test_a_drawing_with_boxes_stays_put_and_given_proportions_are_kept():
    G = nx.random_labeled_tree(20, seed=20)
    for start in drawn(G, "stress", (90, 20)), drawn(G, "stress", None):
        assert movement(start, drawn(G, "stress", (90, 20), pos=start)) < 0.05


def test_a_data_frame_of_sizes():
    G = nx.star_graph(3)
    sizes = {v: (30 + 9 * v, 20) for v in G}
    expected = drawn(G, "radial", sizes)
    by_column = pd.DataFrame(sizes)
    for frame in by_column, by_column.T, by_column.T.set_axis(["w", "h"], axis=1):
        assert drawn(G, "radial", frame) == expected
    assert drawn(G, "radial", pd.DataFrame({"side": [7] * 4})) == drawn(G, "radial", 7)
    for bad in by_column.T.reset_index(), by_column.T.set_axis(list("abcd")):
        with pytest.raises(TypeError, match="DataFrame of sizes must have the nodes"):
            drawn(G, "radial", bad)
