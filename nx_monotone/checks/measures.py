"""The size of a drawing's grid, and its smallest angle."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from nx_monotone._types import Graph
from nx_monotone.checks.exact import Vector, cross, dot, read_drawing
from nx_monotone.checks.half_planes import darts
from nx_monotone.inputs.positions import Positions, read_points


def grid_size(pos: Mapping[Any, Any]) -> tuple[int, int]:
    """Return the columns and rows of the smallest integer grid that covers a drawing.

    Grid points are counted, so a drawing of width w has w + 1 columns. The result
    depends on the units: measure `monotone_grid_layout`, not a rescaled layout.

    Examples
    --------
    >>> grid_size({"a": (-1, 0), "b": (3, 1)})
    (5, 2)
    """
    points = read_points(pos, pos)
    if not points:
        return 0, 0
    columns, rows = (math.ceil(max(c)) - math.floor(min(c)) + 1 for c in zip(*points))
    return columns, rows


def angular_resolution(G: Graph, pos: Positions) -> float:
    """Return the smallest angle between two edges at a node, in radians.

    It is 0 if an edge has no length, and 2 pi if no node has two edges.
    Self-loops are ignored, and parallel edges count as one.

    Examples
    --------
    >>> angular_resolution(nx.path_graph(3), {0: (1, 0), 1: (0, 0), 2: (0, 5)})
    1.5707963267948966
    """
    drawing = read_drawing(G, pos)
    leaving, vector, _ = darts(drawing)
    if sum(map(len, leaving)) < 2 * drawing.edge_count():
        return 0.0
    rings = (sorted(angle for _, angle in row) for row in leaving if len(row) > 1)
    pairs = (pair for ring in rings for pair in pairwise([*ring, ring[0]]))
    return min((_between(vector[a], vector[b]) for a, b in pairs), default=math.tau)


def _between(a: Vector, b: Vector) -> float:
    sine, cosine = abs(cross(a, b)), dot(a, b)
    larger = max(sine, abs(cosine))  # The products may be too large for floats.
    return math.atan2(sine / larger, cosine / larger)
