"""What a hanging drawing minimises: stress, crowding, and edges that are too flat."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.methods.stress.descent import total
from nx_monotone.methods.stress.energies.crowding import EdgeCrowding
from nx_monotone.methods.stress.energies.stress import Stress
from nx_monotone.methods.stress.network import Network, sum_at

STEPS = 150
"""Of minimising in the cones that are kept."""
MOST_EDGES = 1000
"""Each vertex of a hub is near to most edges, so this many take seconds. Beyond, the
fan of the radial method has more room than a sample of the terms gave."""
_REACH, _FIRMNESS = 1.2, 60
"""Vertices push further than an edge is long, and stress packs them together. That
gives a third more room than crowding as it is without a direction."""
_DROP, _DROP_STRENGTH = 0.8, 10
"""Of its target: how far an edge is asked to descend, and how firmly."""
_UPRIGHT_DROP = 1.5
"""Few edges can descend so far, so the pull never ends. Without it drawings lean."""
_CROSSING = 60
"""What a crossing adds to the energy when drawings are compared."""


class HangingEnergy:
    def __init__(self, network: Network, spans: Floats, descending: Ints) -> None:
        """An edge that ``spans`` more depth than its length aims at that instead.

        ``descending`` has two rows: the upper and the lower end of such edges.
        """
        self.network = network
        self.stress = Stress(
            replace(network, lengths=np.maximum(network.lengths, spans))
        )
        self.crowding = EdgeCrowding(network, reach=_REACH, firmness=_FIRMNESS)
        self.advance = Advance(network, descending, _UPRIGHT_DROP)
        self.total = total(self.stress, self.crowding, self.advance)

    def score(self, z: Complexes) -> float:
        tangle: int = self.network.crossings(z).shape[1]
        return self.total(z)[0] + _CROSSING * tangle


class Advance:
    """For each edge, the square of the share of its ``drop`` that it lacks."""

    def __init__(self, network: Network, ends: Ints, drop: float = _DROP) -> None:
        self.upper, self.lower = ends
        self.drop = drop * network.lengths_between(self.upper, self.lower)
        self.weight = _DROP_STRENGTH / self.drop**2

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        lack = np.maximum(self.drop - (z[self.upper] - z[self.lower]).imag, 0)
        lift = 2j * self.weight * lack
        gradient = sum_at(self.lower, lift, len(z)) - sum_at(self.upper, lift, len(z))
        return float((self.weight * lack**2).sum()), gradient
