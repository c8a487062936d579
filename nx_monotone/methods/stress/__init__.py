"""Draw any graph with little stress, and with a monotone path between all pairs.

This is the method ``"stress"``. docs/stress.md gives an overview. Start reading at
search.py.
"""

from __future__ import annotations

from nx_monotone.geometry.rounding import Drawn
from nx_monotone.inputs.job import Job

MAX_NODES = 100_000
"""Larger graphs are refused, since they would take many minutes."""
ALL_PAIRS_UP_TO = 2000
"""A component with more nodes has its stress sampled, and is made monotone only by way
of a spanning tree. Working on all pairs would take quadratic time and memory.
"""


def draw_stress(job: Job) -> Drawn:
    """Draw each component, with the root of its spanning tree at the origin.

    The job is hierarchical if the caller gave a ``direction``, and then has no initial
    positions. The result also says how much rounding the drawing can tolerate.
    """
    # These modules import scipy, which users of the other methods need not wait for.
    from nx_monotone.methods.stress.components import draw_components
    from nx_monotone.methods.stress.search import draw_network

    if job.is_hierarchical:
        from nx_monotone.methods.hierarchy import draw_hierarchy

        points = draw_components(job, lambda net, _: draw_hierarchy(net, job.keep_root))
    else:
        points = draw_components(job, draw_network)
    return Drawn.with_margins(job.forest, points)
