"""A barrier that keeps a spanning tree's branches in disjoint cones, and so monotone.

The boundary between two consecutive leaves' cones is halfway between their directions.
Then every condition is linear in the edges' angles: each edge lies between the
boundaries round its leaves, no branch of the root spans pi, and all fit in one turn.
"""

from __future__ import annotations

from math import pi, tau
from typing import Any

import numpy as np

from ..._types import Complexes, Floats
from ...trees.forest import Forest
from ..stress.network import Network, jacobian, sum_at

_STRENGTH = 0.4


class Order:
    """Edge i is the one into vertex i + 1 of the tree."""

    def __init__(self, network: Network, tree: Forest, z: Complexes) -> None:
        """In z, the tree's edges must all point to the right."""
        from scipy.sparse import csr_matrix, identity, vstack

        self.rounding = network.rounding
        self.ends = tree.node[np.array([tree.parent[1:], tree.vertex[1:]])]
        self.vector = z[self.ends[1]] - z[self.ends[0]]
        self.angle = np.angle(self.vector)

        edges = identity(len(tree) - 1, format="csr")
        leaves = edges[tree.size[1:] == 1]
        mirrored = 2 * leaves[0] - leaves[1], leaves, 2 * leaves[-1] - leaves[-2]
        around = csr_matrix(vstack(mirrored))
        boundary = (around[:-1] + around[1:]) / 2
        low, high = (boundary[slots[1:]] for slots in tree.leaf_spans)
        spans = (low - high)[tree.parent[1:] == 0], boundary[0] - boundary[-1]
        # Each row times the angles, plus its constant, must stay positive.
        self.rows = csr_matrix(vstack([edges - low, high - edges, *spans]))
        counts = [2 * edges.shape[0], spans[0].shape[0], 1]
        self.constant = np.repeat([0, pi, tau], counts)
        self.ample = min(1.5 / leaves.shape[0], 0.1)

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        vector, _, slack = self._measure(z)
        if slack.min() * np.abs(vector).min() <= 4 * self.rounding:
            return np.inf, np.zeros_like(z)
        depth = np.minimum(np.log(slack / self.ample), 0)
        turn = 1j / vector.conj() * (2 * _STRENGTH * depth / slack @ self.rows)
        gradient = sum_at(self.ends.ravel(), np.append(-turn, turn), len(z))
        return _STRENGTH * float(depth @ depth), gradient

    def curvature(self, z: Complexes) -> Any:
        """Gauss-Newton's Hessian. From now on, angles are unwrapped from z's."""
        from scipy.sparse import diags

        self.vector, self.angle, slack = self._measure(z)
        depth = np.log(slack / self.ample)
        stiffness = np.where(depth < 0, 2 * _STRENGTH * (1 - depth) / slack**2, 0)
        turn = 1j / self.vector.conj()
        rows = self.rows @ jacobian(self.ends, np.array([-turn, turn]), len(z))
        return rows.T @ diags(stiffness) @ rows

    def _measure(self, z: Complexes) -> tuple[Complexes, Floats, Floats]:
        vector = z[self.ends[1]] - z[self.ends[0]]
        angle = self.angle + np.angle(vector / self.vector)
        return vector, angle, self.rows @ angle + self.constant
