"""Improve a drawing without crossings, by steps that make none."""

from __future__ import annotations

from dataclasses import replace
from math import tau

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.geometry.segments import near_edges
from nx_monotone.methods.stress.descent import (
    Barrier,
    descend,
    newton_preconditioner,
    total,
)
from nx_monotone.methods.stress.energies.crowding import (
    REACH,
    EdgeCrowding,
    edges_near_each,
)
from nx_monotone.methods.stress.hops import culprits
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import CROWDED, Objective
from nx_monotone.methods.stress.repair import count_lacking, list_lacking, repair

_FIRMNESS = 0.01
"""For each vertex: the barrier has to keep up with the stress, which grows so."""
HARD = 1e-12
"""A softness so slight that the barrier never stops rising."""
_STEPS_AT_ONCE, _TOLERANCE, _LEAST_GAIN = 8, 1e-4, 0.003
"""Narrow gaps are stiff, and differently so after a few steps."""
_STUCK_WEIGHT = 1000
"""Bends seldom conflict in a plane drawing. At 80, some street maps stall."""
_REPAIRS = 3
"""A repair may set just short of the end. A fresh one from there can finish."""
_CORNERS = 4
"""The widest ones, to try a leaf in. Each costs a sweep, and a hub has many."""
REACHES = 1, 0.3, 0.05
"""Of an edge, for a leaf. A short one crosses nothing, and the energy extends it."""


def without_crossings(free: Objective, z: Complexes) -> Objective:
    """No step may make a crossing. Round a hub, the reach is what z has room for."""
    network = free.network
    reach = REACH * CROWDED / max(edges_near_each(network, z), CROWDED)
    firmness = max(_FIRMNESS * network.n, 1)
    return guarded(free, EdgeCrowding(network, reach, firmness, HARD))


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
        precondition = newton_preconditioner(objective.stress.stiffness, springs)
        some = min(left, _STEPS_AT_ONCE)
        z = descend(objective.energy, z, precondition, some, _TOLERANCE)
        before, value = value, objective.energy(z)[0]
        if value > (1 - _LEAST_GAIN) * before:
            break
    return z


def mended(objective: Objective, z: Complexes) -> list[Complexes]:
    """The repaired drawing, or nothing."""
    for _ in range(_REPAIRS):
        z, lacking = repair(objective, z, _STUCK_WEIGHT)
        if not 0 < lacking < objective.network.n:
            break
        z = _rehung(objective.network, z)
    return [z] if not lacking and is_clear(objective.network, z) else []


def _rehung(network: Network, z: Complexes) -> Complexes:
    """If a leaf lacks most paths, put it in the best other corner of its parent.

    It must go although it lacks more there at first: the bends have had their try here.
    """
    worst = culprits(network, list_lacking(network, z), 1)
    if not (network.degree[worst] == 1).any():
        return z
    (leaf,), (parent,) = worst, network.neighbours(worst[0])
    arm, others = z[leaf] - z[parent], np.setdiff1d(network.neighbours(parent), leaf)
    turns = np.sort(np.angle((z[others] - z[parent]) / arm) % tau)
    widths = np.diff(turns)
    corners = (turns[:-1] + widths / 2)[np.argsort(-widths)[:_CORNERS]]

    def hung(turn: float) -> Complexes | None:
        places = z[parent] + np.multiply(REACHES, arm * np.exp(1j * turn))
        tries = (np.where(np.arange(network.n) == leaf, at, z) for at in places)
        return next((y for y in tries if is_clear(network, y)), None)

    found = (y for y in map(hung, corners) if y is not None)
    return min(found, key=lambda y: count_lacking(network, y), default=z)
