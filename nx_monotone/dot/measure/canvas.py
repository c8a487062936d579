"""What is to be drawn, where, and the scales that are open to it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from nx_monotone._types import Floats, Ints
from nx_monotone.dot.measure.boxes import node_size
from nx_monotone.dot.measure.defaults import LABELLED_NODE, shape_defaults
from nx_monotone.dot.measure.edge_labels import EdgeLabels
from nx_monotone.dot.read.attributes import Attributes
from nx_monotone.dot.read.graph import DotGraph
from nx_monotone.geometry.points import as_complex, separating_scale

SMALLEST_SIDE = 144
HANDY_SIDE = 1200
"""About what a screen shows without zooming."""
LARGEST_SIDE = 4000
LABEL_GAP = 6
POINT_GAP = 12

_EDGE_LABEL_GROWTH = 4
_EDGE_LABEL_SIDE = 2 * HANDY_SIDE
"""Edges' labels may enlarge a drawing by that factor, or else up to this side."""
_EXTREME = 1e100
"""Beyond this and its inverse, products of coordinates leave the range of floats."""
_FAR_OFF = 100
"""A drawing this many times its own size from the origin is moved there."""


class Arrangement(NamedTuple):
    """All that measuring decides."""

    labels: Literal["inside", "beside", "hidden"]
    xy: Floats
    unit: float
    node: Attributes
    edge: Attributes
    """Our default fonts and sizes."""
    beside: Mapping[int, tuple[str, complex]] = {}
    """The text beside each node that has one, and its centre on the page."""


class Contents:
    """The sizes that do not depend on positions, each measured when first needed."""

    def __init__(self, graph: DotGraph) -> None:
        self.graph = graph
        self.edge_labels = EdgeLabels(graph)

    @cached_property
    def boxes(self) -> Floats:
        """The room that each node takes with its label inside, a gap included."""
        sideways = self.graph.shared["graph"].get("rankdir") in ("LR", "RL")
        sizes = []
        for own, label in zip(self.graph.own, self.graph.labels):
            node = self.graph.shared["node"] | own | {"label": label}
            defaults = LABELLED_NODE | shape_defaults(node.get("shape"))
            sizes.append(node_size(defaults | node, sideways))
        boxes: Floats = np.array(sizes) + self.edge_labels.round_nodes + LABEL_GAP
        return boxes

    @cached_property
    def edges(self) -> Ints:
        ends = [(u, v) for u, v, _ in self.graph.edges if u != v]
        return np.array(ends, dtype=np.int64).reshape(-1, 2)


class Canvas:
    """One set of positions. ``has_room``: they were made for the boxes, at scale 1."""

    def __init__(
        self, contents: Contents, xy: Floats, unit: float | None, has_room: bool = False
    ) -> None:
        self.contents, self.graph = contents, contents.graph
        self.unit, self.has_room = unit, has_room
        self.xy = xy if unit else _near_origin(xy)
        self.z = as_complex(self.xy)
        self.extent = (float(np.ptp(self.xy, axis=0).max()) if len(xy) else 0) or 1
        self.smallest_scale = SMALLEST_SIDE / self.extent
        self.largest_scale = unit or LARGEST_SIDE / self.extent

    @cached_property
    def inside_scale(self) -> float:
        """The least at which the nodes can hold their labels."""
        return max(self.parting_scale(self.contents.boxes), 1 if self.has_room else 0)

    @property
    def fits_inside(self) -> bool:
        return self.inside_scale <= self.largest_scale

    def parting_scale(self, boxes: Floats) -> float:
        """To part the nodes; and the labels of edges, as far as that is reasonable."""
        nodes = separating_scale(self.z, boxes)
        edges = self.contents.edge_labels.parting_scale(self.z, boxes)
        reasonable = max(_EDGE_LABEL_GROWTH * nodes, _EDGE_LABEL_SIDE / self.extent)
        return max(nodes, min(edges, reasonable, self.largest_scale))

    def unit_for(self, scale: float) -> float:
        """The caller's unit; or three digits, rounded up, to keep positions short."""
        if self.unit:
            return self.unit
        exponent = math.floor(math.log10(scale)) - 2
        return float(f"{math.ceil(scale / 10.0**exponent)}e{exponent}")


def _near_origin(xy: Floats) -> Floats:
    """Bring coordinates of extreme size or offset into a range that can be scaled."""
    reach = np.abs(xy).max(initial=0)
    if reach and not 1 / _EXTREME < reach < _EXTREME:
        xy, reach = xy / reach, 1
    if reach and reach > _FAR_OFF * np.ptp(xy, axis=0).max():
        xy = xy - xy.min(axis=0)
    return xy
