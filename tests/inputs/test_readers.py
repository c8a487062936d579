"""Reading positions, single values, views and roots."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from nx_monotone import MonotoneWarning, is_monotone
from nx_monotone.inputs.adjacency import ordered_edges, ordered_neighbours
from nx_monotone.inputs.positions import float_points, initial_points
from nx_monotone.inputs.spanning import spanning_forest
from nx_monotone.inputs.values import read_labels


def test_positions_may_be_a_node_attribute():
    G = nx.path_graph("ab")
    G.nodes["a"]["xy"] = "1,2!"
    np.testing.assert_equal(initial_points(G, "xy"), [1 + 2j, np.nan])
    with pytest.warns(MonotoneWarning, match="no node has the attribute pos='other'"):
        assert initial_points(G, "other") is None
    with pytest.raises(nx.NetworkXError, match="node 'b' has no attribute 'xy'"):
        float_points(G, "xy")
    G.nodes["b"]["xy"] = (3, 4)
    assert float_points(G, "xy").tolist() == [[1, 2], [3, 4]]


def test_positions_must_be_a_dict_of_points_in_one_plane_and_in_range():
    G = nx.path_graph(2)
    with pytest.raises(TypeError, match="pos must be a dict of positions, not list"):
        is_monotone(G, [(0, 0), (1, 1)])
    with pytest.raises(ValueError, match=r"node 1 .* outside the plane"):
        is_monotone(G, {0: (0, 0, 0), 1: (1, 1, 1)})
    with pytest.raises(ValueError, match="node 1 has a position too large"):
        float_points(G, {0: (0, 0), 1: (10**400, 0)})


def test_missing_labels_are_left_out():
    labels = dict(enumerate([None, np.nan, pd.NA, pd.NaT, np.ma.masked, 0, "x"]))
    assert read_labels(labels) == {5: "0", 6: "x"}
    with pytest.raises(TypeError, match=r"labels must be a dict.*not list"):
        read_labels(["x"])


@pytest.mark.parametrize("cls", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_a_view_lists_its_edges_in_the_order_of_its_graph(cls):
    G = cls(("hub", str(v), {"w": v}) for v in range(20))
    view = G.subgraph(["12", "3", "hub", "7"])
    assert list(ordered_edges(view)) == [("hub", str(v), {"w": v}) for v in (3, 7, 12)]


def test_an_undirected_view_lists_successors_before_predecessors():
    G = nx.DiGraph(["pv", "vc", "va", "ov", "vb"])
    assert "".join(ordered_neighbours(G.to_undirected(as_view=True))("v")) == "cabpo"


@pytest.mark.parametrize(("hierarchical", "root"), [(False, "x"), (True, "a")])
def test_a_hierarchy_is_rooted_at_the_source_of_its_longest_path(hierarchical, root):
    G = nx.DiGraph(["xy", "sx", "ab", "bx", "xz"])
    forest = spanning_forest(G, None, None, hierarchical)
    assert list(G)[forest.node[0]] == root
