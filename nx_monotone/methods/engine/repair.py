"""Deform a drawing until it is monotone, by a penalty method.

Each round does the following:

1. It finds the violated pairs, which have no monotone path (`paths`).
2. For a sample of them, it finds the path that is nearest to monotone (`paths`), and
   penalises the angles between the edges that turn too far (`penalties`).
3. It takes a few steps of descent on the energy plus the penalties.

A penalty gets heavier in every round in which a path still needs it. Every few rounds,
single vertices are also relocated, unless crossings are forbidden. The *stiffness* sets
the weight of new penalties and of a proximal term. It grows from round to round, so
that the drawing converges. It gives up if it stalls, or when the network's budget of
work is spent.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from nx_monotone._types import Complexes, Ints
from nx_monotone.methods.engine.network import Network
from nx_monotone.methods.engine.objective import Candidate, Objective
from nx_monotone.methods.engine.paths import (
    sample_pairs,
    straightest_paths,
    violated_pairs,
)
from nx_monotone.methods.engine.penalties import (
    AnglePenalties,
    ProximalTerm,
    ShortEdgePenalty,
)
from nx_monotone.methods.engine.relocation import relocated

_TOTAL_MARGIN = 0.45
"""The edges of a repaired path should span less than pi by a *margin*. `_margin` gets
it by dividing these radians among the leaves and the edges of a diameter. A larger
margin adds stress."""
_EXTRA_MARGIN_SHARES = 6
"""`_margin` counts this many extra leaves, to keep a tiny network's margin small."""
_FINEST_RESOLUTION = 0.15
"""When few pairs are violated, they are sought under directions this share of the
margin apart. With wider gaps, paths that are only just monotone look violated, and the
repair stalls."""
_COARSEST_RESOLUTION = 0.5
"""When many pairs are violated, they are sought under directions this share of the
margin apart. Wide gaps make that quick."""

_ANGLE_STRENGTH = 0.12
"""The angle penalties are weighted by this times n, since the stress grows with n.
Stronger ones need fewer rounds, but leave more stress."""
_PROXIMAL_STRENGTH = 0.03
"""The proximal term is weighted by this times n and the stiffness. A weaker one lets
each round break the paths that no penalty guards."""
_SHORT_EDGE_STRENGTH = 0.08
"""The penalty on short edges is weighted by this times n. With a weaker one, the angle
penalties collapse some edges."""

_STIFFENING = 1.05
"""The stiffness is multiplied by this in each round."""
_LARGE_EXCESS = 0.1
"""A penalised angle that is this many radians above pi needs its edges to turn freely,
so their proximal term is weakened."""
_FREED_PROXIMAL_SHARE = 0.1
"""The edges of an angle far above pi keep only this share of their proximal term."""
_FEW_VIOLATIONS = 0.1
"""At this many violated pairs per vertex, new penalties get half of `_EXTRA_WEIGHT`."""
_EXTRA_WEIGHT = 8
"""Up to this much is added to the weight of a new penalty as the violated pairs become
few, which saves rounds."""
_CONFLICT_WEIGHT = 80
"""A penalty whose angle still exceeds pi at this weight conflicts with others, and is
removed. With a higher limit, conflicts distort tangled networks."""
_PLANAR_CONFLICT_WEIGHT = 1000
"""This replaces `_CONFLICT_WEIGHT` if crossings are forbidden. Conflicts are then rare,
and removing penalties early would stall the repair."""
_CONFLICT_EXPONENT = 0.6
"""The weight at which a penalty counts as conflicting grows as this power of the
stiffness, since new penalties get heavier too."""
_RELOCATION_INTERVAL = 4
"""Vertices are relocated in one of this many rounds."""
_RELOCATION_REWARD = 0.5
"""A relocation may raise the objective's score by this, times the stiffness, for each
pair gained.
"""
_STEPS = 8
"""Each round takes at most this many steps. With too few, penalties are not met."""
_TOLERANCE = 1e-3
"""A round's descent stops when steps gain less than this share of the energy."""

_MAX_ROUNDS = 160
"""The repair gives up after this many rounds."""
_PATIENCE = 15
"""The repair gives up if it has made too little progress over this many rounds."""
_STALLED_SHARE = 0.9
"""The repair has stalled if `_PATIENCE` rounds leave more than this share of the
violated pairs."""
_NEARLY_DONE = 1 / 3
"""A repair is nearly done once it has at most one violated pair per vertex, and at most
this share of those that it began with. The search may then use its whole budget."""

_RESUMED_STIFFNESS = 60
"""A repair with ``resume`` starts this stiff, because the penalties that shaped the
drawing are gone. If it were softer, the energy would undo their work."""
_RESUMED_MARGIN = 0.2
"""A repair with ``resume`` uses this share of the usual margin, because the paths are
only just monotone."""
_RESUMED_SHORT_EDGES = 0.1
"""A repair with ``resume`` uses this share of the usual penalty on short edges, so as
not to stretch those that the earlier repair left short."""


class Repair:
    """Repair one drawing. Iterating over this object runs the rounds.

    It yields a candidate every few rounds, and ends with a valid one if it succeeds. If
    it fails, its best drawing is in `z`. With ``resume``, z is the result of an earlier
    repair of a slightly different graph, and is changed as little as possible.

    ``keep_plane`` says that the objective forbids crossings. No vertex is then
    relocated, which could make one, and a penalty is given up only much later.
    """

    def __init__(
        self,
        objective: Objective,
        z: Complexes,
        resume: bool = False,
        keep_plane: bool = False,
    ) -> None:
        self.z = z
        """This drawing has had the fewest violated pairs so far."""
        self._objective, self._resume, self._keep_plane = objective, resume, keep_plane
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
        # A resumed repair relocates its new vertices at once, before any descent.
        first_checkpoint = 0 if self._resume else _RELOCATION_INTERVAL - 1
        fewest: list[int] = []
        for round_ in range(_MAX_ROUNDS):
            stiffness = first_stiffness * _STIFFENING**round_
            violated = self._violated_pairs(z)
            is_checkpoint = round_ % _RELOCATION_INTERVAL == first_checkpoint
            if is_checkpoint and len(violated) and not self._keep_plane:
                z, violated = self._relocate(z, violated, stiffness)
            if not len(violated):
                self.z = z
                yield Candidate(z)
                return
            if not fewest or len(violated) < fewest[-1]:
                self.z = z
                fewest.append(len(violated))
            else:
                fewest.append(fewest[-1])
            if fewest[-1] <= min(network.n, _NEARLY_DONE * fewest[0]):
                network.work.release_reserve()
            network.progress.report(f"repair, {len(violated):,} pairs not yet monotone")
            if _has_stalled(fewest, network.n) or network.work.is_spent():
                return
            if is_checkpoint:
                yield Candidate(self.z, fewest[-1])
            self._update_penalties(z, violated, stiffness)
            z = self._descend(z, stiffness)

    def _violated_pairs(self, z: Complexes) -> Ints:
        network = self._objective.network
        resolution = self._resolution * self._angles.margin
        return violated_pairs(network, z, resolution, network.work.is_spent)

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
        """Drop conflicting penalties, penalise new paths, and set the resolution."""
        network = self._objective.network
        per_vertex = len(violated) / network.n
        self._resolution = np.clip(per_vertex, _FINEST_RESOLUTION, _COARSEST_RESOLUTION)
        limit = _PLANAR_CONFLICT_WEIGHT if self._keep_plane else _CONFLICT_WEIGHT
        limit *= stiffness**_CONFLICT_EXPONENT
        angles = self._angles.measured(z)
        angles = angles.only((angles.weight <= limit) | (angles.excess <= 0))
        pairs = sample_pairs(violated, self._rng)
        self._angles = angles.updated(
            straightest_paths(network, z, pairs, self._rng),
            first_weight=stiffness + _EXTRA_WEIGHT / (1 + per_vertex / _FEW_VIOLATIONS),
        )

    def _descend(self, z: Complexes, stiffness: float) -> Complexes:
        """Take a few steps on the energy, the penalties and a proximal term at z."""
        network = self._objective.network
        weight = np.full(network.m, _PROXIMAL_STRENGTH * network.n * stiffness)
        # Edge i has the two directed darts i and i + m.
        turning = self._angles.darts[:, self._angles.excess > _LARGE_EXCESS] % network.m
        weight[turning] *= _FREED_PROXIMAL_SHARE
        proximal = ProximalTerm(network, z, weight)
        penalties = self._angles, self._short_edges, proximal
        return self._objective.descend(z, _STEPS, _TOLERANCE, *penalties)


def remaining_violations(network: Network, z: Complexes) -> Ints:
    """Return the violated pairs of z, at the finest resolution of a fresh repair."""
    return violated_pairs(network, z, _FINEST_RESOLUTION * _margin(network))


def _margin(network: Network) -> float:
    """Return the angle by which a repaired path should stay below pi.

    Each leaf needs a direction of its own, and so does each edge of a long cycle. The
    diameter stands in for the length of such a cycle.
    """
    leaves = int(np.count_nonzero(network.degree == 1))
    return _TOTAL_MARGIN / (_EXTRA_MARGIN_SHARES + leaves + network.diameter)


def _has_stalled(fewest: list[int], n: int) -> bool:
    """Return whether to give up, given the fewest violated pairs up to each round.

    A repair with at most one violated pair per vertex always goes on.
    """
    if len(fewest) <= _PATIENCE:
        return False
    return fewest[-1] > max(n, _STALLED_SHARE * fewest[-1 - _PATIENCE])
