"""Start from the given positions, and stay near them. docs/stability.md tells how."""

from __future__ import annotations

from dataclasses import replace
from math import exp, tau

import numpy as np

from ...._types import Complexes
from ..descent import Array, descend, total
from ..energies.likeness import Likeness
from ..energies.stress import SparseStress, Stress
from ..network import Network, sum_at
from ..objective import Objective, objective_for

_LEAST_STRESS = 0.002
"""For each pair. It is added to the stress, since nobody sees a gain below it."""
_FLAT, _LONG_EDGES = 0.999, 1.6
"""The mean square of places 45 times as long as wide; edges over a free layout's."""
_WORTH_TRYING = 1.2
"""Times a free layout's stress. Descent from the given places may have met a tangle."""
_SHAKE, _NEW_SHAKE = 1e-6, 0.1
"""Of an edge: enough to leave a point or a line, and to part new siblings."""
_STEPS, _TOLERANCE = 20, 1e-3


def given_start(
    stress: Stress | SparseStress, afresh: Complexes
) -> tuple[Objective, Complexes] | None:
    """An objective that holds on to the given places, and a layout that suits it.

    None if there are no places, or arbitrary ones. ``afresh`` is a free layout.
    """
    network, given = stress.network, stress.network.given
    if given is None or _is_arbitrary(network, given, afresh):
        return None
    old = completed(stress, given)
    likeness, floor = Likeness(given), _LEAST_STRESS * network.n**2 / 2

    def cost(z: Complexes) -> tuple[float, Array]:
        (value, gradient), (price, pull) = stress(z), likeness(z)
        value += floor
        return exp(price) * value, exp(price) * (gradient + value * pull)

    def settled(z: Complexes) -> Complexes:
        return descend(cost, z, stress.precondition, _STEPS, _TOLERANCE)

    z = settled(old)
    if _WORTH_TRYING * (stress(afresh)[0] + floor) < cost(z)[0]:
        z = min(z, settled(afresh), key=lambda z: cost(z)[0])
    loose, hold = objective_for(stress, z), Likeness(given, stress(z)[0] + floor)
    energy, outline = total(loose.energy, hold), total(loose.outline, hold)
    return replace(loose, energy=energy, outline=outline, old=old), z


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


def _is_arbitrary(network: Network, given: Complexes, free: Complexes) -> bool:
    """Whether the places are on a line, or take no notice of the edges."""
    known, drawn = ~np.isnan(given), np.abs(network.vectors(given))
    old = ~np.isnan(drawn)
    natural = np.abs(network.vectors(free))[old].sum() / free[known].std()
    is_flat = abs((given[known] ** 2).mean()) > _FLAT
    return bool(is_flat or drawn[old].sum() > _LONG_EDGES * natural)
