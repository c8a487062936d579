"""Propose candidate positions for one label, each with a cost.

The cost says how well the label would read there on an empty page; `placement` adds the
cost of what it covers. A cost of 1 is about as bad as lying on two edges.

A node's label is either horizontal, or *rotated*: rotated to run along a ray from its
node, as suits a leaf. A *leader* is a thin line from a node to a label further away.
"""

from __future__ import annotations

import cmath
from typing import Any, NamedTuple

import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.labels.obstacles import NO_RECTANGLES, Rectangles

# Candidates that touch a node.
_DIRECTIONS = np.exp(2j * np.pi * np.arange(16) / 16)
"""The directions that are tried around a node, relative to the preferred one."""
_DIRECTION_COST = 0.3
"""A candidate costs this times 1 - cos of its angle from the preferred direction."""
_DIAGONAL_COST = 0.1
"""This breaks near ties in favour of places straight above, below or beside a node."""
_CORNER_BIAS = 1.6
"""This sets how soon a label faces its node with a corner as the direction turns off
an axis. At 1 it never would, and a wide label on a diagonal would cover the node."""
_HORIZONTAL_COST = 3
"""The cost for a label that should be rotated of lying horizontally instead."""

# Candidates with a leader. Distances are in heights of the label.
_LEADER_LENGTHS = np.array([0.7, 1.5, 2.5, 4, 6, 9])
"""These distances from the node are tried. A longer leader is hard to follow."""
_LEADER_LENGTH_COST = 0.5
"""The cost for each height that a leader is long."""
_LEADER_DIRECTION_COST = 0.5
"""This takes the place of `_DIRECTION_COST` for a label with a leader."""
_RAY_OFFSETS = np.array([0, 0.5, -0.5, 1, -1, 2, -2])
"""A rotated label with a leader may move this far off its ray, at that cost."""

# Rotated labels that shift sideways to make room for each other.
_MAX_SHIFT_WITHOUT_LEADER = 0.3
"""Beyond this many heights, a label no longer looks in line with its node."""
_MAX_SHIFT = 8
"""A label that would shift by more heights than this stays on its ray instead."""
_LEADER_SLOPE = 0.6
"""A label moves outwards by this multiple of its shift, so that leaders stay apart."""
_FAN_SPACING = 1.01
"""Neighbours get slightly more than their height, lest rounding make them overlap."""

# Candidates for the label of an edge.
_ALONG_EDGE = np.array([0, -0.1, 0.1, -0.2, 0.2, -0.3, 0.3])
"""The distances from the middle of the edge that are tried, as shares of its length."""
_OFF_MIDDLE_COST = 2
"""The cost for each length of the edge that a label is away from the middle."""
_BESIDE_EDGE_COST = 0.6
"""The cost of lying beside the edge, where a label could be taken for another's."""
_WRONG_SIDE_COST = 0.1
"""The further cost of the side that is not preferred."""
_FREE_HIDDEN_SHARE = 0.3
"""A label that lies on its edge may hide this share of it at no cost."""
_HIDDEN_SHARE_COST = 4
"""The cost for each length of the edge that it hides beyond that share."""


class Route(NamedTuple):
    """The path along which an edge is drawn."""

    line: Complexes
    """Evenly spaced points, from one node's centre to the other's."""
    start: float
    """The share of the line, from 0 to 1, at which it leaves the first node."""
    stop: float
    """The share at which it enters the second node."""

    def at(self, shares: Floats) -> Complexes:
        """Return points of the visible part, which runs from -0.5 to 0.5."""
        along = self.start + (shares + 0.5) * (self.stop - self.start)
        knots = np.linspace(0, 1, len(self.line))
        points: Complexes = np.interp(along, knots, self.line)
        return points


class LabelRequest(NamedTuple):
    """One label that is to be placed."""

    point: complex
    """The centre of its node, or the middle of its edge."""
    radius: float
    """The distance that it keeps from that point, or from its edge if beside it."""
    half_size: complex
    """Half its width, plus i times half its height."""
    direction: complex
    """The unit vector of its preferred direction. For an edge, it points across."""
    inside: bool = False
    """Whether it should be centred on its node if no other text is there."""
    rotated: bool = False
    """Whether it is rotated to run along `direction`."""
    shift: float = 0
    """How far to the left of its ray a rotated label goes, to make room for others."""
    route: Route | None = None
    """The path of its edge, if it is the label of an edge."""

    @property
    def leader_room(self) -> float:
        """How far a shifted label moves outwards for a leader, or 0 without one.

        This also works on a request whose fields are arrays, as in `preferred_boxes`.
        """
        height = 2 * self.half_size.imag
        needed = abs(self.shift) > _MAX_SHIFT_WITHOUT_LEADER * height
        room: float = np.maximum(height, _LEADER_SLOPE * abs(self.shift))
        return needed * room


def fanned_out(requests: list[LabelRequest]) -> list[LabelRequest]:
    """Shift the rotated labels sideways by as little as keeps them from overlapping.

    The labels are taken in the order of their rays. The sum of the spare room before
    each must not decrease after shifting, so the least-squares shifts are given by an
    isotonic regression of those sums.
    """
    rotated = [i for i, request in enumerate(requests) if request.rotated]
    rotated.sort(key=lambda i: cmath.phase(requests[i].direction))
    if len(rotated) < 2:
        return requests
    from scipy.optimize import isotonic_regression

    point = np.array([requests[i].point for i in rotated])
    half = np.array([requests[i].half_size for i in rotated])
    ray = np.array([requests[i].direction for i in rotated])
    height, next_half = 2 * half.imag, np.roll(half, -1)
    # The step to the next label's node has a real part along the ray, and an imaginary
    # part across it. Two labels compete for room only if they lie side by side.
    step = (np.roll(point, -1) - point) * ray.conj()
    inner_length = 2 * np.where(step.real > 0, half, next_half).real
    compete = (np.abs(step.real) <= inner_length) & (step.imag >= 0)
    spare = step.imag - _FAN_SPACING * (half + next_half).imag
    spare = np.where(compete, spare, np.abs(step) + 2 * height)

    # The order is cyclic, so it is cut open where there is most room.
    order = np.roll(np.arange(len(rotated)), -1 - spare.argmax())
    spare_before = np.cumsum(spare[order]) - spare[order]
    shifts = isotonic_regression(spare_before).x - spare_before
    shifts[np.abs(shifts) > _MAX_SHIFT * height[order]] = 0
    requests = requests.copy()
    for k, shift in zip(order.tolist(), shifts.tolist()):
        requests[rotated[k]] = requests[rotated[k]]._replace(shift=shift)
    return requests


def preferred_boxes(requests: list[LabelRequest]) -> Rectangles:
    """Return the bounding box of each label's best candidate on an empty page.

    That of a rotated label is moved outwards to allow for a short leader.
    """
    if not requests:
        return NO_RECTANGLES
    # For speed, one request whose fields are arrays stands for all. The last field,
    # the route, is not needed.
    columns: list[Any] = list(map(np.array, zip(*(r[:-1] for r in requests))))
    each, zero = LabelRequest(*columns), np.zeros(1)
    horizontal = _horizontal_candidates(each, np.asarray(each.direction), zero)
    further: Any = each.radius + 2 * each.half_size.imag
    rotated = _rotated_candidates(each._replace(radius=further), zero, zero)
    centre = np.select(
        [each.inside, each.rotated], [each.point, rotated.centre], horizontal.centre
    )
    return Rectangles.axis_aligned(
        centre, np.where(each.rotated, rotated.half_extent(), each.half_size)
    )


def near_candidates(request: LabelRequest) -> tuple[Rectangles, Floats]:
    """Return the candidates that touch the label's node, and their costs.

    For a rotated label, the first is along its ray, and the others are horizontal.
    """
    directions = _DIRECTIONS * request.direction
    candidates = _horizontal_candidates(request, directions, np.zeros(1))
    cost = _DIRECTION_COST * (1 - _DIRECTIONS.real)
    cost += _DIAGONAL_COST * np.abs(directions.real * directions.imag)
    if not request.rotated:
        return candidates, cost
    on_ray = _rotated_candidates(request, np.zeros(1), np.zeros(1))
    cost = np.append(0, cost + _HORIZONTAL_COST)
    return Rectangles.joined(on_ray, candidates), cost


def edge_candidates(request: LabelRequest, route: Route) -> tuple[Rectangles, Floats]:
    """Return the candidates on an edge and on both sides of it, and their costs."""
    half, across = request.half_size, request.direction
    aside = request.radius + half.real * abs(across.real) + half.imag * abs(across.imag)
    sides = np.array([0, 1, -1])[:, None]
    centres = route.at(_ALONG_EDGE) + sides * aside * across

    cost = _OFF_MIDDLE_COST * np.abs(_ALONG_EDGE) + _BESIDE_EDGE_COST * np.abs(sides)
    cost += _WRONG_SIDE_COST * (sides < 0)
    start, stop = route.at(np.array([-0.5, 0.5]))
    # Centred on the edge, the label hides it as far as the first side that it meets.
    hidden_length = 2 / max(abs(across.imag) / half.real, abs(across.real) / half.imag)
    hidden_share = hidden_length / max(abs(stop - start), 1)
    cost[0] += _HIDDEN_SHARE_COST * max(hidden_share - _FREE_HIDDEN_SHARE, 0)
    return Rectangles.axis_aligned(centres.ravel(), np.array(half)), cost.ravel()


def far_candidates(request: LabelRequest) -> tuple[Rectangles, Floats]:
    """Return the candidates that need a leader, and their costs."""
    distances = 2 * request.half_size.imag * _LEADER_LENGTHS
    if request.rotated:
        candidates = _rotated_candidates(request, distances, _RAY_OFFSETS)
        deviation_cost = np.abs(_RAY_OFFSETS)
    else:
        directions = _DIRECTIONS * request.direction
        candidates = _horizontal_candidates(request, directions, distances)
        deviation_cost = _LEADER_DIRECTION_COST * (1 - _DIRECTIONS.real)
    cost = _LEADER_LENGTH_COST * _LEADER_LENGTHS[:, None] + deviation_cost
    return candidates, cost.ravel()


def _horizontal_candidates(
    request: LabelRequest, directions: Complexes, distances: Floats
) -> Rectangles:
    """Return a candidate for each distance from the node and each direction.

    The side or the corner of the label that faces the node is at that distance.
    """
    x = np.clip(_CORNER_BIAS * directions.real, -1, 1)
    y = np.clip(_CORNER_BIAS * directions.imag, -1, 1)
    to_centre = request.half_size.real * x + 1j * request.half_size.imag * y
    facing = request.point + (request.radius + distances[:, None]) * directions
    return Rectangles.axis_aligned(
        (facing + to_centre).ravel(), np.array(request.half_size)
    )


def _rotated_candidates(
    request: LabelRequest, distances: Floats, offsets: Floats
) -> Rectangles:
    """Return a candidate along the ray for each distance and offset, in heights."""
    along = request.radius + request.half_size.real + distances[:, None]
    local = along + 2j * request.half_size.imag * offsets
    local += 1j * request.shift + request.leader_room
    ray = request.direction
    centre = request.point + local.ravel() * ray
    # Text must not be upside down, and rounding must not flip a vertical label.
    axis = np.full_like(centre, np.where(ray.real > -1e-9, ray, -ray))
    return Rectangles(centre, axis, np.full_like(centre, request.half_size))
