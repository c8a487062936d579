"""Bend a drawing until it is monotone, in rounds. docs/stress.md tells how."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...._types import Complexes
from ..descent import Barrier, descend, newton_preconditioner, total
from ..energies.short_edges import ShortEdges
from ..energies.tether import Tether
from ..network import Network
from ..objective import Objective
from .bends import Bends
from .detours import least_bent, sample_pairs
from .lacking import lacking_pairs

_SPARE_ANGLE, _FEWEST_SHARES = 0.45, 6
"""Radians that the paths share as margins. Twice as much costs 4% in stress."""
_FINEST, _COARSEST = 0.15, 0.5
"""The resolution of the search for lacking pairs, over the margin. The last few pairs
hold by a hair: at 1 they look broken, and half as many repairs finish."""
_BENDS, _INERTIA, _SHORT_EDGES = 0.07, 0.03, 0.08
"""Strengths, for each vertex, since the stress that they work against grows so."""
_HARDENING = 1.05
"""Each round, new bends and the inertia grow by this: the drawing sets."""
_LAST_PAIRS, _LAST_WEIGHT = 0.1, 8
"""Below so many lacking pairs a vertex, new bends are so much heavier. That saves a
sixth of the rounds."""
_STUCK_WEIGHT, _STUCK_GROWTH = 80, 1.03
"""A bend that is still broken at this weight conflicts with others, and is forgotten.
At 1,000, tangled networks end with 8% more stress."""
_STEPS, _TOLERANCE = 10, 1e-4
"""Of a round's descent. With half the steps, a fifth fewer repairs finish."""
_FEWEST_ROUNDS, _MOST_ROUNDS = 10, 150
"""Even a hopeless repair makes a better guide for the cones."""
_HOPELESS, _PROGRESS = 30, 0.96
"""The lacking pairs a vertex beyond which there is no hope, and how that falls."""


class Repaired(NamedTuple):
    z: Complexes
    """Monotone by a margin for rounding if nothing lacks; else the nearest to that."""
    lacking: int


def repair(
    objective: Objective, z: Complexes, stuck_weight: float = _STUCK_WEIGHT
) -> Repaired:
    network, rng = objective.network, np.random.default_rng(0)
    margin = _margin(network)
    bends = Bends.none(network, margin, _BENDS * network.n)
    best, resolution = Repaired(z, network.n**2), _COARSEST

    for round_ in range(_MOST_ROUNDS):
        lacking = lacking_pairs(network, z, resolution * margin)
        network.report(f"{len(lacking)} pairs lack a monotone path")
        best = min(best, Repaired(z, len(lacking)), key=lambda found: found.lacking)
        if not best.lacking or _is_hopeless(best.lacking / network.n, round_):
            break
        each, hardness = len(lacking) / network.n, _HARDENING**round_
        resolution = min(max(each, _FINEST), _COARSEST)

        bends = bends.looked_at(z)
        is_heavy = bends.weight > stuck_weight * _STUCK_GROWTH**round_
        bends = bends.only(~is_heavy | (bends.excess <= 0)).revised(
            least_bent(network, z, sample_pairs(lacking, rng), rng),
            first_weight=hardness + _LAST_WEIGHT / (1 + each / _LAST_PAIRS),
        )
        z = _bent(objective, z, bends, hardness)
    return best


def is_mended(network: Network, z: Complexes) -> bool:
    return not len(lacking_pairs(network, z, _FINEST * _margin(network)))


def _margin(network: Network) -> float:
    """By how much a mended path should stay below pi.

    Each leaf needs a direction of its own, and so does each edge of a long ring.
    """
    leaves = int(np.count_nonzero(network.degree == 1))
    return _SPARE_ANGLE / (_FEWEST_SHARES + leaves + network.hops_across)


def _is_hopeless(lacking_each: float, round_: int) -> bool:
    overdue = round_ - _FEWEST_ROUNDS
    return overdue >= 0 and lacking_each > _HOPELESS * _PROGRESS**overdue


def _bent(
    objective: Objective, z: Complexes, bends: Bends, hardness: float
) -> Complexes:
    """Inertia keeps the paths that no bend guards from breaking."""
    network = objective.network
    inertia = _INERTIA * network.n * hardness
    short_edges = ShortEdges(network, _SHORT_EDGES * network.n)
    stiff: list[Barrier] = [bends, short_edges, *objective.barriers]
    precondition = newton_preconditioner(
        objective.stress.stiffness + 2 * inertia, [term.springs(z) for term in stiff]
    )
    energy = total(objective.energy, bends, short_edges, Tether(z, inertia))
    return descend(energy, z, precondition, _STEPS, _TOLERANCE)
