"""Make room for boxes: wider slots where they need them, and longer edges."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.points import as_rows, separating_scale
from nx_monotone.geometry.rounding import rounding_error
from nx_monotone.methods.radial.slots import slots_for
from nx_monotone.methods.radial.walls import points_beyond_walls

_EFFORT = 20_000
"""Tries times vertices to spend on a graph."""
_MOST_TRIES = 10
_WIDEST = 1000
"""A generous guess at a drawing's extent, in largest boxes for each vertex."""


def make_room(
    forest: Forest,
    leaves: Ints,
    sizes: Floats,
    direction: Complexes,
    least: Floats,
    hangs: bool,
) -> Complexes:
    """``direction`` and ``least`` are those of the edges in the drawing of points.

    Each try gives more angle to the leaves that ended furthest out in the last. Each
    tree keeps the try with the shortest longer side.
    """
    # The padding outlasts rounding, however far out a small box ends up.
    half = sizes * (0.5 + 1e-6) + rounding_error(_WIDEST * len(forest) * sizes.max())
    boost, is_leaf = np.ones(len(forest)), forest.size == 1
    best, side = (
        np.zeros(len(forest), dtype=np.complex128),
        np.full(len(forest), np.inf),
    )
    for _ in range(min(max(_EFFORT // len(forest), 1), _MOST_TRIES)):
        slots = slots_for(forest, leaves, half, direction, boost, hangs)
        points = points_beyond_walls(forest, slots, half, least, hangs)
        extent = forest.bounding_boxes(as_rows(points), half)[1]
        longer = forest.spread(extent.max(axis=1))
        best, side = (
            np.where(longer < 0.99 * side, points, best),
            np.minimum(side, longer),
        )

        out = (np.hypot(*(np.abs(as_rows(points)) + half).T) + 1e-300) * is_leaf
        usual = (
            forest.spread(np.add.reduceat(out, forest.roots)) / leaves[forest.root_of]
        )
        boost = np.clip(boost * (out / usual) ** 0.8, 0.6, 4)
        direction = slots.direction

    # Behind their parent, no wall parts the boxes of its first and its last child.
    apart = 4 * side.max() * forest.spread(np.arange(len(forest.roots)))
    scaled: Complexes = best * max(
        1, separating_scale(best + apart, sizes * (1 + 1e-7))
    )
    return scaled
