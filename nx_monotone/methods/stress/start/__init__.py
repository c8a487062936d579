"""Layouts of low stress to start from. They need not be monotone."""

from __future__ import annotations

from collections.abc import Iterator

from ...._types import Complexes
from ..energies.stress import Stress
from ..objective import Objective, objective_for
from .free import free_layout
from .given import given_starts
from .untangle import untangled

_MOST_LAYOUTS, _EFFORT = 4, 600
"""Free layouts to choose from, and the most for their number times the vertices.

With one alone, stress is 1.4% higher, and 16% at worst.
"""
_STARTS, _SECOND_START_BELOW = 2, 100
"""A second start saves 4% of the crossings; in a larger network it takes too long."""
_RELAXING_STEPS = 20


def free_starts(stress: Stress) -> tuple[Objective, Iterator[Complexes]]:
    """What to minimise, and from where: the best start first, each made on demand."""
    network = stress.network
    if network.given is not None:
        objective, layouts = given_starts(stress, network.given)
        return objective, iter(layouts)
    count = max(min(_MOST_LAYOUTS, _EFFORT // network.n, network.n // 3), 1)
    layouts = [free_layout(stress, 0)]
    if network.crossings(layouts[0]).size:
        layouts += [free_layout(stress, attempt) for attempt in range(1, count)]
    objective = objective_for(stress, layouts[0])
    network.report("free layout done")
    starts = _STARTS if network.n < _SECOND_START_BELOW else 1
    chosen = sorted(layouts, key=objective.score)[:starts]
    relaxed = (objective.relax(z, _RELAXING_STEPS) for z in chosen)
    return objective, (untangled(objective, z) for z in relaxed)
