"""Planar graphs: natural, monotone and crossing-free. docs/stress.md tells how."""

from __future__ import annotations

import numpy as np

from ..._types import Coordinates
from ..._warn import warn
from ...geometry.nearby import as_complex, separating_scale
from ...reading.job import Job
from ..planar import cyclic_components, draw_planar, embed
from ..stress import ALL_PAIRS_UP_TO, MOST_NODES


def draw_planar_stress(job: Job) -> Coordinates:
    # Imported here so that those who never use it do not wait for it.
    from ..stress.components import draw_components
    from .search import natural_planar

    forest, neighbours = job.forest, job.neighbours()
    cyclic = cyclic_components(forest, neighbours)
    largest = max(map(len, cyclic), default=0)
    if largest <= ALL_PAIRS_UP_TO and len(forest) <= MOST_NODES:
        embed(cyclic, neighbours)  # Refuses a graph that is not planar.
        return draw_components(job, natural_planar)

    points = draw_planar(job).astype(np.float64)
    job.tree_lengths()  # They go unused, but a bad one is still an error.
    warn(
        f"method='planar-stress' takes up to {ALL_PAIRS_UP_TO:,} nodes in a component "
        f"with cycles, and {MOST_NODES:,} in all; G has more, so this is the drawing "
        "of method='planar', which ignores weight",
    )
    if job.sizes is not None:
        for part in map(
            slice, forest.roots.tolist(), forest.end[forest.roots].tolist()
        ):
            needed = separating_scale(as_complex(points[part]), job.sizes[part])
            points[part] *= max(1, 1.001 * needed)
    return points
