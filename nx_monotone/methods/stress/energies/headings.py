"""An energy that keeps edges pointing as they did, wherever they move."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.methods.stress.descent import Springs
from nx_monotone.methods.stress.network import Network, sum_at


class Headings:
    """The square of the angle by which each edge has turned, times its strength."""

    def __init__(self, network: Network, z: Complexes, strength: Floats) -> None:
        self.network, self.strength = network, strength
        self.unturn = network.vectors(z).conj()
        self.ends = np.array([network.head, network.tail])

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        vector = self.network.vectors(z)
        turn = np.angle(vector * self.unturn)
        pull = 2j * self.strength * turn / vector.conj()
        gradient = sum_at(self.ends.ravel(), np.append(pull, -pull), len(z))
        return float(self.strength @ turn**2), gradient

    def springs(self, z: Complexes) -> Springs:
        slope = 1j * np.sqrt(2 * self.strength) / self.network.vectors(z).conj()
        return Springs(self.ends, np.array([slope, -slope]))
