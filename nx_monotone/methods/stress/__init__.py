"""The method ``"stress"``: a monotone drawing of any graph, with little stress.

docs/stress.md gives an overview. Start reading at `strategies` and `search`.
"""

from __future__ import annotations

from nx_monotone._types import Floats
from nx_monotone.inputs.job import Job

MAX_NODES = 100_000
"""Larger graphs are refused, since they would take many minutes."""
ALL_PAIRS_UP_TO = 2000
"""In a larger component, the stress is sampled and nothing is repaired, because both
would take quadratic time and memory."""


def draw_stress(job: Job) -> Floats:
    """Return a row (x, y) for each vertex, with each component's root at the origin."""
    # These modules import scipy, which users of the other methods need not wait for.
    from nx_monotone.methods.stress.components import draw_components
    from nx_monotone.methods.stress.strategies import draw_network

    if job.is_hierarchical:
        from nx_monotone.methods.hierarchy import draw_hierarchy

        return draw_components(job, lambda net, _: draw_hierarchy(net, job.keep_root))
    return draw_components(job, draw_network)
