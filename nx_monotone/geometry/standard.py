"""Points without their place and size, so that only their shape and turn are left."""

from __future__ import annotations

import math

import numpy as np

from .._types import Complexes

_FLAT = 0.999
"""The mean square of standard points that are 45 times as long as wide."""


def standardised(z: Complexes) -> tuple[Complexes, complex, float]:
    """With a mean of 0 and a root mean square of 1; and the two that they had.

    NaN stays, and does not count. If the points coincide, all is 0 but the mean.
    """
    known = ~np.isnan(z)
    first = z[known][0]
    away = z / 4 - first / 4  # Neither this nor its length can overflow.
    largest = float(np.abs(away[known]).max())
    if not largest:
        return away, complex(first), 0
    away = (away.view(np.float64) / largest).view(np.complex128)
    mean = complex(away[known].mean())
    radius = math.sqrt((np.abs(away[known] - mean) ** 2).mean())
    centre = (complex(first) / 4 + mean * largest) * 4
    return (away - mean) / radius, centre, radius * largest * 4


def is_flat(z: Complexes) -> bool:
    """Whether the points lie on a line, or nearly. NaN is left out."""
    return bool(abs(np.nanmean(standardised(z)[0] ** 2)) > _FLAT)
