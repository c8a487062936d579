"""Drawings that are monotone by construction: a spanning tree in disjoint cones.

The leaves' slots tile a sector, and the cone of an edge is the slots below it. The
unknowns, end to end, are each slot's *gap* (its share of the sector), each edge's
*place* across its cone, and each edge's *stretch*. Within their bounds, siblings have
disjoint cones and no cone exceeds pi, so every value is a monotone drawing.
"""

from __future__ import annotations

from collections.abc import Callable
from math import pi, tau

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.doubling import sums_from_above
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.rounding import least_length
from nx_monotone.methods.stress.descent import Energy
from nx_monotone.methods.stress.network import Network, sum_at

_LEAST_SHARE = 0.04
"""Of an even slot for a gap, and of a slot between an edge and its cone's sides."""
_EVENNESS = 0.15
"""How far the first slots are from those of the given layout, towards even ones."""
_LEAST_STRETCH, _MOST_STRETCH = 0.1, 20
"""An edge's length over its target."""
_LEAST_FIRST_STRETCH = 0.3
"""An edge that the given layout has squashed starts clear of its bound."""
_TOLERANCE = 1e-5
"""Minimising ends when a step gains less than this share of the energy."""


class Cones:
    """Edge i is the one into vertex i + 1 of the tree."""

    def __init__(
        self,
        network: Network,
        tree: Forest,
        z: Complexes,
        sector: tuple[float, float] | None = None,
    ) -> None:
        """Start as near to the layout z as the cones allow.

        The slots run counter-clockwise between the two angles of ``sector``, at most
        pi apart. By default they fill the circle, turned the way that z is.
        """
        self.network, self.tree, self.sector = network, tree, sector
        self.first, self.stop = (slots[1:] for slots in tree.leaf_spans)
        self.leaves, below = int(self.stop[-1]), self.stop - self.first
        self.from_root = np.flatnonzero(tree.parent[1:] == 0)
        self.branch = np.repeat(np.arange(len(self.from_root)), below[self.from_root])
        self.length = network.lengths_between(tree.node[tree.parent[1:]], tree.node[1:])

        inset = min(_LEAST_SHARE, self.leaves / network.n / 2) / below
        slots, edges = np.ones(self.leaves), np.ones(len(below))
        self.low = np.concatenate([_LEAST_SHARE * slots, inset, _LEAST_STRETCH * edges])
        self.high = np.concatenate(
            [self.leaves * slots, 1 - inset, _MOST_STRETCH * edges]
        )
        self.start, x = self._unknowns_near(z[tree.node] - z[tree.node[0]])
        """The angle at which the first slot starts."""
        self.x = np.clip(x, self.low, self.high)

    def minimise(self, energy: Energy, steps: int) -> float:
        from scipy.optimize import Bounds, minimize

        # An edge moves its whole subtree, and a place turns it by its cone's width.
        mass = np.sqrt(self.tree.size[1:])
        span = tau if self.sector is None else self.sector[1] - self.sector[0]
        width = span * (self.stop - self.first) / self.leaves
        scale = np.concatenate([np.ones(self.leaves), mass * np.sqrt(width), mass])
        n = self.network.n

        def scaled(x: Floats) -> tuple[float, Floats]:
            z, backwards = self._draw(x / scale)
            value, gradient = energy(z)
            return value / n, backwards(gradient) / (n * scale)

        found = minimize(
            scaled,
            self.x * scale,
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(self.low * scale, self.high * scale),
            options={"maxiter": steps, "ftol": _TOLERANCE},
        )
        self.x = np.clip(found.x / scale, self.low, self.high)
        return float(found.fun)

    def points(self) -> Complexes:
        """The drawing, with its root at 0 and edges that floats keep in their cones."""
        gaps, place, stretch = self._split(self.x)
        low, width = self._cones(self._slots(gaps)[0])
        margin = np.minimum(np.minimum(place, 1 - place) * width, 1)
        shortest = least_length(self.network.rounding, margin)
        length = np.maximum(stretch * self.length, shortest)
        vector = np.append(0, length * np.exp(1j * (self.start + low + place * width)))
        return self.tree.by_node(sums_from_above(self.tree.parent_or_none, vector))

    def _split(self, x: Floats) -> list[Floats]:
        return np.split(x, [self.leaves, self.leaves + len(self.length)])

    def _slots(self, gaps: Floats) -> tuple[Floats, Ints, float]:
        """The slots' angles, their groups, and the angle that each group shares.

        On the circle, a branch of the root with over half of the gaps is a group.
        """
        held = np.bincount(self.branch, gaps)
        if self.sector is not None:
            group, span = np.zeros_like(self.branch), self.sector[1] - self.sector[0]
        elif 2 * held.max() <= held.sum():
            group, span = np.zeros_like(self.branch), tau
        else:
            group, span = (self.branch == held.argmax()).astype(np.int64), pi
        return gaps * span / np.bincount(group, gaps)[group], group, span

    def _cones(self, slots: Floats) -> tuple[Floats, Floats]:
        """Where each edge's cone starts, counted from the first slot, and its width."""
        boundary = np.append(0, np.cumsum(slots))
        return boundary[self.first], boundary[self.stop] - boundary[self.first]

    def _draw(self, x: Floats) -> tuple[Complexes, Callable[[Complexes], Floats]]:
        """The points, and a function that takes a gradient by them to one by x."""
        tree, count = self.tree, self.leaves + 1
        gaps, place, stretch = self._split(x)
        slots, group, span = self._slots(gaps)
        low, width = self._cones(slots)
        heading = np.exp(1j * (self.start + low + place * width)) * self.length
        vector = heading * stretch
        change = np.append(0, vector) - sum_at(tree.end[1:], vector, len(tree) + 1)[:-1]

        def backwards(gradient: Complexes) -> Floats:
            sums = np.append(0, np.cumsum(gradient[tree.node]))
            pull = (sums[tree.end[1:]] - sums[1:-1]) * heading.conj()
            torque = pull.imag * stretch
            by_boundary = np.bincount(self.first, torque * (1 - place), count)
            by_boundary += np.bincount(self.stop, torque * place, count)
            by_slot = np.cumsum(by_boundary[:0:-1])[::-1]
            mean = np.bincount(group, by_slot * slots)[group] / span
            by_gap = (by_slot - mean) * slots / gaps
            return np.concatenate([by_gap, torque * width, pull.real])

        return tree.by_node(np.cumsum(change)), backwards

    def _unknowns_near(self, z: Complexes) -> tuple[float, Floats]:
        """The first slot's start and the unknowns, for z in the tree's order."""
        vector = (z - z[self.tree.parent])[1:]
        angle = self._leaf_angles(z, vector)
        if self.sector is None:
            span, last = tau, angle[0] + tau - angle[-1]
            apart = np.r_[last, np.diff(angle), last]
        else:  # The outer leaves have their mirror images beyond the sector's sides.
            low_side, high_side = self.sector
            span = high_side - low_side
            apart = np.diff(
                np.r_[2 * low_side - angle[0], angle, 2 * high_side - angle[-1]]
            )
        apart = np.maximum((1 - _EVENNESS) * apart * self.leaves / span, 0) + _EVENNESS
        gaps = (apart[:-1] + apart[1:]) / 2
        slots = self._slots(gaps)[0]
        if self.sector is None:
            start = float((angle - np.cumsum(slots) + slots / 2).mean())
        else:
            start = self.sector[0]

        low, width = self._cones(slots)
        off_middle = np.angle(vector * np.exp(-1j * (start + low + width / 2)))
        stretch = np.maximum(np.abs(vector) / self.length, _LEAST_FIRST_STRETCH)
        return start, np.concatenate([gaps, 0.5 + off_middle / width, stretch])

    def _leaf_angles(self, z: Complexes, vector: Complexes) -> Floats:
        """Rising angles, near the way each leaf lies from the root and its fork."""
        from scipy.optimize import isotonic_regression

        alone = self.stop - self.first == 1
        from_fork = sum_at(self.first[alone], vector[alone], self.leaves)
        ways = z[self.tree.size == 1], from_fork
        heading = sum(np.exp(1j * np.angle(way)) for way in ways)
        # Angles are unwrapped round that of the leaf's branch, or of the sector.
        if self.sector is None:
            guide = self._branch_angles(z)
        else:
            guide = np.full(self.leaves, np.mean(self.sector))
        angle: Floats = isotonic_regression(
            guide + np.angle(heading * np.exp(-1j * guide))
        ).x
        return angle

    def _branch_angles(self, z: Complexes) -> Floats:
        """For each slot, the way that its branch of the root lies."""
        return np.angle(np.add.reduceat(z, self.from_root + 1))[self.branch]
