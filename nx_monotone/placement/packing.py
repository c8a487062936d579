"""Move the drawings of a graph's components apart, into a rough square or a row.

The square is filled by shelf packing: the bounding boxes are sorted by height and
placed in rows. Throughout, ``points`` and ``sizes`` are (n, 2) arrays with a row for
each vertex of the forest, and the first component stays where it is.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from nx_monotone._types import Coordinates, Floats
from nx_monotone.geometry.forest import Forest

DIRECTIONS: dict[str, Floats] = {
    "down": np.array([[1.0, 0], [0, 1]]),
    "up": np.array([[1.0, 0], [0, -1]]),
    "right": np.array([[0.0, -1], [-1, 0]]),
    "left": np.array([[0.0, -1], [1, 0]]),
}
"""Multiplying rows (x, y) by one of these makes a downward drawing grow that way. The
order from left to right stays, or becomes the order from top to bottom.
"""

_MIN_GAP = 1e-9
"""A gap is at least this fraction of the largest component's extent, so that floats can
keep isolated nodes apart.
"""
_SIZES_PER_MARGIN = 16
"""Beyond the gap, a component gets a margin of its longer side over this number, which
sets large components visibly apart. The paper's methods depend on the value.
"""
_SHELF_WIDTHS = 1, 1.1, 1.25, 1.5, 2
"""Shelves are tried at these multiples of the side of a perfectly filled square, and
the packing with the shortest longer side wins. The paper's methods depend on them.
"""


def pack(
    forest: Forest, points: Coordinates, sizes: Floats | None, tight: bool
) -> Coordinates:
    """Return the points with the components packed into a rough square.

    A ``tight`` packing narrows the gaps where they would take over the picture, and
    stacks low boxes beside tall ones. Otherwise the first component starts the first
    shelf, and integer points stay integers.
    """
    if len(forest.roots) == 1:
        return points
    low, extent = forest.bounding_boxes(points, sizes)
    gap = tight_gap(forest, points, extent) if tight else _usual_gap(forest, points)
    margin = gap + extent.max(axis=1, keepdims=True) / _SIZES_PER_MARGIN
    boxes = extent + margin.astype(points.dtype)
    if tight:
        order = np.argsort(-boxes[:, 1], kind="stable")
    else:
        order = np.append(0, 1 + np.argsort(-boxes[1:, 1], kind="stable"))
    boxes = boxes[order]

    side = boxes.max() * np.sqrt((boxes / boxes.max()).prod(axis=1).sum())
    tries = (_shelve(boxes, side * width, tight) for width in _SHELF_WIDTHS)
    corner = np.empty_like(boxes)
    corner[order] = min(tries, key=lambda corners: (corners + boxes).max())
    moved: Coordinates = points + forest.spread(corner - corner[0] - low + low[0])
    return moved


def line_up(
    forest: Forest, points: Floats, sizes: Floats | None, direction: str
) -> Floats:
    """Put downward drawings side by side, and turn the row to grow in ``direction``.

    The components move only sideways, which keeps their roots level.
    """
    low, extent = forest.bounding_boxes(points, sizes)
    widths = extent[:, 0] + _usual_gap(forest, points)
    shift = np.cumsum(widths) - widths - low[:, 0] + low[0, 0]
    moved = points + forest.spread(np.outer(shift, [1, 0]))
    turned: Floats = moved @ DIRECTIONS[direction] + 0.0  # This makes -0.0 into 0.0.
    return turned


def tight_gap(forest: Forest, points: Floats, extent: Floats) -> float:
    """Return a gap so narrow that all gaps take no more area than the components.

    ``extent`` has the size of each component. Small components should crowd together
    only for the sake of a large one, so the usual gap shrinks at most by the square
    root of the number of nodes in the largest.
    """
    gap, nodes = _usual_gap(forest, points), forest.size[forest.roots]
    unit = max(extent.max(), gap)  # Areas would overflow otherwise.
    width, height = extent.T / unit
    count, rim = len(extent), (width + height).sum()
    area = (width * height)[nodes > 1].sum()
    # The gaps take an area of count * gap^2 + rim * gap.
    equal = (math.sqrt(rim**2 + 4 * count * area) - rim) / (2 * count) * unit
    narrowed = np.clip(equal, gap / math.sqrt(nodes.max()), gap)
    return float(max(narrowed, _MIN_GAP * unit))


def _usual_gap(forest: Forest, points: Coordinates) -> float:
    """Return one step of the grid, or off the grid the mean length of a tree edge."""
    edges = len(forest) - len(forest.roots)
    if points.dtype.kind == "i" or not edges:
        return 1
    return float(np.hypot(*(points - points[forest.parent]).T).sum() / edges)


def _shelve(boxes: Coordinates, width: Any, stack: bool) -> Coordinates:
    """Fill shelves of this width from left to right, and return the boxes' corners.

    With ``stack``, boxes of under half a shelf's height get shelves of their own inside
    it.
    """
    widths, heights = boxes.T
    right = np.cumsum(widths)
    left, rising = right - widths, -heights
    corners = np.empty_like(boxes)

    def fill(start: int, x: Any, y: Any, width: Any, top: Any) -> int:
        """Fill the space from (x, y) up to ``top``; return the first box left over."""
        while (
            start < len(boxes) and widths[start] <= width and heights[start] <= top - y
        ):
            limit = right.dtype.type(left[start] + width)
            stop = max(int(right.searchsorted(limit, side="right")), start + 1)
            if stack:
                stop = min(stop, int(rising.searchsorted(rising[start] / 2)))
            corners[start:stop, 0] = left[start:stop] - (left[start] - x)
            corners[start:stop, 1] = y
            used, height = right[stop - 1] - left[start], heights[start:stop].max()
            start = fill(stop, x + used, y, width - used, y + height) if stack else stop
            y += height
        return start

    fill(0, 0, 0, max(width, widths.max()), math.inf)
    return corners
