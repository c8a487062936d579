"""Layouts of low stress to start from. They need not be monotone."""

from __future__ import annotations

from collections.abc import Iterator

from ...._types import Complexes
from ..energies.stress import Stress
from ..objective import Objective, objective_for
from ..repair.lacking import lacking_pairs
from .free import free_layout, inflated
from .given import given_starts
from .untangle import untangled

_MOST_LAYOUTS, _EFFORT = 4, 600
"""Free layouts to choose from, and the most for their number times the vertices.

With one alone, stress is 1.4% higher, and 16% at worst.
"""
_STARTS, _SECOND_START_BELOW = 2, 100
"""A second start saves 4% of the crossings; in a larger network it takes too long."""
_RELAXING_STEPS = 20
_LACKING_PAIR, _RESOLUTION = 0.2, 0.01
"""About what it costs to give a pair its path; radians, in counting such pairs."""


def free_starts(stress: Stress) -> tuple[Objective, Iterator[Complexes]]:
    """What to minimise, and from where: the best start first, each made on demand."""
    network = stress.network
    if network.given is not None:
        objective, layouts = given_starts(stress, network.given)
        return objective, iter(layouts)
    count = max(min(_MOST_LAYOUTS, _EFFORT // network.n, network.n // 3), 1)
    layouts = [free_layout(stress, attempt) for attempt in range(count)]
    objective = objective_for(stress, layouts[0])
    network.report("free layout done")
    starts = _STARTS if network.n < _SECOND_START_BELOW else 1
    chosen = sorted(layouts, key=objective.score)[:starts]
    return objective, (_polished(objective, z) for z in chosen)


def _polished(objective: Objective, z: Complexes) -> Complexes:
    """With room and few crossings; inflated too, if that leaves less to mend."""
    network = objective.network

    def tidied(z: Complexes) -> Complexes:
        return untangled(objective, objective.relax(z, _RELAXING_STEPS))

    def to_mend(z: Complexes) -> float:
        return _LACKING_PAIR * len(lacking_pairs(network, z, _RESOLUTION))

    z = tidied(z)
    if network.is_tree or not (cost := to_mend(z)):
        return z
    other = tidied(inflated(objective.stress, z))
    is_better = objective.score(other) + to_mend(other) < objective.score(z) + cost
    return other if is_better else z
