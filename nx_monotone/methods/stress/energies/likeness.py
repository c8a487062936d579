"""An energy that keeps a drawing like a given one, wherever it is and however large."""

from __future__ import annotations

from collections.abc import Callable
from math import exp, log1p, sqrt
from typing import TypeAlias

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.methods.stress.network import Network

Price: TypeAlias = Callable[[float], tuple[float, float]]
"""From a movement to its price, in a free layout's stress, and the slope of that."""

_FIRST = 1.2
"""The slope at the first step, so that a slight gain moves nothing."""
_CUBE = 28
"""At 16, maps move 0.37 and not 0.33. With a bounded slope, one in ten moves 0.6."""
_ALLOWED, _BEYOND, _ROUNDED = 0.175, 10, 0.01
"""What one edit may move, the slope beyond that, and the width of the corner.

A slope that kept rising would crumple the drawings that have to move further.
"""
_UNNOTICED = 0.02
"""The movement below which the price is rounded off, for the descent's sake."""


def schematic(moved: float) -> tuple[float, float]:
    """A map opens up, but keeps its shape."""
    price = _FIRST * (moved - _UNNOTICED) + _CUBE * moved**3
    return price, _FIRST + 3 * _CUBE * moved**2


def recovering(moved: float) -> tuple[float, float]:
    """A drawing takes one step towards less stress, for nothing."""
    beyond = exp((moved - _ALLOWED) / _ROUNDED)
    return _BEYOND * _ROUNDED * log1p(beyond), _BEYOND * beyond / (1 + beyond)


def resting(moved: float) -> tuple[float, float]:
    """A drawing moves only for a clear gain."""
    price, slope = recovering(moved)
    return price + _FIRST * (moved - _UNNOTICED), slope + _FIRST


class Likeness:
    """The price of a movement from places like `Network.given`, times ``strength``."""

    def __init__(self, given: Complexes, price: Price, strength: float) -> None:
        self.known = np.flatnonzero(~np.isnan(given))
        self.shape = given[self.known] / sqrt(len(self.known))
        self.price, self.strength = price, strength

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        shape = z[self.known]
        shape -= shape.sum() / len(shape)
        size = sqrt(np.vdot(shape, shape).real)
        agreement = float(np.vdot(shape, self.shape).real) / size
        moved = sqrt(2 - 2 * agreement + _UNNOTICED**2)
        price, slope = self.price(moved)
        slope *= self.strength / (moved * size)
        gradient = np.zeros(len(z), dtype=np.complex128)
        gradient[self.known] = slope * (agreement / size * shape - self.shape)
        return self.strength * price, gradient


def movement(network: Network, z: Complexes) -> float:
    """From the given positions, as docs/stability.md defines it."""
    assert network.given is not None
    known = ~np.isnan(network.given)
    return float((z[known] / z[known].std() - network.given[known]).std())
