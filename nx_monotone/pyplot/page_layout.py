"""Compute the places and sizes of everything on the page, for one font size.

The *page* is the rectangle of the axes. Lengths on it are in points (1/72 inch), a
position is a complex number x + iy from its centre, and the size of a rectangle is its
width + i height.

Labels and self-loops do not shrink with the drawing, and nor do nodes in proportion. So
a `PageLayout` zooms out until all of them are on the page.
"""

from __future__ import annotations

import cmath
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.points import as_rows
from nx_monotone.labels.candidates import LabelRequest, fanned_out, preferred_boxes
from nx_monotone.labels.obstacles import Rectangles
from nx_monotone.labels.placement import Placement, Scene
from nx_monotone.pyplot.edges import Loops, line_width
from nx_monotone.pyplot.page import Label, PageGraph, radii_by_degree, whole_degrees

_NODE_CLEARANCE = 0.5
"""A label beside a node keeps this distance from it."""
_EDGE_CLEARANCE = 1.5
"""A label beside an edge keeps this distance from it."""
_LOOP_CLEARANCE = 0.2
"""A label moves out by this share of its node's loop, so that it can pass the loop."""
_PAGE_MARGIN = 2
"""Zooming out keeps this distance free along the sides of the page."""
_MIN_SCALE = 0.3
"""Zooming out stops here, since a smaller drawing could no longer be read."""
_SCALE_TOLERANCE = 1e-3
"""The bisection for the scale stops at this step, about a point on a usual page."""


class ShownLabel(NamedTuple):
    """A label is shown with this text, which may be wrapped, and in this font size."""

    label: Label
    text: str
    font: float
    request: LabelRequest
    place: Placement
    fits_node: bool = False
    """If true, the text would lie wholly within its node."""

    @property
    def is_on_node(self) -> bool:
        return self.label.node >= 0 and self.place.centre == self.request.point


@dataclass
class PageLayout:
    """A layout has the places and sizes of everything on the page, for one font size.

    A point p of the graph is drawn at ``scale * p + offset``. With ``rotate``, the
    labels of leaves are rotated to continue their edges.

    Attributes
    ----------
    points, paths, markers, loops
        The nodes, edges and self-loops have this geometry after zooming.
    fonts : float array
        Each label has this font size. Only the user's own, or a second font, exceeds
        ``font``.
    scene : Scene
        The labels must be placed among these nodes, edges and loops.
    requests : list of LabelRequest
        Each label has this size and this preferred place.
    places : dict
        This is empty at first. Each label that is shown gets its place here, under its
        index among the graph's labels.
    wide : list of ShownLabel
        This is empty at first too, and gets the graph's wide labels that are shown.
    """

    graph: PageGraph
    font: float
    rotate: bool
    scale: float = 1
    offset: complex = 0

    def __post_init__(self) -> None:
        graph, sizes = self.graph, self.graph.sizes
        self.points = points = graph.points * self.scale + self.offset
        self.paths = graph.paths.transformed(self.scale, self.offset)
        self.markers = graph.markers.resized(sizes.node_sizing, graph.gap * self.scale)
        self.fonts = sizes.fonts(self.font, self.markers)
        halves = sizes.half_sizes(self.fonts)
        # A label is also centred if it has a box, or happens to fit in this font.
        fits = self.fonts <= sizes.fitting_fonts(self.markers)
        centred = sizes.inside | sizes.boxed | fits
        self._half_label_on_node = np.zeros_like(points)
        self._half_label_on_node[sizes.node[centred]] = halves[centred]

        self.loops = self._loops()
        self.loop_centres, self.loop_radii = self.loops.circles()
        radii = self.markers.outer_radii()
        lines = self.paths.segments(points, radii)
        corners, boxes = (-graph.size / 2, graph.size / 2), self.loops.boxes()
        self.scene = Scene(points, radii, lines, corners, leaders=True, reserved=boxes)

        # The label of an edge has the node -1. It is first treated as the last node's,
        # and its request is then replaced.
        self._distances = radii + _NODE_CLEARANCE
        self._distances[graph.loop_nodes] += _LOOP_CLEARANCE * graph.loop_lengths
        v, rotated = sizes.node, self.rotate & graph.is_leaf_label & ~centred
        distances, directions = self._distances[v], graph.label_directions[v]
        columns = points[v], distances, halves, directions, centred, rotated
        self.requests = list(map(LabelRequest, *(c.tolist() for c in columns)))
        for i in np.flatnonzero(sizes.node < 0):
            self.requests[i] = self._edge_request(graph.labels[i].edge, halves[i])
        self.places: dict[int, Placement] = {}
        self.wide: list[ShownLabel] = []

    def request(self, label: Label, half: complex) -> LabelRequest:
        """Return the request for any label to lie beside its node, or at its edge."""
        if (v := label.node) < 0:
            return self._edge_request(label.edge, half)
        direction = self.graph.label_directions[v]
        return LabelRequest(self.points[v], self._distances[v], half, direction)

    def shown(self) -> Iterator[ShownLabel]:
        """Yield the labels that have a place."""
        fits = self.fonts <= self.graph.sizes.fitting_fonts(self.markers)
        for i, place in self.places.items():
            label, request = self.graph.labels[i], self.requests[i]
            yield ShownLabel(label, label.text, self.fonts[i], request, place, fits[i])
        yield from self.wide

    def reach(self, nodes: Ints, directions: Complexes) -> Floats:
        """Return how far nodes and the labels on them extend along unit vectors."""
        if nodes.size and self.graph.sizes.boxed.any():
            in_label = self._reach_of_boxes(nodes, directions)
        else:
            halves = self._half_label_on_node[nodes]
            x, y = np.abs(directions.real), np.abs(directions.imag)
            with np.errstate(divide="ignore", invalid="ignore"):
                in_label = np.fmin(halves.real / x, halves.imag / y)
        return np.maximum(self.markers.radii(nodes, directions), in_label)

    def loop_arcs(self) -> Floats:
        """Return where each loop leaves and enters its node, with shape (loops, 2).

        The angles are in degrees round the loop's centre, and 0 is at its tip.
        """
        loops, degrees = self.loops, np.arange(-180, 181, 2)
        unit_circle = np.exp(1j * np.radians(degrees))
        circles = np.outer(self.loop_radii * loops.direction, unit_circle)
        z = (self.loop_centres - loops.point)[:, None] + circles
        hidden = self.reach(self.graph.loop_nodes[:, None], np.exp(1j * np.angle(z)))
        visible = np.abs(z) >= hidden
        first, last = visible.argmax(axis=1), -1 - visible[:, ::-1].argmax(axis=1)
        return np.column_stack([degrees[first], degrees[last]])

    def line_width(self) -> float:
        """Return the default width, judged by the edges that have an end in view."""
        graph = self.graph
        in_view = graph.is_on_page(graph.points)[graph.pairs].any(axis=1)
        return line_width(*self.points[graph.pairs[in_view].T])

    def shown_corners(self) -> Complexes:
        """Return the two points of the graph that are drawn at the page's corners."""
        corners: Complexes = np.array([-0.5, 0.5]) * self.graph.size
        return (corners - self.offset) / self.scale

    def zoomed_out(self) -> PageLayout:
        """Return the layout at the largest scale up to 1 at which all fits the page.

        Each node, loop and label is a box of a fixed size that moves with its
        *anchor*, which is its node or the middle of its edge. The corners of the axes'
        data and the points of curved edges take part as boxes of no size.
        """
        graph, labels = self.graph, preferred_boxes(self.requests)
        others = np.append(graph.data_corners, graph.paths.curves)
        node_radii = self.paths.widened_radii(self.scene.radii)
        loop_points = graph.points[graph.loop_nodes]
        parts = [  # Each row has the anchors, the centres and the half sizes.
            (graph.points, self.points, (1 + 1j) * node_radii),
            (loop_points, self.loop_centres, (1 + 1j) * self.loop_radii),
            (graph.anchors, labels.centre, labels.half_size),
            (others, others * self.scale + self.offset, np.zeros_like(others)),
        ]
        anchors, centres, halves = np.hstack(parts)
        offsets = centres - (anchors * self.scale + self.offset)
        boxes = Rectangles.axis_aligned(offsets, halves)
        scale, offset = _fit_on_page(anchors, boxes, graph.size)
        return replace(self, scale=scale, offset=offset)

    def _reach_of_boxes(self, nodes: Ints, directions: Complexes) -> Floats:
        """Return how far the outlines of the labels' boxes extend along unit vectors.

        A box may be round. One that has found no place on its node extends by 0.
        """
        asked, row = np.unique(nodes, return_inverse=True)
        radii = np.zeros((len(asked), 360))
        row_of = {v: k for k, v in enumerate(asked.tolist())}
        for shown in self.shown():
            if shown.is_on_node and shown.label.node in row_of:
                outline = shown.label.box_outline(shown.text, shown.font)
                radii[row_of[shown.label.node]] = radii_by_degree([outline])
        return radii[row.reshape(nodes.shape), whole_degrees(directions)]

    def _loops(self) -> Loops:
        """Return the self-loops, each starting beyond its node and the label on it."""
        v, direction = self.graph.loop_nodes, self.graph.loop_directions
        points, radii = self.points[v], self.markers.radii(v, direction)
        # Each label is turned so that the direction of its loop becomes the x axis.
        labels = Rectangles(points, direction.conj(), self._half_label_on_node[v])
        # The factor keeps rounding from making the two overlap.
        start = np.maximum(radii, 1.001 * labels.half_extent().real)
        return Loops(points, radii, direction, start, self.graph.loop_lengths)

    def _edge_request(self, edge: int, half: complex) -> LabelRequest:
        """Return the request for the label of an edge, given half the label's size."""
        tail, head = self.paths.ends[edge]
        if tail == head:
            # The label of a loop is placed like that of a node of the loop's size.
            k = np.searchsorted(self.graph.loop_edges, edge)
            radius, away = self.loop_radii[k] + _EDGE_CLEARANCE, self.loops.direction[k]
            return LabelRequest(self.loop_centres[k], radius, half, away)
        route = self.paths.route(edge, self.points, self.scene.radii)
        a, middle, b = route.at(np.array([-0.5, 0, 0.5])).tolist()
        normal = 1j * cmath.rect(1, cmath.phase(b - a))
        # The preferred side is the outside of an arc. The tiny upward bias makes it the
        # upper side of a straight edge. The quotient's real part is a dot product.
        outwards = middle - (a + b) / 2 + 1e-6j
        away = normal if (outwards / normal).real > 0 else -normal
        return LabelRequest(middle, _EDGE_CLEARANCE, half, away, route=route)


def zoomed_layout(
    graph: PageGraph, font: float, rotate: bool = False, fan_out: bool = False
) -> PageLayout:
    """Return the layout for a font size, zoomed out as far as it needs and may.

    With ``fan_out``, rotated labels shift sideways to make space for each other.
    """
    layout = PageLayout(graph, font, rotate)
    # Labels fan out after zooming, which needs space and so a second round.
    for _ in range(2 if fan_out else 1):
        if graph.can_zoom:
            layout = layout.zoomed_out()
        if fan_out:
            layout.requests = fanned_out(layout.requests)
    return layout


def _fit_on_page(
    anchors: Complexes, boxes: Rectangles, page: complex
) -> tuple[float, complex]:
    """Return the largest scale up to 1 at which all boxes fit, and the centring offset.

    Each box is relative to its anchor. The anchors are scaled, and the boxes are not.
    """
    xy, bounds = as_rows(anchors).T, boxes.bounds()
    available = np.array([page.real, page.imag]) - 2 * _PAGE_MARGIN

    def extent(scale: float) -> tuple[Floats, Floats]:
        moved = scale * xy
        return (bounds[:2] + moved).min(axis=1), (bounds[2:] + moved).max(axis=1)

    # The first step of this bisection tries the scale 1.
    scale, step = _MIN_SCALE, 1 - _MIN_SCALE
    while scale < 1 and step > _SCALE_TOLERANCE:
        low, high = extent(scale + step)
        if (high - low <= available).all():
            scale += step
        step /= 2
    low, high = extent(scale)
    return scale, -complex(*(low + high)) / 2
