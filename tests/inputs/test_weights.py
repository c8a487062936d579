"""Lengths from a function, and what is said about lengths that cannot be right."""

import math
import re

import networkx as nx
import numpy as np
import pytest

from nx_monotone import MonotoneWarning, monotone_layout, to_dot

every_method = pytest.mark.parametrize("method", ["radial", "stress", "planar-stress"])


def lengths(G, weight):
    pos = monotone_layout(G, "radial", weight=weight, scale=None)
    return [math.dist(pos[u], pos[v]) for u, v in G.edges()]


@every_method
@pytest.mark.parametrize("cls", [nx.Graph, nx.DiGraph])
def test_a_function_gives_the_drawing_of_an_attribute_with_its_values(cls, method):
    G = cls([(0, 1), (2, 1), (2, 3), (3, 0), (3, 4), (4, 4)])
    for u, v, data in G.edges(data=True):
        data.update(strength=1 + u + v, length=1 / (1 + u + v))
    calls = []

    def weight(u, v, data):
        calls.append((u, v))
        return 1 / data["strength"]

    expected = monotone_layout(G, method, weight="length")
    np.testing.assert_equal(monotone_layout(G, method, weight=weight), expected)
    assert calls == [(u, v) for u, v in G.edges if u != v]


@pytest.mark.parametrize("cls", [nx.MultiGraph, nx.MultiDiGraph])
def test_a_function_gets_parallel_edges_together_as_in_networkx(cls):
    G = cls([("a", "b", {"w": 2}), ("a", "b", {"w": 3})])

    def total(u, v, parallel):
        return sum(data["w"] for data in parallel.values())

    assert nx.shortest_path_length(G, "a", "b", weight=total) == 5
    assert lengths(G, total) == pytest.approx([5, 5])


@every_method
@pytest.mark.parametrize("cls", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_none_hides_an_edge(cls, method):
    G = nx.cycle_graph("abcde", cls)
    G.add_edge("e", "f")

    def weight(u, v, data):
        return None if {u, v} in ({"b", "c"}, {"e", "f"}) else 1

    pos = monotone_layout(G, method, weight=weight)
    G.remove_edges_from(["bc", "ef"])
    np.testing.assert_equal(pos, monotone_layout(G, method, weight="weight"))


def test_the_exporters_take_a_function():
    G = nx.Graph([(0, 1, {"w": 1}), (0, 2, {"w": 4})])
    expected = to_dot(G, method="radial", weight="w")
    assert to_dot(G, method="radial", weight=lambda u, v, d: d["w"]) == expected


@pytest.mark.parametrize("bad", [-1, math.nan, "far", [1]])
def test_a_bad_result_of_a_function_names_its_edge(bad):
    with pytest.raises(ValueError, match=r"edge \(0, 1\) has weight\(u, v, data\)="):
        lengths(nx.path_graph(2), lambda u, v, data: bad)


@every_method
def test_an_attribute_that_no_edge_has_gets_a_warning(method, recwarn):
    G = nx.path_graph(3)
    monotone_layout(G, method, weight="weight")
    monotone_layout(nx.empty_graph(2), method, weight="wieght")
    G.edges[1, 2]["length"] = 2
    monotone_layout(G, method, weight="length")
    assert not recwarn
    with pytest.warns(
        MonotoneWarning, match="no edge has.*'wieght'.*'length'"
    ) as caught:
        monotone_layout(G, method, weight="wieght")
    assert [warning.filename for warning in caught] == [__file__]


def test_the_error_for_a_negative_length_has_functions_that_work():
    G = nx.Graph([(0, 1, {"r": -0.5}), (0, 2, {"r": 0.75})])
    with pytest.raises(ValueError, match=r"correlations.*neighbour joining") as error:
        lengths(G, "r")
    correlations, clamped = map(eval, re.findall("weight=([^.]*)", str(error.value)))
    assert lengths(G, correlations) == pytest.approx([1.5, 0.25])
    assert lengths(G, clamped) == pytest.approx([0.00075, 0.75])
