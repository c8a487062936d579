"""Choose the unit and the look of the nodes, so that the picture is legible."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._types import Floats, Ints
from ...geometry.nearby import as_complex, as_rows, kd_tree, separating_scale
from ..labels.board import Rectangles
from ..labels.placement import Place, Scene, away_from_edges, place_all, place_each
from ..labels.spots import LabelRequest
from ..spacing import typical_gap
from .looks import (
    EDGE,
    Look,
    labels_beside,
    labels_inside,
    no_labels,
    node_sizes,
    xlabel_sizes,
)
from .room import EdgeLabels, clearing_scale
from .styled import Styled
from .text import Html

# Lengths are in points, 72 to the inch.
_SMALLEST_CANVAS = 144
_HANDY_CANVAS = 1200
_LARGEST_CANVAS = 4000
_LARGEST_POINT_CANVAS = 1800
_MOST_LABELS = 2000
_POINT_GAP = 12
_LABEL_GAP = 6
_HARDEST = 30


class Sizing(NamedTuple):
    xy: Floats
    unit: float
    look: Look


def choose_sizing(
    styled: Styled,
    layout: Callable[[Floats | None], Floats],
    takes_sizes: bool,
    unit: float | None,
    labels: bool | None,
) -> Sizing:
    """``layout`` gives the positions; if it ``takes_sizes``, with room for boxes."""
    if labels is None:
        points = styled.shared["node"].get("shape") == "point"
        labels = False if points or len(styled.nodes) > _MOST_LABELS else None
    if labels is False or not styled.nodes:
        return _Sizer(styled, layout(None), unit).points()

    inside = labels_inside(styled)
    edge_labels = EdgeLabels(styled, EDGE)
    boxes = node_sizes(styled, inside) + edge_labels.round_nodes + _LABEL_GAP
    if (
        takes_sizes
        and unit is None
        and boxes.prod(axis=1).sum() < _LARGEST_CANVAS**2 / 4
    ):
        sizer = _Sizer(styled, layout(boxes), None, edge_labels)
        if (needed := max(sizer.needed(boxes), 1)) <= sizer.largest:
            return sizer.inside(inside, boxes, needed)

    sizer = _Sizer(styled, layout(None), unit, edge_labels)
    needed = sizer.needed(boxes)
    fits, own_shapes = needed <= sizer.largest, _has_shapes(styled)
    # No scale parts nodes on one point, but their labels can go different ways.
    stacked = len(np.unique(sizer.z)) < len(sizer.z) and not own_shapes
    if (
        fits
        and not stacked
        and (unit or own_shapes or needed * sizer.extent <= _HANDY_CANVAS)
    ):
        return sizer.inside(inside, boxes, needed)
    if len(styled.nodes) <= _MOST_LABELS and not (labels and unit and own_shapes):
        # If they fit inside too, beside is worth it only on a far smaller page.
        most = 0.6 * needed if fits and not stacked else sizer.largest
        if beside := sizer.beside(most, force=bool(labels) and not fits):
            return beside
    return sizer.inside(inside, boxes, needed) if fits or labels else sizer.points()


def _has_shapes(styled: Styled) -> bool:
    """Whether the user has designed nodes to hold their labels."""
    return any(
        data.get("shape", "point") != "point" or isinstance(data.get("label"), Html)
        for data in (styled.shared["node"], *styled.own)
    )


class _Sizer:
    """Scales for one set of positions. A given ``unit`` always wins."""

    def __init__(
        self,
        styled: Styled,
        xy: Floats,
        unit: float | None,
        edge_labels: EdgeLabels | None = None,
    ) -> None:
        self.styled, self.unit = styled, unit
        self.xy = xy if unit else _near_origin(xy)
        self.z = as_complex(self.xy)
        self.extent = (float(np.ptp(self.xy, axis=0).max()) if len(xy) else 0) or 1
        self.largest = unit or _LARGEST_CANVAS / self.extent
        self.edge_labels = edge_labels or EdgeLabels(styled, EDGE)

    def needed(self, boxes: Floats) -> float:
        """To part the nodes; and the labels of edges, as far as that is reasonable."""
        nodes = separating_scale(self.z, boxes)
        reasonable = min(max(4 * nodes, 2 * _HANDY_CANVAS / self.extent), self.largest)
        return max(nodes, min(self.edge_labels.scale(self.z, boxes), reasonable))

    def inside(self, look: Look, boxes: Floats, needed: float) -> Sizing:
        scale = max(min(needed, self.largest), _SMALLEST_CANVAS / self.extent)
        if self.unit is None and len(self.styled.edges) <= 3 * _MOST_LABELS:
            clear = clearing_scale(self.z, self._edges(), boxes - _LABEL_GAP / 2, scale)
            scale = clear if clear <= min(2 * scale, self.largest) else scale
        return Sizing(self.xy, self.unit or _rounded_up(scale), look)

    def beside(self, most: float, *, force: bool) -> Sizing | None:
        """At the least scale, up to ``most``, at which the labels are clear."""
        look = labels_beside(self.styled)
        nodes, sizes = node_sizes(self.styled, look), xlabel_sizes(self.styled, look)
        edges, radii = self._edges(), nodes.max(axis=1) / 2
        away = away_from_edges(self.z, edges)
        least = max(
            0.8 * _POINT_GAP / typical_gap(self.xy),
            self.needed(0 * nodes),
            _SMALLEST_CANVAS / self.extent,
        )
        steps = math.floor(math.log(most / least, 1.2)) if most > least else -1
        scales = (
            [self.unit]
            if self.unit
            else [_rounded_up(most / 1.2**k) for k in range(steps, -1, -1)]
        )

        def setting(scale: float) -> tuple[Scene, list[LabelRequest]]:
            z = self.z * scale
            centres, boxes = self.edge_labels.boxes(z, nodes)
            reserved = Rectangles.upright(centres, as_complex(boxes) / 2)
            requests = [
                LabelRequest(z[i], radii[i] + 2, complex(w + 3, h) / 2, away[i])
                for i, (w, h) in sizes.items()
            ]
            return Scene(z, radii + 1, edges, reserved=reserved), requests

        # A larger page has to pay for itself with clearer labels.
        found: list[tuple[float, float, list[Place]]] = []
        for scale in scales:
            scene, requests = setting(scale)
            if len(requests) > 10 * _HARDEST and not place_all(
                scene, _hardest(requests)
            ):
                continue
            if places := place_all(scene, requests):
                faults = np.mean([bool(p.rivals) + 0.4 * bool(p.lines) for p in places])
                found.append((float(faults) + 0.15 * math.log(scale), scale, places))
                if faults < 0.1 or len(found) == 5:
                    break
        if not found and force:
            scale = self.unit or _rounded_up(most)
            forced = place_each(*setting(scale), force=True)
            found.append((0, scale, [place for place in forced if place]))
        if not found:
            return None
        _, scale, places = min(found)
        centres = np.zeros_like(self.z)
        centres[list(sizes)] = [place.centre for place in places]
        return Sizing(self.xy, scale, labels_beside(self.styled, centres))

    def points(self) -> Sizing:
        gap = typical_gap(self.xy)
        wanted = max(_POINT_GAP / gap, 2 * _SMALLEST_CANVAS / self.extent)
        wanted = max(wanted, self.edge_labels.scale(self.z, np.full_like(self.xy, 7)))
        unit = self.unit or _rounded_up(
            min(wanted, _LARGEST_POINT_CANVAS / self.extent)
        )
        return Sizing(self.xy, unit, no_labels(self.styled, gap * unit))

    def _edges(self) -> Ints:
        ends = [(u, v) for u, v, _ in self.styled.edges if u != v]
        return np.array(ends, dtype=np.int64).reshape(-1, 2)


def _hardest(requests: list[LabelRequest]) -> list[LabelRequest]:
    """The labels where they are densest. If these fail, the rest need not be tried."""
    z = np.array([request.point for request in requests])
    distances, nearest = kd_tree(z).query(as_rows(z), k=_HARDEST)
    return [requests[i] for i in nearest[distances[:, _HARDEST // 3].argmin()]]


def _near_origin(xy: Floats) -> Floats:
    """Bring coordinates of extreme size or offset into a range that can be scaled."""
    reach = np.abs(xy).max(initial=0)
    if reach and not 1e-100 < reach < 1e100:
        xy, reach = xy / reach, 1
    if reach and reach > 100 * np.ptp(xy, axis=0).max():
        xy = xy - xy.min(axis=0)
    return xy


def _rounded_up(unit: float) -> float:
    """To three significant digits, so that grid positions stay short."""
    exponent = math.floor(math.log10(unit)) - 2
    return float(f"{math.ceil(unit / 10.0**exponent)}e{exponent}")
