"""Mend an old drawing where it stands, if relaxing it would undo much work."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.methods.stress.cones.search import in_old_cones
from nx_monotone.methods.stress.cones.signature import signed_edges
from nx_monotone.methods.stress.descent import Array
from nx_monotone.methods.stress.objective import Objective
from nx_monotone.methods.stress.repair import count_lacking, repair, stepped

_MUCH, _TAUT = 0.7, 4
"""Much work: so many lacking pairs a vertex, and so many times those of the edit."""
_EASING_INERTIA = 36
"""Of one step that makes room for the edit. Without it, 50 leaves cost 15% of room."""
_FAINT = 0.2
"""Of the energy. The old bends are forgotten, so in full it would tear the drawing.
With none, the new bends can."""


def resumed(objective: Objective, relaxed: Complexes) -> Complexes | None:
    """None if there is no old drawing, no need to resume it, or no success."""
    network, old = objective.network, objective.old
    much = _MUCH * network.n
    if old is None:
        return None
    if (undone := count_lacking(network, relaxed)) <= much:
        return None if undone else relaxed
    if signed_edges(network) is not None:
        return in_old_cones(objective, old)
    if undone <= _TAUT * count_lacking(network, old, has_set=True):
        return None
    eased = stepped(objective, old, np.full(network.m, _EASING_INERTIA))
    start = eased if count_lacking(network, eased, has_set=True) <= much else old

    def faint(z: Complexes) -> tuple[float, Array]:
        value, gradient = objective.energy(z)
        return _FAINT * value, _FAINT * gradient

    z, lacking = repair(replace(objective, energy=faint), start, has_set=True)
    return None if lacking else z
