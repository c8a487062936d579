"""An energy that keeps vertices and their boxes away from each other and from edges."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...._types import Complexes, Floats, Ints
from ....geometry.nearby import as_rows, close_boxes, kd_tree
from ....geometry.segments import near_edges, offsets
from ..network import Network, jacobian, sum_at

REACH = 0.6
"""In units of the shortest edge at the vertices concerned."""
_STRENGTH = 0.4
_BOX_REACH = 0.71
"""Of a box's size: the ellipse with such half-axes holds the box."""
_EDGE_IN_BOX, _BOX_ON_BOX = 12, 30
_NEIGHBOURS = 6
"""Where edges are too many to look at, a vertex sees so many other vertices."""


class Crowding:
    """log^2(distance / reach) for each vertex and whatever is within its reach.

    Reach is an ellipse, so that it can grow with a vertex's box. The pairs are listed
    with some slack, and listed again once a vertex has moved by more.
    """

    def __init__(
        self,
        network: Network,
        *,
        reach: float = REACH,
        firmness: float = 1,
        sees_edges: bool = True,
        softness: float = 0.02,
    ) -> None:
        """``softness`` is the distance below which the cost stops rising."""
        self.network, self.sees_edges = network, sees_edges
        self.reach = reach * network.shortest
        self.firmness, self.softness = firmness, softness
        self.slack = 0.4 * float(np.median(self.reach))
        self.listed_at: Complexes | None = None

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        depth, slopes = self._measure(z)
        pressure = self.strength * depth
        gradient = sum_at(self.ends.ravel(), (2 * pressure * slopes).ravel(), len(z))
        return float((pressure * depth).sum()), gradient

    def curvature(self, z: Complexes) -> Any:
        """The Hessian across the gaps, which is what grows as they close."""
        depth, slopes = self._measure(z)
        slopes = slopes * np.sqrt(2 * self.strength * (1 - depth))
        rows = jacobian(self.ends[:, depth < 0], slopes[:, depth < 0], len(z))
        return rows.T @ rows

    def _measure(self, z: Complexes) -> tuple[Floats, Complexes]:
        """Each pair's log(distance / reach), up to 0, and its gradient by the ends."""
        if self.listed_at is None or np.abs(z - self.listed_at).max() > self.slack:
            self._list(z)
        v, a, b = z[self.ends]
        gap, along = offsets(self._shrunk(v - a), self._shrunk(b - a))
        distance = np.abs(gap) + 1e-30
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
        """Find the vertices v and the segments a-b near them; a vertex has a = b."""
        network, sizes = self.network, self.network.sizes
        self.listed_at = z
        box = np.zeros((len(z), 2)) if sizes is None else _BOX_REACH * sizes
        if self.sees_edges:
            within = self.reach + box.max(axis=1) + 2 * self.slack
            v, e = near_edges(z, network.tail, network.head, within)
            ends = np.array([v, network.tail[e], network.head[e]])
        else:
            ends = _nearest_vertices(z)
        bare = self.reach[ends].min(axis=0)[:, None]
        reach = np.maximum(bare, 0.3 * bare + box[ends[0]])
        strength = np.full(len(reach), _STRENGTH * self.firmness)
        if sizes is not None:
            u, v = close_boxes(z, 2 * box, 2 * self.slack)
            ends = np.append(ends, [u, v, v], axis=1)
            strength[box[ends[0, : len(reach)]].min(axis=1) > 0.05] *= _EDGE_IN_BOX
            strength = np.append(strength, np.full(len(u), _BOX_ON_BOX))
            reach = np.append(reach, box[u] + box[v] + 1e-3, axis=0)
        self.ends, self.per_reach, self.strength = ends, 1 / reach.ravel(), strength


def _nearest_vertices(z: Complexes) -> Ints:
    near = kd_tree(z).query(as_rows(z), k=min(_NEIGHBOURS + 1, len(z)))[1]
    v, a = np.nonzero(near != np.arange(len(z))[:, None])
    return np.array([v, near[v, a], near[v, a]])
