"""Choose the spanning tree whose cones suit a layout best."""

from __future__ import annotations

from heapq import nsmallest

import numpy as np

from nx_monotone._types import Complexes, Ints
from nx_monotone.methods.stress.cones.outward import outward_tree
from nx_monotone.methods.stress.cones.refitted import RefittedCones, refitted
from nx_monotone.methods.stress.cones.ring import round_ring
from nx_monotone.methods.stress.cones.signature import signed, signed_edges
from nx_monotone.methods.stress.cones.slots import Cones
from nx_monotone.methods.stress.descent import descend
from nx_monotone.methods.stress.objective import Objective

_NEARLY_FREE = 1.1
"""Times a free layout's energy. A ring within that needs no rival."""
_TRIAL_STEPS = 15
_TWISTS = 1, -1
_REGROWTHS = 2
_OLD_ROOTS, _GUESSES = 4, 2
"""An edit shifts the centre, so more roots are fitted to an old drawing; the best few
get a trial. With one guess, a rounded mesh moves four times as far."""
_KEPT_STEPS = 60
"""Cones that an old drawing was made in start near their minimum."""


def in_cones(
    objective: Objective,
    layouts: list[Complexes],
    roots: int,
    steps: int,
    as_drawn: bool = False,
) -> Complexes:
    """Round a ring, if the layout has a hole and that is better; else round a root."""
    energy, old = objective.energy, objective.old
    ring = round_ring(objective, layouts[0] if old is None else old)
    if ring is None:
        return _round_root(objective, layouts, roots, steps, as_drawn)
    if (to_beat := energy(ring)[0]) <= _NEARLY_FREE * energy(layouts[-1])[0]:
        return ring
    z = _round_root(objective, layouts, roots, steps, as_drawn)
    return z if energy(z)[0] < to_beat else ring


def _round_root(
    objective: Objective,
    layouts: list[Complexes],
    roots: int,
    steps: int,
    as_drawn: bool,
) -> Complexes:
    """Try spanning trees from a few central vertices, and go on with the best."""
    network, stress = objective.network, objective.stress

    def grown(z: Complexes, root: int, twist: float = 0) -> Cones:
        tree = outward_tree(network, z, root, twist, as_drawn=as_drawn)
        return Cones(network, tree, z)

    def best_of(*trials: Cones) -> Cones:
        return min(trials, key=lambda c: c.minimise(objective.outline, _TRIAL_STEPS))

    kept = _old_cones(objective, layouts[0])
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


def _old_cones(objective: Objective, z: Complexes) -> list[Cones]:
    """Those of the old drawing. If rounding has wiped its signature, likely ones."""
    network, old = objective.network, objective.old
    if old is None:
        return []
    if network.is_tree or signed_edges(network) is not None:
        return [refitted(network, old)]
    guesses = (
        RefittedCones(network, outward_tree(network, guide, root, twist), old)
        for guide in (old, z)
        for root in _central(objective, guide, _OLD_ROOTS)
        for twist in (0, *_TWISTS)
    )
    return nsmallest(_GUESSES, guesses, key=lambda c: objective.outline(c.points())[0])


def _central(objective: Objective, z: Complexes, count: int) -> Ints:
    """The ``count`` forks most central in the graph, and as many in the layout.

    Which is best cannot be told beforehand, and stress differs by half between them.
    """
    forks = np.flatnonzero(objective.network.degree > 1)
    remoteness = objective.stress.distance.sum(axis=1), np.abs(z - z.mean())
    nearest = [far[forks].argsort(kind="stable")[:count] for far in remoteness]
    central: Ints = forks[np.unique(nearest)]
    return central
