"""Zoom out from a drawing until what surrounds its nodes is on the page too."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats
from nx_monotone.geometry.points import as_rows
from nx_monotone.labels.board import Rectangles

_BORDER = 2
"""Kept free along the sides of the page."""
_LEAST_SCALE = 0.3
"""Labels that need more room than this leaves are not worth the drawing."""
_PRECISION = 1e-3


def framed(
    anchors: Complexes, boxes: Rectangles, page: complex
) -> tuple[float, complex]:
    """The largest scale up to 1, and the offset that centres all.

    The anchors are scaled. Each has a box that is counted from it, and is not.
    """
    xy, bounds = as_rows(anchors).T, boxes.bounds()
    room = np.array([page.real, page.imag]) - 2 * _BORDER

    def extent(scale: float) -> tuple[Floats, Floats]:
        moved = scale * xy
        return (bounds[:2] + moved).min(axis=1), (bounds[2:] + moved).max(axis=1)

    scale, step = _LEAST_SCALE, 1 - _LEAST_SCALE
    while scale < 1 and step > _PRECISION:
        low, high = extent(scale + step)
        if (high - low <= room).all():
            scale += step
        step /= 2
    low, high = extent(scale)
    return scale, -complex(*(low + high)) / 2


def in_frame(points: Complexes, page: complex) -> Bools:
    half = page / 2 * (1 + 1e-9)
    return (np.abs(points.real) <= half.real) & (np.abs(points.imag) <= half.imag)
