"""Move single vertices out of crossings, which no gradient would do."""

from __future__ import annotations

from math import tau

import numpy as np

from ...._types import Complexes, Floats
from ....geometry.segments import cross, crossings, offsets
from ..model import Model

_RING = np.exp(1j * tau * np.arange(12) / 12)
_NEARBY = np.append(0, np.outer([0.25, 0.5, 0.9], _RING))
_AROUND = np.outer([0.7, 1.1], _RING * np.exp(1j * tau / 24)).ravel()
_MOST_MOVES = 40
_MOST_EDGES = 600


def untangled(model: Model, z: Complexes) -> Complexes:
    """Each pass tries the vertices with most crossings for their degree elsewhere."""
    network = model.network
    tails, heads = network.darts
    for _ in range(2 * bool(model.price and network.m <= _MOST_EDGES)):
        count = np.bincount(
            crossings(z, network.tail, network.head).ravel(), minlength=network.n
        )
        if not count.any():
            break
        worst = np.argsort(-count / network.degree, kind="stable")
        moved = z.copy()
        for v in worst[: min(np.count_nonzero(count), _MOST_MOVES)].tolist():
            unit, middle = network.shortest[v], moved[heads[tails == v]].mean()
            places = np.append(moved[v] + unit * _NEARBY, middle + unit * _AROUND)
            moved[v] = places[_costs(model, moved, v, places).argmin()]
        moved = model.relax(moved, 20)
        if model.score(moved) >= model.score(z):
            break
        z = moved
    return z


def _costs(model: Model, z: Complexes, v: int, places: Complexes) -> Floats:
    """About what v would add to the score at each place, once the others give way."""
    network, stress = model.network, model.stress
    tails, heads = network.darts
    strain = (np.abs(places[:, None] - z) - stress.distance[v]) * stress.closeness[v]
    foreign = (network.tail != v) & (network.head != v)
    a, b = z[network.tail[foreign]], z[network.head[foreign]]
    cuts = cross(places[:, None, None], z[heads[tails == v], None], a, b).sum((1, 2))
    gaps = np.abs(offsets(places[:, None] - a, b - a)[0]) / (0.3 * network.shortest[v])
    crowding = np.log(np.minimum(gaps + 0.05, 1)) ** 2
    cost: Floats = 0.7 * (strain**2).sum(axis=1) + 0.3 * crowding.sum(axis=1)
    cost += model.price * cuts
    return cost
