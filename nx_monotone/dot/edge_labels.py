"""Make room for the labels of edges, and route labelled edges that share their ends.

Graphviz obeys the position of an edge's label only if it is given the edge's curve too.
A single edge is left to Graphviz, which puts a corner of the label at the midpoint, so
the label's size is kept free on every side of that point.

A *bundle* is two or more edges between the same nodes, in either direction, of which at
least one has a ``label`` or an ``xlabel``. Graphviz fans such edges out by less than a
label's size, so a label often lands on the wrong edge. Here both are pinned instead.

Between two nodes, each edge gets a *lane*: a straight middle part that is parallel to
the line between them. Its label lies close against the outer side of the lane, and the
next lane passes well beyond it. Self-loops fan out to the right of their node, each
towards its own row in a column of labels.
"""

from __future__ import annotations

import cmath
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.dot.attributes import number
from nx_monotone.dot.boxes import EDGE_FONT, Outline, Size, label_size
from nx_monotone.dot.graph import DotGraph
from nx_monotone.dot.syntax import Attributes, as_point, is_label
from nx_monotone.geometry.points import as_rows, separating_scale

_END_LABEL_OFFSET = 5
"""The distance between a node and the head or tail label of one of its edges."""
_LABEL_PADDING = 2
"""The clearance around an edge's label, which is also its distance from its edge."""
_LOOP_LENGTH = 18
"""How far Graphviz draws a self-loop beyond its node. Ours are at least as long."""
_ARROW_ROOM = 6
"""The length of an edge that is kept free of labels for its arrowhead."""

# Bundles.
_LANE_GAP = 14
"""The distance between lanes with no label between them. Less merges the arrowheads."""
_LANE_GAP_PER_LABEL = 1.25
"""A label widens that gap by this multiple of its extent across the lane. At 1, a long
label would look as close to the next lane as to its own, since widths are estimates."""
_MIN_TURN_LENGTH = 12
"""The length along the bundle in which an edge turns from its node into its lane."""
_TURN_LENGTH_PER_OFFSET = 0.5
"""Wide bundles turn over a longer distance, or their edges would leave side by side."""
_LOOP_ROW_GAP = 10
"""The space between two rows of self-loops' labels. Less makes the loops too thin."""
_LOOP_SPREAD = 0.3
"""The ends of a self-loop aim this share of its row above and below its tip. Its
control points are three times as far off. Much more makes neighbouring loops touch."""
_ARROW_LENGTH = 10
"""The length that Graphviz gives an arrowhead at ``arrowsize=1``."""
_ARROW_FACTORS = {"tee": 0.5, "dot": 0.8, "diamond": 1.2}
"""The shapes of arrowhead that are shorter or longer than that."""
_ARROW_SHAPES = "invempty|normal|crow|tee|box|diamond|dot|inv|vee|curve|open|empty"
_ROUTING_ATTRIBUTES = {
    "graph": "layout splines concentrate nodesep ratio scale normalize overlap",
    "edge": "pos headport tailport headclip tailclip",
}
"""A caller who sets one of these wants Graphviz to move nodes or to route edges."""


class EdgeLabels:
    """The measured labels of all edges of a graph.

    Attributes
    ----------
    around_nodes : array of shape (n, 2)
        The width and height that self-loops' labels and head and tail labels add to
        each node.
    bundles : dict
        The `Bundle` of each pair of nodes that has one, the lower index first.
    """

    def __init__(self, graph: DotGraph) -> None:
        defaults = EDGE_FONT | graph.defaults["edge"]
        default_keys = list(filter(is_label, defaults))
        sizes: dict[int, dict[str, Size]] = defaultdict(dict)
        # This is the total size of the labels between each pair of different nodes.
        middles: dict[tuple[int, int], Floats] = defaultdict(lambda: np.zeros(2))
        loops, ends = np.zeros((2, len(graph.nodes), 2))
        for e, edge in enumerate(graph.edges):
            u, v, data = edge
            if not data and not default_keys:
                continue
            for key in dict.fromkeys([*default_keys, *filter(is_label, data)]):
                if not (text := graph.edge_label(key, edge)):
                    continue
                width, height = size = label_size(text, defaults | data)
                if key in ("headlabel", "taillabel"):
                    end = v if key == "headlabel" else u
                    room = 2 * (np.array(size) + _END_LABEL_OFFSET)
                    ends[end] = np.maximum(ends[end], room)
                    continue
                sizes[e][key] = size
                if u == v:
                    # The loop is on the right, but a node's box is centred on the node.
                    loops[u] += 2 * (width + _LOOP_LENGTH), height / 2
                else:
                    middles[min(u, v), max(u, v)] += size
        self.bundles = _find_bundles(graph, sizes)
        for (u, v), bundle in self.bundles.items():
            if u == v:
                loops[u] = bundle.room_for_loops()
        self.around_nodes: Floats = loops + ends
        self._pairs = np.array(list(middles), dtype=np.int64).reshape(-1, 2)
        self._middles = np.array(list(middles.values())).reshape(-1, 2)

    def boxes(self, z: Complexes, node_sizes: Floats) -> tuple[Complexes, Floats]:
        """Return the centres and the (m, 2) sizes of the boxes to keep free.

        There is one for each pair of nodes that a labelled edge joins. The sizes depend
        on the directions of the edges, but not on the scale of the positions ``z``.
        """
        u, v = self._pairs.T
        directions = np.exp(1j * np.angle(z[v] - z[u]))
        sizes = 2 * (self._middles + _LABEL_PADDING)
        for i, (a, b) in enumerate(self._pairs.tolist()):
            if (a, b) in self.bundles:
                sizes[i] = self.bundles[a, b].room_for_lanes(directions[i])
        # An edge runs between outlines, so unequal nodes and an arrowhead shift its
        # visible midpoint. The box is made longer by that slack, along the edge.
        along = np.abs(as_rows(directions))
        with np.errstate(divide="ignore", invalid="ignore"):
            diameters = np.nanmin(node_sizes[self._pairs] / along[:, None], axis=2)
        slack = np.ptp(diameters, axis=1)[:, None] / 2 + _ARROW_ROOM
        return (z[u] + z[v]) / 2, sizes + slack * along

    def separating_scale(self, z: Complexes, node_sizes: Floats) -> float:
        """Return the least scale that keeps `boxes` and nodes apart; 0 if no boxes."""
        if not len(self._pairs):
            return 0
        centres, sizes = self.boxes(z, node_sizes)
        return separating_scale(np.append(z, centres), np.vstack([node_sizes, sizes]))


class _Lanes(NamedTuple):
    """The cross-section of a bundle. Offsets are to the left of its direction."""

    offsets: Floats
    """For each edge, the distance of its lane from the line between the nodes."""
    label_offsets: Floats
    """For each edge, the distance of the centre of its labels from that line."""
    half_length: float
    """Half the length of the lanes, which is enough to pass the longest label."""
    turn_length: float


class _End(NamedTuple):
    """One end of an edge: its node, and the length of its arrow or 0."""

    node: Outline
    arrow: float

    def towards(self, target: complex) -> tuple[complex, complex]:
        """Return the arrow's tip and the curve's first point, aiming at a target."""
        way = _direction(target - self.node.centre)
        tip = self.node.centre + self.node.radius(way) * way
        return tip, tip + self.arrow * way


class Bundle:
    """The edges of one bundle, in the order in which they lie side by side.

    ``labels`` maps the index of each edge to the sizes of its labels, by attribute. An
    edge that has both a label and an xlabel shows one above the other.
    """

    def __init__(self, labels: dict[int, dict[str, Size]]) -> None:
        stacked = {e: _stacked(sizes.values()) for e, sizes in labels.items()}
        # The widest labels go on the outside, where no lane has to pass them. So the
        # edges are dealt out from the middle to both sides in turn, narrowest first.
        by_width = sorted(labels, key=lambda e: stacked[e][0])
        self._edges = by_width[1::2][::-1] + by_width[::2]
        self._sizes = np.array([stacked[e] for e in self._edges])
        self._labels = labels

    def room_for_lanes(self, direction: complex) -> Floats:
        """Return the size of an axis-aligned box around the lanes, turns and labels."""
        lanes = self._lanes(direction)
        along = np.abs([direction.real, direction.imag])
        across = along[::-1]
        length, width = lanes.half_length + lanes.turn_length, max(abs(lanes.offsets))
        labels = np.outer(abs(lanes.label_offsets), across) + self._sizes / 2
        half = np.maximum(length * along + width * across, labels.max(axis=0))
        size: Floats = 2 * (half + _LABEL_PADDING)
        return size

    def room_for_loops(self) -> Size:
        """Return what self-loops and their labels add to the size of their node."""
        rows, length = self._loop_rows()
        return 2 * (length + _LABEL_PADDING + self._sizes[:, 0].max()), rows.sum()

    def routes(
        self, graph: DotGraph, outlines: Mapping[int, Outline], defaults: Attributes
    ) -> Iterator[tuple[int, Attributes]]:
        """Yield each edge's index, with the attributes that pin it and its labels.

        ``outlines`` has the nodes as they lie on the page, and ``defaults`` the
        attributes that the file gives to all edges.
        """
        ends = []
        for u, v, data in (graph.edges[e] for e in self._edges):
            back, forward = _arrow_lengths(defaults | data, graph.directed)
            ends.append((_End(outlines[u], back), _End(outlines[v], forward)))
        is_loop = u == v  # This is the same for all edges of the bundle.
        curves = self._loop_curves(ends) if is_loop else self._lane_curves(ends)
        for e, (pos, centre) in zip(self._edges, curves):
            yield e, {"pos": pos} | _label_positions(self._labels[e], centre)

    def _lanes(self, direction: complex) -> _Lanes:
        """Put half of the edges on each side. Of an odd number, one stays straight."""
        cos, sin, half = abs(direction.real), abs(direction.imag), len(self._edges) // 2
        along, across = self._sizes @ (cos, sin), self._sizes @ (sin, cos)
        # Each label is on the outer side of its lane. So no label lies between the two
        # middle lanes, and those of the first and the last lane widen no gap.
        outer_gaps = _LANE_GAP + _LANE_GAP_PER_LABEL * across
        offsets = np.cumsum([0.0, *outer_gaps[1:half], _LANE_GAP, *outer_gaps[half:-1]])
        offsets -= np.median(offsets)
        side = np.where(np.arange(len(offsets)) < half, -1, 1)
        label_offsets = offsets + side * (across / 2 + _LABEL_PADDING)
        turn = _MIN_TURN_LENGTH + _TURN_LENGTH_PER_OFFSET * max(abs(offsets))
        return _Lanes(offsets, label_offsets, along.max() / 2, turn)

    def _lane_curves(
        self, ends: list[tuple[_End, _End]]
    ) -> Iterator[tuple[str, complex]]:
        """Yield each edge's ``pos`` and its labels' centre, if lanes fit at all."""
        a, b = (end.node for end in ends[0])
        span, middle = b.centre - a.centre, (a.centre + b.centre) / 2
        forward = _direction(span)
        lanes, left = self._lanes(forward), 1j * forward
        radius = max(a.radius(forward), b.radius(forward))
        if abs(span) < max(2 * (radius + _ARROW_ROOM), *abs(lanes.offsets)):
            return
        for (tail, head), offset, label in zip(
            ends, lanes.offsets, lanes.label_offsets
        ):
            first = _turn(tail, middle, offset * left, lanes)
            last = _turn(head, middle, offset * left, lanes)
            lane = np.linspace(first[-1], last[-1], 4)[1:-1]
            yield _pos(tail, head, [*first, *lane, *last[::-1]]), middle + label * left

    def _loop_rows(self) -> tuple[Floats, float]:
        """Return the height of each loop's row, and how far the loops reach out."""
        rows = self._sizes[:, 1] + _LOOP_ROW_GAP
        return rows, max(rows.sum() / 2, _LOOP_LENGTH)

    def _loop_curves(
        self, ends: list[tuple[_End, _End]]
    ) -> Iterator[tuple[str, complex]]:
        """Yield each self-loop's ``pos`` and its labels' centre, from the top down."""
        node, (rows, length) = ends[0][0].node, self._loop_rows()
        heights = (rows.sum() + rows) / 2 - rows.cumsum()
        tips = node.centre + node.size[0] / 2 + length + 1j * heights
        for (tail, head), tip, row, (width, _) in zip(ends, tips, rows, self._sizes):
            spread = 1j * _LOOP_SPREAD * row
            first, last = tail.towards(tip + spread), head.towards(tip - spread)
            # With its control points around this one, the cubic passes through the tip.
            far = (8 * tip - first[1] - last[1]) / 6
            points = [*first, far + 3 * spread, far - 3 * spread, *last[::-1]]
            yield _pos(tail, head, points), tip + _LABEL_PADDING + width / 2


def _find_bundles(
    graph: DotGraph, labels: Mapping[int, dict[str, Size]]
) -> dict[tuple[int, int], Bundle]:
    """Return the bundles by their two nodes, given the sizes of each edge's labels."""
    left_to_graphviz = any(
        name in graph.defaults[kind]
        for kind, names in _ROUTING_ATTRIBUTES.items()
        for name in names.split()
    )
    if left_to_graphviz or not labels:
        return {}
    between: dict[tuple[int, int], dict[int, dict[str, Size]]] = defaultdict(dict)
    for e, (u, v, _) in enumerate(graph.edges):
        between[min(u, v), max(u, v)][e] = labels.get(e, {})
    return {
        pair: Bundle(edges)
        for pair, edges in between.items()
        if len(edges) > 1 and any(edges.values())
    }


def _stacked(sizes: Iterable[Size]) -> Size:
    """Return the size of labels that stand one above the other."""
    widths, heights = zip((0.0, 0.0), *sizes)
    return max(widths), sum(heights)


def _label_positions(sizes: dict[str, Size], centre: complex) -> Attributes:
    """Stack the label and the xlabel of an edge around a centre."""
    top = centre + 0.5j * _stacked(sizes.values())[1]
    positions = {}
    for key, (_, height) in sizes.items():
        positions["lp" if key == "label" else "xlp"] = as_point(top - 0.5j * height)
        top -= 1j * height
    return positions


def _arrow_lengths(edge: Attributes, directed: bool) -> list[float]:
    """Return the lengths of the arrows at the tail and the head, or 0 for none."""
    arrows_point = edge.get("dir") or ("forward" if directed else "none")
    unit = _ARROW_LENGTH * number(edge.get("arrowsize"), 1)
    lengths = []
    for key, way in ("arrowtail", "back"), ("arrowhead", "forward"):
        name = (edge.get(key) or "normal") if arrows_point in (way, "both") else "none"
        shapes = re.findall(_ARROW_SHAPES, name)
        lengths.append(unit * sum(_ARROW_FACTORS.get(shape, 1) for shape in shapes))
    return lengths


def _turn(end: _End, middle: complex, shift: complex, lanes: _Lanes) -> list[complex]:
    """Return an arrow's tip, and the control points from there to the edge's lane.

    ``middle`` is halfway between the nodes, and ``shift`` leads from there to the lane.
    The curve is a parabola, written as a cubic. Its tangents meet at a corner on the
    line of the lane. That corner is near the node, so that the edges fan out quickly.
    """
    node, forward = end.node, _direction(middle - end.node.centre)
    to_lane = abs(middle - node.centre) - lanes.half_length
    past_node = math.hypot(*node.size) / 2 + lanes.turn_length
    to_corner = min(to_lane - lanes.turn_length, past_node)
    to_corner = max(to_corner, node.radius(forward) + end.arrow)
    corner = node.centre + to_corner * forward + shift
    joint = node.centre + max(to_lane, to_corner) * forward + shift
    tip, start = end.towards(corner)
    return [tip, start, (start + 2 * corner) / 3, (joint + 2 * corner) / 3, joint]


def _pos(tail: _End, head: _End, points: list[complex]) -> str:
    """Spell an edge's ``pos``, from its Bézier control points between the two tips."""
    start, *controls, end = map(as_point, points)
    tips = [f"s,{start}"] if tail.arrow else []
    tips += [f"e,{end}"] if head.arrow else []
    return " ".join(tips + controls)


def _direction(vector: complex) -> complex:
    """Return the unit vector, or 1 for a vector of length 0."""
    return cmath.rect(1, cmath.phase(vector))
