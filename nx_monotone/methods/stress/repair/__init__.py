"""Bend a drawing until it is monotone, in rounds. docs/stress.md tells how."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...._types import Complexes
from ..descent import Barrier, descend, newton_preconditioner, total
from ..energies.headings import Headings
from ..energies.short_edges import ShortEdges
from ..network import Network
from ..objective import Objective
from .bends import Bends
from .detours import least_bent, sample_pairs
from .hopping import hopped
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
_FAR, _YIELDING = 0.1, 0.1
"""The edges of a bend with so many radians to go keep only this share of inertia."""
_HOP_EVERY, _LACKING_PAIR = 4, 0.5
"""Rounds, and what a hop may cost for each pair that it mends. At a third of that
price, fewer repairs finish."""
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
    objective: Objective,
    z: Complexes,
    stuck_weight: float = _STUCK_WEIGHT,
    is_beaten: Callable[[Complexes], bool] = lambda z: False,
) -> Repaired:
    """It gives up once the drawing that is nearest to monotone ``is_beaten``."""
    network, rng = objective.network, np.random.default_rng(0)
    margin = _margin(network)
    bends = Bends.none(network, margin, _BENDS * network.n)
    best, resolution = Repaired(z, network.n**2), _COARSEST

    for round_ in range(_MOST_ROUNDS):
        hardness, is_pause = _HARDENING**round_, (round_ + 1) % _HOP_EVERY == 0
        lacking = lacking_pairs(network, z, resolution * margin)
        if is_pause and len(lacking) and not objective.barriers:  # None may be jumped.
            price = _LACKING_PAIR * hardness
            moved, lacking = hopped(objective, z, lacking, price, resolution * margin)
            z, bends = moved, bends.only((moved == z)[bends.ends].all(axis=0))
        network.report(f"{len(lacking)} pairs lack a monotone path")
        best = min(best, Repaired(z, len(lacking)), key=lambda found: found.lacking)
        if not best.lacking or _is_hopeless(best.lacking / network.n, round_):
            break
        if is_pause and is_beaten(best.z):
            break

        each = len(lacking) / network.n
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
    """Inertia keeps the paths that no bend guards from breaking.

    Only the headings of their edges matter, so parts are left free to shift.
    """
    network = objective.network
    inertia = np.full(network.m, _INERTIA * network.n * hardness)
    inertia[bends.darts[:, bends.excess > _FAR] % network.m] *= _YIELDING
    stiff: list[Barrier] = [
        bends,
        ShortEdges(network, _SHORT_EDGES * network.n),
        Headings(network, z, inertia),
    ]
    springs = [term.springs(z) for term in [*stiff, *objective.barriers]]
    precondition = newton_preconditioner(objective.stress.stiffness, springs)
    return descend(total(objective.energy, *stiff), z, precondition, _STEPS, _TOLERANCE)
