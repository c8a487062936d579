"""Any graph, as natural as stress makes it, and monotone. docs/stress.md tells how."""

from __future__ import annotations

from nx_monotone._types import Floats
from nx_monotone.inputs.job import Job


def draw_stress(job: Job) -> Floats:
    # Imported here so that those who never use it do not wait for it.
    from nx_monotone.methods.stress.components import draw_components
    from nx_monotone.methods.stress.hanging import hang
    from nx_monotone.methods.stress.search import draw_network

    if job.is_hierarchical:
        return draw_components(job, lambda network: hang(network, job.keep_root))
    return draw_components(job, draw_network)
