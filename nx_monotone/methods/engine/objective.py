"""Assemble the energy that the stress methods minimise, and the score of a drawing.

The energy is the stress, plus the *crowding* of vertices near edges or near each other,
plus perhaps an *anchor*, which penalises movement away from the caller's positions. The
score adds a cost for each crossing, which has no gradient. Lower is better for both.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.methods.engine.crowding import (
    EdgeCrowding,
    VertexCrowding,
    edge_density,
)
from nx_monotone.methods.engine.energy import SampledStress, Stress
from nx_monotone.methods.engine.lbfgs import (
    Energy,
    StiffEnergy,
    gauss_newton_preconditioner,
    minimise,
    total,
)
from nx_monotone.methods.engine.network import Network

MAX_EDGE_DENSITY = 25
"""With more edges than this near a vertex on average, no drawing keeps clear of them,
and listing those edges or their crossings would take quadratic time. So the vertices
only keep clear of each other, as they do in a network so large that its stress is
sampled.
"""
_FULL_STRENGTH_DENSITY = 2
"""With more edges than this near a vertex on average, the crowding is weakened in
proportion. Otherwise it would outweigh the stress."""
_TREE_STRENGTH_PER_VERTEX = 0.02
"""In a tree, the crowding's weight is this times the number of vertices, but at least
1, since the stress would otherwise fold small subtrees against the long branches.
"""
_MAX_TREE_STRENGTH = 10
"""Stronger crowding than this would distort the shape of a large tree."""
_CROSSING_COST = 0.6
"""One crossing costs this much, where a pair drawn at twice its distance costs 1. More
gives fewer crossings but more stress.
"""
_MAX_CROSSINGS_SHARE = 0.7
"""The crossings of the starting layout together cost at most this share of its stress,
and so does the first crossing if it has none. Without the bound, a clique would be
drawn lopsided to save a few.
"""
_RELAX_STEPS = 20
"""`Objective.relax` takes at most this many steps."""
_RELAX_TOLERANCE = 5e-3
"""`Objective.relax` stops when steps gain less than this share of the energy."""


class Candidate(NamedTuple):
    """A candidate is a drawing that competes by its score, and is perhaps not valid."""

    z: Complexes
    violations: int = 0
    """This counts the pairs without a monotone path. With 0, the drawing is valid."""


@dataclass(frozen=True)
class Objective:
    """An objective is the energy for one network, with the parts that it is made of."""

    stress: Stress
    energy: Energy
    shape_energy: Energy
    """Without the crowding, the energy sets only the overall shape, but is quicker."""
    crossing_cost: float = 0
    """Each crossing adds this to the score. With 0, crossings are not even counted."""
    barriers: tuple[StiffEnergy, ...] = ()
    """If `energy` forbids crossings, it includes these steep terms. They are listed
    because the preconditioner needs them.
    """

    @property
    def network(self) -> Network:
        return self.stress.network

    def score(self, z: Complexes) -> float:
        crossings = self.network.crossings(z).shape[1] if self.crossing_cost else 0
        return self.energy(z)[0] + self.crossing_cost * crossings

    def relax(self, z: Complexes) -> Complexes:
        """Lower the energy of z, with no regard for monotone paths."""
        precondition = self.stress.precondition
        return minimise(self.energy, z, precondition, _RELAX_STEPS, _RELAX_TOLERANCE)

    def descend(
        self, z: Complexes, steps: int, tolerance: float, *penalties: StiffEnergy
    ) -> Complexes:
        """Lower the energy plus the penalties, under a Gauss-Newton preconditioner.

        The preconditioner is computed once, at z, so it suits only a few steps.
        """
        jacobians = [term.jacobian(z) for term in (*penalties, *self.barriers)]
        precondition = gauss_newton_preconditioner(self.stress.curvature, jacobians)
        energy = total(self.energy, *penalties)
        return minimise(energy, z, precondition, steps, tolerance)


def objective_for(
    stress: Stress, z: Complexes, anchor: Energy | None = None
) -> Objective:
    """Choose the terms and their weights by how crowded the layout z is."""
    network = stress.network
    shape = stress if anchor is None else total(stress, anchor)
    density = np.inf if isinstance(stress, SampledStress) else edge_density(network, z)
    if density > MAX_EDGE_DENSITY:
        return Objective(stress, total(shape, VertexCrowding(network, z)), shape)
    if network.is_tree:
        strength = np.clip(_TREE_STRENGTH_PER_VERTEX * network.n, 1, _MAX_TREE_STRENGTH)
    else:
        strength = _FULL_STRENGTH_DENSITY / max(density, _FULL_STRENGTH_DENSITY)
    crossings = max(network.crossings(z).shape[1], 1)
    crossing_cost = min(_CROSSING_COST, _MAX_CROSSINGS_SHARE * stress(z)[0] / crossings)
    energy = total(shape, EdgeCrowding(network, strength=strength))
    return Objective(stress, energy, shape, crossing_cost)
