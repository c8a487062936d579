"""Bound rounding errors, and say how much of them a drawing can tolerate.

After a method has returned, its points are packed, scaled and perhaps printed. A method
keeps a margin against those errors, and declares it in a `Drawn`. The guard checks the
final coordinates only where the errors may have exceeded that margin.
"""

from __future__ import annotations

import math
from typing import NamedTuple, TypeVar

import numpy as np

from nx_monotone._types import Coordinates, Floats, Ints
from nx_monotone.geometry.forest import Forest

Angle = TypeVar("Angle", float, Floats)

_RELATIVE_ERROR = 1e-13
"""Rounding moves a point by at most this fraction of the drawing's extent. The 15
digits of DOT lose 5e-15, and summing, packing and scaling lose a few times 1e-16 each.
The rest is a reserve, and a larger one would lengthen the shortest edges.
"""

_SAFETY_FACTOR = 10
"""The stress methods set their margins before they know the lengths that they will
draw, so only one part in this many is relied on. A larger factor makes the guard check
more drawings, and a smaller one could let a broken drawing pass unchecked.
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


class Drawn(NamedTuple):
    """A method returns its points with what the guard needs to know about them.

    A tolerance is one number, or one for each component, in the units of the points.
    With a tolerance of 0, the guard always checks the drawing.
    """

    points: Coordinates
    parent: Ints
    """These parents (-1 for roots) form the forest most likely to be monotone."""
    monotone_tolerance: float | Floats
    """Each coordinate may move this far before a path can stop being monotone."""
    crossing_tolerance: float | Floats = math.inf
    """Each coordinate may move this far before edges can cross. It is infinite where
    crossings are allowed, and in trees, which cannot cross while they are monotone.
    """

    @classmethod
    def of_forest(cls, forest: Forest, points: Coordinates) -> Drawn:
        """Wrap the points of a method that draws the job's forest and nothing else."""
        tolerance = grid_tolerance(points) if points.dtype.kind == "i" else 0
        return cls(points, forest.parent_or_none, tolerance)

    @classmethod
    def with_margins(cls, forest: Forest, points: Floats) -> Drawn:
        """Wrap the points of a method that keeps a margin against `rounding_error`.

        The method takes the total length of all edges as the extent of the drawing, but
        may have enlarged some components afterwards. So each component relies on the
        total length of its own edges, or on n edges of the smallest mean length of any
        component if that is more.
        """
        lengths = np.hypot(*(points - points[forest.parent]).T)
        own = np.add.reduceat(lengths, forest.roots)
        edges = forest.size[forest.roots] - 1
        means = own[edges > 0] / edges[edges > 0]
        shared = len(forest) * means.min() if len(means) else 0
        tolerance = np.maximum(own, shared) * rounding_error(1) / _SAFETY_FACTOR
        return cls(points, forest.parent_or_none, tolerance)
