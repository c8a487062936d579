"""A model in which no step may make a crossing."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._types import Complexes
from ...geometry.segments import cross, edge_pairs, near_edges
from ..stress.descent import descend
from ..stress.energies.crowding import REACH, Crowding
from ..stress.energies.stress import Stress
from ..stress.model import Model
from ..stress.repair.bends import Bends
from .order import Order

_SLACK = 0.3
"""How far a vertex may move before the edges that could cross are listed again."""
_STEPS_AT_ONCE = 8


class PlanarModel(Model):
    may_cross = False

    def __init__(self, stress: Stress, *more: Order) -> None:
        """With an `Order`, the drawing is a wedge, too tight to keep much room in."""
        reach, firmness = (
            (0.2, 5.0) if more else (REACH, max(stress.network.n / 100, 1))
        )
        crowding = Crowding(
            stress.network, reach=reach, firmness=firmness, softness=1e-12
        )
        super().__init__(stress, *more, self._guard, crowding)
        self.barriers: list[Crowding | Order] = [crowding, *more]
        self.listed_at: Complexes | None = None

    def is_clear(self, z: Complexes) -> bool:
        """Whether nothing crosses or touches, by a margin that survives rounding."""
        network = self.network
        margin = np.full(network.n, network.rounding)
        if not np.isfinite(z).all() or self._guard(z)[0]:
            return False
        return not len(near_edges(z, network.tail, network.head, margin)[0])

    def relax(self, z: Complexes, steps: int) -> Complexes:
        """Narrow gaps are stiff, and differently so after a few steps."""
        value = self.energy(z)[0]
        for left in range(steps if value < np.inf else 0, 0, -_STEPS_AT_ONCE):
            precondition = self._newton(self._stiffness(z), 0.01)
            z = descend(self.energy, z, precondition, min(left, _STEPS_AT_ONCE), 1e-4)
            before, value = value, self.energy(z)[0]
            if value > 0.997 * before:
                break
        return z

    def _stiffness(self, z: Complexes, *bends: Bends) -> Any:
        return sum(term.curvature(z) for term in [*self.barriers, *bends])

    def _guard(self, z: Complexes) -> tuple[float, Complexes]:
        if self.listed_at is None or np.abs(z - self.listed_at).max() > _SLACK:
            self.listed_at = z
            self.ends = edge_pairs(z, self.network.tail, self.network.head, _SLACK)
        a, b, c, d = ends = z[self.ends]
        # Rounding can make two far edges on one line seem to cross.
        near = np.abs(a + b - c - d) <= np.abs(a - b) + np.abs(c - d)
        return np.inf if cross(*ends[:, near]).any() else 0, np.zeros_like(z)
