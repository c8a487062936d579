"""The gradient of each energy is compared with finite differences."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from nx_monotone.geometry.points import as_complex
from nx_monotone.methods.engine import crowding, energy
from nx_monotone.methods.engine.crowding import EdgeCrowding, VertexCrowding
from nx_monotone.methods.engine.energy import FullStress, SampledStress
from nx_monotone.methods.engine.paths import straightest_paths, violated_pairs
from nx_monotone.methods.engine.penalties import (
    AnglePenalties,
    ProximalTerm,
    ShortEdgePenalty,
)
from nx_monotone.methods.planar import draw_from_corner
from nx_monotone.methods.planar_stress.plane_drawings import ConeBarrier
from tests.helpers.networks import uneven_network_of

STEP = 1e-6


def scattered(seed, n=16):
    """Return points so close together that every energy is positive."""
    return np.random.default_rng(seed).normal(size=(n, 2)) @ [0.4, 0.4j]


def assert_gradient(term, x):
    value, gradient = term(x)
    steps = STEP * np.eye(x.view(float).size)
    steps = [step.view(x.dtype).reshape(x.shape) for step in steps]
    slopes = [(term(x + h)[0] - term(x - h)[0]) / (2 * STEP) for h in steps]
    assert np.isfinite(value)
    assert np.abs(slopes).max() > 0.01
    assert gradient.view(float).ravel() == pytest.approx(slopes, rel=1e-4, abs=1e-5)


def angle_penalties(network, z):
    pairs = violated_pairs(network, z, 0.01)
    paths = straightest_paths(network, z, pairs, np.random.default_rng(0))
    once = AnglePenalties(network, margin=0.1, strength=3).updated(paths, 2)
    return replace(once, weight=np.linspace(1, 5, len(once.weight)))


def boxed(network):
    sizes = np.random.default_rng(0).uniform(0, 0.8, (network.n, 2))
    sizes[::4] = 0
    return replace(network, sizes=sizes)


ENERGIES = {
    "stress": lambda network, z: FullStress(network),
    "sparse stress": lambda network, z: SampledStress(network),
    "edge crowding": lambda network, z: EdgeCrowding(network, strength=2),
    "hard edge crowding": lambda network, z: EdgeCrowding(network, softness=1e-12),
    "edge crowding, boxes": lambda network, z: EdgeCrowding(boxed(network)),
    "vertex crowding": VertexCrowding,
    "vertex crowding, boxes": lambda network, z: VertexCrowding(boxed(network), z),
    "angle_penalties": angle_penalties,
    "short edges": lambda network, z: ShortEdgePenalty(network, 3),
    "proximal": lambda network, z: ProximalTerm(network, z, network.lengths),
}
NETWORK = uneven_network_of(nx.connected_watts_strogatz_graph(16, 4, 0.3, seed=0))


@pytest.mark.parametrize("make", ENERGIES.values(), ids=ENERGIES)
@pytest.mark.parametrize("seed", range(2))
def test_gradients(make, seed):
    z = scattered(seed)
    assert_gradient(make(NETWORK, z), z + 0.02 * scattered(9))


def test_the_stress_is_the_same_in_blocks_of_any_size(monkeypatch):
    monkeypatch.setattr(energy, "_BLOCK", 5)
    stress, z = FullStress(NETWORK), scattered(0)
    u, v = np.triu_indices(len(z), 1)
    errors = np.abs(z[u] - z[v]) / stress.distance[u, v] - 1
    assert stress(z)[0] == pytest.approx(errors @ errors)
    assert_gradient(stress, z)


def wedge():
    G = nx.convert_node_labels_to_integers(nx.triangular_lattice_graph(3, 6))
    tree, points, _ = draw_from_corner(nx.check_planarity(G)[1].get_data(), 0, 0)
    return uneven_network_of(G), tree, tree.by_node(as_complex(points * [1, 0.05]))


def test_the_gradient_of_the_cone_barrier():
    network, tree, z = wedge()
    assert_gradient(ConeBarrier(network, tree), z + 0.001 * scattered(0, len(z)))


def test_the_cone_barrier_refuses_what_is_mirrored_or_too_fine_for_the_rounding():
    network, tree, z = wedge()
    order = ConeBarrier(network, tree)
    assert order(z)[0] < np.inf
    assert order(z.conj())[0] == np.inf
    assert order(z * 1e-12)[0] == np.inf


@pytest.mark.parametrize("network", [NETWORK, boxed(NETWORK)], ids=["points", "boxes"])
def test_crowding_does_not_depend_on_where_it_listed_its_pairs(network):
    z, reused = 4 * scattered(0), EdgeCrowding(network)
    for seed in range(30):
        z = z + 0.1 * scattered(seed)
        assert reused(z)[0] == pytest.approx(EdgeCrowding(network)(z)[0])


def test_crowding_round_a_hub_lists_a_bounded_number_of_pairs(monkeypatch):
    network, z = uneven_network_of(nx.star_graph(200)), 0.1 * scattered(0, 201)
    assert EdgeCrowding(network).jacobian(z).vertices.shape[1] > 30_000
    monkeypatch.setattr(crowding, "_MAX_PAIRS", 2000)
    assert 1000 < EdgeCrowding(network).jacobian(z).vertices.shape[1] <= 2000
