"""Any values of the unknowns of the cones give a monotone drawing of the tree."""

from math import pi

import networkx as nx
import numpy as np
import pytest

from nx_monotone.methods.engine.cone_trees import outward_tree
from nx_monotone.methods.engine.cones import Cones, RecoveredCones
from tests.helpers import geometry
from tests.helpers.networks import uneven_network_of
from tests.helpers.trees import SHAPES, spider

TREES = {
    "random": SHAPES["random"](30),
    "one heavy branch": SHAPES["caterpillar"](15),
    "one leaf": nx.path_graph(4),
}
SECTORS = {"circle": None, "sector": (1.1 * pi, 1.9 * pi)}


def cones_near(T, z, sector=None):
    network = uneven_network_of(T)
    return Cones(network, outward_tree(network, z, 0, 0), z, sector)


def random_cones(T, sector):
    rng = np.random.default_rng(0)
    cones = cones_near(T, rng.normal(size=(len(T), 2)) @ [1, 1j], sector)
    cones.x = rng.uniform(cones.lower, cones.upper)
    return cones


@pytest.mark.parametrize("sector", SECTORS.values(), ids=SECTORS)
@pytest.mark.parametrize("T", TREES.values(), ids=TREES)
def test_the_gradient_matches_finite_differences(T, sector):
    cones = random_cones(T, sector)
    pull = np.random.default_rng(1).normal(size=(len(T), 2)) @ [1, 1j]

    def work(x):
        return np.vdot(pull, cones._draw(x)[0]).real

    steps = 1e-6 * np.eye(len(cones.x))
    slopes = [(work(cones.x + h) - work(cones.x - h)) / 2e-6 for h in steps]
    z, backwards = cones._draw(cones.x)
    assert backwards(pull) == pytest.approx(slopes, rel=1e-5, abs=1e-5)
    assert z == pytest.approx(cones.points())


@pytest.mark.parametrize("sector", SECTORS.values(), ids=SECTORS)
@pytest.mark.parametrize("T", TREES.values(), ids=TREES)
def test_any_unknowns_give_a_monotone_drawing_within_the_sector(T, sector):
    z = random_cones(T, sector).points()
    assert geometry.monotone_tree(T, {v: (z[v].real, z[v].imag) for v in T})
    if sector:
        angles = np.angle([z[v] - z[u] for u, v in nx.bfs_edges(T, 0)]) % (2 * pi)
        assert sector[0] < angles.min() <= angles.max() < sector[1]


@pytest.mark.parametrize("turn", [0, 1, 2.5, -2])
def test_on_the_circle_it_starts_turned_like_the_given_layout(turn):
    legs = np.exp(1j * (turn + 2 * pi * np.arange(5) / 5))
    z = np.append(0, np.outer(legs, [1, 2]))
    assert cones_near(spider([2] * 5), z + 7 - 3j).points() == pytest.approx(z)


@pytest.mark.parametrize("T", [TREES["random"], nx.balanced_tree(3, 3)])
def test_recovered_cones_give_back_a_drawing_that_was_made_in_cones(T):
    old = random_cones(T, None)
    z = old.points()
    tree = outward_tree(old.network, z, 0, 0)

    def error(kind):
        return np.abs(kind(old.network, tree, z).points() - z).max() / z.std()

    assert error(RecoveredCones) < 0.01 < error(Cones)
