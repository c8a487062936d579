"""Bend a drawing until it is monotone, in rounds. docs/stress.md tells how."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.methods.stress.descent import (
    Barrier,
    descend,
    newton_preconditioner,
    total,
)
from nx_monotone.methods.stress.energies.headings import Headings
from nx_monotone.methods.stress.energies.short_edges import ShortEdges
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import Objective
from nx_monotone.methods.stress.repair.bends import Bends
from nx_monotone.methods.stress.repair.detours import least_bent, sample_pairs
from nx_monotone.methods.stress.repair.hopping import hopped
from nx_monotone.methods.stress.repair.lacking import lacking_pairs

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
_FEWEST_ROUNDS, _MOST_ROUNDS = 10, 120
"""Even a hopeless repair makes a better guide for the cones."""
_HOPELESS, _PROGRESS = 30, 0.96
"""The lacking pairs a vertex beyond which there is no hope, and how that falls."""
_SET_ROUND, _SET_MARGIN = 13 * _HOP_EVERY - 1, 0.2
"""A drawing that has set starts hard, and with hops. Its paths hold by a hair: at the
full margin, many look broken, and mending those breaks others."""
_SET_SHORT_EDGES = 0.02
"""Of the usual strength. In full it would stretch the edges that bends had squeezed."""


class Repaired(NamedTuple):
    z: Complexes
    """Monotone by a margin for rounding if nothing lacks; else the nearest to that."""
    lacking: int


def repair(
    objective: Objective,
    z: Complexes,
    stuck_weight: float = _STUCK_WEIGHT,
    is_beaten: Callable[[Complexes], bool] = lambda z: False,
    has_set: bool = False,
) -> Repaired:
    """It gives up once the drawing that is nearest to monotone ``is_beaten``.

    A drawing that ``has_set`` in an earlier repair is touched as little as can be.
    """
    network, rng = objective.network, np.random.default_rng(0)
    margin = _margin(network, has_set)
    bends = Bends.none(network, margin, _BENDS * network.n)
    share = _SET_SHORT_EDGES if has_set else 1
    short_edges = ShortEdges(network, share * _SHORT_EDGES * network.n)
    best, resolution = Repaired(z, network.n**2), _FINEST if has_set else _COARSEST
    fewest: list[float] = []

    for round_ in range(_SET_ROUND if has_set else 0, _MOST_ROUNDS):
        hardness, is_pause = _HARDENING**round_, (round_ + 1) % _HOP_EVERY == 0
        lacking = lacking_pairs(network, z, resolution * margin)
        if is_pause and len(lacking) and not objective.barriers:  # None may be jumped.
            price = _LACKING_PAIR * hardness
            moved, lacking = hopped(objective, z, lacking, price, resolution * margin)
            z, bends = moved, bends.only((moved == z)[bends.ends].all(axis=0))
        network.report(f"{len(lacking)} pairs lack a monotone path")
        best = min(best, Repaired(z, len(lacking)), key=lambda found: found.lacking)
        fewest.append(best.lacking / network.n)
        if not best.lacking or _is_hopeless(fewest, round_):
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
        inertia = np.full(network.m, hardness)
        inertia[bends.darts[:, bends.excess > _FAR] % network.m] *= _YIELDING
        z = stepped(objective, z, inertia, bends, short_edges)
    return best


def stepped(
    objective: Objective, z: Complexes, inertia: Floats, *barriers: Barrier
) -> Complexes:
    """Each edge's inertia keeps the paths that no bend guards from breaking.

    Only the headings of the edges matter to those, so parts are left free to shift.
    """
    network = objective.network
    stiff = [*barriers, Headings(network, z, _INERTIA * network.n * inertia)]
    springs = [term.springs(z) for term in [*stiff, *objective.barriers]]
    precondition = newton_preconditioner(objective.stress.stiffness, springs)
    return descend(total(objective.energy, *stiff), z, precondition, _STEPS, _TOLERANCE)


def list_lacking(network: Network, z: Complexes, has_set: bool = False) -> Ints:
    return lacking_pairs(network, z, _FINEST * _margin(network, has_set))


def count_lacking(network: Network, z: Complexes, has_set: bool = False) -> int:
    return len(list_lacking(network, z, has_set))


def _margin(network: Network, has_set: bool = False) -> float:
    """By how much a mended path should stay below pi.

    Each leaf needs a direction of its own, and so does each edge of a long ring.
    """
    leaves = int(np.count_nonzero(network.degree == 1))
    shares = _FEWEST_SHARES + leaves + network.hops_across
    return _SPARE_ANGLE / shares * (_SET_MARGIN if has_set else 1)


def _is_hopeless(fewest: list[float], round_: int) -> bool:
    """From the fewest lacking pairs a vertex, as they stood after each round."""
    overdue = round_ - _FEWEST_ROUNDS
    if overdue == 0 and fewest[-1] > max(_PROGRESS * fewest[0], 1):
        return True  # It has not even begun, as round the hub of a large wheel.
    return overdue >= 0 and fewest[-1] > _HOPELESS * _PROGRESS**overdue
