"""The search for a drawing of one network. It follows the list in docs/stress.md."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.methods.stress.cones.search import in_cones
from nx_monotone.methods.stress.energies.stress import SparseStress, Stress
from nx_monotone.methods.stress.limits import ALL_PAIRS_UP_TO, REPAIR_TREES_BELOW
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import Objective
from nx_monotone.methods.stress.repair import repair
from nx_monotone.methods.stress.resuming import resumed
from nx_monotone.methods.stress.start import free_starts, sparse_starts
from nx_monotone.methods.stress.start.given import completed

_GOOD_ENOUGH = 1.1
"""The search ends when being monotone has raised the score by no more than this."""
_POOR = 1.25
"""When it has by more than this, cones may do better."""
_PERFECT = 1e-3
"""A score this low cannot be told from 0."""
_ROOTS, _CONE_STEPS = 3, 150
_LARGE_ROOTS, _LARGE_CONE_STEPS = 1, 400


def draw_network(network: Network) -> Complexes:
    if network.n > ALL_PAIRS_UP_TO:
        return _draw_large(network)
    objective, starts = free_starts(Stress(network))
    if network.is_tree and network.n >= REPAIR_TREES_BELOW:
        return in_cones(objective, list(starts), _ROOTS, _CONE_STEPS)
    return _repaired_or_in_cones(objective, starts)


def draw_tree_as_given(network: Network) -> Complexes:
    """With the given order of edges round each vertex. Cones can keep any order."""
    assert network.given is not None
    if network.n > ALL_PAIRS_UP_TO:
        objective = sparse_starts(SparseStress(network))[0]
        effort = _LARGE_ROOTS, _LARGE_CONE_STEPS
    else:
        objective, effort = free_starts(Stress(network))[0], (_ROOTS, _CONE_STEPS)
    old = completed(objective.stress, network.given)
    return in_cones(objective, [old], *effort, as_drawn=True)


def _repaired_or_in_cones(
    objective: Objective, starts: Iterator[Complexes]
) -> Complexes:
    """A repair only gets worse as it goes, so it ends when it falls behind another."""
    first = next(starts)
    free = objective.score(first) + _PERFECT
    found: list[tuple[float, Complexes]] = []
    guides: list[Complexes] = []

    def keep(z: Complexes) -> None:
        found.append((objective.score(z), z))

    def best() -> float:
        return min((score for score, _ in found), default=np.inf)

    def is_beaten(z: Complexes) -> bool:
        score = objective.score(z)
        if not found and score > _POOR * free:
            keep(in_cones(objective, [first, z], _ROOTS, _CONE_STEPS))
        return score > best()

    if (kept := resumed(objective, first)) is not None:
        keep(kept)
        if best() <= _POOR * free:
            return kept
    for start in chain([first], starts):
        z, lacking = repair(objective, start, is_beaten=is_beaten)
        guides += start, z
        if not lacking:
            keep(z)
        if best() <= _GOOD_ENOUGH * free:
            break
    if best() > _POOR * free:
        keep(in_cones(objective, guides, _ROOTS, _CONE_STEPS))
    return min(found, key=lambda one: one[0])[1]


def _draw_large(network: Network) -> Complexes:
    """Without a look at all pairs: sampled stress, and cones alone."""
    objective, layouts = sparse_starts(SparseStress(network))
    return in_cones(objective, layouts, _LARGE_ROOTS, _LARGE_CONE_STEPS)
