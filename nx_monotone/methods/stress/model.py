"""What makes one drawing of a network better than another, and how to get there."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._types import Complexes, Floats
from ...geometry.segments import crossings
from .descent import Array, Energy, descend, total
from .energies.stress import Stress
from .repair.bends import Bends
from .repair.detours import lacking_pairs, least_bent, nearest_pairs

_MOST_ROUNDS = 40
_PATIENCE = 8


class Model:
    may_cross = True
    """Whether an edge may swing over another."""

    def __init__(self, stress: Stress, *terms: Energy, price: float = 0) -> None:
        """The energy is the sum of the terms; a crossing adds ``price`` to a score."""
        self.stress, self.network, self.price = stress, stress.network, price
        self.energy = total(*terms, stress)

    def score(self, z: Complexes) -> float:
        ends = self.network.tail, self.network.head
        tangle = crossings(z, *ends).shape[1] if self.price else 0
        return self.energy(z)[0] + self.price * tangle

    def relax(self, z: Complexes, steps: int) -> Complexes:
        return descend(self.energy, z, self.stress.precondition, steps, 1e-3)

    def repair(self, z: Complexes, anchor: Complexes | None = None) -> Complexes | None:
        """Bend a drawing until it is monotone with a margin; None if that stalls."""
        network, heft = self.network, max(len(z) / 50, 1)
        # Every leaf needs a direction of its own, so many leaves leave little to spare.
        aim = 1 / (12 + (network.degree == 1).sum())
        bends = Bends(network, aim, first_weight=3 * heft)
        counts: list[int] = []
        while len(lacking := lacking_pairs(network, z)):
            round_ = len(counts)
            counts.append(len(lacking))
            network.report(f"{len(lacking)} pairs lack a monotone path")
            if _stalled(counts, len(z)):
                return None
            pairs = nearest_pairs(lacking, self.stress.distance)
            darts, excess = least_bent(
                network, z, anchor, pairs, round_, self.may_cross
            )
            bends.revise(z, lacking, pairs, darts, excess)
            z = self._bend(z, bends, inertia=0.05 * heft * 1.3**round_)
        return z

    def _bend(self, start: Complexes, bends: Bends, inertia: float) -> Complexes:
        """Inertia keeps what is already mended from drifting."""

        def drift(z: Complexes) -> tuple[float, Complexes]:
            moved = z - start
            return inertia * float(np.vdot(moved, moved).real), 2 * inertia * moved

        energy = total(self.energy, bends, drift)
        precondition = self._newton(self._stiffness(start, bends), inertia)
        return descend(energy, start, precondition, 12, 0.03 / len(start))

    def _stiffness(self, z: Complexes, *bends: Bends) -> Any:
        return sum(term.curvature(z) for term in bends)

    def _newton(self, stiff: Any, inertia: float) -> Callable[[Array], Array]:
        """A preconditioner that also knows a sparse Hessian far stiffer than stress."""
        from scipy.linalg import cho_factor, cho_solve

        hessian = stiff.toarray()
        for axis in 0, 1:
            hessian[axis::2, axis::2] += self.stress.curvature
        diagonal = np.diag_indices_from(hessian)
        hessian[diagonal] = hessian[diagonal] * (1 + 1e-11) + 2 * inertia
        factor = cho_factor(hessian.T, overwrite_a=True, check_finite=False)

        def precondition(gradient: Array) -> Array:
            step: Floats = cho_solve(
                factor, gradient.view(np.float64), check_finite=False
            )
            return step.view(np.complex128)

        return precondition

    def release(self, z: Complexes, times: int = 2) -> Complexes:
        """Improve a monotone drawing: let it go, and mend it along the paths it had."""
        for _ in range(times):
            freer = self.repair(self.relax(z, 3), anchor=z)
            if freer is None or (gain := self.score(z) / self.score(freer)) <= 1:
                break
            z = freer
            if gain < 1.03:
                break
        return z


def _stalled(counts: list[int], n: int) -> bool:
    """Whether the counts of lacking pairs, a round each, give no hope of reaching 0.

    After some rounds of grace, fewer in a large graph, they must fall steadily.
    """
    rounds, fewest = len(counts) - 1, min(counts)
    grace = min(max(3000 // n, 3), 15)
    too_slow = fewest > max(counts[0] * 0.85 ** (rounds - grace), 40)
    stuck = rounds - counts.index(fewest) > _PATIENCE
    hopeless = counts[-1] > 70 * n or fewest > 35 * n
    return too_slow or stuck or hopeless or rounds == _MOST_ROUNDS
