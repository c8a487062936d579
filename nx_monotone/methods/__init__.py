"""The table of methods. A method takes a `Job` and returns a point for each vertex."""

from __future__ import annotations

from collections.abc import Callable, Set
from typing import Literal, NamedTuple, TypeAlias

from nx_monotone._types import Coordinates, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.inputs.job import Job
from nx_monotone.methods.compact import draw_compact
from nx_monotone.methods.drawn import Drawn
from nx_monotone.methods.paper.four_quadrants import four_quadrants
from nx_monotone.methods.paper.quadrants import (
    convex,
    first_leaves,
    one_quadrant,
    two_quadrants,
)
from nx_monotone.methods.paper.ranges import MAX_NODES
from nx_monotone.methods.planar import draw_planar
from nx_monotone.methods.planar_stress import draw_planar_stress
from nx_monotone.methods.radial import draw_radial, leaf_balancing_roots
from nx_monotone.methods.stress import draw_stress
from nx_monotone.methods.stress.limits import MOST_NODES

Option: TypeAlias = Literal["grid", "weight", "sizes", "direction", "pos"]


class Method(NamedTuple):
    draw: Callable[[Job], Coordinates | Drawn]
    """Bare points are taken for a drawing of the job's forest."""
    pick_roots: Callable[[Forest], Ints] | None
    """Where trees hang from unless the caller says; None for their natural roots."""
    honours: Set[Option]
    """What a caller may ask for: integer coordinates, or one of these options."""
    most_nodes: int = MAX_NODES
    root_only_moves: bool = False
    """Whether, without a direction, the caller's root leaves the shape as it is."""


def _stress(job: Job) -> Drawn:
    return Drawn.with_margins(job.forest, draw_stress(job))


_GRAVITY = Forest.gravity_roots
METHODS = {
    "1q": Method(lambda job: one_quadrant(job.forest), None, {"grid"}),
    "convex": Method(lambda job: convex(job.forest), first_leaves, {"grid"}),
    "2q": Method(lambda job: two_quadrants(job.forest), _GRAVITY, {"grid"}),
    "4q": Method(lambda job: four_quadrants(job.forest), _GRAVITY, {"grid"}),
    "compact": Method(lambda job: draw_compact(job.forest), _GRAVITY, {"grid"}),
    "planar": Method(draw_planar, _GRAVITY, {"grid"}),
    "radial": Method(
        draw_radial, leaf_balancing_roots, {"weight", "sizes", "direction"}
    ),
    "stress": Method(
        _stress,
        _GRAVITY,
        {"weight", "sizes", "direction", "pos"},
        MOST_NODES,
        root_only_moves=True,
    ),
    "planar-stress": Method(
        draw_planar_stress, _GRAVITY, {"weight", "sizes", "pos"}, root_only_moves=True
    ),
}
