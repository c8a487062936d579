"""How large nodes, lines and arrows are drawn, given the gap between close nodes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints


class Markers(NamedTuple):
    given_diameters: Floats | None
    outer: Floats
    inner: Floats
    borders: Floats
    kind: Ints
    outlines: Floats

    def radii_towards(self, diameters: Floats, nodes: Ints, ways: Complexes) -> Floats:
        degrees = np.rint(np.angle(ways, deg=True)).astype(int) % 360
        ratio = self.outlines[self.kind[nodes], degrees]
        radii: Floats = (ratio * diameters[nodes] + self.borders[nodes]) / 2
        return radii

    def radii(self, diameters: Floats) -> Floats:
        return (self.outer * diameters + self.borders) / 2

    def interiors(self, diameters: Floats) -> Floats:
        return np.maximum(self.inner * diameters - self.borders, 0)


class NodeLook(NamedTuple):
    share: float
    """The diameter, as a share of the gap."""
    largest: float


UNLABELLED = NodeLook(0.6, 17)
"""At most as large as networkx draws them."""
BESIDE_LABELS = NodeLook(0.36, 8)
"""Dots, which leave the room to the labels."""
HOLDING_LABELS = NodeLook(0.9, 20)
"""Large enough for two digits at 12 pt; three characters get more."""

_LEAST_DOT, _PLAIN_DOT = 0.8, 2.5
_ALL_DOTS = 40
"""However small the gap, the dots together have the area of one this wide.
Otherwise the inner nodes of a large tree are lost among its lines."""
_THINNEST_LINE, _PLAIN_LINE = 0.1, 1
_LINES_IN_GAP = 8
_SAMPLE = 31
_ARROW_SIZES = 4, 10


def node_diameter(look: NodeLook, gap: float, nodes: int) -> float:
    visible = min(max(_ALL_DOTS / nodes**0.5, _LEAST_DOT), _PLAIN_DOT)
    return float(min(max(look.share * gap, visible), look.largest))


def line_width(spacing: float) -> float:
    return float(min(max(spacing / _LINES_IN_GAP, _THINNEST_LINE), _PLAIN_LINE))


def edge_spacing(starts: Complexes, ends: Complexes) -> float:
    """Return the typical distance from an edge to the next, at right angles to it."""
    lengths = np.abs(ends - starts)
    if not lengths.any():
        return np.inf
    walked = lengths.cumsum()
    stops = (np.arange(_SAMPLE) + 0.5) / _SAMPLE * walked[-1]
    distances = []
    for stop, edge in zip(stops, np.searchsorted(walked, stops)):
        along = (ends[edge] - starts[edge]) / lengths[edge]
        origin = ends[edge] - (walked[edge] - stop) * along
        a, b = (starts - origin) * along.conj(), (ends - origin) * along.conj()
        crosses = (a.real < 0) != (b.real < 0)
        a, b = a[crosses], b[crosses]
        heights = a.imag - a.real * (b - a).imag / (b - a).real
        left, right = (
            h.min(where=h > 1e-6, initial=np.inf) for h in (heights, -heights)
        )
        distances.append((left + right) / 2)
    return float(np.sort(distances)[_SAMPLE // 2])


def grown_arrow_sizes(size: float, widths: Floats, lengths: Floats) -> Floats:
    grown: Floats = np.maximum(np.minimum(size + 4 * (widths - 1), lengths), size)
    return grown


def arrow_size(diameter: float, gap: float) -> float:
    """Like the nodes, or larger where small nodes are far apart."""
    least, most = _ARROW_SIZES
    return min(max(diameter, UNLABELLED.share * gap, least), most)
