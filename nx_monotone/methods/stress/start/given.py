"""Start from the given positions, and stay near them. docs/stability.md tells how."""

from __future__ import annotations

from dataclasses import replace
from math import tau
from typing import NamedTuple

import numpy as np

from ...._types import Complexes
from ..descent import descend, total
from ..energies.likeness import Likeness
from ..energies.stress import SparseStress, Stress
from ..network import Network, sum_at
from ..objective import Objective, objective_for
from ..orientation import aligned
from ..repair.lacking import lacking_pairs
from .free import free_layout, sparse_layouts
from .untangle import untangled

_STRENGTH = 0.38
"""At half of it maps move by 0.4; at twice, they keep 0.7 of Kamada-Kawai's room."""
_EVEN = 0.28
"""The median error in the log of a length: mostly 0.1 in drawings, over 0.3 in maps."""
_STILL, _MODERATE = 0.02, 0.19
"""Movements: one that shows no strain, and the most to spend on relieving it."""
_RELIEF, _LOOSEST = 1.12, 0.03
"""The ratio of stresses that is worth such a move, and the strength to stop below."""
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
    z, likeness, *_ = _relaxed(stress, given, start)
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


class _Settled(NamedTuple):
    z: Complexes
    likeness: Likeness
    stress: float
    movement: float


def _settled(
    stress: Stress | SparseStress, likeness: Likeness, z: Complexes
) -> _Settled:
    z = descend(total(stress, likeness), z, stress.precondition, _STEPS, _TOLERANCE)
    return _Settled(z, likeness, stress(z)[0], likeness.squared_movement(z)[0] ** 0.5)


def _relaxed(
    stress: Stress | SparseStress, given: Complexes, start: Complexes
) -> _Settled:
    """Hold the start as firmly as suits an old drawing, a map, or no guide at all."""
    held = _settled(stress, Likeness(given, _STRENGTH), start)
    if held.movement > _FAR or np.isnan(given).mean() > _MANY_NEW:
        held = _or_afresh(stress, held)
    return _relieved(stress, held) if _is_even(stress.network, start) else held


def _or_afresh(stress: Stress | SparseStress, held: _Settled) -> _Settled:
    """From a start that says little, descent alone would end in a tangle."""
    likeness, given = held.likeness, held.likeness.given
    if isinstance(stress, Stress):
        free = aligned(free_layout(stress, 0), given)
    else:
        free = aligned(sparse_layouts(stress)[-1], given)
    if _is_arbitrary(stress.network, given, free):
        likeness = Likeness(given, _FAINT)
    both = held._replace(likeness=likeness), _settled(stress, likeness, free)
    return min(both, key=lambda one: one.stress + likeness(one.z)[0])


def _is_even(network: Network, z: Complexes) -> bool:
    """Whether most edges have about their lengths, as in a drawing but not in a map."""
    errors = np.log(np.abs(network.vectors(z)) / network.lengths)
    return bool(np.median(np.abs(errors - np.median(errors))) < _EVEN)


def _relieved(stress: Stress | SparseStress, held: _Settled) -> _Settled:
    """Loosen the hold if a moderate move takes much stress away.

    Otherwise the strain of new edges would add up, edit after edit.
    """
    loose = held
    while held.movement > _STILL and loose.likeness.strength > _LOOSEST:
        weaker = replace(loose.likeness, strength=loose.likeness.strength / 1.5)
        looser = _settled(stress, weaker, loose.z)
        if looser.movement > _MODERATE:
            break
        loose = looser
    return loose if held.stress > _RELIEF * loose.stress else held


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
