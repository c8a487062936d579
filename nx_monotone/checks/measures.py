"""Measure the size of a drawing's grid and its smallest angle."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from nx_monotone._types import Graph
from nx_monotone.checks.exact import Vector, cross, darts, dot, read_drawing
from nx_monotone.inputs.positions import Positions, read_points


def grid_size(pos: Mapping[Any, Any]) -> tuple[int, int]:
    """Return the size of the smallest integer grid that covers a drawing.

    Grid points are counted, so a drawing of width w has w + 1 columns. The result
    depends on the units, so it is meant for a drawing that was not rescaled.

    Parameters
    ----------
    pos : dict
        A position for each node, in any of the forms that `is_monotone` takes.

    Returns
    -------
    columns : int
        The number of grid points along the x-axis, or 0 if ``pos`` is empty.
    rows : int
        The number of grid points along the y-axis, or 0 if ``pos`` is empty.

    Raises
    ------
    ValueError
        If a position is not two finite numbers.
    TypeError
        If ``pos`` is not a dict.

    See Also
    --------
    monotone_grid_layout : Draw a graph on the integer grid.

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
    """Return the smallest angle between two edges at a node.

    The larger this angle is, the easier it is to tell the edges of a node apart.

    Parameters
    ----------
    G : networkx graph
        The graph. Edge direction and self-loops are ignored, and parallel edges count
        as one.
    pos : dict or str
        A position for each node, or the name of the node attribute that has it. A
        position is two ints, floats, fractions, decimals or numbers as text, or
        Graphviz's ``"x,y!"``. Further coordinates must be the same for all nodes.

    Returns
    -------
    float
        The angle in radians. It is 0 if an edge has no length, and 2 pi if no node
        has two edges.

    Raises
    ------
    networkx.NetworkXError
        If a node has no position.
    ValueError
        If a position is not two finite numbers.
    TypeError
        If ``pos`` is neither a dict nor a string.

    See Also
    --------
    monotone_layout : The method ``"radial"`` draws trees with wide angles.

    Examples
    --------
    >>> angular_resolution(nx.path_graph(3), {0: (1, 0), 1: (0, 0), 2: (0, 5)})
    1.5707963267948966
    """
    drawing = read_drawing(G, pos)
    leaving, vector, _ = darts(drawing)
    if sum(map(len, leaving)) < 2 * drawing.edge_count():
        return 0.0
    rotations = (sorted(angle for _, angle in row) for row in leaving if len(row) > 1)
    pairs = (pair for around in rotations for pair in pairwise([*around, around[0]]))
    return min((_between(vector[a], vector[b]) for a, b in pairs), default=math.tau)


def _between(a: Vector, b: Vector) -> float:
    """Return the angle between two vectors, from 0 to pi."""
    sine, cosine = abs(cross(a, b)), dot(a, b)
    larger = max(sine, abs(cosine))  # The products may be too large for floats.
    return math.atan2(sine / larger, cosine / larger)
