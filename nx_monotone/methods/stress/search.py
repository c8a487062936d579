"""The search for a drawing of one network. It follows the list in docs/stress.md."""

from __future__ import annotations

from collections.abc import Iterator
from math import tau

import numpy as np

from ..._types import Complexes
from .cones.search import in_cones
from .energies.stress import SparseStress, Stress
from .limits import ALL_PAIRS_UP_TO, REPAIR_TREES_BELOW
from .network import Network
from .objective import Objective, objective_for
from .repair import repair
from .start import free_starts
from .start.free import sparse_layouts
from .start.given import given_starts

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

    found, guides = _repairs(objective, starts)
    if not _is_within(_POOR, objective, found, guides[0]):
        found.append(in_cones(objective, guides, _ROOTS, _CONE_STEPS))
    return min(found, key=objective.score)


def _repairs(
    objective: Objective, starts: Iterator[Complexes]
) -> tuple[list[Complexes], list[Complexes]]:
    """The monotone drawings, and all the layouts that were met on the way."""
    found: list[Complexes] = []
    guides: list[Complexes] = []
    for start in starts:
        z, lacking = repair(objective, start)
        guides += start, z
        if not lacking:
            found.append(z)
        if _is_within(_GOOD_ENOUGH, objective, found, guides[0]):
            break
    return found, guides


def _is_within(
    ratio: float, objective: Objective, found: list[Complexes], free: Complexes
) -> bool:
    best = min(map(objective.score, found), default=np.inf)
    return best <= ratio * objective.score(free) + _PERFECT


def _draw_large(network: Network) -> Complexes:
    """Without a look at all pairs: sampled stress, and cones alone."""
    if (circle := _circle(network)) is not None:
        return circle
    stress = SparseStress(network)
    if network.given is None:
        layouts = sparse_layouts(stress)
        objective = objective_for(stress, layouts[-1])
    else:
        objective, layouts = given_starts(stress, network.given)
    network.report("free layout done")
    return in_cones(objective, layouts, _LARGE_ROOTS, _LARGE_CONE_STEPS)


def _circle(network: Network) -> Complexes | None:
    """A ring, as a convex polygon. No spanning tree in cones can close a circle."""
    from scipy.sparse.csgraph import depth_first_order

    lengths = network.lengths
    if (network.degree != 2).any() or lengths.min() ** 2 < network.rounding * network.n:
        return None
    matrix = network.length_matrix
    order = depth_first_order(matrix, 0, return_predecessors=False)
    z = np.empty(network.n, dtype=np.complex128)
    along = np.cumsum(matrix[np.roll(order, 1), order].A1)
    z[order] = np.exp(1j * tau * along / along[-1]) * along[-1] / tau
    return z
