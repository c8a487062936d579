"""A network that hangs from vertex 0. docs/direction.md tells how."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...._types import Complexes, Ints
from ....trees.doubling import gather_from_below
from ....trees.forest import Forest
from ...radial import radial_points
from ..descent import descend, total
from ..energies.crowding import Crowding
from ..energies.stress import Stress
from ..network import Network
from .advance import Advance, lowered
from .layers import Layers, layers_of
from .ties import TiedCones

_MOST_NODES = 500


def hang(network: Network) -> Complexes:
    layers = layers_of(network)
    if network.is_tree and np.bincount(layers.upper).max() == 1:  # A chain.
        return -1j * layers.depth
    if network.is_tree or network.n > _MOST_NODES:
        tree = _tree_in(layers, -1j * layers.depth, np.arange(network.n))
    if network.n > _MOST_NODES:
        z = tree.by_node(radial_points(tree, None, None, hangs=True))
        return lowered(z, tree, layers, 0.3 * network.lengths)
    span = layers.depth[layers.lower] - layers.depth[layers.upper]
    stress = Stress(replace(network, lengths=np.maximum(network.lengths, span)))
    must = layers.descends | network.is_tree
    advance = Advance(layers.upper[must], layers.lower[must], network.lengths[must], 20)
    energy = total(stress, Crowding(network, firmness=50, reach=1.5), advance)
    if network.is_tree:
        z = tree.by_node(radial_points(tree, None, None, hangs=True))
        cones = TiedCones(network, tree, z / np.abs(network.vectors(z)).mean())
    else:
        z = np.random.default_rng(0).normal(size=network.n) - 1j * layers.depth
        z = descend(total(stress, advance), z, stress.precondition, 50, 1e-4)
        cones = TiedCones(network, _tree_in(layers, z), z)
    cones.minimise(energy, 150)
    return lowered(cones.points(), cones.tree, layers, 0.3 * network.lengths)


def _tree_in(layers: Layers, z: Complexes, rank: Ints | None = None) -> Forest:
    upper, lower = layers.upper[layers.carries], layers.lower[layers.carries]
    shortest_last = np.argsort(-np.abs(z[upper] - z[lower]), kind="stable")
    parent = np.full(len(z), -1)
    parent[lower[shortest_last]] = upper[shortest_last]
    size = gather_from_below(np.add, parent, np.ones_like(parent))
    centre = gather_from_below(np.add, parent, z) / size
    bearing = np.angle(1j * (centre - z[parent]))
    return Forest.from_parents(parent, bearing if rank is None else rank)
