"""A barrier that keeps a spanning tree's branches in disjoint cones, and so monotone.

The boundary between two consecutive leaves' cones is halfway between their directions.
Then every condition is linear in the edges' angles: each edge lies between the
boundaries round its leaves, no branch of the root spans pi, and all fit in one turn.
"""

from __future__ import annotations

from math import pi, tau

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.doubling import sums_from_above
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.rounding import least_length
from nx_monotone.methods.stress.descent import Springs
from nx_monotone.methods.stress.network import Network, sum_at

_STRENGTH = 0.4
_AMPLE_IN_ALL, _AMPLE = 1.5, 0.1
"""Radians of slack beyond which a condition costs nothing: for all leaves, and one."""
_EDGES_IN_A_CONDITION = 4


class Order:
    """Edge i is the one into vertex i + 1 of the tree."""

    def __init__(self, network: Network, tree: Forest) -> None:
        self.rounding = network.rounding
        self.ends = tree.node[np.array([tree.parent[1:], tree.vertex[1:]])]
        self.from_root = np.flatnonzero(tree.parent[1:] == 0)
        self.previous = tree.parent[1:] - 1
        self.previous[self.from_root] = np.append(-1, self.from_root[:-1])

        # A sum of angles is two columns: which edges, and their factors.
        leaves = np.flatnonzero(tree.size[1:] == 1)
        beside = np.array([np.r_[leaves[1], leaves], np.r_[leaves, leaves[-2]]])
        shares = np.full(beside.shape, 0.5)
        shares[:, 0], shares[:, -1] = (-0.5, 1.5), (1.5, -0.5)  # Mirrored outwards.
        first, stop = (slots[1:] for slots in tree.leaf_spans)
        own = beside.shape[1] + np.arange(len(first))
        beside = np.hstack([beside, [own - own[0]] * 2])
        shares = np.hstack([shares, np.full((2, len(own)), 0.5)])

        # Each condition is one such sum less another, plus a constant, above 0.
        upper = np.r_[own, stop, first[self.from_root], 0]
        lower = np.r_[first, own, stop[self.from_root], len(leaves)]
        self.edges: Ints = np.vstack([beside[:, upper], beside[:, lower]])
        self.factors = np.vstack([shares[:, upper], -shares[:, lower]])
        self.constant = np.repeat([0, pi, tau], [2 * len(own), len(self.from_root), 1])
        self.ample = min(_AMPLE_IN_ALL / len(leaves), _AMPLE)

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        vector, slack = self._measure(z)
        margin = float(slack.min()) / _EDGES_IN_A_CONDITION
        if margin <= 0 or np.abs(vector).min() <= least_length(self.rounding, margin):
            return np.inf, np.zeros_like(z)
        depth = np.minimum(np.log(slack / self.ample), 0)
        ends, slopes = self._gradients(vector, 2 * _STRENGTH * depth / slack)
        gradient = sum_at(ends.ravel(), slopes.ravel(), len(z))
        return _STRENGTH * float(depth @ depth), gradient

    def springs(self, z: Complexes) -> Springs:
        vector, slack = self._measure(z)
        depth = np.minimum(np.log(slack / self.ample), 0)
        root = np.sqrt(2 * _STRENGTH * (1 - depth)) / slack
        ends, slopes = self._gradients(vector, root)
        return Springs(ends[:, depth < 0], slopes[:, depth < 0])

    def _gradients(self, vector: Complexes, weights: Floats) -> Springs:
        turn = 1j / vector.conj()[self.edges] * self.factors * weights
        return Springs(np.vstack(self.ends[:, self.edges]), np.vstack([-turn, turn]))

    def _measure(self, z: Complexes) -> tuple[Complexes, Floats]:
        """The edges, and each condition's slack.

        Angles are unwrapped along the tree, and counter-clockwise round the root.
        """
        vector = z[self.ends[1]] - z[self.ends[0]]
        turn = np.angle(vector * vector[self.previous].conj())
        turn[self.from_root] %= tau
        angle = sums_from_above(self.previous, turn)
        return vector, (self.factors * angle[self.edges]).sum(axis=0) + self.constant
