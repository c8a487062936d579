"""How much room a drawing in floats must leave for rounding."""

from __future__ import annotations

from typing import TypeVar

from nx_monotone._types import Coordinates, Floats

Angle = TypeVar("Angle", float, Floats)

_SHARE = 1e-13
"""Of a drawing's extent. The 15 digits of DOT lose 5e-15 of it, and summing, packing
and scaling a few times 1e-16 each; the rest is to spare."""


def rounding_error(extent: float) -> float:
    """A bound on how far a point moves on its way to the caller, or into a file."""
    return _SHARE * extent


def least_length(error: float, margin: Angle) -> Angle:
    """Of an edge that may turn by ``margin`` radians if its ends move by ``error``."""
    return error / margin


def extent_of(points: Coordinates) -> float:
    """A bound on every coordinate and every difference, if a point is at the origin."""
    return float(points.max()) - float(points.min())


def grid_tolerance(points: Coordinates) -> float:
    """How far integer coordinates may move before a cross product can change its sign.

    One that is not 0 is at least 1, and moves of d change it by 8 d (extent + d).
    """
    return 1 / (8 * extent_of(points) + 3)
