"""Move single vertices over edges, which no gradient would do."""

from __future__ import annotations

from math import tau

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.segments import cross, offsets
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import Objective

_RING = np.exp(1j * tau * np.arange(12) / 12)
_NEARBY = np.append(0, np.outer([0.25, 0.5, 0.9], _RING))
_AROUND = np.outer([0.7, 1.1], _RING * np.exp(1j * tau / 24)).ravel()
"""Places to try, in edge lengths: from the vertex, and from its neighbours' centre."""
_STRAIN, _CROWDING = 0.7, 0.3
"""The other vertices will give way, so less is charged than the energy would be."""
_REACH, _SOFTNESS = 0.3, 0.05
"""As in the crowding energy, with half its reach."""


def culprits(network: Network, faults: Ints, most: int) -> Ints:
    """The vertices that ``faults`` names most often for their degree."""
    count = np.bincount(faults.ravel(), minlength=network.n)
    worst = np.argsort(-count / network.degree, kind="stable")
    return worst[: min(int(np.count_nonzero(count)), most)]


def landings(objective: Objective, z: Complexes, v: int) -> tuple[Complexes, Floats]:
    """Places for v, its own first, and about what it would add to the score at each."""
    network = objective.network
    unit, neighbours = network.shortest[v], z[network.neighbours(v)]
    places = np.append(z[v] + unit * _NEARBY, neighbours.mean() + unit * _AROUND)

    distance = objective.stress.distance[v]
    others = distance > 0
    strain = np.abs(places[:, None] - z[others]) / distance[others] - 1
    foreign = (network.tail != v) & (network.head != v)
    a, b = z[network.tail[foreign]], z[network.head[foreign]]
    gaps = np.abs(offsets(places[:, None] - a, b - a)[0]) / unit
    crowding = np.log(np.minimum(gaps / _REACH + _SOFTNESS, 1)) ** 2
    cuts = cross(places[:, None, None], neighbours[:, None], a, b)
    cost = _STRAIN * (strain**2).sum(axis=1) + _CROWDING * crowding.sum(axis=1)
    return places, cost + objective.crossing_cost * cuts.sum(axis=(1, 2))
