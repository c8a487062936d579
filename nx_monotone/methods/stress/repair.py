"""Deform a drawing until it is monotone, by a penalty method.

Each round does the following:

1. It finds the violated pairs, which have no monotone path (`violations`).
2. For a sample of them, it finds the path that is nearest to monotone (`paths`), and
   penalises the angles between the edges that turn too far (`penalties`).
3. It takes a few steps of descent on the energy plus the penalties.

Every few rounds, single vertices are also relocated. New penalties and a proximal term
get stiffer from round to round, so that the drawing converges. Success is not certain.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from nx_monotone._types import Complexes, Ints
from nx_monotone.methods.stress.lbfgs import (
    StiffEnergy,
    gauss_newton_preconditioner,
    minimise,
    total,
)
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import Objective
from nx_monotone.methods.stress.paths import sample_pairs, straightest_paths
from nx_monotone.methods.stress.penalties import (
    AnglePenalties,
    ProximalTerm,
    ShortEdgePenalty,
)
from nx_monotone.methods.stress.relocation import relocated
from nx_monotone.methods.stress.search import Candidate
from nx_monotone.methods.stress.violations import violated_pairs

_TOTAL_MARGIN = 0.45
"""These radians are divided among the leaves and the edges of a longest path, to give
the margin by which a repaired path stays below pi. A larger margin adds stress."""
_EXTRA_MARGIN_SHARES = 6
"""This is added to that divisor, which keeps the margin of a tiny network small."""
_FINEST_RESOLUTION = 0.15
"""Near the end, violated pairs are sought at this share of the margin. At a coarser
resolution, paths that are only just monotone look violated, and the repair stalls."""
_COARSEST_RESOLUTION = 0.5
"""While many pairs are violated, this share of the margin will do, and is quicker."""

# The stress grows with the number of vertices, so these strengths are per vertex.
_ANGLE_STRENGTH = 0.12
"""Stronger angle penalties need fewer rounds, but leave more stress."""
_PROXIMAL_STRENGTH = 0.03
"""A weaker proximal term lets each round break the paths that no penalty guards."""
_SHORT_EDGE_STRENGTH = 0.08
"""With a weaker penalty on short edges, the angle penalties collapse some edges."""

_STIFFENING = 1.05
"""New penalties and the proximal term get this many times stiffer in each round."""
_LARGE_EXCESS = 0.1
"""An angle this many radians above pi needs its edges to turn freely."""
_FREED_PROXIMAL_SHARE = 0.1
"""Such edges keep only this share of their proximal term."""
_FEW_VIOLATIONS = 0.1
"""Below about this many violated pairs per vertex, the repair is near its end."""
_FINAL_WEIGHT = 8
"""Near the end, new penalties start this much heavier, which saves rounds."""
_CONFLICT_WEIGHT = 80
"""A penalty that is unmet at this weight conflicts with others, and is removed. With a
higher limit, conflicts distort tangled networks."""
_PLANAR_CONFLICT_WEIGHT = 1000
"""Without crossings, conflicts are rare, and the lower limit would stall the repair."""
_CONFLICT_EXPONENT = 0.6
"""Both limits grow as this power of the stiffness, as new penalties get heavier."""
_RELOCATION_INTERVAL = 4
"""Vertices are relocated in one of this many rounds."""
_RELOCATION_REWARD = 0.5
"""A relocation may raise the score by this, times the stiffness, for each pair
gained."""
_STEPS = 8
"""Each round takes at most this many steps. With too few, penalties are not met."""
_TOLERANCE = 1e-3
"""A round's descent stops when steps gain less than this share of the energy."""

_MAX_ROUNDS = 160
"""The repair gives up after this many rounds."""
_PATIENCE = 15
"""The repair also gives up if it has stalled for this many rounds, far from its end."""
_STALLED = 0.9
"""It has stalled if more than this share of the violated pairs is still left."""

_RESUMED_STIFFNESS = 60
"""A resumed repair starts this stiff, because the penalties that shaped the drawing are
gone. If it were softer, the energy would undo their work."""
_RESUMED_MARGIN = 0.2
"""It uses this share of the margin, because the paths are only just monotone."""
_RESUMED_SHORT_EDGES = 0.1
"""It uses this share of the penalty on short edges, so as not to stretch old ones."""


class Repair:
    """The repair of one drawing. Iterating over it runs the rounds.

    It yields a candidate every few rounds, and ends with a valid one if it succeeds.
    With ``resume``, z is the result of an earlier repair of a slightly different graph,
    and is changed as little as possible.
    """

    def __init__(
        self, objective: Objective, z: Complexes, resume: bool = False
    ) -> None:
        self.z = z
        """The drawing with the fewest violated pairs so far."""
        self._objective, self._resume = objective, resume
        network = objective.network
        margin = _margin(network) * (_RESUMED_MARGIN if resume else 1)
        self._angles = AnglePenalties(network, margin, _ANGLE_STRENGTH * network.n)
        strength = _SHORT_EDGE_STRENGTH * (_RESUMED_SHORT_EDGES if resume else 1)
        self._short_edges = ShortEdgePenalty(network, strength * network.n)
        self._resolution = _FINEST_RESOLUTION if resume else _COARSEST_RESOLUTION
        self._rng = np.random.default_rng(0)

    def __iter__(self) -> Iterator[Candidate]:
        network, z = self._objective.network, self.z
        first_stiffness = _RESUMED_STIFFNESS if self._resume else 1
        fewest: list[int] = []
        for round_ in range(_MAX_ROUNDS):
            stiffness = first_stiffness * _STIFFENING**round_
            violated = self._violated_pairs(z)
            is_checkpoint = (round_ + 1 - self._resume) % _RELOCATION_INTERVAL == 0
            if is_checkpoint and len(violated) and not self._objective.barriers:
                z, violated = self._relocate(z, violated, stiffness)
            if not len(violated):
                self.z = z
                yield Candidate(z)
                return
            if not fewest or len(violated) < fewest[-1]:
                self.z = z
            fewest.append(min([len(violated), *fewest[-1:]]))
            network.progress.report(f"repair, {len(violated):,} pairs not yet monotone")
            if _has_stalled(fewest, network.n):
                return
            if is_checkpoint:
                yield Candidate(self.z, fewest[-1])
            self._update_penalties(z, violated, stiffness)
            z = self._descend(z, stiffness)

    def _violated_pairs(self, z: Complexes) -> Ints:
        resolution = self._resolution * self._angles.margin
        return violated_pairs(self._objective.network, z, resolution)

    def _relocate(
        self, z: Complexes, violated: Ints, stiffness: float
    ) -> tuple[Complexes, Ints]:
        """Relocate some vertices, but only if that leaves fewer violated pairs."""
        moved = relocated(self._objective, z, violated, _RELOCATION_REWARD * stiffness)
        stayed = moved == z
        if stayed.all() or len(left := self._violated_pairs(moved)) >= len(violated):
            return z, violated
        self._angles = self._angles.only(stayed[self._angles.vertices].all(axis=0))
        return moved, left

    def _update_penalties(self, z: Complexes, violated: Ints, stiffness: float) -> None:
        network = self._objective.network
        per_vertex = len(violated) / network.n
        self._resolution = np.clip(per_vertex, _FINEST_RESOLUTION, _COARSEST_RESOLUTION)
        is_planar = bool(self._objective.barriers)
        limit = _PLANAR_CONFLICT_WEIGHT if is_planar else _CONFLICT_WEIGHT
        limit *= stiffness**_CONFLICT_EXPONENT
        angles = self._angles.measured(z)
        angles = angles.only((angles.weight <= limit) | (angles.excess <= 0))
        pairs = sample_pairs(violated, self._rng)
        self._angles = angles.updated(
            straightest_paths(network, z, pairs, self._rng),
            first_weight=stiffness + _FINAL_WEIGHT / (1 + per_vertex / _FEW_VIOLATIONS),
        )

    def _descend(self, z: Complexes, stiffness: float) -> Complexes:
        objective, network = self._objective, self._objective.network
        weight = np.full(network.m, _PROXIMAL_STRENGTH * network.n * stiffness)
        turning = self._angles.darts[:, self._angles.excess > _LARGE_EXCESS] % network.m
        weight[turning] *= _FREED_PROXIMAL_SHARE
        proximal = ProximalTerm(network, z, weight)
        terms: list[StiffEnergy] = [self._angles, self._short_edges, proximal]
        jacobians = [term.jacobian(z) for term in [*terms, *objective.barriers]]
        precondition = gauss_newton_preconditioner(
            objective.stress.curvature, jacobians
        )
        energy = total(objective.energy, *terms)
        return minimise(energy, z, precondition, _STEPS, _TOLERANCE)


def violations(network: Network, z: Complexes) -> Ints:
    """Return the violated pairs of z, at the resolution at which a repair ends."""
    return violated_pairs(network, z, _FINEST_RESOLUTION * _margin(network))


def _margin(network: Network) -> float:
    """Return the angle by which a repaired path should stay below pi.

    Each leaf needs a direction of its own, and so does each edge of a long cycle.
    """
    leaves = int(np.count_nonzero(network.degree == 1))
    return _TOTAL_MARGIN / (_EXTRA_MARGIN_SHARES + leaves + network.diameter)


def _has_stalled(fewest: list[int], n: int) -> bool:
    """Decide from the fewest violated pairs that had been reached by each round.

    A repair with at most one pair per vertex is near its end, and always goes on.
    """
    if len(fewest) <= _PATIENCE:
        return False
    return fewest[-1] > max(n, _STALLED * fewest[-1 - _PATIENCE])
