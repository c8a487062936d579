"""Choose the scale of the drawing, and where the labels of its nodes go.

Graphviz draws nodes and text at a fixed size, so the only way to separate them is to
scale the positions. A scale is a number of points per unit of the positions. There are
three label modes, which are tried in this order:

1. "inside": each node holds its label, at the least scale that separates the nodes.
2. "beside": nodes are small, and `labels.placement` puts each label next to its node.
   `labels.search` finds the least scale at which they are clear.
3. "hidden": nodes are points, and the labels become tooltips.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from nx_monotone._types import Floats, Graph
from nx_monotone.dot.boxes import (
    EDGE_FONT,
    LABELLED_NODE,
    NODE_FONT,
    label_size,
    node_size,
    point_defaults,
    shape_defaults,
)
from nx_monotone.dot.edge_labels import EdgeLabels
from nx_monotone.dot.graph import DotGraph
from nx_monotone.dot.syntax import Attributes, Html, plain_text
from nx_monotone.geometry.points import as_complex, as_rows, separating_scale
from nx_monotone.geometry.segments import near_edges, offsets
from nx_monotone.inputs.positions import Positions, float_points
from nx_monotone.labels.candidates import LabelRequest
from nx_monotone.labels.obstacles import Rectangles
from nx_monotone.labels.placement import (
    Scene,
    place_each,
    widest_gap_directions,
)
from nx_monotone.labels.search import SizeSearch, typical_gap
from nx_monotone.layout import unscaled_points
from nx_monotone.options import LayoutOptions

LabelMode: TypeAlias = Literal["inside", "beside", "hidden"]

_MIN_SIDE = 144
"""A labelled drawing is enlarged until its longer side has at least this length."""
_SCREEN_SIDE = 1200
"""A screen shows about this much. In a larger drawing, labels may leave their nodes."""
_MAX_SIDE = 4000
"""No drawing grows beyond this, since bitmaps become slow and the text looks tiny."""
_MAX_LABELS = 2000
"""More nodes than this get labels only on request, and then only inside the nodes."""
_MAX_BOX_AREA = _MAX_SIDE**2 / 4
"""No layout packs more area than this onto the page, so it is not asked to try."""
_NODE_GAP = 6
"""The clearance between two nodes that hold labels."""
_POINT_GAP = 12
"""The distance that is wanted between close nodes when they are drawn as points."""
_MAX_EDGE_LABEL_GROWTH = 4
"""Edge labels may enlarge a drawing by this factor, or to two screens if that is more.
Without a limit, two edges whose midpoints nearly coincide would fill the page."""
_MAX_CLEARING_GROWTH = 2
"""A drawing may grow by this factor so that no edge passes under another's node."""
_MAX_CLEARED_EDGES = 6000
"""With more edges than this, that search is slow and rarely succeeds."""
_MAX_MAGNITUDE = 1e100
"""Beyond this and its inverse, products of coordinates leave the range of floats."""
_MAX_OFFSET = 100
"""A drawing further from the origin than this many times its size is moved there."""

# Labels beside the nodes.
_SMALL_NODE = NODE_FONT | point_defaults(5)
_MAX_BESIDE_RATIO = 0.6
"""Labels that fit inside move out only if the scale then shrinks to this fraction."""
_MIN_BESIDE_GAP = 0.8 * _POINT_GAP
"""Scales that bring close nodes nearer than this leave no room and are not tried."""
_NODE_CLEARANCE = 1
"""The distance that a label keeps from other nodes."""
_LABEL_OFFSET = 2
"""The distance between a label and its own node."""
_WORD_GAP = 3
"""The horizontal distance between two labels, so that they do not read as one."""
_SCALE_STEP = 1.2
"""The ratio of successive scales. A finer step is slower, a coarser one wastes room."""
_TOLERATED_CLUTTER = 0.04
"""A scale may have this much more clutter than the largest. With less, networks get
needlessly large pages, and with more, many labels lie close to a wrong node."""

# Hidden labels.
_POINTS_SIDE_RANGE = 288, 1800
"""The limits of the longer side of a drawing whose nodes are points."""
_POINT_DIAMETER_RANGE = 2, 7
_PENWIDTH_RANGE = 0.25, 1
_POINT_DIAMETER_PER_GAP = 0.6
"""Points shrink with the distance between close nodes, so that they stay distinct."""
_PENWIDTH_PER_GAP = 1 / 8
"""Edges get thinner with that distance too."""
_ARROWSIZE_PER_DIAMETER = 1 / 14
"""This makes an arrowhead about 0.7 times as long as a point is wide."""


class PageFit(NamedTuple):
    """The scale, the label mode and the default sizes with which a graph is written."""

    mode: LabelMode
    xy: Floats
    """The positions before scaling, with shape (n, 2)."""
    scale: float
    node_defaults: Attributes
    edge_defaults: Attributes
    edge_labels: EdgeLabels
    beside: Mapping[int, tuple[str, complex]] = {}
    """The text beside each node that has one, and its centre on the page."""


def fit_to_page(
    G: Graph,
    graph: DotGraph,
    pos: Positions | None,
    options: LayoutOptions,
    unit: float | None,
) -> PageFit:
    """Fit ``graph``, which was read from G, at ``pos`` or else at a new layout.

    ``unit`` is the scale if the caller has fixed it.
    """
    edge_labels = EdgeLabels(graph)
    boxes = _node_boxes(graph, edge_labels) if _wants_labels(graph) else None
    may_move = pos is None and unit is None and options.takes_sizes
    if may_move and boxes is not None and boxes.prod(axis=1).sum() < _MAX_BOX_AREA:
        options = replace(options, sizes=dict(zip(graph.nodes, boxes)))
    xy = unscaled_points(G, options) if pos is None else float_points(G, pos)
    row = {v: i for i, v in enumerate(G)}
    canvas = _Canvas(graph, edge_labels, xy[[row[v] for v in graph.nodes]], unit)
    if boxes is None:
        return _fit_hidden(canvas)
    sized = options.sizes is not None
    return _fit_labelled(canvas, boxes, sized) or _fit_hidden(canvas)


def _wants_labels(graph: DotGraph) -> bool:
    if graph.with_labels is not None:
        return bool(graph.with_labels and graph.nodes)
    all_points = graph.defaults["node"].get("shape") == "point"
    return 0 < len(graph.nodes) <= _MAX_LABELS and not all_points


def _node_boxes(graph: DotGraph, edge_labels: EdgeLabels) -> Floats:
    """Return the (n, 2) sizes of the nodes with their labels inside, gaps included."""
    sizes = []
    for data, label in zip(graph.node_data, graph.labels):
        node = graph.defaults["node"] | data | {"label": label}
        ours = LABELLED_NODE | shape_defaults(node.get("shape"))
        sizes.append(node_size(ours | node, graph.records_sideways))
    boxes: Floats = np.array(sizes) + edge_labels.around_nodes + _NODE_GAP
    return boxes


class _Canvas:
    """A graph at its unscaled positions, and the range of scales open to it.

    ``xy`` has the positions as (n, 2) rows, and ``z`` the same as complex numbers.
    ``extent`` is the longer side of their bounding box, and ``unit`` is the scale if
    the caller has fixed it.
    """

    def __init__(
        self, graph: DotGraph, edge_labels: EdgeLabels, xy: Floats, unit: float | None
    ) -> None:
        self.graph, self.edge_labels, self.unit = graph, edge_labels, unit
        self.xy = xy if unit else _normalised(xy)
        self.z = as_complex(self.xy)
        self.extent = (float(np.ptp(self.xy, axis=0).max()) if len(xy) else 0) or 1
        self.min_scale = _MIN_SIDE / self.extent
        self.max_scale = unit or _MAX_SIDE / self.extent

    def separating_scale(self, boxes: Floats) -> float:
        """Return the least scale that separates the boxes, and edge labels if cheap."""
        for_nodes = separating_scale(self.z, boxes)
        for_edges = self.edge_labels.separating_scale(self.z, boxes)
        limit = max(_MAX_EDGE_LABEL_GROWTH * for_nodes, 2 * _SCREEN_SIDE / self.extent)
        return max(for_nodes, min(for_edges, limit, self.max_scale))

    def final_scale(self, scale: float) -> float:
        """Return the caller's unit, or else the scale rounded up to three digits.

        The rounding keeps the positions of a grid drawing short in the file.
        """
        if self.unit:
            return self.unit
        exponent = math.floor(math.log10(scale)) - 2
        return float(f"{math.ceil(scale / 10.0**exponent)}e{exponent}")


def _normalised(xy: Floats) -> Floats:
    """Bring coordinates of extreme size or offset into a range that can be scaled."""
    largest = np.abs(xy).max(initial=0)
    if largest and not 1 / _MAX_MAGNITUDE < largest < _MAX_MAGNITUDE:
        xy, largest = xy / largest, 1
    if largest and largest > _MAX_OFFSET * np.ptp(xy, axis=0).max():
        xy = xy - xy.min(axis=0)
    return xy


def _fit_labelled(canvas: _Canvas, boxes: Floats, sized: bool) -> PageFit | None:
    """Choose between labels inside the nodes and beside them.

    ``sized`` says that the layout has made room for the boxes at scale 1. Otherwise,
    labels stay inside if the drawing then fits a screen, or a page if the user has
    designed the nodes or fixed the scale. If not, they go beside the nodes, provided
    that this saves much space. If they fit nowhere, return None, or let them overlap if
    the caller requires them.
    """
    inside_scale = canvas.separating_scale(boxes)
    if sized and max(inside_scale, 1) <= canvas.max_scale:
        return _fit_inside(canvas, boxes, max(inside_scale, 1))

    required, scale_is_fixed = bool(canvas.graph.with_labels), canvas.unit is not None
    fits = inside_scale <= canvas.max_scale
    # No scale separates coincident nodes, but labels beside them can go different ways.
    legible = fits and len(np.unique(canvas.z)) == len(canvas.z)
    if _has_custom_shapes(canvas.graph):
        keep_inside = fits or (required and scale_is_fixed)
    else:
        fits_screen = inside_scale * canvas.extent <= _SCREEN_SIDE
        keep_inside = legible and (fits_screen or scale_is_fixed)

    if not keep_inside and len(boxes) <= _MAX_LABELS:
        limit = _MAX_BESIDE_RATIO * inside_scale if legible else canvas.max_scale
        if beside := _fit_beside(canvas, limit, force=required and not fits):
            return beside
    return _fit_inside(canvas, boxes, inside_scale) if fits or required else None


def _has_custom_shapes(graph: DotGraph) -> bool:
    """Return whether the user has designed some node to hold its label."""
    return any(
        data.get("shape", "point") != "point" or isinstance(data.get("label"), Html)
        for data in (graph.defaults["node"], *graph.node_data)
    )


def _fit_inside(canvas: _Canvas, boxes: Floats, scale: float) -> PageFit:
    """Enlarge the scale further if that takes every edge off the nodes it passes."""
    scale = max(min(scale, canvas.max_scale), canvas.min_scale)
    if canvas.unit is None and len(canvas.graph.edges) <= _MAX_CLEARED_EDGES:
        clear = _clearing_scale(canvas, boxes - _NODE_GAP / 2, scale)
        if clear <= min(_MAX_CLEARING_GROWTH * scale, canvas.max_scale):
            scale = clear
    scale, edge = canvas.final_scale(scale), EDGE_FONT | {"arrowsize": "0.6"}
    return PageFit("inside", canvas.xy, scale, LABELLED_NODE, edge, canvas.edge_labels)


def _clearing_scale(canvas: _Canvas, boxes: Floats, scale: float) -> float:
    """Return the least scale, from this one on, with no edge under another's node."""
    z, (tail, head) = canvas.z, canvas.graph.segments.T
    # For each node v and nearby edge e, the gap is the vector between the two. It grows
    # with the scale, and must exceed the half width of the node's box along it.
    v, e = near_edges(z, tail, head, np.hypot(*boxes.T) / 2 / scale)
    gap = offsets(z[v] - z[tail[e]], z[head[e]] - z[tail[e]])[0]
    normal = np.abs(as_rows(np.exp(1j * np.angle(gap))))
    half_width = (boxes[v] * normal).sum(axis=1) / 2
    with np.errstate(divide="ignore", over="ignore"):
        return float((half_width / np.abs(gap)).max(initial=scale))


def _fit_beside(canvas: _Canvas, limit: float, force: bool) -> PageFit | None:
    """Find the least scale up to the limit at which labels beside the nodes are clear.

    If they overlap even at the limit, return None, or with ``force`` let them.
    """
    graph = canvas.graph
    defaults = {"margin": "0"} | _SMALL_NODE | graph.defaults["node"]
    nodes = [defaults | data | {"label": ""} for data in graph.node_data]
    node_sizes = np.array([node_size(node) for node in nodes])
    radii = node_sizes.max(axis=1) / 2
    directions = widest_gap_directions(canvas.z, graph.segments)
    texts = {i: text for i in range(len(nodes)) if (text := _text_beside(graph, i))}
    sizes = {i: complex(*label_size(text, nodes[i])) for i, text in texts.items()}

    def problem(label_scale: float, rotate: bool) -> tuple[Scene, list[LabelRequest]]:
        z = canvas.z / label_scale
        centres, boxes = canvas.edge_labels.boxes(z, node_sizes)
        reserved = Rectangles.axis_aligned(centres, as_complex(boxes) / 2)
        lines = Rectangles.segments(*z[graph.segments.T])
        scene = Scene(z, radii + _NODE_CLEARANCE, lines, reserved=reserved)
        offsets = radii + _LABEL_OFFSET
        return scene, [
            LabelRequest(z[i], offsets[i], (size + _WORD_GAP) / 2, directions[i])
            for i, size in sizes.items()
        ]

    # Relative to the drawing, the size of the labels is the inverse of the scale.
    scales = {1 / scale: scale for scale in _scales_to_try(canvas, limit)}
    search, tolerances = SizeSearch(problem), [_TOLERATED_CLUTTER] * len(scales)
    if scales and (trial := search.largest_clear(list(scales), tolerances)):
        scale, places = scales[trial.size], trial.placements
    elif force:
        scale = canvas.final_scale(limit)
        places = place_each(*problem(1 / scale, rotate=False))
    else:
        return None
    beside = {i: (text, p.centre) for (i, text), p in zip(texts.items(), places)}
    edge = EDGE_FONT | {"arrowsize": "0.5"}
    return PageFit(
        "beside", canvas.xy, scale, _SMALL_NODE, edge, canvas.edge_labels, beside
    )


def _scales_to_try(canvas: _Canvas, limit: float) -> list[float]:
    """Return a decreasing geometric series of scales that starts at the limit."""
    if canvas.unit:
        return [canvas.unit]
    least = max(
        _MIN_BESIDE_GAP / typical_gap(canvas.xy),
        canvas.separating_scale(np.zeros_like(canvas.xy)),
        canvas.min_scale,
    )
    steps = math.floor(math.log(limit / least, _SCALE_STEP)) if limit > least else -1
    return [canvas.final_scale(limit / _SCALE_STEP**k) for k in range(steps + 1)]


def _text_beside(graph: DotGraph, i: int) -> str:
    """Join a node's label and its xlabel, since only one text can be beside it."""
    label = graph.labels[i]
    xlabel = graph.node_data[i].get("xlabel", graph.defaults["node"].get("xlabel"))
    if label and xlabel:
        return f"{plain_text(label)}\n{plain_text(xlabel)}"
    return label or xlabel or ""


def _fit_hidden(canvas: _Canvas) -> PageFit:
    """Draw nodes as points, which shrink with the edges where the page is crowded."""
    gap = typical_gap(canvas.xy)
    least, most = (side / canvas.extent for side in _POINTS_SIDE_RANGE)
    boxes = np.full_like(canvas.xy, max(_POINT_DIAMETER_RANGE))
    for_edges = canvas.edge_labels.separating_scale(canvas.z, boxes)
    scale = canvas.final_scale(min(max(_POINT_GAP / gap, least, for_edges), most))
    gap *= scale
    diameter = np.clip(_POINT_DIAMETER_PER_GAP * gap, *_POINT_DIAMETER_RANGE)
    edge = EDGE_FONT | {
        "penwidth": f"{np.clip(_PENWIDTH_PER_GAP * gap, *_PENWIDTH_RANGE):.2f}",
        "arrowsize": f"{_ARROWSIZE_PER_DIAMETER * diameter:.2f}",
    }
    node = point_defaults(diameter)
    return PageFit("hidden", canvas.xy, scale, node, edge, canvas.edge_labels)
