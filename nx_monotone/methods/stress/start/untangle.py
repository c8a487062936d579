"""Let single vertices hop out of crossings."""

from __future__ import annotations

from nx_monotone._types import Complexes
from nx_monotone.methods.stress.hops import culprits, landings
from nx_monotone.methods.stress.objective import Objective

_PASSES, _MOST_HOPS = 2, 40
"""They save a quarter of the crossings; the second pass a few percent."""
_MOST_EDGES = 600
"""A hop tests its edges against all others, which round a hub is quadratic."""
_RELAXING_STEPS = 20


def untangled(objective: Objective, z: Complexes) -> Complexes:
    network = objective.network
    if not objective.crossing_cost or network.m > _MOST_EDGES:
        return z
    for _ in range(_PASSES):
        moved = z.copy()
        for v in culprits(network, network.crossings(z), _MOST_HOPS).tolist():
            places, costs = landings(objective, moved, v)
            moved[v] = places[costs.argmin()]
        if (moved == z).all():
            break
        moved = objective.relax(moved, _RELAXING_STEPS)
        if objective.score(moved) >= objective.score(z):
            break
        z = moved
    return z
