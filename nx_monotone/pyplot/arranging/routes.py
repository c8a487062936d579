"""The courses of the edges: straight, or arcs that part those between two nodes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.labels.board import Rectangles
from nx_monotone.labels.spots import Route

ALONG_CURVE = np.linspace(0, 1, 9)
"""Where the points are that stand for a curve."""
_LANE_SHARE, _LANE_WIDTHS = 0.22, (7, 30)
"""The space between two arcs, as a share of their span and in points."""
_ARROWHEAD = np.array([0, 5 + 2j, 5 - 2j, 0])
"""Its outline at the usual size, with the edge along the x axis."""


class Routes(NamedTuple):
    ends: Ints
    """Of each edge."""
    bent: Ints
    curves: Complexes
    """The edges that are neither straight nor loops, and a row of points for each."""
    widths: Floats
    heads: Floats

    def moved(self, scale: float, offset: complex = 0) -> Routes:
        return self._replace(curves=self.curves * scale + offset)

    def leaving(self, points: Complexes) -> Complexes:
        """A row for each edge: the unit vectors along which it leaves its ends."""
        vectors = points[self.ends[:, ::-1]] - points[self.ends]
        vectors[self.bent] = self.curves[:, [1, -2]] - self.curves[:, [0, -1]]
        units: Complexes = np.exp(1j * np.angle(vectors))
        return units

    def other_lines(self, points: Complexes, radii: Floats) -> Rectangles:
        """The segments of the curves and arrowheads."""
        outlines = [self.curves]
        if self.heads.any():
            head, way = self.ends[:, 1:], self.leaving(points)[:, 1:]
            heads = (
                points[head] + (radii[head] + self.heads[:, None] * _ARROWHEAD) * way
            )
            outlines.append(heads[self.ends[:, 0] != self.ends[:, 1]])
        parts = [(rows[:, :-1].ravel(), rows[:, 1:].ravel()) for rows in outlines]
        return Rectangles.joined(*(Rectangles.segments(*part) for part in parts))

    def end_radii(self, nodes: int) -> Floats:
        radii = np.zeros(nodes)
        np.maximum.at(radii, self.ends, self.widths[:, None] / 2)
        np.maximum.at(radii, self.ends[:, 1], 3 * self.heads)
        return radii

    def route(self, edge: int, points: Complexes, radii: Floats) -> Route:
        line, hidden = points[self.ends[edge]], radii[self.ends[edge]]
        start, rest = hidden / max(abs(line[1] - line[0]), hidden.sum(), 1)
        k = np.searchsorted(self.bent, edge)
        is_bent = edge in self.bent[k : k + 1]
        return Route(self.curves[k] if is_bent else line, start, 1 - rest)


def arc_bends(points: Complexes, ends: Ints) -> Floats:
    """For each edge, the ``rad`` of matplotlib's arc3. It is 0 for an only edge."""
    tail, head = ends.T
    pair = np.minimum(tail, head) * len(points) + np.maximum(tail, head)
    order = np.lexsort((tail < head, pair))
    first = np.searchsorted(pair[order], pair)
    others = np.searchsorted(pair[order], pair, side="right") - first - 1
    lane = np.argsort(order) - first - others / 2
    span = np.abs(points[head] - points[tail])
    with np.errstate(divide="ignore", over="ignore"):
        share = np.clip(_LANE_SHARE * span, *_LANE_WIDTHS) / span
    share = np.minimum(share, 1 / np.maximum(others, 1))  # Together no wider than long.
    bends: Floats = 2 * share * np.where(tail < head, lane, -lane) * (span > 0)
    return bends


def arcs(a: Complexes, b: Complexes, bends: Floats) -> Complexes:
    """A row of points for each, as matplotlib's arc3 runs from a to b."""
    t = ALONG_CURVE
    shape = t - 2j * bends[:, None] * t * (1 - t)
    rows: Complexes = a[:, None] + (b - a)[:, None] * shape
    return rows


def distinct_pairs(ends: Ints) -> Ints:
    """Without loops, and with one row for the edges that join the same nodes."""
    low, high, n = ends.min(axis=1), ends.max(axis=1), ends.max(initial=0) + 1
    return np.column_stack(np.divmod(np.unique((low * n + high)[low < high]), n))
