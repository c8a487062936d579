"""Move single vertices out of crossings, which no gradient would do."""

from __future__ import annotations

from math import tau

import numpy as np

from ...._types import Complexes, Floats
from ....geometry.segments import cross, offsets
from ..objective import Objective

_RING = np.exp(1j * tau * np.arange(12) / 12)
_NEARBY = np.append(0, np.outer([0.25, 0.5, 0.9], _RING))
_AROUND = np.outer([0.7, 1.1], _RING * np.exp(1j * tau / 24)).ravel()
"""Places to try, in edge lengths: from the vertex, and from its neighbours' centre."""
_PASSES, _MOST_HOPS = 2, 40
"""They save a quarter of the crossings; the second pass a few percent."""
_MOST_EDGES = 600
"""A hop tests its edges against all others, which round a hub is quadratic."""
_RELAXING_STEPS = 20
_STRAIN, _CROWDING = 0.7, 0.3
"""The other vertices will give way, so less is charged than the energy would be."""
_REACH, _SOFTNESS = 0.3, 0.05
"""As in the crowding energy, with half its reach."""


def untangled(objective: Objective, z: Complexes) -> Complexes:
    """Each pass tries the vertices with most crossings for their degree elsewhere."""
    network = objective.network
    if not objective.crossing_cost or network.m > _MOST_EDGES:
        return z
    for _ in range(_PASSES):
        count = np.bincount(network.crossings(z).ravel(), minlength=network.n)
        if not count.any():
            break
        worst = np.argsort(-count / network.degree, kind="stable")
        moved = z.copy()
        for v in worst[: min(np.count_nonzero(count), _MOST_HOPS)].tolist():
            unit, centre = network.shortest[v], moved[network.neighbours(v)].mean()
            places = np.append(moved[v] + unit * _NEARBY, centre + unit * _AROUND)
            moved[v] = places[_costs(objective, moved, v, places).argmin()]
        moved = objective.relax(moved, _RELAXING_STEPS)
        if objective.score(moved) >= objective.score(z):
            break
        z = moved
    return z


def _costs(objective: Objective, z: Complexes, v: int, places: Complexes) -> Floats:
    """About what v would add to the score at each place, once the others give way."""
    network = objective.network
    distance = objective.stress.distance[v]
    others = distance > 0
    strain = np.abs(places[:, None] - z[others]) / distance[others] - 1
    foreign = (network.tail != v) & (network.head != v)
    a, b = z[network.tail[foreign]], z[network.head[foreign]]
    gaps = np.abs(offsets(places[:, None] - a, b - a)[0]) / network.shortest[v]
    crowding = np.log(np.minimum(gaps / _REACH + _SOFTNESS, 1)) ** 2
    cuts = cross(places[:, None, None], z[network.neighbours(v), None], a, b)
    cost: Floats = _STRAIN * (strain**2).sum(axis=1) + _CROWDING * crowding.sum(axis=1)
    cost += objective.crossing_cost * cuts.sum(axis=(1, 2))
    return cost
