"""Start from the given positions, and stay near them. docs/stability.md tells how."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import tau
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.geometry.points import is_flat
from nx_monotone.methods.stress.descent import descend, total
from nx_monotone.methods.stress.energies.likeness import (
    Likeness,
    Price,
    recovering,
    resting,
    schematic,
)
from nx_monotone.methods.stress.energies.stress import SparseStress, Stress
from nx_monotone.methods.stress.network import Network, sum_at
from nx_monotone.methods.stress.objective import Objective, objective_for

_LEAST_STRESS = 0.005
"""For each pair. It is added to the stress, since nobody sees a gain below it."""
_LONG_EDGES = 1.6
"""Times a free layout's, for the same radius."""
_EVEN = 0.25
"""The median log of an edge over the median edge. It was at most 0.17 in 31 drawings of
small networks, and at least 0.31 in 36 maps."""
_SHAKE, _NEW_SHAKE = 1e-9, 0.1
"""Of an edge: enough to leave a point or a line, and to part new siblings. At 1e-6,
old siblings swap places in a tree of 20,000 nodes."""
_STEPS, _TOLERANCE = 20, 1e-3


class Hold(NamedTuple):
    """A price for movement, and the most stress it may leave, over a free layout's."""

    price: Price
    most_stress: float
    firmness: float = 1


HOLDS = Hold(resting, 1.2), Hold(recovering, 1.4), Hold(recovering, 1.4, firmness=0.15)
"""In the order they are tried. A firmer first one, or a limit of 2, lets edits wear a
picture. Without the last, one new edge in ten moves it by 0.41 and not by 0.34."""
_MAP_HOLDS = (Hold(schematic, np.inf),)


def given_start(
    stress: Stress | SparseStress, afresh: Complexes, holds: Sequence[Hold] = HOLDS
) -> tuple[Objective, Complexes] | None:
    """An objective that holds on to the given places, and a layout that suits it.

    None if there are none, or none worth holding. ``afresh`` is a free layout.
    """
    network, given = stress.network, stress.network.given
    if given is None or _is_arbitrary(network, given, afresh):
        return None
    old, least = completed(stress, given), _seen_stress(stress, afresh)
    for price, most, firmness in _MAP_HOLDS if _is_map(network, old) else holds:
        hold = Likeness(given, price, firmness * least)
        z = descend(total(stress, hold), old, stress.precondition, _STEPS, _TOLERANCE)
        if _seen_stress(stress, z) <= most * least:
            loose = objective_for(stress, z)
            energy, outline = total(loose.energy, hold), total(loose.outline, hold)
            return replace(loose, energy=energy, outline=outline, old=old), z
    return None


def completed(
    stress: Stress | SparseStress, given: Complexes, reach: float = 1
) -> Complexes:
    """In the network's units, and with the new vertices beside their neighbours.

    A new leaf is ``reach`` edges from its own.
    """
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
        z[v] = middle + reach * ((count[v] == 1) * outwards + _NEW_SHAKE * shake[v])
    return stress.best_scaled(z + _SHAKE * shake)


def _seen_stress(stress: Stress | SparseStress, z: Complexes) -> float:
    """By the known distances. A sample of pairs flatters the layout fitted to it."""
    distance = stress.distance
    apart = distance > 0
    ratio = np.abs(z[:, None] - z[distance.argmin(axis=0)])[apart] / distance[apart]
    each = 1 - ratio.mean() ** 2 / (ratio**2).mean()
    return float(each + _LEAST_STRESS) * len(z) ** 2 / 2


def _is_arbitrary(network: Network, given: Complexes, free: Complexes) -> bool:
    """Whether the places flatten the network, or take no notice of its edges."""
    known, drawn = ~np.isnan(given), np.abs(network.vectors(given))
    old = ~np.isnan(drawn)
    natural = np.abs(network.vectors(free))[old].sum() / free[known].std()
    flattens = is_flat(given) and not is_flat(free)
    return bool(flattens or drawn[old].sum() > _LONG_EDGES * natural)


def _is_map(network: Network, z: Complexes) -> bool:
    """Whether the edges are so uneven that the shape, not the stress, must be meant."""
    sides = np.log(np.abs(network.vectors(z)) / network.lengths)
    return bool(np.median(np.abs(sides - np.median(sides))) > _EVEN)
