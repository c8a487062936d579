"""The lemmas that find a short grid vector strictly inside an angle range."""

from __future__ import annotations

import math

import numpy as np

from nx_monotone._types import Floats, Ints
from nx_monotone.methods.paper.ranges import Ranges

_OCTANT = math.pi / 4
_ARCTAN_HALF = math.atan(1 / 2) / _OCTANT
_CLEAR = 1 + 2.0**-50
"""Keeps a vector a few roundings clear of the boundary that it is found from."""


def first_quadrant_point(ranges: Ranges) -> tuple[Ints, Ints]:
    """The one-quadrant lemma, for ranges between 0 and pi/2."""
    low, high, tolerance = ranges
    width = high - low

    # Narrow ranges: the small-angle lemma, mirrored above the diagonal.
    steep = low >= 1
    tangent = np.tan(np.where(steep, 2 - high, low) * _OCTANT) * _CLEAR
    long = np.ceil(1 / (width * _OCTANT))
    short = np.floor(tangent * long) + 1

    # Ranges wider than arctan(1/2): (2, 1), (1, 2) or the diagonal.
    wide = width > _ARCTAN_HALF * _CLEAR
    knight = wide & (width <= 1 + tolerance) & (steep | (tangent < 1 / 2))
    diagonal = ~knight & ~steep & (high > 1)
    long[knight], short[knight] = 2, 1
    long[diagonal] = short[diagonal] = 1

    x, y = np.where(steep, short, long), np.where(steep, long, short)
    return x.astype(np.int64), y.astype(np.int64)


def half_plane_point(ranges: Ranges) -> tuple[Ints, Ints]:
    """The two-quadrant lemma, for ranges between 0 and pi."""
    low, high, tolerance = ranges
    left = low >= 2
    x, y = first_quadrant_point(
        Ranges(np.where(left, 4 - high, low), np.where(left, 4 - low, high), tolerance)
    )
    x[left] *= -1
    vertical = ~left & (high > 2)
    x[vertical], y[vertical] = 0, 1
    return x, y


def slope(angle: Floats) -> Floats:
    """The tangent of first-quadrant angles, from the values the lemma uses."""
    tangent = np.tan(np.minimum(angle, 2 - angle) * _OCTANT)
    with np.errstate(divide="ignore"):
        return np.where(angle > 1, 1 / tangent, tangent)
