"""Methods hang a graph downwards. Here its parts are lined up, and it is turned."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Floats
from nx_monotone.geometry.forest import Forest

DIRECTIONS: dict[str, Floats] = {
    "down": np.array([[1.0, 0], [0, 1]]),
    "up": np.array([[1.0, 0], [0, -1]]),
    "right": np.array([[0.0, -1], [-1, 0]]),
    "left": np.array([[0.0, -1], [1, 0]]),
}
"""What a row (x, y) is multiplied by. Left to right stays, or becomes top to bottom."""


def turned(points: Floats, direction: str) -> Floats:
    return points @ DIRECTIONS[direction] + 0.0


def sizes_before_turning(sizes: Floats, direction: str) -> Floats:
    return sizes @ np.abs(DIRECTIONS[direction])


def side_by_side(forest: Forest, points: Floats, sizes: Floats | None) -> Floats:
    """Move the components sideways only, which keeps their roots level."""
    low, extent = forest.bounding_boxes(points, None if sizes is None else sizes / 2)
    lengths = np.hypot(*(points - points[forest.parent]).T)
    widths = extent[:, 0] + (lengths[lengths > 0].mean() if lengths.any() else 1)
    shift = np.cumsum(widths) - widths - low[:, 0] + low[0, 0]
    moved: Floats = points + forest.spread(np.outer(shift, [1, 0]))
    return moved
