"""The warning that an edge runs through a node."""

import ast
import io
import re
import warnings

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

from nx_monotone import (
    MonotoneWarning,
    draw_monotone,
    monotone_grid_layout,
    monotone_layout,
    write_dot,
)
from nx_monotone.inputs import job
from tests.helpers import geometry

pytestmark = pytest.mark.filterwarnings("error")


def hits(G, pos):
    """Return each edge with each node that lies strictly between its ends."""
    return {
        ((u, v), w)
        for u, v in G.edges
        for w in G
        for a, b in [(geometry.minus(pos[u], pos[w]), geometry.minus(pos[v], pos[w]))]
        if not geometry.cross(a, b) and geometry.dot(a, b) < 0
    }


@pytest.mark.parametrize(
    "call",
    [
        monotone_layout,
        lambda G: draw_monotone(G, ax=Figure().subplots()),
        lambda G: write_dot(G, io.StringIO()),
    ],
)
def test_one_warning_names_the_edge_and_suggests_auto(call):
    message = r"edge \(1, 5\) runs through node 3,.*method='auto'"
    with pytest.warns(MonotoneWarning, match=message) as caught:
        call(nx.wheel_graph(6))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("method", ["1q", "convex", "2q", "4q", "compact"])
def test_it_is_given_exactly_if_some_edge_meets_a_node(method):
    outcomes = set()
    for seed in range(60):
        G = nx.gnm_random_graph(14, 14 + seed % 9, seed, directed=seed % 2)
        expected = hits(G, monotone_grid_layout(G, method))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            monotone_layout(G, method, scale=3, center=(1e3, 7))
        assert len(caught) == bool(expected)
        for warning in caught:
            edge, node = re.search(
                r"(\(.*\)).*node (\d+)", str(warning.message)
            ).groups()
            assert (ast.literal_eval(edge), int(node)) in expected
        outcomes.add(bool(expected))
    assert outcomes == {True, False}


def test_methods_off_the_grid_are_checked_too():
    G = nx.star_graph(3)
    G.add_edge(1, 3)
    with pytest.warns(MonotoneWarning, match=r"\(1, 3\) runs through node 2"):
        monotone_layout(G, "layered")
    with pytest.warns(MonotoneWarning, match="runs through node"):
        monotone_layout(nx.cycle_graph(9), "radial")


def test_the_coordinates_stay():
    G = nx.wheel_graph(6)
    with pytest.warns(MonotoneWarning, match="runs through"):
        pos = monotone_layout(G, scale=None)
    np.testing.assert_equal(
        pos, {v: np.array(p) for v, p in monotone_grid_layout(G).items()}
    )


@pytest.mark.parametrize("cls", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_the_edges_of_a_forest_are_not_even_read(monkeypatch, cls):
    monkeypatch.delattr(job, "ordered_edges")
    assert len(monotone_layout(nx.balanced_tree(2, 3, cls))) == 15
