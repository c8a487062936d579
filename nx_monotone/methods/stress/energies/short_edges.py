"""A barrier against short edges: else a bend is met by shrinking an edge to nothing."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.methods.stress.descent import Springs
from nx_monotone.methods.stress.network import Network, sum_at

_SHORT = 0.35
"""Of an edge's target."""


@dataclass(frozen=True)
class ShortEdges:
    """log^2(length / short) for each edge that is shorter."""

    network: Network
    strength: float

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        depth, (ends, slopes) = self._measure(z)
        push = 2 * self.strength * depth * slopes
        gradient = sum_at(ends.ravel(), push.ravel(), len(z))
        return self.strength * float(depth @ depth), gradient

    def springs(self, z: Complexes) -> Springs:
        depth, (ends, slopes) = self._measure(z)
        return Springs(ends, slopes * np.sqrt(2 * self.strength * (1 - depth)))

    def _measure(self, z: Complexes) -> tuple[Floats, Springs]:
        """The logarithms, and their gradients by the ends."""
        network = self.network
        vector = network.vectors(z)
        share = np.abs(vector) / (_SHORT * network.lengths)
        short = np.flatnonzero(share < 1)
        ends = np.array([network.head[short], network.tail[short]])
        slope = 1 / vector[short].conj()
        return np.log(share[short]), Springs(ends, np.array([slope, -slope]))
