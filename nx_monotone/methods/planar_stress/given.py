"""Keep the embedding of a given drawing that has no crossings."""

from __future__ import annotations

from dataclasses import replace
from math import tau

import numpy as np

from ..._types import Complexes, Ints
from ..stress.energies.likeness import movement
from ..stress.energies.stress import Stress
from ..stress.network import Network
from ..stress.objective import Objective
from ..stress.resuming import resumed
from ..stress.start.given import completed, given_start
from .uncrossed import REACHES, is_clear, mended, unfolded, without_crossings

_STEPS = 48
_OVER_FREE, _OVER_OLD = 2, 1.05
"""Times the scores of a free layout and of the given one. Either is good enough."""
_AT_REST = 0.1
"""The movement of a drawing that was about as good as its embedding allows."""


def in_given_embedding(
    stress: Stress, free: Objective, guide: Complexes
) -> tuple[list[Complexes], bool]:
    """A drawing or none, and whether it is so good that the search can end."""
    network = stress.network
    if (old := _clear_start(stress)) is None:
        return [], False
    # A free layout that owes its low stress to crossings is no reason to let go.
    is_in_doubt = free.old is None and not is_clear(network, guide)
    if is_in_doubt and (held := given_start(stress, old)):
        found = _from(old, *held)
        if found and movement(network, found[0]) <= _AT_REST:
            return found, True
    found, bar = _from(old, free, guide), _OVER_FREE * free.score(guide)
    if free.old is not None:
        bar = max(bar, _OVER_OLD * free.score(old))
    return found, any(free.score(z) <= bar for z in found)


def _clear_start(stress: Stress) -> Complexes | None:
    """The given drawing with the new vertices, if that can be without crossings."""
    network = stress.network
    if network.given is None:
        return None
    tries = (completed(stress, network.given, reach) for reach in REACHES)
    return next((z for z in tries if is_clear(network, z)), None)


def _from(old: Complexes, free: Objective, guide: Complexes) -> list[Complexes]:
    """The guide saves the unfolding, if it has the same embedding."""
    network, objective = free.network, without_crossings(free, guide)
    is_same = _turn_alike(network, old, guide) and is_clear(network, guide)
    relaxed = guide if is_same else unfolded(objective, old, _STEPS)
    if free.old is not None:
        z = resumed(replace(objective, old=old), relaxed)
        if z is not None and is_clear(network, z):
            return [z]
    return mended(objective, relaxed)


def _turn_alike(network: Network, a: Complexes, b: Complexes) -> bool:
    """Whether both drawings have the same order of edges round every vertex."""
    tails, heads = network.darts
    first = np.unique(tails, return_index=True)[1][tails]

    def order(z: Complexes) -> Ints:
        angle = np.angle(z[heads] - z[tails])
        return np.lexsort(((angle - angle[first]) % tau, tails))

    return np.array_equal(order(a), order(b))
