"""Drawings without crossings: how to reach one, and how to improve it and stay so."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..._types import Complexes
from ...geometry.segments import near_edges, offsets
from ..stress.descent import Barrier, descend, newton_preconditioner, total
from ..stress.energies.crowding import REACH, EdgeCrowding, edges_near_each
from ..stress.hops import untangled
from ..stress.network import Network, sum_at
from ..stress.objective import CROWDED, Objective

_FIRMNESS = 0.01
"""For each vertex: the barrier has to keep up with the stress, which grows so."""
_HARD = 1e-12
"""A softness so slight that the barrier never stops rising."""
_PULLS = 3, 10, 30, 100
"""Strengths with which crossing edges are pulled apart, one after the other."""
_PULL_STEPS = 12
_FEW_CROSSINGS = 0.15
"""For each edge. From more, pulling has not reached a drawing without any."""
_STEPS_AT_ONCE, _TOLERANCE, _LEAST_GAIN = 8, 1e-4, 0.003
"""Narrow gaps are stiff, and differently so after a few steps."""
_DIAG = 0.5


def without_crossings(free: Objective, z: Complexes) -> Objective:
    """No step may make a crossing. Round a hub, the reach is what z has room for."""
    network = free.network
    reach = REACH * CROWDED / max(edges_near_each(network, z), CROWDED)
    firmness = max(_FIRMNESS * network.n, 1)
    return guarded(free, EdgeCrowding(network, reach, firmness, _HARD))


def guarded(free: Objective, *barriers: Barrier) -> Objective:
    def refuse_crossings(z: Complexes) -> tuple[float, Complexes]:
        return np.inf if free.network.crossings(z).size else 0, np.zeros_like(z)

    energy = total(refuse_crossings, *barriers, free.outline)
    return replace(free, energy=energy, barriers=barriers)


def is_clear(network: Network, z: Complexes) -> bool:
    """Whether nothing crosses or touches, by a margin that survives rounding."""
    if not np.isfinite(z).all() or network.crossings(z).size:
        return False
    margin = np.full(network.n, network.rounding)
    return not len(near_edges(z, network.tail, network.head, margin)[0])


def unfolded(objective: Objective, z: Complexes, steps: int) -> Complexes:
    """Relax a drawing whose gaps may be very narrow."""
    value = objective.energy(z)[0]
    for left in range(steps if value < np.inf else 0, 0, -_STEPS_AT_ONCE):
        springs = [barrier.springs(z) for barrier in objective.barriers]
        precondition = newton_preconditioner(
            objective.stress.stiffness * _DIAG, springs
        )
        some = min(left, _STEPS_AT_ONCE)
        z = descend(objective.energy, z, precondition, some, _TOLERANCE)
        before, value = value, objective.energy(z)[0]
        if value > (1 - _LEAST_GAIN) * before:
            break
    return z


def pulled_apart(free: Objective, z: Complexes) -> Complexes | None:
    """Remove the few crossings of a free layout, as a street map has them."""
    network = free.network
    if network.crossings(z).shape[1] > _FEW_CROSSINGS * network.m:
        return None
    for strength in _PULLS:
        if is_clear(network, z):
            return z
        energy = total(free.outline, partial(_overshoot, network, strength))
        z = descend(energy, z, free.stress.precondition, _PULL_STEPS, 0)
        z = untangled(replace(free, energy=energy, crossing_cost=strength), z)
    return z if is_clear(network, z) else None


def _overshoot(
    network: Network, strength: float, z: Complexes
) -> tuple[float, Complexes]:
    """For each crossing, how far the end that is nearest to the other edge is past it."""
    a, b, c, d = network.crossings(z)
    ends = np.array([[a, b, c, d], [c, c, a, a], [d, d, b, b]])
    v, tail, head = z[ends]
    gap, along = offsets(v - tail, head - tail)
    nearest = np.abs(gap).argmin(axis=0), np.arange(len(a))
    gap, along = gap[nearest], along[nearest]
    push = strength * np.exp(1j * np.angle(gap)) * [1 + 0 * along, along - 1, -along]
    gradient = sum_at(ends[:, *nearest].ravel(), push.ravel(), len(z))
    return strength * float(np.abs(gap).sum()), gradient
