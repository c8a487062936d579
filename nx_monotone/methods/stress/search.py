"""The search for a drawing of one network. It follows the list in docs/stress.md."""

from __future__ import annotations

from math import tau

import numpy as np

from ..._types import Complexes
from .cones.search import in_cones
from .energies.stress import SparseStress, Stress
from .limits import ALL_PAIRS_UP_TO
from .network import Network
from .objective import objective_for
from .repair import repair
from .start import free_starts
from .start.free import sparse_layouts
from .start.given import given_starts

_REPAIR_TREES_BELOW = 100
"""Nodes. Cones can draw any monotone tree, and a larger one sooner than the repair."""
_GOOD_ENOUGH = 1.1
"""The search ends when being monotone has raised the score by no more than this."""
_ROOTS, _CONE_STEPS, _SPARSE_CONE_STEPS = 3, 150, 400
_POOR = 1.3


def draw_network(network: Network) -> Complexes:
    if network.n > ALL_PAIRS_UP_TO:
        return _draw_large(network)
    objective, starts = free_starts(Stress(network))
    if network.is_tree and network.n >= _REPAIR_TREES_BELOW:
        return in_cones(objective, list(starts), _ROOTS, _CONE_STEPS)
    found, guides = [], []
    for z in starts:
        repaired = repair(objective, z)
        guides += [z, repaired.z]
        if not repaired.lacking:
            found.append(repaired.z)
            if objective.score(repaired.z) <= _GOOD_ENOUGH * objective.score(z) + 1e-3:
                return min(found, key=objective.score)
    if not found or min(map(objective.score, found)) > _POOR * objective.score(
        guides[0]
    ):
        found.append(in_cones(objective, guides, _ROOTS, _CONE_STEPS))
    return min(found, key=objective.score)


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
    return in_cones(objective, layouts, 1, _SPARSE_CONE_STEPS)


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
