"""What makes one drawing of a network better than another."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.methods.stress.descent import Barrier, Energy, descend, total
from nx_monotone.methods.stress.energies.crowding import (
    EdgeCrowding,
    VertexCrowding,
    edges_near_each,
)
from nx_monotone.methods.stress.energies.stress import SparseStress, Stress
from nx_monotone.methods.stress.limits import ALL_PAIRS_UP_TO
from nx_monotone.methods.stress.network import Network

_TOLERANCE = 1e-3
"""Relaxing ends when a step gains less than this share of the energy."""
CROWDED = 25
"""With more edges than this near each vertex, there is no keeping clear of them."""
_FULL_STRENGTH_UP_TO = 2
"""Near edges. More of them share that strength, or stress rises by up to 7%."""
_TREE_FIRMNESS, _FIRMEST = 0.02, 10
"""For each vertex of a tree, whose stress would fold the twigs against the branches.

That gives a tree of 300 nodes 12% more room.
"""
_CROSSING = 0.6
"""What a crossing costs; about as much as a pair at twice its distance."""
_ALL_CROSSINGS = 0.7
"""Of the stress: the most that all crossings cost. Else a clique comes out lopsided."""


@dataclass(frozen=True)
class Objective:
    stress: Stress | SparseStress
    energy: Energy
    """The stress, and whatever else can be minimised by its gradient."""
    outline: Energy
    """The part of it that sets the overall shape, which is quicker to evaluate."""
    crossing_cost: float = 0
    """What a crossing adds to the score."""
    barriers: tuple[Barrier, ...] = ()
    """The terms of the energy that are far stiffer than the stress."""
    old: Complexes | None = None
    """The given drawing that the energy holds on to, with the new vertices added."""

    @property
    def network(self) -> Network:
        return self.stress.network

    def score(self, z: Complexes) -> float:
        tangle = self.network.crossings(z).shape[1] if self.crossing_cost else 0
        return self.energy(z)[0] + self.crossing_cost * tangle

    def relax(self, z: Complexes, steps: int) -> Complexes:
        return descend(self.energy, z, self.stress.precondition, steps, _TOLERANCE)


def objective_for(stress: Stress | SparseStress, z: Complexes) -> Objective:
    """Heed edges and crossings only where z has room to do something about them."""
    network = stress.network
    if network.n > ALL_PAIRS_UP_TO or (near := edges_near_each(network, z)) > CROWDED:
        return Objective(stress, total(stress, VertexCrowding(network, z)), stress)
    if network.is_tree:
        firmness = float(np.clip(_TREE_FIRMNESS * network.n, 1, _FIRMEST))
    else:
        firmness = _FULL_STRENGTH_UP_TO / max(near, _FULL_STRENGTH_UP_TO)
    tangle = max(network.crossings(z).shape[1], 1)
    crossing_cost = min(_CROSSING, _ALL_CROSSINGS * stress(z)[0] / tangle)
    energy = total(stress, EdgeCrowding(network, firmness=firmness))
    return Objective(stress, energy, stress, crossing_cost)
