"""The result of a method: its points, and how much rounding they can tolerate."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Coordinates, Floats, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.rounding import grid_tolerance, rounding_error

_SAFETY_FACTOR = 10
"""The stress methods set their margins before they know the lengths that they will
draw, so only one part in this many is relied on. A larger factor makes the guard check
more drawings, and a smaller one could let a broken drawing pass unchecked.
"""


class Drawn(NamedTuple):
    """This is a drawing, with what the guard needs to know about it.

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
        """Wrap the points of a method that allows for the `rounding_error` of its
        edges.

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
