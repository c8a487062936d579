"""For a given font: a drawing's scale, its nodes' size and its labels' requests."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._types import Bools, Complexes, Floats, Ints
from ...geometry.nearby import as_rows
from ..labels.placement import Place, Scene, away_from_edges
from ..labels.spots import LabelRequest, first_choice
from ..spacing import typical_gap
from .style import node_diameter

_LEAST_HOLDER = 8.5
"""The diameter of the smallest node that a label can be said to sit in."""
_MARGIN = 0.06
"""Of the axes, on each side. networkx widens the limits by nearly as much."""


class Plan(NamedTuple):
    scale: float
    """Points per unit of the positions."""
    scene: Scene
    diameter: float
    requests: list[LabelRequest]
    fonts: list[float | None]
    places: list[Place | None]


@dataclass(frozen=True)
class Sketcher:
    z: Complexes
    edges: Ints
    owners: Ints
    """The node of each label, the most central first."""
    halves: Callable[[float | None], Complexes]
    """The labels' half sizes in a font, or for None in the caller's."""
    short: Bools
    """Which labels are short enough to sit in a node."""
    diameters: Floats | None
    """Of the nodes, if the caller chose them."""
    boxed: bool
    """Whether labels have boxes of their own, and so can stand for their nodes."""
    page: complex
    """The size of the axes, which are centred on the origin."""
    fixed: bool = False
    """Whether z is already in points on that page."""

    def sketch(self, font: float | None, turn: bool, shrink: float = 1) -> Plan:
        """A plan without places. With ``turn``, leaves' labels follow their edges."""
        scale, offset = self._fullest, 0j
        if not self.fixed:
            requests = self._wishes(self.z * 0, font, turn, self._diameters(scale))
            scale, offset = self._fitted(requests, shrink)
        points, diameters = self.z * scale + offset, self._diameters(scale)
        page = -self.page / 2, self.page / 2
        scene = Scene(points, diameters / 2, self.edges, page, leaders=True)
        requests = self._wishes(points, font, turn, diameters)
        usual = float(np.median(diameters))
        return Plan(scale, scene, usual, requests, [font] * len(requests), [])

    @cached_property
    def is_leaf(self) -> Bools:
        leaf: Bools = np.bincount(self.edges.ravel(), minlength=len(self.z)) == 1
        return leaf

    @cached_property
    def in_nodes(self) -> bool:
        """Whether most labels are short, and the nodes can be large enough for them."""
        room = 0.9 * self._gap * self._fullest
        diameter = room if self.diameters is None else np.median(self.diameters)
        return bool(self.short.mean() > 0.5 and diameter >= _LEAST_HOLDER)

    def _wishes(
        self, points: Complexes, font: float | None, turn: bool, diameters: Floats
    ) -> list[LabelRequest]:
        owners, halves = self.owners, self.halves(font)
        inside = (2 * np.abs(halves) <= 1.2 * diameters[owners]) | self.boxed
        inside |= self.short & self.in_nodes
        turned = turn & self.is_leaf[owners] & ~inside
        radii = diameters[owners] / 2 + 0.5
        columns = points[owners], radii, halves, self._away[owners], inside, turned
        return list(map(LabelRequest, *(column.tolist() for column in columns)))

    def _diameters(self, scale: float) -> Floats:
        if self.diameters is not None:
            return self.diameters
        share, most = (0.9, 20) if self.in_nodes else (0.36, 8)
        n = len(self.z)
        return np.full(n, node_diameter(n, self._gap * scale, share, most), np.float64)

    def _fitted(
        self, requests: list[LabelRequest], shrink: float
    ) -> tuple[float, complex]:
        """The scale and offset at which each label's first choice is on the page."""
        low, high = np.zeros((2, len(self.z), 2))
        centre, reach = np.array(list(map(first_choice, requests))).T
        low[self.owners], high[self.owners] = (
            as_rows(centre - reach),
            as_rows(centre + reach),
        )
        low, high = np.minimum(low, 0) - 2, np.maximum(high, 0) + 2
        xy, room = as_rows(self.z), np.array([self.page.real, self.page.imag])

        def corners(scale: float) -> Floats:
            return np.array([(scale * xy + low).min(0), (scale * xy + high).max(0)])

        scales = self._fullest * np.linspace(1, 0.3, 36)
        fitting = (s for s in scales if (np.ptp(corners(s), axis=0) <= room).all())
        scale = shrink * float(next(fitting, scales[-1]))
        # The nodes themselves keep their margin.
        spare = room * (0.5 - 0.9 * _MARGIN)
        limits = scale * xy.max(axis=0) - spare, scale * xy.min(axis=0) + spare
        return scale, -complex(*np.clip(corners(scale).mean(axis=0), *limits))

    @cached_property
    def _gap(self) -> float:
        return typical_gap(as_rows(self.z))

    @cached_property
    def _away(self) -> Complexes:
        return away_from_edges(self.z, self.edges)

    @cached_property
    def _fullest(self) -> float:
        """The scale without labels."""
        fill = (
            np.ptp(as_rows(self.z), axis=0) / (self.page.real, self.page.imag)
        ).max()
        return 1 if self.fixed else float((1 - 2 * _MARGIN) / (fill or 1))
