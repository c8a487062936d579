"""Move the drawings of a graph's components apart, into a roughly square picture."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from nx_monotone._types import Coordinates, Floats, Ints
from nx_monotone.geometry.forest import Forest

_LEAST_GAP = 1e-9
"""Of the largest component's extent, so that floats keep lone nodes apart."""


def pack(
    forest: Forest, points: Coordinates, sizes: Floats | None, tight: bool
) -> Coordinates:
    """Shelve the bounding boxes, tallest first. The first tree stays where it is.

    On the grid it also starts the first shelf. A ``tight`` packing narrows the gaps
    where they would take over the picture, and stacks low boxes beside tall ones.
    """
    if len(forest.roots) == 1:
        return points
    low, extent = forest.bounding_boxes(points, None if sizes is None else sizes / 2)
    gap = _usual_gap(forest, points)
    if tight:
        gap = _narrowed(gap, extent, forest.size[forest.roots])
    margin = gap + extent.max(axis=1, keepdims=True) / 16
    boxes = extent + margin.astype(points.dtype)
    if tight:
        order = np.argsort(-boxes[:, 1], kind="stable")
    else:
        order = np.append(0, 1 + np.argsort(-boxes[1:, 1], kind="stable"))
    boxes = boxes[order]

    side = boxes.max() * np.sqrt((boxes / boxes.max()).prod(axis=1).sum())
    tries = (_shelve(boxes, side * slack, tight) for slack in (1, 1.1, 1.25, 1.5, 2))
    corner = np.empty_like(boxes)
    corner[order] = min(tries, key=lambda corners: (corners + boxes).max())
    moved: Coordinates = points + forest.spread(corner - corner[0] - low + low[0])
    return moved


def tight_gap(forest: Forest, points: Floats, sizes: Floats | None) -> float:
    """The least room that a tight packing leaves between two components."""
    extent = forest.bounding_boxes(points, None if sizes is None else sizes / 2)[1]
    return _narrowed(_usual_gap(forest, points), extent, forest.size[forest.roots])


def _usual_gap(forest: Forest, points: Coordinates) -> float:
    """One step of the grid; off the grid, the mean length of an edge."""
    edges = len(forest) - len(forest.roots)
    if points.dtype.kind == "i" or not edges:
        return 1
    return float(np.hypot(*(points - points[forest.parent]).T).sum() / edges)


def _narrowed(gap: float, extent: Floats, nodes: Ints) -> float:
    """Until the gaps take no more area than the components with edges do.

    Small components should make way only for a large one. So the gap shrinks at most
    by the square root of the number of nodes in the largest.
    """
    unit = max(extent.max(), gap)  # Areas would overflow otherwise.
    width, height = extent.T / unit
    count, rim = len(extent), (width + height).sum()
    area = (width * height)[nodes > 1].sum()
    # The gaps take count * gap^2 + rim * gap.
    equal = (math.sqrt(rim**2 + 4 * count * area) - rim) / (2 * count) * unit
    narrowed = np.clip(equal, gap / math.sqrt(nodes.max()), gap)
    return float(max(narrowed, _LEAST_GAP * unit))


def _shelve(boxes: Coordinates, width: Any, stack: bool) -> Coordinates:
    """Fill rows of the given width, left to right; return the boxes' corners.

    With ``stack``, boxes of under half a row's height get rows of their own inside it.
    """
    wide, high = boxes.T
    right = np.cumsum(wide)
    left, rising = right - wide, -high
    corners = np.empty_like(boxes)

    def fill(start: int, x: Any, y: Any, width: Any, top: Any) -> int:
        """Use the room from (x, y); return the first box that is left over."""
        while start < len(boxes) and wide[start] <= width and high[start] <= top - y:
            limit = right.dtype.type(left[start] + width)
            stop = max(int(right.searchsorted(limit, side="right")), start + 1)
            if stack:
                stop = min(stop, int(rising.searchsorted(rising[start] / 2)))
            corners[start:stop, 0] = left[start:stop] - (left[start] - x)
            corners[start:stop, 1] = y
            used, height = right[stop - 1] - left[start], high[start:stop].max()
            start = fill(stop, x + used, y, width - used, y + height) if stack else stop
            y += height
        return start

    fill(0, 0, 0, max(width, wide.max()), math.inf)
    return corners
