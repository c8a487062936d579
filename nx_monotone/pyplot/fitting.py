"""Fit a graph to the page, at the font size and the scale that show its labels best.

The *page* is the rectangle of the axes. Lengths on it are in points (1/72 inch), a
position is a complex number x + iy from its centre, and the size of a rectangle is its
width + i height. An *em* is the font size.

Labels and self-loops do not shrink with the drawing, and nor do nodes in proportion. So
for each font, a `PageLayout` zooms out until all of them are on the page. `SizeSearch`
finds the largest font whose *clutter* is low, which is roughly the share of labels that
could be taken for another node's. If no font has a place for every label, the less
important ones are left out. If only one region is crowded, the labels elsewhere get a
second, larger font.
"""

from __future__ import annotations

from bisect import bisect_left
from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.points import as_rows, kd_tree
from nx_monotone.labels.candidates import LabelRequest, fanned_out, preferred_boxes
from nx_monotone.labels.obstacles import TEXT, Rectangles
from nx_monotone.labels.placement import Placement, Placer, Scene, place_each
from nx_monotone.labels.search import SizeSearch
from nx_monotone.pyplot.edges import Loops, line_width
from nx_monotone.pyplot.page import FONT_SIZES, PageGraph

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

_TOLERATED_CLUTTER = 0.1
"""Any font may have this much more clutter than the smallest. With less, networks get
needlessly small labels, and with more, many are led away from their nodes by lines."""
_CLUTTER_PER_POINT = 0.025
"""A font may have this much more clutter for each point that it is below the largest,
since one more point matters most where the labels are small."""
_PROVISIONAL_FONT = 11
"""Labels have this size until the size of their axes is known."""

_SECOND_FONTS = 7, 9, 11
"""These sizes are tried, in this order, for the labels outside a crowded cluster."""
_MIN_SECOND_FONT_RATIO = 1.5
"""A second font is at least this many times the first. Closer sizes look accidental."""
_MIN_SECOND_FONT_SHARE = 0.4
"""At least this share of the labels must get it, or those few look more important."""
_SECOND_FONT_CLEARANCE = 0.3
"""An enlarged label needs this many ems of free space above and below it. With less,
an evenly crowded network gets two fonts."""

# The budget of a search is roughly the number of times that it may look for the place
# of a label. It has a fixed part, a part for each label, and a part for each em of the
# labels' widths. It comes to about three times what matplotlib needs to draw the
# labels, and a smaller one would end at a smaller font.
_BASE_BUDGET = 400
_BUDGET_PER_LABEL = 12
_BUDGET_PER_EM = 4

_ENLARGEMENTS = [1.4**k for k in range(1, 16)]
"""These factors are tried for a page that is too small to hold all labels."""
_ENLARGEMENT_BUDGET_SHARE = 1 / 4
"""Bisecting them takes four trials, which together cost no more than one search."""
_CROWD_SIZE = 30
"""Crowding is measured by the radius that holds this many labels. With fewer, a dense
region is overlooked, and with more, a small cluster that is very tight."""
_SAMPLE_SIZES = 150, 1000
"""A larger page is tested on the most crowded quarter of the labels, within these
bounds. Too few would fit by spreading into the space of those that are not tested."""
_SAMPLING_MARGIN = 1.3
"""If only a sample was tested, the enlargement is multiplied by this to be safe."""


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
        clearance = np.full(len(points), _NODE_CLEARANCE)
        clearance[graph.loop_nodes] += _LOOP_CLEARANCE * graph.loop_lengths
        v, rotated = sizes.node, self.rotate & graph.is_leaf_label & ~centred
        distances, directions = (radii + clearance)[v], graph.label_directions[v]
        columns = points[v], distances, halves, directions, centred, rotated
        self.requests = list(map(LabelRequest, *(c.tolist() for c in columns)))
        for i in np.flatnonzero(sizes.node < 0):
            self.requests[i] = self._edge_request(graph.labels[i].edge, halves[i])
        self.places: dict[int, Placement] = {}

    def reach(self, nodes: Ints, directions: Complexes) -> Floats:
        """Return how far nodes and the labels on them extend along unit vectors."""
        halves = self._half_label_on_node[nodes]
        x, y = np.abs(directions.real), np.abs(directions.imag)
        with np.errstate(divide="ignore", invalid="ignore"):
            in_label: Floats = np.fmin(halves.real / x, halves.imag / y)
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

    def _loops(self) -> Loops:
        """Return the self-loops, each starting beyond its node and the label on it."""
        v, direction = self.graph.loop_nodes, self.graph.loop_directions
        points, radii = self.points[v], self.markers.radii(v, direction)
        # Each label is turned so that the direction of its loop becomes the x axis.
        labels = Rectangles(points, direction.conj(), self._half_label_on_node[v])
        start = np.maximum(radii, labels.half_extent().real)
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
        a, middle, b = route.at(np.array([-0.5, 0, 0.5]))
        normal = 1j * np.exp(1j * np.angle(b - a))
        # The preferred side is the outside of an arc. The tiny upward bias makes it the
        # upper side of a straight edge. The quotient's real part is a dot product.
        outwards = middle - (a + b) / 2 + 1e-6j
        away = normal if (outwards / normal).real > 0 else -normal
        return LabelRequest(middle, _EDGE_CLEARANCE, half, away, route=route)


def _zoomed_layout(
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


def best_layout(graph: PageGraph) -> PageLayout:
    """Return the layout with the largest clear labels, or else the most labels."""
    if not graph.labels:
        return _zoomed_layout(graph, FONT_SIZES[-1])
    adjustable = np.isnan(graph.sizes.given_font)
    fonts = FONT_SIZES if adjustable.any() else FONT_SIZES[:1]
    tolerances = _TOLERATED_CLUTTER + _CLUTTER_PER_POINT * (FONT_SIZES[-1] - fonts)
    if trial := _font_search(graph).largest_clear(list(fonts), list(tolerances)):
        layout = _zoomed_layout(graph, trial.size, trial.rotate, fan_out=trial.rotate)
        layout.places = dict(enumerate(trial.placements))
    else:
        layout = _place_most_labels(graph)
    return _add_second_font(layout) if adjustable.any() else layout


def provisional_layout(graph: PageGraph) -> PageLayout:
    """Return a layout without searching. Each label is at its first choice of place."""
    layout = _zoomed_layout(graph, _PROVISIONAL_FONT)
    centres = preferred_boxes(layout.requests).centre.tolist()
    layout.places = dict(enumerate(map(Placement, centres)))
    return layout


def needed_enlargement(graph: PageGraph) -> float | None:
    """Return a factor by which the page must grow to hold all labels.

    Only the most crowded labels are tested. None means that no factor was enough.
    """
    distances, _ = kd_tree(graph.anchors).query(as_rows(graph.anchors), [_CROWD_SIZE])
    count = np.clip(len(graph.labels) // 4, *_SAMPLE_SIZES)
    most_crowded = np.argsort(distances.ravel(), kind="stable")[:count]
    tested = [graph.labels[i] for i in np.sort(most_crowded)]
    margin = _SAMPLING_MARGIN if count < len(graph.labels) else 1

    def holds_all(factor: float) -> bool:
        search = _font_search(graph.enlarged(factor, tested), _ENLARGEMENT_BUDGET_SHARE)
        return search.trial(FONT_SIZES[0]) is not None

    k = bisect_left(_ENLARGEMENTS, True, key=holds_all)
    return margin * _ENLARGEMENTS[k] if k < len(_ENLARGEMENTS) else None


def _font_search(graph: PageGraph, budget_share: float = 1) -> SizeSearch:
    """Return a search among font sizes, with a share of the usual budget."""

    def problem(font: float, rotate: bool) -> tuple[Scene, list[LabelRequest]]:
        layout = _zoomed_layout(graph, font, rotate, fan_out=rotate)
        return layout.scene, layout.requests

    ems = sum(label.em_size.real for label in graph.labels)
    work = _BASE_BUDGET + _BUDGET_PER_LABEL * len(graph.labels) + _BUDGET_PER_EM * ems
    return SizeSearch(problem, bool(graph.is_leaf_label.any()), budget_share * work)


def _place_most_labels(graph: PageGraph) -> PageLayout:
    """Place the labels in their order of importance, and drop those with no place.

    A label whose font size the user gave is kept even where it overlaps another.
    """
    forced = ~np.isnan(graph.sizes.given_font)
    layout = _zoomed_layout(graph, FONT_SIZES[0], rotate=True)
    scene = layout.scene._replace(leaders=bool(forced.any()))
    places = place_each(scene, layout.requests)
    layout.places = {i: p for i, p in enumerate(places) if forced[i] or not p.texts}
    return layout


def _add_second_font(layout: PageLayout) -> PageLayout:
    """Give the largest possible second font to the labels that have space for it."""
    best, first = layout, layout.fonts[np.isnan(layout.graph.sizes.given_font)].max()
    for font in (f for f in _SECOND_FONTS if f >= _MIN_SECOND_FONT_RATIO * first):
        if (enlarged := _enlarge_labels(layout, font)) is None:
            break
        best = enlarged
    return best


def _enlarge_labels(layout: PageLayout, font: float) -> PageLayout | None:
    """Enlarge each label that is then placed no worse. Return None if too few are.

    The drawing stays as it is. A label is placed no worse if it covers no text and no
    node, covers at most one more edge, does not leave its node, and has no more rivals,
    which are the other nodes or edges that it could be taken to belong to.
    """
    shown, larger = layout.places, replace(layout, font=font)
    placer = Placer(layout.scene._replace(leaders=False), len(shown))
    obstacle = {i: placer.take(layout.requests[i], place) for i, place in shown.items()}
    result, unchanged = copy(layout), 0
    result.fonts, result.places = layout.fonts.copy(), shown.copy()
    for i, old in shown.items():
        half = larger.requests[i].half_size + 1j * _SECOND_FONT_CLEARANCE * font
        request = larger.requests[i]._replace(half_size=half)
        # The label's present place must not block its new one.
        placer.obstacles.set_kind(obstacle[i], 0 * TEXT)
        new = placer.find(request)
        leaves_node = layout.requests[i].inside and new.centre != old.centre
        less_clear = new.rivals > old.rivals or new.lines > old.lines + 1
        worse = new.texts or new.nodes or less_clear or leaves_node
        if worse or larger.fonts[i] <= layout.fonts[i]:
            placer.obstacles.set_kind(obstacle[i], TEXT)
            unchanged += 1
        else:
            placer.take(request, new)
            result.fonts[i], result.places[i] = larger.fonts[i], new
        if unchanged > (1 - _MIN_SECOND_FONT_SHARE) * len(shown):
            return None
    return result
