"""Draw any graph monotone, and with little stress.

This is the method ``"stress"``. docs/stress.md gives an overview. Start reading at
`search`.
"""

from __future__ import annotations

from nx_monotone.geometry.rounding import Drawn
from nx_monotone.inputs.job import Job

MAX_NODES = 100_000
"""Larger graphs are refused, since they would take many minutes."""
ALL_PAIRS_UP_TO = 2000
"""In a larger component, the stress is sampled and nothing is repaired, because both
would take quadratic time and memory."""


def draw_stress(job: Job) -> Drawn:
    """Draw each component of the job, with its root at the origin."""
    # These modules import scipy, which users of the other methods need not wait for.
    from nx_monotone.methods.hierarchy import draw_hierarchy
    from nx_monotone.methods.stress.components import draw_components
    from nx_monotone.methods.stress.search import draw_network

    if job.is_hierarchical:
        points = draw_components(job, lambda net, _: draw_hierarchy(net, job.keep_root))
    else:
        points = draw_components(job, draw_network)
    return Drawn.with_margins(job.forest, points)
