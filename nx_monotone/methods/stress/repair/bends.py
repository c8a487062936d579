"""An energy that closes the angle between two edges of a path that turns too far."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from math import pi

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.methods.stress.descent import Springs
from nx_monotone.methods.stress.network import Network, sum_at
from nx_monotone.methods.stress.repair.detours import Detours

_GROWTH = 2.5
"""Of the weight of a bend, each time that it is needed again."""
_FADING = 0.7
"""What a broken bend keeps when no path needs it. Kept whole, they tear the drawing."""
_HEAVIEST = 1e7
_FAINTEST = 0.1
"""A bend that has faded below this weight is forgotten."""
_SLACKEST = 0.5
"""So is one that holds by so many radians."""
_NEARLY_TIGHT = 0.05
"""Radians. A bend this near its aim is likely to be tight within a step."""
_SOFT = 1.5
"""Of the aim: where the cost turns from a square into a line."""


@dataclass(frozen=True)
class Bends:
    """Each costs the square of its angle beyond pi - ``aim``, but linearly far out.

    So the pull of a bend is bounded by its weight, however far it has to go.
    """

    network: Network
    aim: float
    strength: float
    """The cost of a bend of weight 1."""
    keys: Ints
    """Its two darts, the clockwise one first, as one number."""
    excess: Floats
    """Its angle beyond pi when last looked at, which tells how to unwrap it."""
    weight: Floats

    @classmethod
    def none(cls, network: Network, aim: float, strength: float) -> Bends:
        keys = np.zeros(0, dtype=np.int64)
        return cls(network, aim, strength, keys, np.zeros(0), np.zeros(0))

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        excess, slopes = self._measure(z)
        over = np.maximum(excess + self.aim, 0) / (_SOFT * self.aim)
        root = np.sqrt(1 + over**2)
        pull = 2 * self.strength * _SOFT * self.aim * self.weight
        torque = pull * over / root
        gradient = sum_at(self.ends.ravel(), (torque * slopes).ravel(), len(z))
        return _SOFT * self.aim * float(pull @ (root - 1)), gradient

    def springs(self, z: Complexes) -> Springs:
        excess, slopes = self._measure(z)
        over = np.maximum(excess + self.aim, 0) / (_SOFT * self.aim)
        stiffness = 2 * self.strength * self.weight / np.sqrt(1 + over**2)
        tight = excess + self.aim > -_NEARLY_TIGHT
        return Springs(self.ends[:, tight], (slopes * np.sqrt(stiffness))[:, tight])

    @property
    def darts(self) -> Ints:
        return np.array(np.divmod(self.keys, 2 * self.network.m))

    @cached_property
    def ends(self) -> Ints:
        """Four rows: the tails of the two darts, and their heads."""
        tails, heads = self.network.darts
        return np.concatenate([tails[self.darts], heads[self.darts]])

    def looked_at(self, z: Complexes) -> Bends:
        return replace(self, excess=self._measure(z)[0])

    def only(self, keep: Bools) -> Bends:
        keys, excess, weight = self.keys[keep], self.excess[keep], self.weight[keep]
        return replace(self, keys=keys, excess=excess, weight=weight)

    def revised(self, detours: Detours, first_weight: float) -> Bends:
        """Add the bends that these paths need. A broken one that none needs fades."""
        keys, excess = _bends_of(detours, self.network.m)
        idle = np.where(self.excess > 0, _FADING, 1)
        weight = self.weight * np.where(np.isin(self.keys, keys), _GROWTH, idle)
        old = replace(self, weight=np.minimum(weight, _HEAVIEST))
        old = old.only((weight > _FAINTEST) & (self.excess > -_SLACKEST))
        new = ~np.isin(keys, old.keys)
        return replace(
            self,
            keys=np.append(old.keys, keys[new]),
            excess=np.append(old.excess, excess[new]),
            weight=np.append(old.weight, np.full(new.sum(), first_weight)),
        )

    @cached_property
    def _unturn(self) -> Complexes:
        unturn: Complexes = -np.exp(-1j * self.excess)
        return unturn

    def _measure(self, z: Complexes) -> tuple[Floats, Complexes]:
        """Each angle beyond pi, and its gradient by each of the four `ends`."""
        points = z[self.ends]
        vectors = points[2:] - points[:2]
        slopes = 1j / vectors.conj()
        slopes[1] *= -1
        excess = self.excess + np.angle(vectors[1] / vectors[0] * self._unturn)
        return excess, np.concatenate([slopes, -slopes])


def _bends_of(detours: Detours, m: int) -> tuple[Ints, Floats]:
    """Pair each dart that turns back with its path's extreme on the other side."""
    darts, headings = detours
    lowest, highest = headings.argmin(axis=0), headings.argmax(axis=0)
    step, path = np.nonzero(
        np.abs(headings) >= np.minimum(headings.max(axis=0), pi / 2)
    )
    is_high = headings[step, path] > 0
    low, high = np.where(is_high, [lowest[path], step], [step, highest[path]])
    first, second = darts[low, path], darts[high, path]
    second = (second + first // m * m) % (2 * m)  # A path may be read from either end.
    keys, one = np.unique(first % m * 2 * m + second, return_index=True)
    return keys, (headings[high, path] - headings[low, path])[one] - pi
