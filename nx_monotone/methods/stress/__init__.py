"""Any graph, as natural as stress makes it, and monotone. docs/stress.md tells how."""

from __future__ import annotations

from ..._types import Floats
from ...reading.job import Job
from .components import draw_components
from .search import natural

MOST_NODES = 100_000


def stress(job: Job) -> Floats:
    return draw_components(job, natural)
