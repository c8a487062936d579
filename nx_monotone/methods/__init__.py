"""The table of methods. A method sees a forest and returns a point for each vertex."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .._types import Coordinates, Ints
from ..trees.forest import Forest
from .compact import compact
from .paper.four_quadrants import four_quadrants
from .paper.quadrants import convex, first_leaves, one_quadrant, two_quadrants
from .planar import planar
from .radial import leaf_balancing_roots, radial


class Method(NamedTuple):
    draw: Callable[..., Coordinates]
    pick_roots: Callable[[Forest], Ints] | None
    """Where trees hang from unless the caller says; None for their natural roots."""
    on_grid: bool = True
    """If not, ``draw`` also takes edge lengths, when the caller has some."""
    sees_cycles: bool = False
    """If so, ``draw`` also takes the whole graph, as `planar` does."""


METHODS = {
    "1q": Method(one_quadrant, None),
    "convex": Method(convex, first_leaves),
    "2q": Method(two_quadrants, Forest.gravity_roots),
    "4q": Method(four_quadrants, Forest.gravity_roots),
    "compact": Method(compact, Forest.gravity_roots),
    "radial": Method(radial, leaf_balancing_roots, on_grid=False),
    "planar": Method(planar, Forest.gravity_roots, sees_cycles=True),
}
