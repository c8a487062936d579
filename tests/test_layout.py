"""What the layout functions promise for any graph and any method."""

import copy
import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from networkx.drawing.tests import test_layout as networkx_tests

from nx_monotone import monotone_grid_layout, monotone_layout
from nx_monotone.methods import METHODS
from tests.helpers import geometry
from tests.helpers.trees import graphs

GRID_METHODS = [name for name, method in METHODS.items() if "grid" in method.honours]
every_method = pytest.mark.parametrize("method", METHODS)
# With a direction, components stand side by side, and in rows they share those.
every_packing_method = pytest.mark.parametrize(
    "method", [name for name, method in METHODS.items() if not method.direction]
)


def own_units(G, method, **kwargs):
    if method in GRID_METHODS:
        return monotone_grid_layout(G, method, **kwargs)
    pos = monotone_layout(G, method, scale=None, **kwargs)
    return {v: tuple(p) for v, p in pos.items()}


@every_method
@given(G=graphs(), data=st.data())
def test_components_of_any_graph_are_monotone_and_apart(G, data, method):
    simple = geometry.simple(G)
    assume(not method.startswith("planar") or nx.is_planar(simple))
    root = data.draw(st.sampled_from([None, *G]))
    before = copy.deepcopy(G)
    pos = own_units(G, method, root=root)
    assert list(pos) == list(G)
    assert root is None or pos[root] == (0, 0)
    assert geometry.boxes_apart(G, pos)
    for component in nx.connected_components(simple):
        assert geometry.monotone(simple.subgraph(component), pos)
    assert nx.utils.graphs_equal(G, before)


@every_method
def test_result_is_the_drawing_rescaled_as_networkx_does(method):
    T = nx.random_labeled_tree(30, seed=3)
    raw = np.array(list(own_units(T, method).values()), dtype=float)
    pos = monotone_layout(T, method, scale=3, center=(1, 2, 5), dim=3)
    assert all(p.dtype == np.float64 and p.shape == (3,) for p in pos.values())
    points = np.array(list(pos.values()))
    assert np.allclose(points[:, :2], nx.rescale_layout(raw, 3) + np.array([1, 2]))
    assert (points[:, 2] == 5).all()


@pytest.mark.parametrize("method", GRID_METHODS)
def test_grid_points_are_tuples_of_python_ints(method):
    assert monotone_grid_layout(nx.Graph(), method) == {}
    T = nx.balanced_tree(2, 3)
    pos = monotone_grid_layout(T, method)
    assert {(type(p), *map(type, p)) for p in pos.values()} == {(tuple, int, int)}
    unscaled = monotone_layout(T, method, scale=None, center=(10, 0))
    assert {v: (x - 10, y) for v, (x, y) in unscaled.items()} == pos


@every_method
def test_empty_graph_single_node_and_list_of_nodes(method):
    assert monotone_layout(nx.Graph(), method) == {}
    assert monotone_layout(["a"], method, center=(4, 5))["a"].tolist() == [4, 5]
    pos = monotone_layout(iter("abcd"), method)
    assert len({tuple(p) for p in pos.values()}) == 4


@pytest.mark.parametrize("n", [1, 2, 9])
def test_store_pos_as_writes_the_attribute(n):
    G = nx.path_graph(n)
    pos = monotone_layout(nx.freeze(G), store_pos_as="xy")
    assert all(G.nodes[v]["xy"] is pos[v] for v in G)


@every_method
def test_direction_loops_and_parallel_edges_are_ignored(method):
    T = nx.random_labeled_tree(25, seed=2)
    M = nx.MultiDiGraph()
    M.add_nodes_from(T)
    M.add_edges_from((v, w) for v in T for w in [v, *T[v], *T[v]])
    assert own_units(M, method) == own_units(T, method)


@every_packing_method
def test_a_component_is_drawn_as_it_would_be_alone(method):
    parts = [nx.random_labeled_tree(n, seed=n) for n in (7, 1, 20, 2, 13)]
    G = nx.Graph()
    G.add_nodes_from((i, v) for i, T in enumerate(parts) for v in T)
    for i, T in enumerate(parts):
        G.add_edges_from(((i, u), (i, v)) for u, v in T.edges)
    pos = own_units(G, method)
    for i, T in enumerate(parts):
        same_order = nx.empty_graph(T)
        same_order.add_edges_from(T.edges)
        alone = own_units(same_order, method)
        shifts = np.array([np.subtract(pos[i, v], alone[v]) for v in T])
        assert np.allclose(shifts, shifts[0])


@every_packing_method
def test_many_components_pack_into_a_rough_square(method):
    G = nx.disjoint_union_all(nx.star_graph(n % 7) for n in range(300))
    width, height = geometry.size(own_units(G, method))
    assert 0.7 < width / height < 1.4


@pytest.mark.parametrize("method", ["radial", "stress"])
@pytest.mark.parametrize(("count", "nodes"), [(150, 1), (20, 2)])
def test_tiny_components_leave_a_network_most_of_the_picture(count, nodes, method):
    karate = nx.karate_club_graph()
    G = nx.disjoint_union_all([*[nx.path_graph(nodes)] * count, karate])
    pos = monotone_layout(G, method)
    points = np.array(list(pos.values()))
    whole, network = np.ptp(points, axis=0), np.ptp(points[-len(karate) :], axis=0)
    assert network.prod() > 0.4 * whole.prod()
    assert geometry.boxes_apart(G, pos)


@pytest.mark.parametrize("method", ["stress", "planar-stress"])
def test_root_only_moves_a_stress_drawing(method):
    G = nx.disjoint_union_all(
        [nx.lollipop_graph(4, 2), nx.empty_graph(1), nx.balanced_tree(2, 2)]
    )
    free = monotone_layout(G, method, scale=None)
    for root in 5, 6, 12:
        moved = {v: p - free[root] for v, p in free.items()}
        pos = monotone_layout(G, method, root=root, scale=None)
        np.testing.assert_equal(pos, moved)
    pos = monotone_layout(G, method, root=12)
    np.testing.assert_equal(pos, monotone_layout(G, method))


def test_a_graph_with_cycles_is_drawn_through_a_breadth_first_tree():
    G = nx.petersen_graph()
    tree = nx.empty_graph(G)
    tree.add_edges_from(nx.bfs_edges(G, 3))
    assert own_units(G, "1q", root=3) == own_units(tree, "1q", root=3)


class TestFaultsOfOtherTreeLayouts:
    @every_method
    def test_a_path_of_5000_nodes(self, method):
        T = nx.path_graph(5000)
        assert geometry.monotone_tree(T, monotone_layout(T, method))

    @every_method
    @pytest.mark.parametrize("edges", [[(0, 1), (1, 2), (2, 0)], [(0, 1), (2, 3)]])
    def test_components_and_an_isolated_node(self, edges, method):
        G = nx.Graph(edges)
        G.add_node(4)
        assert geometry.boxes_apart(G, monotone_layout(G, method))

    def test_an_in_tree_is_rooted_at_its_sink(self):
        assert own_units(nx.DiGraph([(1, 0), (2, 0), (3, 1)]), "1q")[0] == (0, 0)

    def test_an_out_tree_is_rooted_at_its_source(self):
        G = nx.empty_graph([1, 2, 3], nx.DiGraph)
        G.add_edges_from([(3, 1), (3, 2)])
        assert own_units(G, "1q")[3] == (0, 0)

    def test_each_directed_tree_of_a_forest_is_rooted_at_its_own_end(self):
        G = nx.empty_graph(10, nx.DiGraph)
        G.add_edges_from([(2, 1), (1, 0), (3, 5), (4, 5), (6, 7), (8, 7), (8, 9)])
        pos = own_units(G, "1q")
        lowest = [min(c, key=pos.get) for c in nx.weakly_connected_components(G)]
        assert lowest == [2, 5, 6]

    @pytest.mark.parametrize("cls", [nx.Graph, nx.DiGraph])
    def test_children_stay_in_the_order_they_were_added(self, cls):
        G = cls([("r", child) for child in "cab"])
        assert geometry.counter_clockwise(G, own_units(G, "1q"), "r") == list("cab")

    @every_method
    def test_nodes_that_cannot_be_compared(self, method):
        G = nx.path_graph([0, "0", (1, 2)])
        assert geometry.monotone(G, monotone_layout(G, method))

    @every_method
    def test_a_subgraph_view(self, method):
        view = nx.balanced_tree(3, 3).subgraph([1, 4, 5, 13, 14, 16])
        pos = monotone_layout(view, method)
        assert list(pos) == list(view)
        assert geometry.monotone(view, pos)


@pytest.mark.parametrize("cls", [nx.Graph, nx.MultiGraph, nx.MultiDiGraph])
def test_a_small_view_is_read_in_the_order_of_its_graph_as_it_is_now(cls):
    G = cls(("hub", str(v)) for v in range(20))
    few = ["3", "7", "12"]
    view = G.subgraph(["hub", *few])
    assert geometry.counter_clockwise(view, own_units(view, "1q"), "hub") == few
    G.remove_node("hub")
    G.add_edges_from(("hub", v) for v in G.copy())
    first = "hub" if G.is_directed() else "3"
    assert own_units(view, "1q")[first] == (0, 0)


def test_drawings_do_not_depend_on_the_hash_seed():
    program = """if True:
        import networkx as nx
        from nx_monotone import monotone_layout, to_dot
        from nx_monotone.methods import METHODS
        D = nx.relabel_nodes(nx.balanced_tree(3, 4, nx.DiGraph), str)
        some = [str(v) for v in range(1, 30)]
        U = D.to_undirected(as_view=True)
        grid = nx.relabel_nodes(nx.grid_2d_graph(4, 5), str)
        M = nx.MultiGraph(nx.relabel_nodes(nx.star_graph(19), str))
        few = ["0", "11", "5", "17"]
        MD = nx.MultiDiGraph(M.edges)
        multi = M, MD, MD.reverse(copy=False), MD.to_undirected(as_view=True)
        small = [G.subgraph(few) for G in multi]
        small.append(MD.subgraph(few).reverse(copy=False))
        for G in D, D.subgraph(some), U, U.subgraph(some), grid, *small:
            for method in METHODS:
                pos = monotone_layout(G, method, scale=None)
                print([pos[v].tolist() for v in sorted(G)])
            pos = monotone_layout(G, "radial")
            print([pos[v].tolist() for v in sorted(G)], to_dot(G))
        tree = nx.relabel_nodes(nx.random_labeled_tree(2000, seed=1), str)
        print(to_dot(tree.subgraph(map(str, range(700))), with_labels=False))
    """
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", program], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "123"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "3q"}, "method.*'1q', 'convex', '2q', '4q'.*not '3q'"),
        ({"method": ["4q"]}, "method"),
        *[
            ({"scale": scale}, "scale must be a positive finite")
            for scale in (0, -1, np.inf, np.nan, "2", (1, 2), 10**400)
        ],
        *[
            ({"center": center}, "center must be 2 finite numbers")
            for center in ((1, 2, 3), 1, (0, np.nan), "ab", [[1, 2], [3, 4]])
        ],
        *[({"dim": dim}, f"dim={dim}.*at least 2") for dim in (1, -1, 2.5, None)],
        ({"weight": "length"}, "weight='length'.*method='4q'"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        monotone_layout(nx.path_graph(3), **arguments)


@pytest.mark.parametrize("layout", [monotone_layout, monotone_grid_layout])
def test_a_missing_root_and_too_many_nodes_are_refused(layout):
    for G in nx.path_graph(3), nx.Graph():
        with pytest.raises(nx.NodeNotFound, match=r"root.*'x'"):
            layout(G, root="x")
    with pytest.raises(ValueError, match=r"12,000,001 nodes.*12,000,000"):
        layout(range(12_000_001))


@pytest.mark.parametrize(
    "name",
    [
        "test_smoke_empty_graph",
        "test_smoke_int",
        "test_smoke_string",
        "test_scale_and_center_arg",
        "test_default_scale_and_center",
        "test_center_parameter",
        "test_center_wrong_dimensions",
        "test_empty_graph",
    ],
)
def test_networkx_accepts_it_in_place_of_spiral_layout(name, monkeypatch):
    calls = []

    def layout(*args, **kwargs):
        calls.append(args)
        return monotone_layout(*args, **kwargs)

    monkeypatch.setattr(nx, "spiral_layout", layout)
    networkx_tests.TestLayout.setup_class()
    getattr(networkx_tests.TestLayout(), name)()
    assert calls


def test_networkx_accepts_its_error_for_a_negative_dim():
    networkx_tests.test_layouts_negative_dim(monotone_layout)


@pytest.mark.parametrize("progress", [None, True, False])
def test_progress_reaches_the_method(progress, monkeypatch):
    seen = []

    def draw(job):
        seen.append(job.progress)
        return METHODS["1q"].draw(job)

    monkeypatch.setitem(METHODS, "spy", METHODS["1q"]._replace(draw=draw))
    monotone_layout(nx.path_graph(3), "spy", progress=progress)
    assert seen == [progress]


@pytest.mark.parametrize("progress", [0, 1, "yes", [True]])
def test_progress_is_a_bool_or_none(progress):
    with pytest.raises(ValueError, match="progress must be True, False or None"):
        monotone_layout(nx.path_graph(3), progress=progress)
