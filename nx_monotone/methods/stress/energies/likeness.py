"""An energy that keeps a drawing like a given one, wherever it is and however large."""

from __future__ import annotations

from math import sqrt

import numpy as np

from ...._types import Complexes
from ..network import Network

_FIRST, _FURTHER = 1.2, 28
"""A movement of 0.05 costs 0.05, one of 0.2 about 0.4, and one of 0.35 over 1.5.

The cube lets edits move freely and still holds a map: at 16, maps move 0.37.
"""
_UNNOTICED = 0.02
"""The movement below which the price is rounded off, for the descent's sake."""


class Likeness:
    """The price of a movement from places like `Network.given`, times ``strength``.

    It rises from the first step, so that a slight gain moves nothing.
    """

    def __init__(self, given: Complexes, strength: float) -> None:
        self.known = np.flatnonzero(~np.isnan(given))
        self.shape = given[self.known] / sqrt(len(self.known))
        self.strength = strength

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        shape = z[self.known]
        shape -= shape.sum() / len(shape)
        size = sqrt(np.vdot(shape, shape).real)
        agreement = float(np.vdot(shape, self.shape).real) / size
        moved = sqrt(2 - 2 * agreement + _UNNOTICED**2)
        price = _FIRST * (moved - _UNNOTICED) + _FURTHER * moved**3
        slope = self.strength * (_FIRST / moved + 3 * _FURTHER * moved) / size
        gradient = np.zeros(len(z), dtype=np.complex128)
        gradient[self.known] = slope * (agreement / size * shape - self.shape)
        return self.strength * price, gradient


def movement(network: Network, z: Complexes) -> float:
    """From the given positions, as docs/stability.md defines it."""
    assert network.given is not None
    known = ~np.isnan(network.given)
    return float((z[known] / z[known].std() - network.given[known]).std())
