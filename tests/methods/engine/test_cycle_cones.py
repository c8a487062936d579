"""A network with a hole is drawn round it, at any size."""

import random

import networkx as nx
import numpy as np
import pytest

from nx_monotone import is_monotone, monotone_layout
from nx_monotone.methods.engine import cycle_cones
from nx_monotone.methods.engine.energy import FullStress
from nx_monotone.methods.engine.objective import objective_for
from tests.helpers.networks import network_of

N = 2010
EXTRAS = {
    "a leaf": [(7, N)],
    "a short chord": [(7, 12)],
    "leaves on one side": [(v, N + v) for v in range(0, N // 2, 10)],
}


def on_the_ring(pos):
    z = np.array([complex(*pos[v]) for v in range(N)])
    return (z - z.mean()) / z.std()


@pytest.mark.parametrize("extra", EXTRAS.values(), ids=EXTRAS)
def test_a_large_ring_stays_round_and_in_place_when_it_grows(extra):
    G = nx.cycle_graph(N)
    old = {v: xy[::-1] for v, xy in monotone_layout(G, "stress").items()}
    G.add_edges_from(extra)
    fresh, held = (monotone_layout(G, "stress", pos=pos) for pos in (None, old))
    assert np.abs(on_the_ring(fresh)) == pytest.approx(1, abs=0.05)
    assert (on_the_ring(held) - on_the_ring(old)).std() < 0.05
    assert is_monotone(G, held)


def test_a_large_circular_ladder_is_round():
    pos = monotone_layout(nx.circular_ladder_graph(N // 2), "stress")
    assert np.abs(on_the_ring(pos)) == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("seed", range(40))
def test_any_network_round_any_of_its_cycles_is_monotone(seed, monkeypatch):
    monkeypatch.setattr(cycle_cones, "_MIN_HOLE", 0)
    rng, noise = random.Random(seed), np.random.default_rng(seed)
    G = nx.cycle_graph(rng.randint(3, 12))
    for v in range(len(G), 25):
        G.add_edge(rng.randrange(v) if seed % 2 else rng.choice([0, v - 1]), v)
    G.add_edges_from(rng.sample(sorted(nx.non_edges(G)), seed % 3))
    network = network_of(G, noise.uniform(0.2, 3, G.number_of_edges()))
    z = noise.normal(size=(len(G), 2)) @ [1, 1j]
    z = cycle_cones.around_hole(objective_for(FullStress(network), z), z)
    assert is_monotone(G, {v: (z[v].real, z[v].imag) for v in G})
