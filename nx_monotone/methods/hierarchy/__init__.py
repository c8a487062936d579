"""Draw the hierarchical layouts of ``"stress"``, for the argument ``direction``.

Every drawing is made for the direction "down", and is rotated afterwards. An arrow
*descends* if its head lies below its tail. In every drawing, disjoint subtrees of a
spanning tree keep their edges in disjoint intervals of directions, their *cones*, which
makes the drawing monotone. docs/algorithms.md gives an overview. Start reading at
kinds.py.
"""

from __future__ import annotations

from nx_monotone.geometry.rounding import Drawn
from nx_monotone.inputs.job import Job


def draw_hierarchy(job: Job) -> Drawn:
    """Draw each component so that it grows downwards."""
    # These modules import scipy, which users of the other methods need not wait for.
    from nx_monotone.methods.engine.components import draw_components
    from nx_monotone.methods.hierarchy.kinds import draw_downwards

    points = draw_components(job, lambda net, _: draw_downwards(net, job.keep_root))
    return Drawn.with_margins(job.forest, points)
