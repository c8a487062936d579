"""An energy that closes the angle between the two extreme edges of chosen paths."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...._types import Complexes, Floats, Ints
from ..network import Network, jacobian, sum_at

_GROWTH = 3
"""Of the weight of a bend, each time that it is needed again."""
_HEAVIEST = 1e6
_MOST_SHIFT = 0.3


@dataclass(slots=True)
class _Bend:
    pair: tuple[int, int]
    """The ends of the path that it is for."""
    excess: float
    """Its angle beyond pi when last looked at, which tells how to unwrap it."""
    weight: float
    shift: float = 0
    """How much further to aim, to make up for the pull of the other energies."""


class Bends:
    """weight * (angle - pi + aim + shift)^2 where positive: an augmented Lagrangian."""

    def __init__(self, network: Network, aim: float, first_weight: float) -> None:
        self.network, self.aim, self.first_weight = network, aim, first_weight
        self.table: dict[tuple[int, int], _Bend] = {}
        self._compile()

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        excess, slopes = self._measure(z)
        over = np.maximum(excess + self.offset, 0)
        torque = self.weight * over
        gradient = sum_at(self.ends.ravel(), (2 * torque * slopes).ravel(), len(z))
        return float(torque @ over), gradient

    def curvature(self, z: Complexes) -> Any:
        """Gauss-Newton's Hessian, of the bends that are tight or nearly so."""
        excess, slopes = self._measure(z)
        tight = excess + self.offset > -0.05
        slopes = slopes * np.sqrt(2 * self.weight)
        rows = jacobian(self.ends[:, tight], slopes[:, tight], len(z))
        return rows.T @ rows

    def revise(
        self, z: Complexes, lacking: Ints, pairs: Ints, darts: Ints, excess: Floats
    ) -> None:
        """Take in the extreme ``darts`` of new paths, and learn from the last round."""
        still_lacking = set(map(tuple, lacking.tolist()))
        for (key, bend), now in zip(
            list(self.table.items()), self._measure(z)[0].tolist()
        ):
            bend.excess = now
            bend.shift = min(max(bend.shift + now + self.aim, 0), _MOST_SHIFT)
            if now > 0 and bend.pair not in still_lacking:
                del self.table[key]  # Another path has joined its pair.

        m = self.network.m
        darts = np.where(darts[:, :1] < m, darts, (darts + m) % (2 * m))
        # Of the paths that share their extremes, the first speaks for all.
        darts, first = np.unique(darts, axis=0, return_index=True)
        rows = darts.tolist(), np.sort(pairs[first]).tolist(), excess[first].tolist()
        for (a, b), (u, v), beyond in zip(*rows):
            new = _Bend((u, v), beyond, self.first_weight)
            if old := self.table.get((a, b)):
                new.weight = min(old.weight * _GROWTH, _HEAVIEST)
                new.shift = old.shift / _GROWTH
            self.table[a, b] = new
        self._compile()

    def _compile(self) -> None:
        tails, heads = self.network.darts
        darts = np.array(list(self.table), dtype=np.int64).reshape(-1, 2).T
        bends = self.table.values()
        self.ends = np.concatenate([tails[darts], heads[darts]])
        self.weight = np.array([bend.weight for bend in bends])
        self.offset = np.array([bend.shift + self.aim for bend in bends])
        self.known = np.array([bend.excess for bend in bends])
        self.unturn = -np.exp(-1j * self.known)

    def _measure(self, z: Complexes) -> tuple[Floats, Complexes]:
        """Each angle beyond pi, and its gradient by each of the four `ends`."""
        points = z[self.ends]
        vectors = points[2:] - points[:2]
        slopes = 1j / vectors.conj()
        slopes[1] *= -1
        excess = self.known + np.angle(vectors[1] / vectors[0] * self.unturn)
        return excess, np.concatenate([slopes, -slopes])
