"""An energy that keeps a drawing like a given one, wherever it is and however large."""

from __future__ import annotations

from dataclasses import dataclass
from math import log1p

import numpy as np

from ...._types import Complexes


@dataclass(frozen=True)
class Likeness:
    """log(1 + movement^2) for each pair, as stress has a term for each.

    It levels off, so that places which no good drawing is near do less harm.
    """

    given: Complexes
    """As `Network.given`."""
    strength: float

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        squared, gradient = self.squared_movement(z)
        weight = self.strength * len(z) * int(np.count_nonzero(~np.isnan(self.given)))
        return weight * log1p(squared), weight / (1 + squared) * gradient

    def squared_movement(self, z: Complexes) -> tuple[float, Complexes]:
        """As docs/stability.md defines it, and its gradient."""
        known = ~np.isnan(self.given)
        count = int(np.count_nonzero(known))
        shape = z[known] - z[known].mean()
        radius = np.linalg.norm(shape) / count**0.5
        away = shape / radius - self.given[known]
        squared = float(np.vdot(away, away).real) / count
        gradient = np.zeros_like(z)
        gradient[known] = (2 * away - squared * shape / radius) / (count * radius)
        return squared, gradient
