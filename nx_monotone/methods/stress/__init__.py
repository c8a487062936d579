"""Any graph, as natural as stress makes it, and monotone. docs/stress.md tells how."""

from __future__ import annotations

from ..._types import Floats
from ...reading.job import Job


def draw_stress(job: Job) -> Floats:
    # Imported here so that those who never use it do not wait for it.
    from .components import draw_components
    from .hanging import hang
    from .search import draw_network

    if job.hangs:
        return draw_components(job, lambda network: hang(network, job.keep_root))
    return draw_components(job, draw_network)
