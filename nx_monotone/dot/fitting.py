"""Choose the scale of the drawing, and where the labels of its nodes go.

Graphviz draws nodes and text at a fixed size, so the only way to separate them is to
scale the positions. A *scale* is a number of points (1/72 inch) per unit of the
positions. There are three *label modes*, which are tried in this order:

1. "inside": Each node holds its label, at the least scale that separates the nodes.
2. "beside": Nodes are small, and each label lies next to its node. The scale is the
   least that leaves little *clutter*: labels on edges or close to a wrong node.
3. "hidden": Nodes are dots, with Graphviz's shape "point", and labels become tooltips.

Lengths are in points. A size is a complex number, with the width as its real part.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.dot.boxes import (
    EDGE_FONT,
    LABELLED_NODE,
    NODE_FONT,
    Outline,
    Size,
    label_size,
    shape_defaults,
    size_attributes,
)
from nx_monotone.dot.edge_labels import EdgeLabels
from nx_monotone.dot.graph import DotGraph, Node
from nx_monotone.dot.syntax import Attributes, Html, plain_text
from nx_monotone.geometry.points import as_complex, as_rows, separating_scale
from nx_monotone.geometry.segments import near_edges, offsets
from nx_monotone.inputs.positions import Positions, float_points
from nx_monotone.inputs.values import short_repr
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

_MIN_SIDE = 144
"""A labelled drawing is enlarged until its longer side has at least this length."""
_SCREEN_SIDE = 1200
"""A screen shows about this much. In a larger drawing, labels may leave their nodes."""
_MAX_SIDE = 4000
"""No drawing is made to grow beyond this, since bitmaps become slow and the text looks
tiny.
"""
_MAX_LABELS = 2000
"""More nodes than this get labels only on request, and then only inside the nodes."""
_MAX_BOX_AREA = _MAX_SIDE**2 / 4
"""If the labelled nodes have more area than this, no layout could fit them on the page,
so it is not asked to make room for them."""
_NODE_GAP = 6
"""Two nodes that hold labels stay at least this far apart."""
_DOT_GAP = 12
"""Dots should typically be this far from their nearest neighbours."""
_MAX_EDGE_LABEL_GROWTH = 4
"""Edge labels may enlarge a drawing by this factor, or to two screens if that is more.
Without a limit, two edges whose midpoints nearly coincide would fill the page."""
_MAX_CLEARING_GROWTH = 2
"""A drawing may grow by this factor so that no edge passes under a node but its ends.
"""
_MAX_CLEARED_EDGES = 6000
"""With more edges than this, that is not tried, as it is slow and rarely succeeds."""
_MAX_MAGNITUDE = 1e100
"""Beyond this and its inverse, products of coordinates leave the range of floats."""
_MAX_OFFSET = 100
"""A drawing further from the origin than this many times its size is moved there."""
_MAX_COORDINATE = 2**31 - 1
"""Graphviz holds the coordinates of the page in 32-bit integers."""

# These constants apply to labels beside the nodes.
_SMALL_NODE_DIAMETER = 5
_MAX_BESIDE_RATIO = 0.6
"""Labels that fit inside move out only if the scale then shrinks to this fraction."""
_MIN_BESIDE_GAP = 0.8 * _DOT_GAP
"""Scales that bring close nodes nearer than this leave no room and are not tried."""
_NODE_CLEARANCE = 1
"""A label keeps this distance from other nodes."""
_LABEL_OFFSET = 2
"""A label lies this far from its own node."""
_WORD_GAP = 3
"""Two labels stay this far apart horizontally, so that they do not read as one."""
_SCALE_STEP = 1.2
"""Successive scales differ by this factor. Less is slower, and more wastes room."""
_TOLERATED_CLUTTER = 0.04
"""At an acceptable scale, roughly this share of the labels may be cluttered beyond
those that are at the largest scale. With less, networks get needlessly large pages, and
with more, many labels lie close to a wrong node.
"""

# These constants apply to hidden labels.
_DOTS_SIDE_RANGE = 288, 1800
"""The longer side of a drawing whose nodes are dots stays within these limits."""
_DOT_DIAMETER_RANGE = 2, 7
_PENWIDTH_RANGE = 0.25, 1
"""The diameter of a dot and the width of an edge stay within these limits."""
_DOT_DIAMETER_PER_GAP = 0.6
"""Dots shrink with the distance between close nodes, so that they stay distinct."""
_PENWIDTH_PER_GAP = 1 / 8
"""Edges get thinner with that distance too."""
_ARROWSIZE_PER_DIAMETER = 1 / 14
"""This makes an arrowhead about 0.7 times as long as a dot is wide."""


class Canvas:
    """A canvas has a graph at its unscaled positions, and the scales open to it.

    The positions are ``pos``, or else those of a new layout with these ``options``.
    ``unit`` is the scale if the caller has fixed it.

    Attributes
    ----------
    boxes : array of n sizes
        The room that each node needs with its label inside it, including the gap to the
        next node. The array is empty if the nodes are to show no labels.
    sized : bool
        Whether the layout has made room for these boxes, at a scale of 1.
    xy, z : arrays
        The positions, as (n, 2) rows and as complex numbers x + iy.
    extent : float
        The longer side of their bounding box.
    min_scale, max_scale : float
        The scales of the smallest and the largest page. A ``unit`` replaces the latter.
    """

    def __init__(
        self,
        graph: DotGraph,
        pos: Positions | None,
        options: LayoutOptions,
        unit: float | None,
    ) -> None:
        self.graph, self.unit = graph, unit
        self.edge_labels = EdgeLabels(graph)
        self.boxes = np.zeros(0, dtype=np.complex128)
        if _wants_labels(graph):
            sizes = [_labelled_size(graph, node) for node in graph.nodes]
            self.boxes = sizes + self.edge_labels.around_nodes + _NODE_GAP * (1 + 1j)

        G, keys = graph.source, [node.key for node in graph.nodes]
        may_move = pos is None and unit is None and options.takes_sizes
        self.sized = may_move and 0 < self.boxes.real @ self.boxes.imag < _MAX_BOX_AREA
        if self.sized:
            options = replace(options, sizes=dict(zip(keys, as_rows(self.boxes))))
        xy = unscaled_points(G, options) if pos is None else float_points(G, pos)
        row = {key: i for i, key in enumerate(G)}  # G may be in another order.
        xy = xy[[row[key] for key in keys]]
        if unit and (too_far := np.abs(xy).max(axis=1) > _MAX_COORDINATE / unit).any():
            raise ValueError(
                f"unit={unit!r} puts node {short_repr(keys[too_far.argmax()])} more "
                f"than {_MAX_COORDINATE:,} points from the origin, where Graphviz "
                "cannot draw; use a smaller unit or None"
            )

        self.xy = xy if unit else _normalised(xy)
        self.z = as_complex(self.xy)
        self.extent = (float(np.ptp(self.xy, axis=0).max()) if len(xy) else 0) or 1
        self.min_scale = _MIN_SIDE / self.extent
        self.max_scale = unit or _MAX_SIDE / self.extent

    def separating_scale(self, boxes: Complexes) -> float:
        """Return the least scale that separates boxes of these sizes around the nodes.

        It also separates the labels of edges, unless that takes too large a page.
        """
        for_nodes = separating_scale(self.z, as_rows(boxes))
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


class PageFit(NamedTuple):
    """A graph is written with this label mode, this scale and these default sizes."""

    mode: Literal["inside", "beside", "hidden"]
    scale: float
    node_defaults: Attributes
    edge_defaults: Attributes
    beside: Mapping[int, tuple[str, complex]] = {}
    """For each node with a text beside it, this has the text and its centre."""


def fit_to_page(canvas: Canvas) -> PageFit:
    """Choose the label mode, and fit the drawing in it.

    Labels stay inside the nodes if they fit the page that way, and one of these holds:
    the layout has made room for them, the nodes have custom shapes, the scale is fixed,
    or the drawing fits a screen. In other cases they go beside the nodes if that is
    better. If they fit nowhere, they are hidden unless ``with_labels`` is true.
    """
    if not len(canvas.boxes):
        return _fit_hidden(canvas)
    scale, limit = canvas.separating_scale(canvas.boxes), canvas.max_scale
    if canvas.sized and max(scale, 1) <= limit:
        return _fit_inside(canvas, max(scale, 1))

    fits = scale <= limit
    if not fits and canvas.graph.with_labels is None:
        return _fit_beside(canvas, limit) or _fit_hidden(canvas)
    if _has_custom_shapes(canvas.graph) and (fits or canvas.unit):
        beside = None
    elif not fits:  # The caller wants the labels, even if they overlap.
        beside = _fit_beside(canvas, limit, force=True)
    elif len(np.unique(canvas.z)) < len(canvas.z):
        # No scale separates coincident nodes, but their labels can go different ways.
        beside = _fit_beside(canvas, limit)
    elif canvas.unit or scale * canvas.extent <= _SCREEN_SIDE:
        beside = None
    else:
        beside = _fit_beside(canvas, _MAX_BESIDE_RATIO * scale)
    return beside or _fit_inside(canvas, scale)


def _wants_labels(graph: DotGraph) -> bool:
    """Return whether to look for room for the labels of the nodes at all."""
    if graph.with_labels is not None:
        return graph.with_labels
    all_points = graph.defaults["node"].get("shape") == "point"
    return len(graph.nodes) <= _MAX_LABELS and not all_points


def _has_custom_shapes(graph: DotGraph) -> bool:
    """Return whether the user has designed some node to hold its label."""
    return any(
        data.get("shape", "point") != "point" or isinstance(data.get("label"), Html)
        for data in (graph.defaults["node"], *(node.data for node in graph.nodes))
    )


def _labelled_size(graph: DotGraph, node: Node) -> Size:
    """Return the size of a node that holds its label."""
    ours = LABELLED_NODE | shape_defaults(node.attributes.get("shape"))
    return _node_size(graph, ours | node.attributes, node.label)


def _node_size(graph: DotGraph, attributes: Attributes, label: str) -> Size:
    """Return the room that a node with this label takes, even if its size is fixed."""
    attributes = attributes | {"label": label, "fixedsize": ""}
    return Outline(attributes, graph.defaults["graph"], centre=0).size


def _normalised(xy: Floats) -> Floats:
    """Bring coordinates of extreme size or offset into a range that can be scaled."""
    largest = np.abs(xy).max(initial=0)
    if largest and not 1 / _MAX_MAGNITUDE < largest < _MAX_MAGNITUDE:
        xy, largest = xy / largest, 1
    if largest and largest > _MAX_OFFSET * np.ptp(xy, axis=0).max():
        xy = xy - xy.min(axis=0)
    return xy


def _fit_inside(canvas: Canvas, scale: float) -> PageFit:
    """Put labels inside the nodes, at this scale if the page allows it.

    The scale grows further if that takes every edge off the nodes that it passes.
    """
    scale = max(min(scale, canvas.max_scale), canvas.min_scale)
    if canvas.unit is None and len(canvas.graph.edges) <= _MAX_CLEARED_EDGES:
        clear = _clearing_scale(canvas, scale)
        if clear <= min(_MAX_CLEARING_GROWTH * scale, canvas.max_scale):
            scale = clear
    edge = EDGE_FONT | {"arrowsize": "0.6"}
    return PageFit("inside", canvas.final_scale(scale), LABELLED_NODE, edge)


def _clearing_scale(canvas: Canvas, scale: float) -> float:
    """Return the least scale, from this one on, with no edge under a foreign node."""
    z, (tail, head) = canvas.z, canvas.graph.segments.T
    boxes = as_rows(canvas.boxes) - _NODE_GAP / 2
    # For each node v and nearby edge e, the gap is the vector between the two. It grows
    # with the scale, and must exceed the half width of the node's box along it.
    v, e = near_edges(z, tail, head, np.hypot(*boxes.T) / 2 / scale)
    gap = offsets(z[v] - z[tail[e]], z[head[e]] - z[tail[e]])[0]
    normal = np.abs(as_rows(np.exp(1j * np.angle(gap))))
    half_width = (boxes[v] * normal).sum(axis=1) / 2
    with np.errstate(divide="ignore", over="ignore"):
        return float((half_width / np.abs(gap)).max(initial=scale))


def _fit_beside(canvas: Canvas, limit: float, force: bool = False) -> PageFit | None:
    """Find the least scale up to the limit at which labels beside the nodes are clear.

    If they overlap even at the limit, return None, or with ``force`` let them. The
    result is also None if there are too many labels to place.
    """
    graph, small_node = canvas.graph, NODE_FONT | _point_defaults(_SMALL_NODE_DIAMETER)
    if len(graph.nodes) > _MAX_LABELS:
        return None
    nodes = [{"margin": "0"} | small_node | node.attributes for node in graph.nodes]
    node_sizes = np.array([_node_size(graph, node, "") for node in nodes])
    radii = np.maximum(node_sizes.real, node_sizes.imag) / 2
    directions = widest_gap_directions(canvas.z, graph.segments)
    texts = list(map(_text_beside, graph.nodes))
    sizes = {i: label_size(text, nodes[i]) for i, text in enumerate(texts) if text}

    def problem(label_scale: float, rotate: bool) -> tuple[Scene, list[LabelRequest]]:
        """Return the obstacles and the labels at the scale 1 / ``label_scale``.

        Graphviz cannot rotate a label, so ``rotate`` is always false.
        """
        z = canvas.z / label_scale
        centres, boxes = canvas.edge_labels.boxes(z, node_sizes)
        reserved = Rectangles.axis_aligned(centres, boxes / 2)
        lines = Rectangles.segments(*z[graph.segments.T])
        scene = Scene(z, radii + _NODE_CLEARANCE, lines, reserved=reserved)
        distances = radii + _LABEL_OFFSET
        return scene, [
            LabelRequest(z[i], distances[i], (size + _WORD_GAP) / 2, directions[i])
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
    beside = {i: (texts[i], place.centre) for i, place in zip(sizes, places)}
    edge = EDGE_FONT | {"arrowsize": "0.5"}
    return PageFit("beside", scale, small_node, edge, beside)


def _scales_to_try(canvas: Canvas, limit: float) -> list[float]:
    """Return a decreasing geometric series of scales that starts at the limit."""
    if canvas.unit:
        return [canvas.unit]
    least = max(
        _MIN_BESIDE_GAP / typical_gap(canvas.xy),
        canvas.separating_scale(np.zeros_like(canvas.z)),
        canvas.min_scale,
    )
    steps = math.floor(math.log(limit / least, _SCALE_STEP)) if limit > least else -1
    return [canvas.final_scale(limit / _SCALE_STEP**k) for k in range(steps + 1)]


def _text_beside(node: Node) -> str:
    """Join a node's label and its xlabel, since only one text can be beside it."""
    label, xlabel = node.label, node.attributes.get("xlabel", "")
    if label and xlabel:
        return f"{plain_text(label)}\n{plain_text(xlabel)}"
    return label or xlabel


def _fit_hidden(canvas: Canvas) -> PageFit:
    """Draw nodes as dots. Both dots and edges get finer where the page is crowded."""
    gap = typical_gap(canvas.xy)
    least, most = (side / canvas.extent for side in _DOTS_SIDE_RANGE)
    boxes = np.full_like(canvas.z, max(_DOT_DIAMETER_RANGE) * (1 + 1j))
    for_edges = canvas.edge_labels.separating_scale(canvas.z, boxes)
    scale = canvas.final_scale(min(max(_DOT_GAP / gap, least, for_edges), most))
    gap *= scale
    diameter = np.clip(_DOT_DIAMETER_PER_GAP * gap, *_DOT_DIAMETER_RANGE)
    edge = EDGE_FONT | {
        "penwidth": f"{np.clip(_PENWIDTH_PER_GAP * gap, *_PENWIDTH_RANGE):.2f}",
        "arrowsize": f"{_ARROWSIZE_PER_DIAMETER * diameter:.2f}",
    }
    return PageFit("hidden", scale, _point_defaults(diameter), edge)


def _point_defaults(diameter: float) -> Attributes:
    """Return the defaults that draw nodes as dots of this diameter."""
    size = size_attributes(complex(diameter, diameter))
    return {"shape": "point", **size, "label": "", "fixedsize": "shape"}
