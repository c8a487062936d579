"""Choose the spanning tree whose cones suit a layout best."""

from __future__ import annotations

import numpy as np

from ...._types import Complexes, Ints
from ..descent import descend
from ..objective import Objective
from .outward import outward_tree
from .slots import Cones

_TWISTS = 0, 1, -1
_TRIAL_STEPS = 15
_REGROWTHS = 2
_REGROW_FROM = 200


def in_cones(
    objective: Objective, layouts: list[Complexes], roots: int, steps: int
) -> Complexes:
    """Try spanning trees from a few central vertices, and go on with the best."""
    network, stress = objective.network, objective.stress
    twists = _TWISTS[:1] if network.is_tree else _TWISTS

    def around(z: Complexes, root: int) -> list[Cones]:
        return [Cones(network, outward_tree(network, z, root, t), z) for t in twists]

    central = _central(objective, roots)
    trials = [cones for z in layouts for root in central for cones in around(z, root)]
    best = min(
        trials, key=lambda cones: cones.minimise(objective.outline, _TRIAL_STEPS)
    )
    network.report("spanning tree chosen")
    # Where the best tree has bent the layout, other trees may now fit better.
    for _ in range(_REGROWTHS * (not network.is_tree and network.n >= _REGROW_FROM)):
        z = descend(stress, best.points(), stress.precondition, 1, 0)
        trials = [best, *around(z, best.tree.node[0])]
        best = min(
            trials,
            key=lambda cones: cones.minimise(objective.outline, 2 * _TRIAL_STEPS),
        )
    best.minimise(objective.energy, steps)
    network.report("cones done")
    return best.points()


def _central(objective: Objective, count: int) -> Ints:
    central = np.argsort(objective.stress.distance.sum(axis=1), kind="stable")
    forks: Ints = central[objective.network.degree[central] > 1][:count]
    return forks
