"""Choose the spanning tree whose cones suit a layout best."""

from __future__ import annotations

import numpy as np

from ...._types import Complexes, Ints
from ..descent import descend
from ..objective import Objective
from .outward import outward_tree
from .refitted import refitted
from .signature import signed
from .slots import Cones

_TRIAL_STEPS = 15
_TWISTS = 1, -1
_REGROWTHS = 2
_KEPT_STEPS = 60
"""Cones that an old drawing was made in start near their minimum."""


def in_cones(
    objective: Objective, layouts: list[Complexes], roots: int, steps: int
) -> Complexes:
    """Try spanning trees from a few central vertices, and go on with the best."""
    network, stress = objective.network, objective.stress

    def grown(z: Complexes, root: int, twist: float = 0) -> Cones:
        return Cones(network, outward_tree(network, z, root, twist), z)

    def best_of(*trials: Cones) -> Cones:
        return min(trials, key=lambda c: c.minimise(objective.outline, _TRIAL_STEPS))

    kept = [] if objective.old is None else [refitted(network, objective.old)]
    best = best_of(
        *kept, *(grown(z, v) for z in layouts for v in _central(objective, z, roots))
    )
    network.report("root chosen")
    if best in kept:
        steps = _KEPT_STEPS
    elif not network.is_tree:
        root = int(best.tree.node[0])
        best = best_of(best, *(grown(z, root, t) for z in layouts for t in _TWISTS))
        # Where the best tree has bent the layout, other trees may now fit better.
        for _ in range(_REGROWTHS):
            z = descend(stress, best.points(), stress.precondition, 1, 0)
            best = best_of(best, *(grown(z, root, t) for t in (0, *_TWISTS)))
    best.minimise(objective.energy, steps)
    network.report("cones done")
    return signed(best.tree, best.points())


def in_old_cones(objective: Objective, old: Complexes) -> Complexes:
    cones = refitted(objective.network, old)
    cones.minimise(objective.energy, _KEPT_STEPS)
    return signed(cones.tree, cones.points())


def _central(objective: Objective, z: Complexes, count: int) -> Ints:
    """The ``count`` forks most central in the graph, and as many in the layout.

    Which is best cannot be told beforehand, and stress differs by half between them.
    """
    forks = np.flatnonzero(objective.network.degree > 1)
    remoteness = objective.stress.distance.sum(axis=1), np.abs(z - z.mean())
    nearest = [far[forks].argsort(kind="stable")[:count] for far in remoteness]
    central: Ints = forks[np.unique(nearest)]
    return central
