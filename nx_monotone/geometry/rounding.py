"""Bounds on rounding errors, and the margins that a drawing needs to survive them."""

from __future__ import annotations

from typing import TypeVar

from nx_monotone._types import Coordinates, Floats

Angle = TypeVar("Angle", float, Floats)

_RELATIVE_ERROR = 1e-13
"""Rounding moves a point by at most this fraction of the drawing's extent. The 15
digits of DOT lose 5e-15, and summing, packing and scaling lose a few times 1e-16 each.
The rest is a reserve, and a larger one would lengthen the shortest edges.
"""


def rounding_error(extent: float) -> float:
    """Bound how far a point moves on its way to the caller, or into a file."""
    return _RELATIVE_ERROR * extent


def min_length(error: float, margin: Angle) -> Angle:
    """Return the length at which ``error`` rotates an edge by ``margin`` radians."""
    return error / margin


def extent_of(points: Coordinates) -> float:
    """Bound every difference, and every coordinate if a point is at the origin."""
    return float(points.max()) - float(points.min())


def grid_tolerance(points: Coordinates) -> float:
    """Return how far grid points may move before a cross product can change its sign.

    A cross product of integers that is not 0 is at least 1, and moving the coordinates
    by d changes it by at most 8 d (extent + d).
    """
    return 1 / (8 * extent_of(points) + 3)
