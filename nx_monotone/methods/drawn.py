"""What a method hands back: its points, and what the guard needs to know of them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Coordinates, Floats, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.rounding import grid_tolerance, rounding_error

_SPARE = 10
"""The stress methods set their margins before they know the lengths they will draw."""


class Drawn(NamedTuple):
    """Tolerances are for each component or for all. With 0, the guard always checks."""

    points: Coordinates
    parent: Ints
    """Each vertex's, or -1, in the spanning forest that is likeliest to be monotone."""
    monotone_tolerance: float | Floats
    """How far each coordinate may move before a path can stop being monotone."""
    crossing_tolerance: float | Floats = math.inf
    """The same for crossings. Infinite where they are allowed, and in trees."""

    @classmethod
    def of_forest(cls, forest: Forest, points: Coordinates) -> Drawn:
        """For a method that draws the job's forest, and returns only its points."""
        tolerance = grid_tolerance(points) if points.dtype.kind == "i" else 0
        return cls(points, forest.parent_or_none, tolerance)

    @classmethod
    def with_margins(cls, forest: Forest, points: Floats) -> Drawn:
        """For a method that leaves room for the `rounding_error` of all its edges.

        It may have enlarged some components afterwards. So each counts on its own
        edges, or on as many as there are in all, at the least mean length.
        """
        lengths = np.hypot(*(points - points[forest.parent]).T)
        own, edges = (
            np.add.reduceat(lengths, forest.roots),
            forest.size[forest.roots] - 1,
        )
        means = own[edges > 0] / edges[edges > 0]
        shared = len(forest) * means.min() if len(means) else 0
        tolerance = np.maximum(own, shared) * rounding_error(1) / _SPARE
        return cls(points, forest.parent_or_none, tolerance)
