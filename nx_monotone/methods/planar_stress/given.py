"""Keep the embedding of a given drawing that has no crossings."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.checks.crossings import is_crossing_free
from nx_monotone.geometry.points import as_rows
from nx_monotone.methods.planar_stress.uncrossed import (
    REACHES,
    is_clear,
    mended,
    unfolded,
    without_crossings,
)
from nx_monotone.methods.stress.energies.likeness import movement, recovering, resting
from nx_monotone.methods.stress.energies.stress import Stress
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import Objective
from nx_monotone.methods.stress.orientation import turn_alike
from nx_monotone.methods.stress.resuming import resumed
from nx_monotone.methods.stress.search import draw_network, draw_tree_as_given
from nx_monotone.methods.stress.start.given import Hold, completed, given_start

HOLDS = Hold(resting, 1.2), Hold(recovering, 2)
"""Firmer than those of "stress": the free layout may owe its low stress to crossings,
and to let go is to change the embedding."""
_STEPS = 48
_OVER_FREE, _OVER_OLD = 2, 1.05
"""Times the scores of a free layout and of the given one. Either is good enough."""
_AT_REST = 0.1
"""The movement of a drawing that was about as good as its embedding allows."""


def draw_tree(network: Network) -> Complexes:
    """A monotone tree has no crossings, so only a given embedding needs care."""
    z, given = draw_network(network), network.given
    if given is None or turn_alike(network, given, z):
        return z
    edges = np.column_stack([network.tail, network.head])
    drawn: Any = nx.Graph(edges[~np.isnan(network.vectors(given))].tolist())
    # Not `is_clear`, which would list all crossings of 100,000 random edges.
    is_embedded = is_crossing_free(drawn, dict(enumerate(as_rows(given))))
    return draw_tree_as_given(network) if is_embedded else z


def in_given_embedding(
    stress: Stress, free: Objective, guide: Complexes
) -> tuple[list[Complexes], bool]:
    """A drawing or none, and whether it is so good that the search can end."""
    network = stress.network
    if (old := _clear_start(stress)) is None:
        return [], False
    # A free layout that owes its low stress to crossings is no reason to let go.
    is_in_doubt = free.old is None and not is_clear(network, guide)
    if is_in_doubt and (held := given_start(stress, old, HOLDS)):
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
    is_same = turn_alike(network, old, guide) and is_clear(network, guide)
    relaxed = guide if is_same else unfolded(objective, old, _STEPS)
    if free.old is not None:
        z = resumed(replace(objective, old=old), relaxed)
        if z is not None and is_clear(network, z):
            return [z]
    return mended(objective, relaxed)
