"""Move the drawings of a graph's components apart, into a roughly square picture."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._types import Coordinates, Floats
from .forest import Forest


def pack(forest: Forest, points: Coordinates, sizes: Floats | None) -> Coordinates:
    """Shelve the bounding boxes: the first tree where it is, then tallest first."""
    if len(forest.roots) == 1:
        return points
    low, extent = forest.bounding_boxes(points, None if sizes is None else sizes / 2)
    margin = _least_gap(forest, points) + extent.max(axis=1, keepdims=True) / 16
    boxes = extent + margin.astype(points.dtype)
    order = np.append(0, 1 + np.argsort(-boxes[1:, 1], kind="stable"))
    boxes = boxes[order]

    side = boxes.max() * np.sqrt((boxes / boxes.max()).prod(axis=1).sum())
    tries = (_shelve(boxes, side * slack) for slack in (1, 1.1, 1.25, 1.5, 2))
    corner = np.empty_like(boxes)
    corner[order] = min(tries, key=lambda corners: (corners + boxes).max())
    moved: Coordinates = points + forest.spread(corner - low + low[0])
    return moved


def _least_gap(forest: Forest, points: Coordinates) -> float:
    """One step of the grid; off the grid, the mean length of an edge."""
    edges = len(forest) - len(forest.roots)
    if points.dtype.kind == "i" or not edges:
        return 1
    return float(np.hypot(*(points - points[forest.parent]).T).sum() / edges)


def _shelve(boxes: Coordinates, width: Any) -> Coordinates:
    """Fill rows of the given width, left to right; return the boxes' corners."""
    width = max(width, boxes[:, 0].max())
    right = np.cumsum(boxes[:, 0])
    left = right - boxes[:, 0]
    corners = np.empty_like(boxes)
    start = y = 0
    while start < len(boxes):
        limit = right.dtype.type(left[start] + width)
        stop = max(int(np.searchsorted(right, limit, side="right")), start + 1)
        corners[start:stop, 0] = left[start:stop] - left[start]
        corners[start:stop, 1] = y
        y += boxes[start:stop, 1].max()
        start = stop
    return corners
