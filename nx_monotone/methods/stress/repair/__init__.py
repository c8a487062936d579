"""Bend a drawing until it is monotone, in rounds. docs/stress.md tells how."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...._types import Complexes
from ..descent import descend, newton_preconditioner, total
from ..energies.short_edges import ShortEdges
from ..energies.tether import Tether
from ..hops import hop_inwards
from ..network import Network
from ..objective import Objective
from .bends import Bends
from .detours import least_bent, sample_pairs
from .lacking import lacking_pairs

_SPARE_ANGLE = 0.7
"""Radians to spare in all. Each leaf, and each edge of the longest path, takes a share."""
_FEWEST_SHARES = 6
_FINEST, _COARSEST = 0.15, 0.5
_STRENGTH, _INERTIA, _SHORT_EDGES = 0.12, 0.03, 0.08
"""Of a new bend, of the pull that keeps a round's moves small, and of the barrier
against shrinking an edge; each for a vertex of the network, as stress grows so."""
_LEAST_HEFT = 50
_LAST_PAIRS, _LAST_WEIGHT = 0.1, 8
"""As the lacking pairs fall below this many a vertex, new bends get this much heavier."""
_FADING, _COOLING = 0.65, 0.98
"""What a broken bend that no path needs keeps in a round. That rises towards all."""
_STUCK_WEIGHT = 80
"""A bend that is still broken at this weight is in conflict with others."""
_STEPS, _TOLERANCE = 10, 1e-4
_MOST_ROUNDS = 150
_HOPELESS = 30
_GRACE, _PROGRESS = 15, 0.96


class Repaired(NamedTuple):
    z: Complexes
    """Monotone by a margin for rounding if nothing lacks; else the nearest to that."""
    lacking: int


def repair(
    objective: Objective, z: Complexes, stuck_weight: float | None = None
) -> Repaired:
    network, stress = objective.network, objective.stress
    heft, aim = max(network.n, _LEAST_HEFT), _aim(network)
    bends = Bends.none(network, aim, _STRENGTH * heft)
    short_edges = ShortEdges(network, _SHORT_EDGES * heft)
    rng = np.random.default_rng(_SEED)
    resolution = _COARSEST
    best = Repaired(z, network.n**2)

    for round_ in range(_MOST_ROUNDS):
        lacking = lacking_pairs(network, z, aim * resolution)
        resolution = np.clip(len(lacking) / network.n, _FINEST, _COARSEST)
        network.report(f"{len(lacking)} pairs lack a monotone path")
        TRACE.append(len(lacking))
        best = min(best, Repaired(z, len(lacking)), key=lambda found: found.lacking)
        if not best.lacking or best.lacking > _allowed(round_) * network.n:
            break
        pairs = sample_pairs(lacking, rng)

        bends = bends.looked_at(z)
        stuck = (bends.excess > 0) & (
            bends.weight > (stuck_weight or _STUCK_WEIGHT) * _STUCK_GROWTH**round_
        )
        if stuck.any():
            culprits = np.intersect1d(bends.ends[:, stuck], pairs[:, 0])
            before, z = z, hop_inwards(objective, z, culprits, rng)
            bends = bends.only(~stuck & (z == before)[bends.ends].all(axis=0))

        bends = bends.revised(
            least_bent(network, z, pairs, rng),
            first_weight=_HARDENING**round_
            + _LAST_WEIGHT / (1 + len(lacking) / (_LAST_PAIRS * network.n)),
            fading=_FADING ** (_COOLING**round_),
        )
        inertia = Tether(z, _INERTIA * heft * _IG**round_)
        stiff = bends, short_edges, *objective.barriers
        precondition = newton_preconditioner(
            stress.stiffness * _DIAG + 2 * inertia.strength,
            [term.springs(z) for term in stiff],
        )
        energy = total(objective.energy, bends, short_edges, inertia)
        z = descend(energy, z, precondition, _STEPS, _TOLERANCE)
    return best


TRACE: list[int] = []
_SEED = 0
_STUCK_GROWTH = 1.03
_IG = 1
_HARDENING = 1.03
_DIAG = 0.5


def _aim(network: Network) -> float:
    """By how much a mended path should stay below pi."""
    leaves = np.count_nonzero(network.degree == 1)
    return _SPARE_ANGLE / (_FEWEST_SHARES + leaves + network.hops_across)


def _allowed(round_: int) -> float:
    """The most pairs a vertex that may still lack, for there to be hope."""
    return _HOPELESS * _PROGRESS ** max(round_ - _GRACE, 0)


def is_mended(network: Network, z: Complexes) -> bool:
    return not len(lacking_pairs(network, z, _FINEST * _aim(network)))
