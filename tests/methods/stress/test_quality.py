"""The mean quality of the stress methods on a seeded corpus must not decline.

The search is chaotic: another BLAS changes the last digit of a sum, and with it a
single drawing's stress by up to a tenth. So only means are bounded, with some slack.
"""

import random
import re
from functools import cache

import networkx as nx
import numpy as np
import pytest
from scipy.stats import gmean

from nx_monotone import monotone_layout
from nx_monotone.methods.engine import free_layout
from tests.helpers import corpus, quality
from tests.helpers.planar_graphs import delaunay

SLACK = {"stress": 1.03, "room": 1.03, "crossings": 1.08, "movement": 1.08}
"""The factor by which each mean may be worse than its reference value."""

NETWORKS = corpus.trees() | corpus.sparse_networks()
PLANAR = corpus.meshes() | corpus.street_maps()


@cache
def fresh(G, method, direction=None):
    return monotone_layout(G, method, direction=direction)


def means(drawings):
    return {
        "stress": gmean([quality.stress(G, pos) for G, pos in drawings]),
        "room": gmean([quality.room(G, pos) for G, pos in drawings]),
        "crossings": np.mean([quality.crossings(G, pos) for G, pos in drawings]),
    }


def assert_no_worse(found, **reference):
    for measure, value in reference.items():
        if measure == "room":
            assert found[measure] >= value / SLACK[measure], found
        else:
            assert found[measure] <= value * SLACK[measure], found


def test_stress():
    graphs = (NETWORKS | PLANAR).values()
    found = means([(G, fresh(G, "stress")) for G in graphs])
    assert_no_worse(found, stress=0.0308, room=0.0645, crossings=10.5)


def test_stress_on_some_hundred_nodes():
    graphs = [
        delaunay(300, random.Random(1)),
        nx.grid_2d_graph(18, 22),
        nx.random_labeled_tree(400, seed=1),
        corpus.thinned(nx.triangular_lattice_graph(16, 32), 0.25, 1),
        nx.dual_barabasi_albert_graph(300, 1, 2, 0.6, 1),
    ]
    found = means([(G, fresh(G, "stress")) for G in graphs])
    assert_no_worse(found, stress=0.0314, room=0.0155)


def test_restarts_undo_a_twisted_first_layout(monkeypatch):
    G = nx.connected_watts_strogatz_graph(70, 4, 0.03, seed=2)
    with_restarts = quality.stress(G, monotone_layout(G, "stress"))
    monkeypatch.setattr(free_layout, "_MAX_RESTARTS", 0)
    assert quality.stress(G, monotone_layout(G, "stress")) > 1.2 * with_restarts


def test_planar_stress():
    graphs = [G for G in (NETWORKS | PLANAR).values() if nx.is_planar(G)]
    found = means([(G, fresh(G, "planar-stress")) for G in graphs if not nx.is_tree(G)])
    assert_no_worse(found, stress=0.0279, room=0.0643, crossings=0)


@pytest.mark.parametrize(
    ("sources", "reference"),
    [
        ("1 sources", {"stress": 0.1039, "room": 0.116}),
        ("[34] sources", {"stress": 0.11, "room": 0.136}),
    ],
)
def test_dags_with_a_direction(sources, reference):
    graphs = [G for name, G in corpus.dags().items() if re.search(sources, name)]
    drawings = [(G, fresh(G, "stress", "down")) for G in graphs]
    assert all(pos[v][1] < pos[u][1] for G, pos in drawings for u, v in G.edges)
    assert_no_worse(means(drawings), **reference)


@pytest.mark.parametrize(
    ("method", "graphs", "reference"),
    [
        ("stress", NETWORKS, {"stress": 0.0457, "room": 0.0778, "movement": 0.063}),
        (
            "planar-stress",
            PLANAR,
            {"stress": 0.0227, "room": 0.0618, "movement": 0.063},
        ),
    ],
    ids=["stress", "planar-stress"],
)
def test_edits_with_pos(method, graphs, reference):
    def is_allowed(H):
        return nx.is_connected(H) and (method == "stress" or nx.is_planar(H))

    drawings, moves = [], []
    for name, G in graphs.items():
        for kind in corpus.EDITS:
            H = corpus.edited(G, kind, random.Random(name), is_allowed)
            if H is not None and len(G) <= 70:
                old = fresh(G, method)
                drawings.append((H, monotone_layout(H, method, pos=old)))
                moves.append(quality.movement(old, drawings[-1][1]))
    assert np.median(moves) <= 0.05
    assert_no_worse(means(drawings) | {"movement": np.mean(moves)}, **reference)
