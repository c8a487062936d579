"""Layouts of low stress to start from. They need not be monotone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from nx_monotone._types import Complexes
from nx_monotone.methods.stress.energies.stress import SparseStress, Stress
from nx_monotone.methods.stress.objective import Objective, objective_for
from nx_monotone.methods.stress.start.free import (
    free_layout,
    smooth_layout,
    sparse_layout,
)
from nx_monotone.methods.stress.start.given import HOLDS, Hold, given_start
from nx_monotone.methods.stress.start.untangle import untangled

_MOST_LAYOUTS, _EFFORT = 4, 600
"""Free layouts to choose from, and the most for their number times the vertices.

With one alone, stress is 1.4% higher, and 16% at worst.
"""
_STARTS, _SECOND_START_BELOW = 2, 100
"""A second start saves 4% of the crossings; in a larger network it takes too long."""
_RELAXING_STEPS = 20


def free_starts(
    stress: Stress, holds: Sequence[Hold] = HOLDS
) -> tuple[Objective, Iterator[Complexes]]:
    """What to minimise, and from where: the best start first, each made on demand."""
    network = stress.network
    first = free_layout(stress, 0)
    held = given_start(stress, first, holds)
    objective, layouts = (held[0], [held[1]]) if held else _best_free(stress, first)
    network.report("free layout done")
    relaxed = (objective.relax(z, _RELAXING_STEPS) for z in layouts)
    return objective, (untangled(objective, z) for z in relaxed)


def sparse_starts(stress: SparseStress) -> tuple[Objective, list[Complexes]]:
    """The same for a large network: the smooth layout, and one with less stress."""
    smooth = smooth_layout(stress)
    z = sparse_layout(stress, smooth)
    objective, z = given_start(stress, z) or (objective_for(stress, z), z)
    stress.network.report("free layout done")
    return objective, [smooth, z]


def _best_free(stress: Stress, first: Complexes) -> tuple[Objective, list[Complexes]]:
    network = stress.network
    count = max(min(_MOST_LAYOUTS, _EFFORT // network.n, network.n // 3), 1)
    objective, layouts = objective_for(stress, first), [first]
    if count > 1 and (not objective.crossing_cost or network.crossings(first).size):
        layouts += [free_layout(stress, attempt) for attempt in range(1, count)]
    starts = _STARTS if network.n < _SECOND_START_BELOW else 1
    return objective, sorted(layouts, key=objective.score)[:starts]
