"""Penalise vertices and their boxes for being close to each other or to edges.

Lengths are in units of the mean edge. Each vertex wants a *clearance*: an ellipse round
it, which grows with its box. Anything inside it costs log²(distance / clearance). Only
near pairs are evaluated. They are kept in a neighbour list with some slack, which is
rebuilt once a vertex has moved by more.
"""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.points import as_rows, close_boxes, kd_tree
from nx_monotone.geometry.segments import near_edges, offsets
from nx_monotone.methods.engine.lbfgs import Jacobian
from nx_monotone.methods.engine.network import Network, sum_at
from nx_monotone.methods.engine.work import CROWDING_PAIR

CLEARANCE = 0.6
"""The usual clearance is this share of the shortest edge at the vertices concerned.
More spreads the vertices, but adds stress and pairs to evaluate.
"""
_WEIGHT = 0.4
"""One pair has this weight relative to the stress. More gives better clearance but adds
stress.
"""
_SOFTNESS = 0.02
"""The cost levels off below this share of the clearance, so that a vertex can still
pass over an edge."""
_SLACK = 0.7
"""The neighbour list stays valid while no vertex moves by more than this share of the
median clearance. More slack means rarer but longer lists."""
_BOX_HALF_AXIS = 0.71
"""The ellipse whose half-axes are this share of a box's sides contains the box."""
_CLEARANCE_BEYOND_BOX = 0.3
"""This share of a vertex's clearance is added round its box."""
_MIN_BOX = 0.05
"""A vertex counts as a point unless both half-axes of its ellipse exceed this."""
_BOX_PADDING = 0.05**2
"""This small length is added to the clearance between two boxes, so that it is positive
even if both vertices are points.
"""
_EDGE_IN_BOX_WEIGHT = 12
"""A pair weighs this many times as much if its vertex is a box and not a point."""
_BOX_OVERLAP_WEIGHT = 30
"""Two boxes that overlap have this weight relative to the stress. A ``strength`` below
1 does not lower it, since one overlap enlarges the whole drawing.
"""
_MAX_PAIRS = 200_000
"""The neighbour list has at most this many pairs of a vertex and an edge. Round a hub,
every vertex is near every edge, so each vertex lists only its nearest ones.
"""
_NEAREST_VERTICES = 6
"""`VertexCrowding` keeps each vertex clear of this many others."""
_SAMPLED_EDGES = 500
"""`edge_density` looks at about this many edges."""
_DENSITY_RADIUS = 0.45
"""`edge_density` counts the edges within this share of a vertex's shortest edge."""
_TINY = 1e-30
"""This is added to distances, to avoid dividing by zero."""


class _Crowding(ABC):
    """Sum the costs of pairs of a vertex and a segment. Subclasses list the pairs.

    ``clearance`` and ``softness`` are as described at `CLEARANCE` and `_SOFTNESS`.
    ``strength`` multiplies the weights. A drawing must not be changed in place between
    calls, since the neighbour list remembers it.
    """

    def __init__(
        self,
        network: Network,
        clearance: float = CLEARANCE,
        strength: float = 1,
        softness: float = _SOFTNESS,
    ) -> None:
        self._network, self._strength, self._softness = network, strength, softness
        self._clearance = clearance * network.local_scale
        self._slack = _SLACK * float(np.median(self._clearance))
        sizes = np.zeros((network.n, 2)) if network.sizes is None else network.sizes
        self._half_axes = _BOX_HALF_AXIS * sizes
        self._listed_at: Complexes | None = None

    @abstractmethod
    def _near_segments(self, z: Complexes) -> Ints:
        """Return one column for each pair: a vertex and the two ends of a segment."""

    @abstractmethod
    def _near_boxes(self, z: Complexes) -> tuple[Ints, Ints]:
        """Return the pairs of vertices whose boxes may overlap."""

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        residual, slopes = self._residuals(z)
        weighted = self._weight * residual
        gradient = sum_at(self._pairs.ravel(), (2 * weighted * slopes).ravel(), len(z))
        return float(weighted @ residual), gradient

    def jacobian(self, z: Complexes) -> Jacobian:
        residual, slopes = self._residuals(z)
        # The factor 1 - residual accounts for the curvature of the logarithm.
        slopes = slopes * np.sqrt(2 * self._weight * (1 - residual))
        return Jacobian(self._pairs[:, residual < 0], slopes[:, residual < 0])

    def _residuals(self, z: Complexes) -> tuple[Floats, Complexes]:
        """Return min(log(distance / clearance), 0) for each pair, and its gradient.

        The ratio is first moved away from 0 by the softness. The gradient is that of
        the logarithm, also where the result is 0. Its shape is (3, pairs), like that of
        the pairs' vertices.
        """
        if self._listed_at is None or np.abs(z - self._listed_at).max() > self._slack:
            self._list_pairs(z)
        v, a, b = z[self._pairs]
        self._network.work.add(CROWDING_PAIR * len(v))
        gap, along = offsets(self._normalised(v - a), self._normalised(b - a))
        distance = np.abs(gap) + _TINY
        padded = distance + self._softness
        residual = np.minimum(np.log(padded / (1 + self._softness)), 0)
        by_v = self._normalised(gap / (padded * distance))
        by_b = -by_v * along
        return residual, np.array([by_v, -by_v - by_b, by_b])

    def _normalised(self, vectors: Complexes) -> Complexes:
        """Divide one vector for each pair by the pair's clearance along x and y."""
        scaled: Floats = vectors.view(np.float64) * self._inverse_clearance
        return scaled.view(np.complex128)

    def _list_pairs(self, z: Complexes) -> None:
        """Rebuild the neighbour list at z, with each pair's weight and clearance."""
        pairs, box = self._near_segments(z), self._half_axes
        bare = self._clearance[pairs].min(axis=0)[:, None]
        clearance = np.maximum(bare, _CLEARANCE_BEYOND_BOX * bare + box[pairs[0]])
        weight = np.full(len(clearance), _WEIGHT * self._strength)
        if self._network.sizes is not None:
            weight[box[pairs[0]].min(axis=1) > _MIN_BOX] *= _EDGE_IN_BOX_WEIGHT
            # The second box of a pair is treated as a segment of length zero.
            u, v = self._near_boxes(z)
            overlap = _BOX_OVERLAP_WEIGHT * max(self._strength, 1)
            pairs = np.append(pairs, [u, v, v], axis=1)
            weight = np.append(weight, np.full(len(u), overlap))
            clearance = np.append(clearance, box[u] + box[v] + _BOX_PADDING, axis=0)
        self._listed_at, self._pairs, self._weight = z, pairs, weight
        self._inverse_clearance = 1 / clearance.ravel()


class EdgeCrowding(_Crowding):
    """Keep each vertex clear of the edges and the boxes near it."""

    def _near_segments(self, z: Complexes) -> Ints:
        tail, head = self._network.tail, self._network.head
        within = self._clearance + self._half_axes.max(axis=1) + 2 * self._slack
        v, e = near_edges(z, tail, head, within, _MAX_PAIRS // len(z))
        return np.array([v, tail[e], head[e]])

    def _near_boxes(self, z: Complexes) -> tuple[Ints, Ints]:
        return close_boxes(z, 2 * self._half_axes, 2 * self._slack)


class VertexCrowding(_Crowding):
    """Keep each vertex clear of its few nearest vertices, and ignore the edges.

    Its cost is near-linear even for hubs and cliques. The clearances and the boxes
    shrink to the mean spacing of the vertices in the layout z.
    """

    def __init__(self, network: Network, z: Complexes) -> None:
        spacing = np.ptp(as_rows(z), axis=0).max() / np.sqrt(network.n)
        super().__init__(network, min(CLEARANCE, spacing))
        self._half_axes *= spacing / max(2 * self._half_axes.mean(), spacing)

    def _near_segments(self, z: Complexes) -> Ints:
        nearest = kd_tree(z).query(as_rows(z), k=min(_NEAREST_VERTICES + 1, len(z)))[1]
        v, column = np.nonzero(nearest != np.arange(len(z))[:, None])
        other = nearest[v, column]
        self._nearest = v, other
        return np.array([v, other, other])

    def _near_boxes(self, z: Complexes) -> tuple[Ints, Ints]:
        return self._nearest


def edge_density(network: Network, z: Complexes) -> float:
    """Estimate the mean number of edges that pass close by a vertex."""
    sample = slice(None, None, max(network.m // _SAMPLED_EDGES, 1))
    tail, head = network.tail[sample], network.head[sample]
    pairs = len(near_edges(z, tail, head, _DENSITY_RADIUS * network.local_scale)[0])
    return pairs * network.m / len(tail) / network.n
