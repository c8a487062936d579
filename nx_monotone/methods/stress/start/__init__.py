"""Layouts of low stress to start from. They need not be monotone."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...._types import Complexes
from ..energies.stress import Stress
from ..hops import untangled
from ..objective import Objective, objective_for
from .free import free_layouts, inflated
from .given import given_starts

_STARTS = 2
_RELAXING_STEPS = 20
_LACKING = 0.2
_INFLATE = 1
_RETRY_BELOW = 60


def free_starts(stress: Stress) -> tuple[Objective, Iterator[Complexes]]:
    network = stress.network
    if network.given is not None:
        objective, layouts = given_starts(stress, network.given)
        return objective, iter(layouts)
    layouts = free_layouts(stress)
    objective = objective_for(stress, layouts[0])
    network.report("free layout done")
    starts = _distinct(objective, layouts)[
        : _STARTS if network.n < _RETRY_BELOW or network.is_tree else 1
    ]
    return objective, (polished(objective, z) for z in starts)


def polished(objective: Objective, z: Complexes) -> Complexes:
    """With room and few crossings; inflated too, if that leaves less to mend."""
    from ..repair.lacking import lacking_pairs

    network = objective.network
    z = untangled(objective, objective.relax(z, _RELAXING_STEPS))
    if (
        not _INFLATE
        or network.is_tree
        or not (lacking := len(lacking_pairs(network, z, 0.01)))
    ):
        return z
    other = untangled(
        objective, objective.relax(inflated(objective.stress, z), _RELAXING_STEPS)
    )
    mended = lacking - len(lacking_pairs(network, other, 0.01))
    return (
        other if objective.score(other) - objective.score(z) < _LACKING * mended else z
    )


def _distinct(objective: Objective, layouts: list[Complexes]) -> list[Complexes]:
    """The best first, without those that are another one again."""
    if len(layouts) == 1:
        return layouts
    scores = np.array([objective.score(z) for z in layouts])
    order = np.argsort(scores, kind="stable")
    new = np.diff(scores[order], prepend=-np.inf) > 0.01 * scores[order]
    return [layouts[i] for i in order[new]]
