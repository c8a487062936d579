"""Planar graphs: natural, monotone and crossing-free. docs/stress.md tells how."""

from __future__ import annotations

import numpy as np

from nx_monotone._warn import warn
from nx_monotone.geometry.points import as_complex, separating_scale
from nx_monotone.inputs.job import Job
from nx_monotone.methods.drawn import Drawn
from nx_monotone.methods.planar import draw_planar, embed, has_cycle, vertex_ranges
from nx_monotone.methods.stress.limits import ALL_PAIRS_UP_TO, MOST_NODES


def draw_planar_stress(job: Job) -> Drawn:
    # Imported here so that those who never use it do not wait for it.
    from nx_monotone.methods.planar_stress.search import draw_planar_network
    from nx_monotone.methods.stress.components import draw_components

    forest, neighbours = job.forest, job.neighbours()
    cyclic = has_cycle(forest, neighbours)
    components = vertex_ranges(forest, cyclic)
    largest = max(map(len, components), default=0)
    if largest <= ALL_PAIRS_UP_TO and len(forest) <= MOST_NODES:
        embed(components, neighbours)  # Refuses a graph that is not planar.
        drawn = Drawn.with_margins(forest, draw_components(job, draw_planar_network))
        # Beside the search, an exact check for crossings costs next to nothing.
        return drawn._replace(crossing_tolerance=np.where(cyclic, 0, np.inf))

    drawn = draw_planar(job)
    job.tree_lengths()  # They go unused, but a bad one is still an error.
    warn(
        f"method='planar-stress' takes up to {ALL_PAIRS_UP_TO:,} nodes in a component "
        f"with cycles, and {MOST_NODES:,} in all; G has more, so this is the drawing "
        "of method='planar', which ignores weight and pos",
    )
    points, factor = drawn.points.astype(np.float64), 1.0
    if job.sizes is not None:
        # One factor for all, so that no component is lost to rounding beside another.
        for part in map(slice, forest.roots, forest.end[forest.roots]):
            needed = separating_scale(as_complex(points[part]), job.sizes[part])
            factor = max(factor, 1.001 * needed)
    return Drawn(
        points * factor,
        drawn.parent,
        drawn.monotone_tolerance * factor,
        drawn.crossing_tolerance * factor,
    )
