"""Violated pairs are found exactly and repaired, with a margin for rounding."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from nx_monotone import monotone_layout
from nx_monotone.geometry import rounding
from nx_monotone.methods.engine import paths
from nx_monotone.methods.engine.energy import FullStress
from nx_monotone.methods.engine.network import Network
from nx_monotone.methods.engine.objective import objective_for
from nx_monotone.methods.engine.paths import reachability, violated_pairs
from nx_monotone.methods.engine.relocation import relocated
from nx_monotone.methods.engine.repair import Repair
from nx_monotone.methods.planar_stress import unfolding
from nx_monotone.methods.planar_stress.unfolding import is_plane
from tests.helpers import geometry
from tests.helpers.networks import network_of
from tests.helpers.trees import SHAPES

FINE = 1e-9


def positions(z):
    return dict(enumerate(zip(z.real, z.imag)))


def truly_violated(G, z):
    pos = geometry.exact(positions(z))
    joined = {(u, p[-1]) for u in G for p in geometry.monotone_paths(G, pos, u)}
    return set(combinations(range(len(G)), 2)) - joined


def listed(network, z, resolution=FINE):
    return set(map(tuple, violated_pairs(network, z, resolution).tolist()))


@pytest.mark.parametrize("n", [12, 64, 65, 130])
@pytest.mark.parametrize("in_one_sweep", [True, False])
def test_violated_pairs_are_the_exact_ones(n, in_one_sweep, monkeypatch):
    if not in_one_sweep:
        monkeypatch.setattr(paths, "_SWEEP_SIZE", 20 * n)
    rng = np.random.default_rng(n)
    G = nx.connected_watts_strogatz_graph(n, 4, 0.3, seed=n)
    z = rng.normal(size=(n, 2)) @ [1, 1j]
    expected = truly_violated(G, z)
    assert expected
    assert listed(network_of(G), z) == expected
    assert listed(network_of(G), z, resolution=0.5) >= expected


def test_violated_pairs_among_parallel_edges():
    rng = random.Random(0)
    for seed in range(60):
        G = nx.connected_watts_strogatz_graph(8, rng.choice([2, 4]), 0.5, seed=seed)
        z = np.array([complex(*divmod(i, 4)) for i in rng.sample(range(16), 8)])
        assert listed(network_of(G), z * np.exp(1j * seed)) == truly_violated(G, z)


def test_reachable_are_the_vertices_that_a_rising_path_leads_to():
    G = nx.connected_watts_strogatz_graph(70, 4, 0.3, seed=0)
    z = np.random.default_rng(0).normal(size=(70, 2)) @ [1, 1j]
    directions, starts = np.array([0.3, 2, 4]), np.arange(3, 70)
    found = reachability(network_of(G), z, directions, starts).swapaxes(0, 1)
    for direction, columns in zip(directions, found):
        height = (z * np.exp(-1j * direction)).imag
        D = nx.DiGraph(sorted(edge, key=height.__getitem__) for edge in G.edges)
        for v, column in zip(starts, columns.T):
            assert set(np.flatnonzero(column)) == nx.descendants(D, v) | {v}


def test_a_leaf_is_relocated_out_of_a_face():
    G = nx.cycle_graph(8)
    G.add_edge(0, 8)
    z = np.append(1.3 * np.exp(2j * np.pi * np.arange(8) / 8), 0.4)
    network = network_of(G)
    objective, before = (
        objective_for(FullStress(network), z),
        violated_pairs(network, z, FINE),
    )
    assert len(before)
    moved = relocated(objective, z, before, 1)
    assert not truly_violated(G, moved)
    assert abs(moved[8]) > 1.3


def test_a_repair_that_makes_no_progress_gives_up(monkeypatch):
    rounds = []
    monkeypatch.setattr(Repair, "_descend", lambda self, z, _: rounds.append(z) or z)
    monkeypatch.setattr(Repair, "_relocate", lambda self, z, pairs, _: (z, pairs))
    G = nx.random_labeled_tree(40, seed=0)
    z = np.random.default_rng(0).normal(size=(40, 2)) @ [1, 1j]
    candidates = list(Repair(objective_for(FullStress(network_of(G)), z), z))
    assert 10 <= len(rounds) <= 20
    assert candidates[-1].violations >= len(truly_violated(G, z)) > len(G)


def test_a_path_that_rounding_could_turn_back_is_violated():
    G, z = nx.path_graph(4), np.array([1j, 0, 1, 1 + 1e-7 + 1j])
    assert not truly_violated(G, z)
    assert not listed(network_of(G, rounding=1e-9), z)
    assert listed(network_of(G, rounding=1e-6), z) == {(0, 3)}


def test_a_vertex_that_rounding_could_put_on_an_edge_is_not_plane():
    G, z = nx.path_graph(4), np.array([0, 2, 1 + 1j, 1 + 1e-7j])
    assert is_plane(network_of(G, rounding=1e-9), z)
    assert not is_plane(network_of(G, rounding=1e-6), z)


@pytest.mark.parametrize(
    "G",
    [
        nx.connected_watts_strogatz_graph(40, 4, 0.2, seed=0),
        nx.barabasi_albert_graph(40, 2, seed=0),
        nx.balanced_tree(2, 4),
    ],
    ids=["small world", "hubs", "tree"],
)
def test_the_repair_makes_a_free_layout_monotone_and_keeps_its_stress_low(G):
    network, free = network_of(G), nx.kamada_kawai_layout(G, weight=None)
    stress = FullStress(network)
    z = stress.best_scaled(np.array([complex(*free[v]) for v in range(len(G))]))
    assert not geometry.monotone_network(G, positions(z))
    *_, repaired = Repair(objective_for(stress, z), z)
    assert not repaired.violations
    assert geometry.monotone_network(G, positions(repaired.z))
    assert stress(stress.best_scaled(repaired.z))[0] < 1.5 * stress(z)[0]


@pytest.mark.parametrize(
    "G",
    [
        SHAPES["random"](110),
        SHAPES["caterpillar"](16),
        nx.barbell_graph(4, 6),
    ],
    ids=["large tree", "small tree", "network"],
)
def test_a_drawing_survives_the_rounding_that_it_allows_for(G, monkeypatch):
    """Real floats are too fine to show a missing margin, so pretend to coarse ones."""
    monkeypatch.setattr(rounding, "_RELATIVE_ERROR", 1e-5)
    G, rng = G.copy(), np.random.default_rng(0)
    nx.set_edge_attributes(G, {e: rng.choice([1e-4, 1, 1]) for e in G.edges}, "w")
    pos = monotone_layout(G, "stress", weight="w", scale=None)
    error = rounding.rounding_error(G.size("w")) / 10  # What the guard relies on.
    for _ in range(3):
        moved = {v: p + rng.uniform(-error, error, 2) for v, p in pos.items()}
        assert geometry.monotone_network(G, moved)


def test_the_crossings_of_a_dense_graph_are_never_listed(monkeypatch):
    """The number of crossings grows as the square of the number of edges."""
    monkeypatch.delattr(Network, "crossings")
    G = nx.gnp_random_graph(120, 0.5, seed=0)
    assert len(monotone_layout(G, "stress")) == len(G)


def test_a_leaf_that_the_planar_repair_leaves_stuck_moves_to_another_face(monkeypatch):
    monkeypatch.setattr(Repair, "_descend", lambda self, z, stiffness: z)
    monkeypatch.setattr(Repair, "_relocate", lambda self, z, pairs, _: (z, pairs))
    G = nx.cycle_graph(6)
    G.add_edge(0, 6)
    z = np.append(np.exp(1j * np.pi / 3 * np.arange(6)), 0.3 + 0.01j)
    assert truly_violated(G, z)
    *_, last = unfolding.plane_repair(objective_for(FullStress(network_of(G)), z), z)
    found = last.z
    assert not truly_violated(G, found)
    assert np.flatnonzero(found != z).tolist() == [6]
