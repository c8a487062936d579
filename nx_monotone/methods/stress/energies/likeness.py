"""An energy that keeps a drawing like a given one, wherever it is and however large."""

from __future__ import annotations

from dataclasses import dataclass
from math import hypot, sqrt

import numpy as np

from ...._types import Complexes
from ..network import Network

_FIRST, _FURTHER = 1.2, 28
"""A movement of 0.05 costs 0.05, one of 0.2 about 0.4, and one of 0.35 over 1.5.

The cube lets edits move freely and still holds a map: at 16, maps move 0.37.
"""
_UNNOTICED = 0.02
"""The movement below which the price is rounded off, for the descent's sake."""


@dataclass(frozen=True)
class Likeness:
    """The price of a movement, in units of ``strength``.

    It rises from the first step, so that a slight gain moves nothing.
    """

    given: Complexes
    """As `Network.given`."""
    strength: float

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        squared, gradient = _squared_movement(self.given, z)
        moved = hypot(squared**0.5, _UNNOTICED)
        price = _FIRST * (moved - _UNNOTICED) + _FURTHER * moved**3
        slope = (_FIRST / moved + 3 * _FURTHER * moved) / 2
        return self.strength * price, self.strength * slope * gradient


def movement(network: Network, z: Complexes) -> float:
    """From the given positions, as docs/stability.md defines it."""
    assert network.given is not None
    return sqrt(_squared_movement(network.given, z)[0])


def _squared_movement(given: Complexes, z: Complexes) -> tuple[float, Complexes]:
    known = ~np.isnan(given)
    count = int(np.count_nonzero(known))
    shape = z[known] - z[known].mean()
    radius = np.linalg.norm(shape) / count**0.5
    away = shape / radius - given[known]
    squared = float(np.vdot(away, away).real) / count
    gradient = np.zeros_like(z)
    gradient[known] = (2 * away - squared * shape / radius) / (count * radius)
    return squared, gradient
