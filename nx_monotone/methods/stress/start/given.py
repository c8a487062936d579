"""Start from the given positions, and stay near them. docs/stability.md tells how."""

from __future__ import annotations

from dataclasses import replace
from math import tau

import numpy as np

from ...._types import Complexes
from ..descent import descend, total
from ..energies.likeness import Likeness
from ..energies.stress import SparseStress, Stress
from ..hops import untangled
from ..network import Network, sum_at
from ..objective import Objective, objective_for
from ..orientation import aligned
from ..repair.lacking import lacking_pairs
from .free import free_layout, sparse_layouts

_STRENGTH = 0.38
"""At half of it maps move by 0.4; at twice, they keep 0.7 of Kamada-Kawai's room."""
_FAINT = 0.01
"""For places that no readable drawing is near. They still choose among equal ones."""
_FLAT, _LONG_EDGES = 0.999, 1.6
"""The mean square of places 45 times as long as wide; edges over a free layout's."""
_FIRM = 0.5
"""The strength for a taut drawing, for each squared unit of its radius."""
_TAUT, _BROKEN_EACH, _FEW_BROKEN = 4, 2, 300
"""Relaxing a taut drawing breaks so many times as many pairs as the edit did, and
more than the repair soon mends: so many for each vertex, and so many in all."""
_COARSE, _FINE = 0.05, 0.005
"""Radians. An old drawing has paths with next to nothing to spare."""
_FAR, _MANY_NEW = 0.1, 0.2
"""A movement, and a share of the vertices. Beyond either, a free layout competes."""
_SHAKE, _NEW_SHAKE = 1e-6, 0.1
"""Of an edge: enough to leave a point or a line, and to part new siblings."""
_STEPS, _TOLERANCE = 20, 1e-3


def given_starts(
    stress: Stress | SparseStress, given: Complexes
) -> tuple[Objective, list[Complexes]]:
    """An objective that holds on to the given places, and the layouts to mend."""
    network, start = stress.network, completed(stress, given)
    z, likeness = _relaxed(stress, given, start)
    free = objective_for(stress, z)
    objective = _held(free, likeness)
    z = untangled(objective, objective.relax(z, _STEPS))
    network.report("given layout relaxed")
    if isinstance(stress, SparseStress):
        return objective, [start, z]
    if _is_taut(network, start, z):
        return _held(free, Likeness(given, _FIRM * float(start.var()))), [start]
    return objective, [z]


def completed(stress: Stress | SparseStress, given: Complexes) -> Complexes:
    """In the network's units, and with the new vertices beside their neighbours."""
    network = stress.network
    tails, heads = network.darts
    drawn = np.abs(network.vectors(given))
    if (old := drawn > _SHAKE).any():
        z = given * network.lengths[old].sum() / drawn[old].sum()
    else:
        z = given * network.hops_across / 2
    turns = np.random.default_rng(0).random(network.n)
    shake = network.shortest * np.exp(1j * tau * turns)
    while (new := np.isnan(z)).any():
        reaching = new[heads] & ~new[tails]
        count = np.bincount(heads[reaching], minlength=network.n)
        v = np.flatnonzero(count)
        middle = sum_at(heads[reaching], z[tails[reaching]], network.n)[v] / count[v]
        outwards = network.shortest[v] * np.exp(1j * np.angle(middle))
        z[v] = middle + (count[v] == 1) * outwards + _NEW_SHAKE * shake[v]
    start: Complexes = z + _SHAKE * shake
    return stress.best_scaled(start) if isinstance(stress, Stress) else start


def _relaxed(
    stress: Stress | SparseStress, given: Complexes, start: Complexes
) -> tuple[Complexes, Likeness]:
    """From a start that says little, descent alone would end in a tangle."""

    def settled(z: Complexes, likeness: Likeness) -> Complexes:
        energy = total(stress, likeness)
        return descend(energy, z, stress.precondition, _STEPS, _TOLERANCE)

    likeness = Likeness(given, _STRENGTH)
    z = settled(start, likeness)
    is_near = likeness.squared_movement(z)[0] < _FAR**2
    if is_near and np.isnan(given).mean() <= _MANY_NEW:
        return z, likeness
    if isinstance(stress, Stress):
        free = aligned(free_layout(stress, 0), given)
    else:
        free = aligned(sparse_layouts(stress)[-1], given)
    if _is_arbitrary(stress.network, given, free):
        likeness = Likeness(given, _FAINT)
    both = z, settled(free, likeness)
    return min(both, key=lambda z: stress(z)[0] + likeness(z)[0]), likeness


def _is_arbitrary(network: Network, given: Complexes, free: Complexes) -> bool:
    """Whether the places are on a line, or take no notice of the edges."""
    known, drawn = ~np.isnan(given), np.abs(network.vectors(given))
    old = ~np.isnan(drawn)
    natural = np.abs(network.vectors(free))[old].sum() / free[known].std()
    is_flat = abs((given[known] ** 2).mean()) > _FLAT
    return bool(is_flat or drawn[old].sum() > _LONG_EDGES * natural)


def _held(free: Objective, likeness: Likeness) -> Objective:
    energy, outline = total(free.energy, likeness), total(free.outline, likeness)
    return replace(free, energy=energy, outline=outline)


def _is_taut(network: Network, start: Complexes, relaxed: Complexes) -> bool:
    """Whether the start is nearly monotone, and far from it once it is relaxed."""
    broken = 0 if network.is_tree else len(lacking_pairs(network, relaxed, _COARSE))
    return broken > max(_BROKEN_EACH * network.n, _FEW_BROKEN) and broken > _TAUT * len(
        lacking_pairs(network, start, _FINE)
    )
