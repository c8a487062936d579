"""The paths of the edges on the page: straight lines, arcs and self-loops.

Edges that join the same two nodes become arcs side by side. A self-loop is a circle on
the side of its node where it covers least. Lengths are in points.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.labels.candidates import Route
from nx_monotone.labels.obstacles import NODE, Rectangles
from nx_monotone.labels.placement import Placer, Scene

CURVE_SAMPLES = np.linspace(0, 1, 9)
"""A curve is approximated by its points at these shares of its length."""
_ARC_SPACING_SHARE = 0.22
"""Neighbouring arcs are this share of the distance between their nodes apart. With
less, their labels do not fit, and with more, they no longer look like a pair."""
_ARC_SPACINGS = 7, 30
"""The space between neighbouring arcs is within these bounds."""
_ARROWHEAD = np.array([0, 5 + 2j, 5 - 2j, 0])
"""This outlines the usual arrowhead, with its tip at 0 and its edge on the x axis."""
_ARROWHEAD_CLEARANCE = 3
"""The usual arrowhead stays within this distance of its edge."""

_LOOP_SHARE_OF_GAP = 0.45
"""A loop extends this share of the gap between nodes. With more, it meets the next."""
_LOOP_LENGTHS = 7, 24
"""The distance by which a loop extends from its node is within these bounds."""
_ROTATIONS = np.exp(2j * np.pi * np.arange(24) / 24)
"""A loop's preferred direction is multiplied by these to give the candidates."""
_COVERING_COSTS = np.array([1, 3, 100])
"""These are the costs of covering a line, covering a node or another loop, and leaving
the page. Pointing opposite to the preferred direction costs less than any of them."""
_TURNING_COST = 0.25
"""A direction costs this times 1 - cos of its angle from the preferred one."""
_SAME_DIRECTION_COST = 30
"""This is the cost of pointing exactly like another loop of the same node. It falls
with the fourth power of the cosine between the two, so it ends at a right angle."""


class EdgePaths(NamedTuple):
    """The paths of all m edges that are drawn."""

    ends: Ints
    """These are the indices of each edge's tail and head, with shape (m, 2)."""
    curved: Ints
    """These are the sorted indices of the edges that are not straight or loops."""
    curves: Complexes
    """Each curved edge has a row here, with its points at `CURVE_SAMPLES`."""
    widths: Floats
    """This is the width of each edge, or 1 where it is the default."""
    head_scales: Floats
    """This is the size of each arrowhead over the usual size, or 0 without one."""

    def transformed(self, scale: float, offset: complex = 0) -> EdgePaths:
        return self._replace(curves=self.curves * scale + offset)

    def end_directions(self, points: Complexes) -> Complexes:
        """Return the unit vectors along which the edges leave their ends, as (m, 2)."""
        vectors = points[self.ends[:, ::-1]] - points[self.ends]
        vectors[self.curved] = self.curves[:, [1, -2]] - self.curves[:, [0, -1]]
        units: Complexes = np.exp(1j * np.angle(vectors))
        return units

    def curves_and_heads(self, points: Complexes, radii: Floats) -> list[Rectangles]:
        """Return the segments of curves and arrowheads, which labels should avoid."""
        rows = [self.curves]
        if self.head_scales.any():
            head, direction = self.ends[:, 1:], self.end_directions(points)[:, 1:]
            outlines = radii[head] + self.head_scales[:, None] * _ARROWHEAD
            heads = points[head] + outlines * direction
            rows.append(heads[self.ends[:, 0] != self.ends[:, 1]])
        return [Rectangles.segments(z[:, :-1].ravel(), z[:, 1:].ravel()) for z in rows]

    def widened_radii(self, radii: Floats) -> Floats:
        """Return the nodes' radii, enlarged where an edge or its head is wider."""
        radii = radii.copy()
        np.maximum.at(radii, self.ends, self.widths[:, None] / 2)
        np.maximum.at(radii, self.ends[:, 1], _ARROWHEAD_CLEARANCE * self.head_scales)
        return radii

    def route(self, edge: int, points: Complexes, radii: Floats) -> Route:
        """Return the path of one edge, and the part of it that is outside its nodes."""
        line, hidden = points[self.ends[edge]], radii[self.ends[edge]]
        # If the nodes overlap, the two hidden shares add up to 1.
        in_tail, in_head = hidden / max(abs(line[1] - line[0]), hidden.sum(), 1)
        k = np.searchsorted(self.curved, edge)
        is_curved = edge in self.curved[k : k + 1]
        return Route(self.curves[k] if is_curved else line, in_tail, 1 - in_head)


def arc_curvatures(points: Complexes, ends: Ints) -> Floats:
    """Return each edge's ``rad`` for matplotlib's arc3. It is 0 for a lone edge."""
    tail, head = ends.T
    pair = np.minimum(tail, head) * len(points) + np.maximum(tail, head)
    order = np.lexsort((tail < head, pair))
    first = np.searchsorted(pair[order], pair)
    others = np.searchsorted(pair[order], pair, side="right") - first - 1
    # The edges of one pair of nodes get consecutive lanes that are centred on 0.
    lane = np.argsort(order) - first - others / 2
    length = np.abs(points[head] - points[tail])
    with np.errstate(divide="ignore", over="ignore"):
        spacing = np.clip(_ARC_SPACING_SHARE * length, *_ARC_SPACINGS) / length
    # A bundle of arcs is never wider than it is long.
    spacing = np.minimum(spacing, 1 / np.maximum(others, 1))
    # The middle of an arc3 is rad / 2 lengths to the right of the straight edge.
    rads: Floats = 2 * spacing * np.where(tail < head, lane, -lane) * (length > 0)
    return rads


def arc_points(a: Complexes, b: Complexes, rads: Floats) -> Complexes:
    """Return a row of points for each of matplotlib's arc3 curves from a to b."""
    t = CURVE_SAMPLES
    unit_arcs = t - 2j * rads[:, None] * t * (1 - t)
    rows: Complexes = a[:, None] + (b - a)[:, None] * unit_arcs
    return rows


def distinct_pairs(ends: Ints) -> Ints:
    """Return one row for each pair of different nodes that an edge joins."""
    low, high, n = ends.min(axis=1), ends.max(axis=1), ends.max(initial=0) + 1
    return np.column_stack(np.divmod(np.unique((low * n + high)[low < high]), n))


class Loops(NamedTuple):
    """The self-loops, as circles that leave a round node at right angles."""

    point: Complexes
    """This is the centre of each loop's node."""
    node_radius: Floats
    label_half: Complexes
    """This is half the size of the label that is drawn on the node, or 0."""
    direction: Complexes
    """This unit vector points from the node to the tip of the loop."""
    length: Floats
    """The tip is this far beyond the node and its label."""

    def select(self, chosen: Any) -> Loops:
        return Loops(*(column[chosen] for column in self))

    @property
    def tip_distance(self) -> Floats:
        """This is the distance from the node's centre to the tip of the loop."""
        label = Rectangles(self.point, self.direction.conj(), self.label_half)
        # This is how far the label's box extends in the direction of the loop.
        start: Floats = np.maximum(self.node_radius, label.half_extent().real)
        return start + self.length

    @property
    def radius(self) -> Floats:
        """Circles meet at right angles if (tip - radius)² = radius² + node_radius²."""
        return (self.tip_distance**2 - self.node_radius**2) / (2 * self.tip_distance)

    @property
    def centre(self) -> Complexes:
        return self.point + (self.tip_distance - self.radius) * self.direction

    def boxes(self) -> Rectangles:
        """Return a rectangle round the part of each loop that is beyond its node."""
        centre = self.point + (self.tip_distance - self.length / 2) * self.direction
        return Rectangles(centre, self.direction, self.length / 2 + 1j * self.radius)

    def visible_arcs(self, node_radii: Callable[[Complexes], Floats]) -> Floats:
        """Return where each loop leaves and enters its node, in degrees from its tip.

        ``node_radii`` takes a row of directions for each loop, and returns how far the
        loop's node reaches in them. The result has shape (loops, 2).
        """
        degrees = np.arange(-180, 181, 2)
        unit_circle = np.exp(1j * np.radians(degrees))
        circle = (self.radius * self.direction)[:, None] * unit_circle
        z, half = (self.centre - self.point)[:, None] + circle, self.label_half[:, None]
        visible: Bools = (np.abs(z.real) >= half.real) | (np.abs(z.imag) >= half.imag)
        visible &= np.abs(z) >= node_radii(z)
        first, last = visible.argmax(axis=1), -1 - visible[:, ::-1].argmax(axis=1)
        return np.column_stack([degrees[first], degrees[last]])


def loop_lengths(nodes: Ints, gap: float) -> Floats:
    """Return the length of a loop at each of these nodes; less if it has over two."""
    shortest, longest = _LOOP_LENGTHS
    crowding = np.maximum(np.bincount(nodes)[nodes] / 2, 1)
    usual = min(_LOOP_SHARE_OF_GAP * gap, longest)
    lengths: Floats = np.maximum(usual / crowding**0.5, shortest)
    return lengths


def free_directions(scene: Scene, loops: Loops, nodes: Ints) -> Complexes:
    """Return the cheapest direction for each loop, given the index of its node.

    The loops are placed one after the other, and each is an obstacle for the next.
    """
    directions = loops.direction.copy()
    if not len(directions):
        return directions
    placer = Placer(scene, len(directions))
    turning_cost = _TURNING_COST * (1 - _ROTATIONS.real)
    sibling_costs: dict[int, Floats] = defaultdict(lambda: np.zeros(len(_ROTATIONS)))
    for i, v in enumerate(nodes.tolist()):
        candidates = directions[i] * _ROTATIONS
        copies = loops.select(np.full(len(candidates), i))
        boxes = copies._replace(direction=candidates).boxes()
        cost = _COVERING_COSTS @ placer.covered(boxes) + turning_cost + sibling_costs[v]
        k = cost.argmin()
        placer.obstacles.add(boxes.select(slice(k, k + 1)), NODE)
        cosines = np.maximum((_ROTATIONS / _ROTATIONS[k]).real, 0)
        sibling_costs[v] += _SAME_DIRECTION_COST * cosines**4
        directions[i] = candidates[k]
    return directions
