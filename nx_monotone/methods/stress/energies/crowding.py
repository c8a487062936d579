"""An energy that keeps vertices and their boxes away from each other and from edges."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.points import as_rows, close_boxes, kd_tree
from nx_monotone.geometry.segments import near_edges, offsets
from nx_monotone.methods.stress.descent import Springs
from nx_monotone.methods.stress.network import Network, sum_at

REACH = 0.6
"""In units of the shortest edge at the vertices concerned."""
_STRENGTH = 0.4
_SOFTNESS = 0.02
"""Of the reach: the distance below which the cost stops rising."""
_SLACK = 0.4
"""Of the usual reach: how far a vertex may move before the pairs are listed again."""
_BOX_REACH = 0.71
"""Of a box's size: the ellipse with such half-axes holds the box."""
_BEYOND_BOX = 0.3
"""Of the reach: what is left of it round a box."""
_LEAST_BOX = 0.05
"""A smaller box is as good as a point."""
_EDGE_IN_BOX, _BOX_ON_BOX = 12, 30
"""An edge through a label is worse than one near a point; an overlap, worse still."""
_MOST_PAIRS = 200_000
"""Of a vertex and an edge. Round a hub all are near, so the nearest are listed."""
_NEIGHBOURS = 6
_SAMPLED_EDGES, _NEAR = 500, 0.45
_TINY = 1e-30


class _Crowding(ABC):
    """log^2(distance / reach) for each vertex and whatever is within its reach.

    Reach is an ellipse, so that it can grow with a vertex's box. The pairs are listed
    with some slack, and listed again once a vertex has moved by more.
    """

    def __init__(
        self,
        network: Network,
        reach: float = REACH,
        firmness: float = 1,
        softness: float = _SOFTNESS,
    ) -> None:
        self.network, self.firmness, self.softness = network, firmness, softness
        self.reach = reach * network.shortest
        self.slack = _SLACK * float(np.median(self.reach))
        sizes = np.zeros((network.n, 2)) if network.sizes is None else network.sizes
        self.box = _BOX_REACH * sizes
        self.listed_at: Complexes | None = None

    @abstractmethod
    def _near_segments(self, z: Complexes) -> Ints:
        """Three rows: a vertex, and the ends of a segment near it."""

    @abstractmethod
    def _near_boxes(self, z: Complexes) -> tuple[Ints, Ints]: ...

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        depth, slopes = self._measure(z)
        pressure = self.strength * depth
        gradient = sum_at(self.ends.ravel(), (2 * pressure * slopes).ravel(), len(z))
        return float((pressure * depth).sum()), gradient

    def springs(self, z: Complexes) -> Springs:
        """Across the gaps, which is where the stiffness grows as they close."""
        depth, slopes = self._measure(z)
        slopes = slopes * np.sqrt(2 * self.strength * (1 - depth))
        return Springs(self.ends[:, depth < 0], slopes[:, depth < 0])

    def _measure(self, z: Complexes) -> tuple[Floats, Complexes]:
        """Each pair's log(distance / reach), up to 0, and its gradient by the ends."""
        if self.listed_at is None or np.abs(z - self.listed_at).max() > self.slack:
            self._list(z)
        v, a, b = z[self.ends]
        gap, along = offsets(self._shrunk(v - a), self._shrunk(b - a))
        distance = np.abs(gap) + _TINY
        padded = distance + self.softness
        depth = np.minimum(np.log(padded / (1 + self.softness)), 0)
        on_v = self._shrunk(gap / (padded * distance))
        on_b = -on_v * along
        return depth, np.array([on_v, -on_v - on_b, on_b])

    def _shrunk(self, vectors: Complexes) -> Complexes:
        """In units of each pair's reach along x and along y."""
        shrunk: Floats = vectors.view(np.float64) * self.per_reach
        return shrunk.view(np.complex128)

    def _list(self, z: Complexes) -> None:
        self.listed_at, ends, box = z, self._near_segments(z), self.box
        bare = self.reach[ends].min(axis=0)[:, None]
        reach = np.maximum(bare, _BEYOND_BOX * bare + box[ends[0]])
        strength = np.full(len(reach), _STRENGTH * self.firmness)
        if self.network.sizes is not None:
            strength[box[ends[0]].min(axis=1) > _LEAST_BOX] *= _EDGE_IN_BOX
            u, v = self._near_boxes(z)
            ends = np.append(ends, [u, v, v], axis=1)
            strength = np.append(strength, np.full(len(u), _BOX_ON_BOX))
            reach = np.append(reach, box[u] + box[v] + _LEAST_BOX**2, axis=0)
        self.ends, self.per_reach, self.strength = ends, 1 / reach.ravel(), strength


class EdgeCrowding(_Crowding):
    """Each vertex sees the edges and boxes within its reach."""

    def _near_segments(self, z: Complexes) -> Ints:
        tail, head = self.network.tail, self.network.head
        within = self.reach + self.box.max(axis=1) + 2 * self.slack
        v, e = near_edges(z, tail, head, within, _MOST_PAIRS // len(z))
        return np.array([v, tail[e], head[e]])

    def _near_boxes(self, z: Complexes) -> tuple[Ints, Ints]:
        return close_boxes(z, 2 * self.box, 2 * self.slack)


class VertexCrowding(_Crowding):
    """Each vertex sees only its nearest few, so no hub or clique makes it quadratic."""

    def __init__(self, network: Network, z: Complexes) -> None:
        """Reach and boxes shrink to what the layout z has room for."""
        spacing = np.ptp(as_rows(z), axis=0).max() / np.sqrt(network.n)
        super().__init__(network, min(REACH, spacing))
        self.box = self.box * (spacing / max(2 * self.box.mean(), spacing))

    def _near_segments(self, z: Complexes) -> Ints:
        near = kd_tree(z).query(as_rows(z), k=min(_NEIGHBOURS + 1, len(z)))[1]
        v, column = np.nonzero(near != np.arange(len(z))[:, None])
        self.near = v, near[v, column]
        return np.array([*self.near, self.near[1]])

    def _near_boxes(self, z: Complexes) -> tuple[Ints, Ints]:
        return self.near


def edges_near_each(network: Network, z: Complexes) -> float:
    """The mean number of foreign edges that crowd a vertex, from a sample of them."""
    sample = slice(None, None, max(network.m // _SAMPLED_EDGES, 1))
    tail, head = network.tail[sample], network.head[sample]
    near = len(near_edges(z, tail, head, _NEAR * network.shortest)[0])
    return near * network.m / len(tail) / network.n
