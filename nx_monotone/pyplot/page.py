"""Lay a graph out on the page for one font size, up to the placing of its labels.

Nodes, loops and labels have sizes in points, so they do not shrink with the drawing.
`PageGraph.layout` zooms out until all of them fit on the page, and says where each
label would like to be. `fitting` calls it for each font size that it tries.

The page is the rectangle of the axes, in points, with the origin at its centre.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.geometry.points import as_rows
from nx_monotone.labels.candidates import LabelRequest, fanned_out, preferred_boxes
from nx_monotone.labels.obstacles import Rectangles
from nx_monotone.labels.placement import Placement, Scene, widest_gap_directions
from nx_monotone.labels.search import typical_gap
from nx_monotone.pyplot import sizes
from nx_monotone.pyplot.curves import (
    EdgePaths,
    Loops,
    distinct_pairs,
    free_directions,
    loop_lengths,
)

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
"""The bisection for the scale stops at this step, which is less than a point."""


class PageLayout(NamedTuple):
    """The places and sizes of everything on the page."""

    scale: float
    offset: complex
    """A point p of the `PageGraph` is drawn at ``scale * p + offset``."""
    scene: Scene
    """These are the nodes, edges and loops among which the labels are placed."""
    diameters: Floats
    label_halves: Complexes
    """For each node, this is half the size of the label that is drawn on it, or 0."""
    loops: Loops
    fonts: Floats
    """This is the font size of each label."""
    requests: list[LabelRequest]
    places: list[Placement | None]
    """This is empty until the labels are placed. One that is left out has None."""


@dataclass(frozen=True)
class PageGraph:
    """A graph as the axes show it now, with all that is needed to lay it out."""

    page: complex
    """This is the size of the page."""
    points: Complexes
    """These are the centres of the nodes."""
    data_corners: Complexes | None
    """These corners bound all data of the axes. They are None if the view is fixed."""
    paths: EdgePaths
    markers: sizes.Markers
    labels: sizes.Labels

    def layout(self, font: float, rotate: bool, fan_out: bool = False) -> PageLayout:
        """Return the layout for a font size, zoomed out as far as it needs.

        With ``rotate``, the labels of leaves continue their edges. With ``fan_out``,
        those labels also shift sideways to make space for each other.
        """
        layout = self.layout_at(1, 0, font, rotate)
        # Labels fan out after zooming, which needs space and so a second round.
        for _ in range(2 if fan_out else 1):
            if self.data_corners is not None:
                boxes = self._boxes_to_show(layout, self.data_corners)
                layout = self.layout_at(*_fit_on_page(*boxes, self.page), font, rotate)
            if fan_out:
                layout = layout._replace(requests=fanned_out(layout.requests))
        return layout

    def layout_at(
        self, scale: float, offset: complex, font: float, rotate: bool
    ) -> PageLayout:
        """Return the layout for a font size at a given scale and offset."""
        labels, node = self.labels, self.labels.node
        paths, diameters = self.paths.transformed(scale, offset), self._diameters(scale)
        scene = self._scene(self.points * scale + offset, diameters, paths)
        interiors = self.markers.interiors(diameters)
        fonts = labels.fonts(font, interiors, self._inside)
        halves = labels.half_sizes(fonts)
        # A label is also centred if it has a box, or happens to fit in this font.
        fits = fonts <= labels.fitting_fonts(interiors)
        centred = self._inside | labels.boxed | fits
        on_nodes = np.zeros_like(self.points)
        on_nodes[node[centred]] = halves[centred]
        loops = self._loops(scene.points, diameters, on_nodes, self._loop_directions)

        rotated = rotate & self.names_leaf & ~centred
        clearance = np.full(len(self.points), _NODE_CLEARANCE)
        clearance[self._loop_nodes] += _LOOP_CLEARANCE * loops.length
        radii, away = (scene.radii + clearance)[node], self._label_directions[node]
        # Each label is first treated as a node's, and those of edges are then replaced.
        columns = scene.points[node], radii, halves, away, centred, rotated
        requests = list(map(LabelRequest, *(column.tolist() for column in columns)))
        for i in np.flatnonzero(node < 0):
            edge = labels.edge[i]
            requests[i] = self._edge_request(edge, halves[i], scene, paths, loops)
        scene = scene._replace(reserved=loops.boxes())
        return PageLayout(
            scale, offset, scene, diameters, on_nodes, loops, fonts, requests, []
        )

    def enlarged(self, factor: float) -> PageGraph:
        """Return the graph as it would be on a page ``factor`` times as large."""
        corners = None if self.data_corners is None else factor * self.data_corners
        return replace(
            self,
            page=factor * self.page,
            points=factor * self.points,
            data_corners=corners,
            paths=self.paths.transformed(factor),
        )

    def shown_corners(self, layout: PageLayout) -> Complexes:
        """Return the points that a layout moves to two opposite corners of the page."""
        corners: Complexes = np.array([-0.5, 0.5]) * self.page
        return (corners - layout.offset) / layout.scale

    def line_width(self, layout: PageLayout) -> float:
        """Return the default width, judged by the edges that have an end in view."""
        in_view = self.is_on_page(self.points)[self._pairs].any(axis=1)
        return sizes.line_width(*layout.scene.points[self._pairs[in_view].T])

    def end_radii(self, layout: PageLayout) -> Floats:
        """Return the length that a node or label hides at each edge's two ends."""
        ends, directions = self.paths.ends, self.paths.end_directions(self.points)
        x, y = np.abs(directions.real), np.abs(directions.imag)
        halves = layout.label_halves[ends]
        with np.errstate(divide="ignore", invalid="ignore"):
            in_label = np.fmin(halves.real / x, halves.imag / y)
        in_node = self.markers.radii(layout.diameters, ends, directions)
        radii: Floats = np.maximum(in_node, in_label)
        return radii

    def loop_arcs(self, layout: PageLayout) -> Floats:
        """Return each loop's visible arc, as two angles in degrees from its tip."""
        radii = partial(self.markers.radii, layout.diameters, self._loop_nodes[:, None])
        return layout.loops.visible_arcs(radii)

    def is_on_page(self, points: Complexes) -> Bools:
        half = self.page / 2 * (1 + 1e-9)
        return (np.abs(points.real) <= half.real) & (np.abs(points.imag) <= half.imag)

    @cached_property
    def gap(self) -> float:
        """This is the typical distance between close nodes in view, before zooming."""
        return typical_gap(as_rows(self.points[self.is_on_page(self.points)]))

    @cached_property
    def names_leaf(self) -> Bools:
        """This says, for each label, whether its node has one neighbour and no loop."""
        degree = np.bincount(self._pairs.ravel(), minlength=len(self.points))
        degree[self._loop_nodes] += 2
        leaf: Bools = (degree[self.labels.node] == 1) & (self.labels.node >= 0)
        return leaf

    @cached_property
    def anchors(self) -> Complexes:
        """This is each label's node, or the point halfway between its edge's ends."""
        anchors, edge = self.points[self.labels.node], self.labels.edge
        anchors[edge >= 0] = self.points[self.paths.ends[edge[edge >= 0]]].mean(axis=1)
        return anchors

    def _diameters(self, scale: float) -> Floats:
        if self.markers.given_diameters is not None:
            return self.markers.given_diameters
        if (inside := self._inside & ~self.labels.boxed).any():
            # The factor keeps rounding from making the widest label too large.
            needed = 1.001 * self.labels.diameter_to_hold(inside)
            share, usual = sizes.LABELS_INSIDE
            largest = max(usual, needed + self.markers.borders.max())
            sizing = sizes.NodeSizing(share, largest)
        elif (self.labels.node >= 0).any():
            sizing = sizes.LABELS_BESIDE
        else:
            sizing = sizes.UNLABELLED
        n, gap = len(self.points), self.markers.touching_diameter(self.gap * scale)
        return np.full(n, sizes.node_diameter(sizing, gap, n))

    @cached_property
    def _inside(self) -> Bools:
        """This says which labels go inside their nodes, in a smaller font if need be.

        Nodes of the default size are enlarged for short labels only.
        """
        diameters = given = self.markers.given_diameters
        if diameters is None:
            gap = self.markers.touching_diameter(self.gap)
            diameters = np.full(
                len(self.points), sizes.LABELS_INSIDE.share_of_gap * gap
            )
        interiors = self.markers.interiors(diameters)
        return self.labels.go_inside(interiors, only_short=given is None)

    def _scene(self, points: Complexes, diameters: Floats, paths: EdgePaths) -> Scene:
        radii = self.markers.outer_radii(diameters)
        corners = -self.page / 2, self.page / 2
        straight = Rectangles.segments(*points[self._straight.T])
        lines = Rectangles.joined(straight, *paths.curves_and_heads(points, radii))
        return Scene(points, radii, lines, corners, leaders=True)

    def _edge_request(
        self, edge: int, half: complex, scene: Scene, paths: EdgePaths, loops: Loops
    ) -> LabelRequest:
        tail, head = paths.ends[edge]
        if tail == head:
            # The label of a loop is placed like that of a node of the loop's size.
            loop = loops.select(np.searchsorted(self.loop_edges, edge))
            radius = float(loop.radius) + _EDGE_CLEARANCE
            return LabelRequest(loop.centre.item(), radius, half, loop.direction.item())
        route = paths.route(edge, scene.points, scene.radii)
        a, middle, b = route.at(np.array([-0.5, 0, 0.5]))
        normal = 1j * np.exp(1j * np.angle(b - a))
        # The preferred side is the outside of an arc. The tiny upward bias makes it the
        # upper side of a straight edge. The quotient's real part is a dot product.
        outwards = middle - (a + b) / 2 + 1e-6j
        away = normal if (outwards / normal).real > 0 else -normal
        return LabelRequest(middle, _EDGE_CLEARANCE, half, away, route=route)

    def _boxes_to_show(
        self, layout: PageLayout, data_corners: Complexes
    ) -> tuple[Complexes, Rectangles]:
        """Return anchors, and a box relative to each, for all that must be in view.

        These are the nodes, the loops and the labels, and then, as boxes of no size,
        the corners of the axes' data and the points of the curved edges.
        """
        radii, loops = self.paths.widened_radii(layout.scene.radii), layout.loops
        label_centres, _, label_halves = preferred_boxes(layout.requests)
        label_offsets = label_centres - self.anchors * layout.scale - layout.offset
        others = np.append(data_corners, self.paths.curves)
        anchors = self.points, self.points[self._loop_nodes], self.anchors, others
        boxes = Rectangles.joined(
            Rectangles.axis_aligned(0 * self.points, (1 + 1j) * radii),
            Rectangles.axis_aligned(
                loops.centre - loops.point, (1 + 1j) * loops.radius
            ),
            Rectangles.axis_aligned(label_offsets, label_halves),
            Rectangles.axis_aligned(0 * others, 0 * others),
        )
        return np.concatenate(anchors), boxes

    def _loops(
        self, points: Complexes, diameters: Floats, halves: Complexes, away: Complexes
    ) -> Loops:
        """Return loops in the directions ``away``, given half of each node's label."""
        v = self._loop_nodes
        radii = self.markers.radii(diameters, v, away)
        return Loops(points[v], radii, halves[v], away, loop_lengths(v, self.gap))

    @cached_property
    def loop_edges(self) -> Ints:
        return np.flatnonzero(self.paths.ends[:, 0] == self.paths.ends[:, 1])

    @cached_property
    def _loop_nodes(self) -> Ints:
        nodes: Ints = self.paths.ends[self.loop_edges, 0]
        return nodes

    @cached_property
    def _loop_directions(self) -> Complexes:
        """These are chosen once for all font sizes, without regard to the labels."""
        diameters = self._diameters(1)
        scene = self._scene(self.points, diameters, self.paths)
        if self.data_corners is not None:  # Zooming out will bring any loop into view.
            scene = scene._replace(page=None)
        away = widest_gap_directions(self.points, self._pairs)[self._loop_nodes]
        loops = self._loops(self.points, diameters, np.zeros_like(self.points), away)
        return free_directions(scene, loops, self._loop_nodes)

    @cached_property
    def _pairs(self) -> Ints:
        return distinct_pairs(self.paths.ends)

    @cached_property
    def _straight(self) -> Ints:
        return distinct_pairs(np.delete(self.paths.ends, self.paths.curved, axis=0))

    @cached_property
    def _label_directions(self) -> Complexes:
        """These point into the widest angle between each node's edges and loops."""
        tips = self.points[self._loop_nodes] + self._loop_directions
        tip_indices = len(self.points) + np.arange(len(tips))
        edges = np.vstack(
            [self._pairs, np.column_stack([self._loop_nodes, tip_indices])]
        )
        return widest_gap_directions(np.append(self.points, tips), edges)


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

    # This is a bisection. Its first step tries the scale 1.
    scale, step = _MIN_SCALE, 1 - _MIN_SCALE
    while scale < 1 and step > _SCALE_TOLERANCE:
        low, high = extent(scale + step)
        if (high - low <= available).all():
            scale += step
        step /= 2
    low, high = extent(scale)
    return scale, -complex(*(low + high)) / 2
