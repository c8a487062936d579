"""Compute the penalty terms with which the repair makes a drawing monotone.

A path is monotone if the angles of its *darts*, which are edges with a direction, span
less than pi. A network of m edges has 2m darts, and dart i + m reverses dart i. Calling
a term on a drawing z gives its value and its gradient.

`AnglePenalties` straighten the paths that turn too far. `ShortEdgePenalty` stops them
from doing so by shrinking an edge to nothing, and `ProximalTerm` stops them from
breaking the paths that are monotone already.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from math import pi

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.methods.engine.lbfgs import Jacobian
from nx_monotone.methods.engine.network import Network, sum_at
from nx_monotone.methods.engine.paths import Paths

_WEIGHT_GROWTH = 2.5
"""A penalty's weight is multiplied by this in each round in which a path needs it."""
_WEIGHT_DECAY = 0.7
"""The weight of a penalty whose angle still exceeds pi is multiplied by this when no
path needs it. Without the decay, obsolete penalties tear the drawing apart."""
_MAX_WEIGHT = 1e7
"""Weights are capped here, which keeps the Gauss-Newton matrix well conditioned."""
_MIN_WEIGHT = 0.1
"""A penalty whose weight has decayed below this is removed."""
_MAX_SLACK = 0.5
"""A penalty whose angle is this many radians below pi is removed."""
_NEARLY_ACTIVE = 0.05
"""A penalty this many radians from having a cost may get one within a step, so the
preconditioner includes it."""
_HUBER_WIDTH = 1.5
"""An angle penalty is quadratic at first. It becomes linear once the angle exceeds pi -
margin by about this many times `AnglePenalties.margin`.
"""
_SHORT_EDGE = 0.35
"""An edge is penalised when it is shorter than this share of its target length."""


@dataclass(frozen=True)
class AnglePenalties:
    """Penalise pairs of darts of a path whose angle is more than pi - ``margin``.

    The *excess* is the angle minus pi. Each penalty costs a pseudo-Huber loss of the
    excess plus the margin. So its torque is bounded in proportion to its weight,
    however far the two darts have to turn.
    """

    network: Network
    margin: float
    strength: float
    """All weights are multiplied by this."""
    keys: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    """A penalty's key is the dart with the lower angle times 2m, plus its other dart.
    """
    excess: Floats = field(default_factory=lambda: np.zeros(0))
    """Each angle had this excess when last `measured`, which unwraps the new angle."""
    weight: Floats = field(default_factory=lambda: np.zeros(0))

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        excess, slopes = self._excess_and_slopes(z)
        width = _HUBER_WIDTH * self.margin
        scaled = np.maximum(excess + self.margin, 0) / width
        root = np.sqrt(1 + scaled**2)
        max_force = 2 * self.strength * width * self.weight
        force = max_force * scaled / root
        gradient = sum_at(self.vertices.ravel(), (force * slopes).ravel(), len(z))
        return width * float(max_force @ (root - 1)), gradient

    def jacobian(self, z: Complexes) -> Jacobian:
        excess, slopes = self._excess_and_slopes(z)
        scaled = np.maximum(excess + self.margin, 0) / (_HUBER_WIDTH * self.margin)
        # As in iteratively reweighted least squares, a large loss gets less weight.
        slopes *= np.sqrt(2 * self.strength * self.weight / np.sqrt(1 + scaled**2))
        is_active = excess + self.margin > -_NEARLY_ACTIVE
        return Jacobian(self.vertices[:, is_active], slopes[:, is_active])

    @property
    def darts(self) -> Ints:
        """Return the darts of the penalties, with the shape (2, penalties)."""
        return np.array(np.divmod(self.keys, 2 * self.network.m))

    @cached_property
    def vertices(self) -> Ints:
        """Return a column for each penalty: its two darts' tails, then their heads."""
        tails, heads = self.network.darts
        return np.concatenate([tails[self.darts], heads[self.darts]])

    def measured(self, z: Complexes) -> AnglePenalties:
        """Return the same penalties with `excess` brought up to date."""
        return replace(self, excess=self._excess_and_slopes(z)[0])

    def only(self, keep: Bools) -> AnglePenalties:
        keys, excess, weight = self.keys[keep], self.excess[keep], self.weight[keep]
        return replace(self, keys=keys, excess=excess, weight=weight)

    def updated(self, paths: Paths, first_weight: float) -> AnglePenalties:
        """Add or strengthen the penalties on the opposed darts of these paths.

        Any other penalty is weakened if its angle was above pi when last `measured`.
        """
        keys, excess = _opposed_darts(paths, self.network.m)
        factor = np.where(self.excess > 0, _WEIGHT_DECAY, 1)
        factor[np.isin(self.keys, keys)] = _WEIGHT_GROWTH
        old = replace(self, weight=np.minimum(self.weight * factor, _MAX_WEIGHT))
        old = old.only((old.weight > _MIN_WEIGHT) & (old.excess > -_MAX_SLACK))
        is_new = ~np.isin(keys, old.keys)
        return replace(
            self,
            keys=np.append(old.keys, keys[is_new]),
            excess=np.append(old.excess, excess[is_new]),
            weight=np.append(old.weight, np.full(is_new.sum(), first_weight)),
        )

    @cached_property
    def _undo_known_angle(self) -> Complexes:
        """Return the rotation by minus each last measured angle, pi + `excess`."""
        rotation: Complexes = -np.exp(-1j * self.excess)
        return rotation

    def _excess_and_slopes(self, z: Complexes) -> tuple[Floats, Complexes]:
        """Return each angle minus pi, and its gradient by the four `vertices`."""
        points = z[self.vertices]
        vectors = points[2:] - points[:2]
        slopes = 1j / vectors.conj()
        slopes[1] *= -1
        change = np.angle(vectors[1] / vectors[0] * self._undo_known_angle)
        return self.excess + change, np.concatenate([slopes, -slopes])


def _opposed_darts(paths: Paths, m: int) -> tuple[Ints, Floats]:
    """Pair each dart that points backwards with the opposite extreme of its path.

    The angles count from the middle of each path's span, so a dart points backwards if
    its angle exceeds pi / 2 in size. A monotone path contributes its two extremes. The
    result is the distinct pairs, as `AnglePenalties.keys`, and the angle of each minus
    pi.
    """
    darts, angles = paths
    lowest, highest = angles.argmin(axis=0), angles.argmax(axis=0)
    step, path = np.nonzero(np.abs(angles) >= np.minimum(angles.max(axis=0), pi / 2))
    is_high = angles[step, path] > 0
    low, high = np.where(is_high, [lowest[path], step], [step, highest[path]])
    first, second = darts[low, path], darts[high, path]
    # Reversing both darts gives the same penalty, so the first is made less than m.
    second = (second + first // m * m) % (2 * m)
    keys, index = np.unique(first % m * 2 * m + second, return_index=True)
    return keys, (angles[high, path] - angles[low, path])[index] - pi


@dataclass(frozen=True)
class ShortEdgePenalty:
    """Sum log²(length / short length) over the edges that are too short."""

    network: Network
    strength: float

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        residual, (ends, slopes) = self._residuals(z)
        force = 2 * self.strength * residual * slopes
        gradient = sum_at(ends.ravel(), force.ravel(), len(z))
        return self.strength * float(residual @ residual), gradient

    def jacobian(self, z: Complexes) -> Jacobian:
        residual, (ends, slopes) = self._residuals(z)
        # The factor 1 - residual accounts for the curvature of the logarithm.
        return Jacobian(ends, slopes * np.sqrt(2 * self.strength * (1 - residual)))

    def _residuals(self, z: Complexes) -> tuple[Floats, Jacobian]:
        """Return each short edge's log(length / short length), and its gradient."""
        network = self.network
        vector = network.vectors(z)
        ratio = np.abs(vector) / (_SHORT_EDGE * network.lengths)
        short = np.flatnonzero(ratio < 1)
        ends = np.array([network.head[short], network.tail[short]])
        slope = 1 / vector[short].conj()
        return np.log(ratio[short]), Jacobian(ends, np.array([slope, -slope]))


class ProximalTerm:
    """Sum the weighted squares of the angles by which the edges have turned from z.

    Only directions decide whether a path is monotone, so lengths are left free.
    """

    def __init__(self, network: Network, z: Complexes, weight: Floats) -> None:
        self._network, self._weight = network, weight
        self._undo_direction = network.vectors(z).conj()
        self._ends = np.array([network.head, network.tail])

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        vector = self._network.vectors(z)
        turn = np.angle(vector * self._undo_direction)
        force = 2j * self._weight * turn / vector.conj()
        gradient = sum_at(self._ends.ravel(), np.append(force, -force), len(z))
        return float(self._weight @ turn**2), gradient

    def jacobian(self, z: Complexes) -> Jacobian:
        slope = 1j * np.sqrt(2 * self._weight) / self._network.vectors(z).conj()
        return Jacobian(self._ends, np.array([slope, -slope]))
