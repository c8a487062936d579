"""Stress: the sum over pairs of (distance as drawn / distance in the graph - 1)^2."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.methods.stress.descent import Array
from nx_monotone.methods.stress.network import Network, sum_at

_LANDMARKS, _HUB_LANDMARKS = 160, 40
"""Most shortest paths of a graph with hubs pass through them."""
_CYCLES = 16
_EDGE_WEIGHT = 0.25
"""Of a sampled pair's. Far above an edge's due, to outweigh the sample's noise."""
_SLIGHTLY = 1e-9
_TINY = 1e-30


class Stress:
    """Over all pairs. Points are complex, or rows of any number of coordinates."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.distance = network.distances()
        self.closeness = 1 / (self.distance + np.diag(np.full(network.n, np.inf)))

    def __call__(self, points: Array) -> tuple[float, Array]:
        from scipy.spatial.distance import cdist

        rows = _rows(points)
        apart = cdist(rows, rows)
        error = apart - self.distance
        error *= self.closeness
        value = float(np.vdot(error, error)) / 2
        apart += _TINY
        error *= self.closeness
        error /= apart
        gradient = 2 * (error.sum(axis=1)[:, None] * rows - error @ rows)
        return value, gradient.view(points.dtype).reshape(points.shape)

    def precondition(self, gradient: Array) -> Array:
        step: Array = self._compliance @ _rows(gradient)
        return step.view(gradient.dtype).reshape(gradient.shape)

    def best_scaled(self, z: Complexes) -> Complexes:
        ratio = np.abs(z[:, None] - z) * self.closeness
        scaled: Complexes = z * (ratio.sum() / np.vdot(ratio, ratio))
        return scaled

    @cached_property
    def stiffness(self) -> Floats:
        """The second derivative by each vertex: the mean of along and across."""
        stiffness: Floats = (self.closeness**2).sum(axis=1)
        return stiffness

    @cached_property
    def _compliance(self) -> Floats:
        """The inverse of the Laplacian that bounds the Hessian along any one axis.

        It gets some resistance to moving everything at once, or it would have none.
        """
        laplacian = 2 * (np.diag(self.stiffness * (1 + _SLIGHTLY)) - self.closeness**2)
        return np.linalg.inv(laplacian + 1 / self.network.n).astype(np.float64)


class SparseStress:
    """Over the edges and a sample of pairs, with every vertex in as many of them.

    A pair's distance is taken as the shortest by way of one of some landmarks. Terms
    to the landmarks themselves would let those few break away from the rest.
    """

    def __init__(self, network: Network) -> None:
        self.network, n = network, network.n
        sample = np.random.default_rng(0)
        hubs = np.argsort(-network.degree, kind="stable")[:_HUB_LANDMARKS]
        others = sample.choice(n, min(_LANDMARKS - len(hubs), n), replace=False)
        columns = [network.distances(v).astype(np.float32) for v in [*hubs, *others]]
        landmarks = np.column_stack(columns)
        self.distance = landmarks[:, len(hubs) :].astype(np.float64)
        """From each vertex to some that were picked at random."""

        # Each cycle through all the vertices gives every vertex two partners.
        cycles = np.array([sample.permutation(n) for _ in range(_CYCLES)])
        partners = np.roll(cycles, 1, axis=1)
        via = [(landmarks[u] + landmarks[v]).min(1) for u, v in zip(cycles, partners)]
        self.tail, self.head = (
            np.append(network.tail, cycles),
            np.append(network.head, partners),
        )
        self.target = np.append(network.lengths, via)
        # A sampled pair stands for many.
        self.weight = n / (2 * _CYCLES) / self.target**2
        self.weight[: network.m] *= _EDGE_WEIGHT
        self.stiffness = 2 * np.bincount(
            np.append(self.tail, self.head), np.tile(self.weight, 2)
        )

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        vector = z[self.head] - z[self.tail]
        length = np.abs(vector) + _TINY
        error = length - self.target
        tension = self.weight * error
        vector *= 2 * tension / length
        gradient = sum_at(self.head, vector, len(z)) - sum_at(self.tail, vector, len(z))
        return float(tension @ error), gradient

    def precondition(self, gradient: Array) -> Array:
        step: Array = gradient / self.stiffness
        return step

    def best_scaled(self, z: Complexes) -> Complexes:
        length = np.abs(z[self.head] - z[self.tail])
        weighted = self.weight * length
        scaled: Complexes = z * (weighted @ self.target) / (weighted @ length)
        return scaled


def _rows(points: Array) -> Floats:
    return points.view(np.float64).reshape(len(points), -1)
