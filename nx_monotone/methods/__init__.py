"""The table of methods. A method takes a `Job` and returns a point for each vertex."""

from __future__ import annotations

from collections.abc import Callable, Set
from typing import Literal, NamedTuple, TypeAlias

from .._types import Coordinates, Ints
from ..reading.job import Job
from ..trees.forest import Forest
from .compact import compact
from .paper.four_quadrants import four_quadrants
from .paper.quadrants import convex, first_leaves, one_quadrant, two_quadrants
from .paper.ranges import MAX_NODES
from .planar import planar
from .planar_stress import planar_stress
from .radial import leaf_balancing_roots, radial
from .stress import MOST_NODES, stress

Option: TypeAlias = Literal["grid", "weight", "sizes"]


class Method(NamedTuple):
    draw: Callable[[Job], Coordinates]
    pick_roots: Callable[[Forest], Ints] | None
    """Where trees hang from unless the caller says; None for their natural roots."""
    honours: Set[Option]
    """What a caller may ask for: integer coordinates, edge lengths, node sizes."""
    most_nodes: int = MAX_NODES


_GRAVITY = Forest.gravity_roots
METHODS = {
    "1q": Method(lambda job: one_quadrant(job.forest), None, {"grid"}),
    "convex": Method(lambda job: convex(job.forest), first_leaves, {"grid"}),
    "2q": Method(lambda job: two_quadrants(job.forest), _GRAVITY, {"grid"}),
    "4q": Method(lambda job: four_quadrants(job.forest), _GRAVITY, {"grid"}),
    "compact": Method(lambda job: compact(job.forest), _GRAVITY, {"grid"}),
    "planar": Method(planar, _GRAVITY, {"grid"}),
    "radial": Method(radial, leaf_balancing_roots, {"weight", "sizes"}),
    "stress": Method(stress, _GRAVITY, {"weight", "sizes"}, MOST_NODES),
    "planar-stress": Method(planar_stress, _GRAVITY, {"weight", "sizes"}),
}
