"""An energy that holds vertices near given places."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...._types import Complexes, Floats


@dataclass(frozen=True)
class Tether:
    """The square of each vertex's distance from its place, times its strength."""

    places: Complexes
    strength: float | Floats

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        away = z - self.places
        pull = self.strength * away
        return float(np.vdot(away, pull).real), 2 * pull
