"""Crossings and near edges in floats, which the stress methods steer by."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from nx_monotone.geometry.segments import crossings, near_edges, offsets
from tests.helpers import geometry

GRAPHS = {
    "one batch": nx.gnm_random_graph(20, 40, seed=0),
    "several batches": nx.random_geometric_graph(270, 0.06, seed=0),
    "hub": nx.wheel_graph(140),
}
every_graph = pytest.mark.parametrize("G", GRAPHS.values(), ids=GRAPHS)


def on_a_grid(G):
    """So coarse that points coincide, and edges touch and overlap."""
    places = nx.get_node_attributes(G, "pos") or nx.random_layout(G, seed=0)
    xy = np.rint(60 * np.array([places[v] for v in G], dtype=float))
    return xy @ [1, 1j], *np.array(G.edges).T


@every_graph
def test_crossings_are_the_exact_ones_each_once(G):
    z, tail, head = on_a_grid(G)
    pos = [(int(p.real), int(p.imag)) for p in z]
    expected = [
        sorted([e, f])
        for e, f in combinations(G.edges, 2)
        if geometry.separates(*(pos[v] for v in e + f))
        and geometry.separates(*(pos[v] for v in f + e))
    ]
    found = crossings(z * np.exp(0.3j), tail, head).T.tolist()
    assert expected
    assert sorted(sorted([(a, b), (c, d)]) for a, b, c, d in found) == sorted(expected)


def test_rounding_does_not_make_edges_on_one_line_cross():
    rng = np.random.default_rng(0)
    for _ in range(20):
        z = (np.cumsum(rng.random(100)) - 25) * np.exp(1j * rng.random()) + 0.1j
        assert not crossings(z, np.arange(99), np.arange(1, 100)).size


@every_graph
@pytest.mark.parametrize("unit", [1, 1e200])
def test_near_edges_are_all_within_reach_or_the_nearest_of_them(G, unit):
    z, tail, head = on_a_grid(G)
    within = np.random.default_rng(0).uniform(0, 9, len(z))
    gap = np.abs(offsets(z[:, None] - z[tail], z[head] - z[tail])[0])
    gap[[tail, head], range(len(tail))] = np.inf
    found = near_edges(z * unit, tail, head, within * unit)
    assert sorted(zip(*found)) == list(zip(*np.nonzero(gap < within[:, None])))

    v, e = near_edges(z * unit, tail, head, within * unit, most=3)
    limit = np.minimum(within, np.sort(gap)[:, 3])
    assert np.bincount(v).max() == 3
    assert (gap[v, e] < limit[v] + 1e-9).all()
    assert set(zip(v, e)) >= set(zip(*np.nonzero(gap < limit[:, None] - 1e-9)))
