"""Place labels one by one, each at its cheapest free spot."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.points import angular_neighbours
from nx_monotone.labels.board import LINE, TEXT, Board, Rectangles
from nx_monotone.labels.spots import (
    RAY_SPOTS,
    LabelRequest,
    Route,
    edge_spots,
    far_spots,
    near_spots,
)

# What a spot costs, beside the dislike that `spots` gives it.
_ON_LINES = 0.7
"""Times the root of their number."""
_ON_NODE, _ON_TEXT = 100, 10_000
_RIVAL = 2.5
"""For each other node that is about as near as its own."""
_RIVAL_EDGES = 1
"""For the label of an edge, times the root of the number of others near it."""
_WITH_LEADER = 1
_LEADER_ON_NODE, _LEADER_ON_TEXT = 2, 4
_LEADER = 4 * LINE
"""What a leader counts as, for the labels that come later."""
_ROUNDS = 3
_MENDABLE, _ONE_MORE_IN, _MOST_MENDABLE = 2, 30, 10
"""A round in which more labels fail is not worth another."""
_FAVOURED = -1e-7 - 1e-6j
"""Of equal gaps, the lower wins, or else the left. Rounding must not decide."""


class Scene(NamedTuple):
    points: Complexes
    radii: Floats
    edges: Ints
    """Rows of two indices into the points."""
    page: tuple[complex, complex] | None = None
    """The lower left and upper right corner that labels must stay within."""
    leaders: bool = False
    """Whether a line can be drawn from a node to a label further away."""
    reserved: Rectangles | None = None
    """Areas that count as texts."""
    lines: Rectangles | None = None
    """Further segments that count as edges."""


class Place(NamedTuple):
    centre: complex
    axis: complex = 1
    lines: float = 0
    nodes: float = 0
    texts: float = 0
    """How many of each it covers. Leaving the page counts as a text."""
    rivals: float = 0
    """How many other nodes or edges it could be taken to belong to."""
    leader: complex | None = None
    """Where the line from its node ends, if it needs one."""


@dataclass
class Budget:
    """The work that is left for a search, as a board counts it."""

    left: float = math.inf


def place_all(
    scene: Scene, requests: Sequence[LabelRequest], budget: Budget | None = None
) -> list[Place] | None:
    """A place for each that covers no text and no node, or None.

    Those that find none go first in the next round.
    """
    order = sorted(range(len(requests)), key=lambda i: _freedom(requests[i]))
    budget = budget or Budget()
    mendable = min(_MENDABLE + len(requests) // _ONE_MORE_IN, _MOST_MENDABLE)
    for _ in range(_ROUNDS):
        placer, places, failed = Placer(scene, len(requests)), {}, []
        for i in order:
            place = placer.find(requests[i])
            if place.texts or place.nodes:
                failed.append(i)
            else:
                placer.take(requests[i], place)
                places[i] = place
            if len(failed) > mendable or placer.board.work > budget.left:
                budget.left -= placer.board.work
                return None
        budget.left -= placer.board.work
        if not failed:
            return [places[i] for i in range(len(requests))]
        order = [*failed, *places]
    return None


def place_each(
    scene: Scene, requests: Sequence[LabelRequest], *, force: bool
) -> list[Place | None]:
    """In order. One that would cover a text gets None, unless it is forced in."""
    placer = Placer(scene, len(requests))
    places: list[Place | None] = []
    full = set()  # Where one label found no room, no other is tried.
    for request in requests:
        cell = request.point / (2 * request.half.imag)
        key = round(cell.real), round(cell.imag), request.half.imag
        place = Place(request.point, texts=1) if key in full else placer.find(request)
        if place.texts:
            full.add(key)
        else:
            placer.take(request, place)
        places.append(place if force or not place.texts else None)
    return places


def away_from_edges(points: Complexes, edges: Ints) -> Complexes:
    """For each point, the middle of the widest gap between its edges, or 1."""
    tail, head = np.append(edges, edges[:, ::-1], axis=0).T
    vector = points[head] - points[tail]
    angle, following = np.angle(vector), angular_neighbours(tail, vector)
    gap = angle[following] - angle
    gap[(gap < 0) | ((gap == 0) & (following <= np.arange(len(gap))))] += 2 * np.pi
    middle, away = np.exp(1j * (angle + gap / 2)), np.ones_like(points)
    widest_last = np.argsort(gap + (middle * _FAVOURED.conjugate()).real, kind="stable")
    away[tail[widest_last]] = middle[widest_last]
    return away


class Placer:
    def __init__(self, scene: Scene, labels: int) -> None:
        self.scene = scene
        lines = Rectangles.segments(*scene.points[scene.edges.T])
        if scene.lines is not None:
            lines = Rectangles.joined(lines, scene.lines)
        # A square just inside the circle, so that a label can touch its own.
        squares = Rectangles.upright(scene.points, 0.7 * (1 + 1j) * scene.radii)
        reserved = 0 if scene.reserved is None else len(scene.reserved.centre)
        self.board = Board(lines, squares, reserved + 3 * labels)
        if scene.reserved is not None:
            self.board.add(scene.reserved, TEXT)

    def find(self, request: LabelRequest) -> Place:
        """The cheapest place, whatever it covers."""
        if request.inside:
            centred = _rectangle(request, Place(request.point))
            if not self.covered(centred)[2].any():
                return Place(request.point)
        if request.route is None:
            cost, place = self._beside_node(request)
            needs_leader = cost >= _RIVAL
        else:
            cost, place = self._at_edge(request, request.route)
            needs_leader = cost >= _ON_NODE
        if self.scene.leaders and needs_leader:
            return self._behind_leader(request, cost) or place
        return place

    def take(self, request: LabelRequest, place: Place) -> int:
        """Put the label on the board; return its number there."""
        if place.leader is not None:
            ends = np.array([[request.point], [place.leader]])
            self.board.add(Rectangles.segments(*ends), _LEADER)
        self.board.add(_rectangle(request, place), TEXT)
        return self.board.count - 1

    def _beside_node(self, request: LabelRequest) -> tuple[float, Place]:
        spots, dislike = near_spots(request)
        # A label that is about as near to another node would be taken for that one's.
        about_as_near = (1 + 1j) * (0.3 * request.radius + 0.5 * request.half.imag)
        around = spots._replace(half=spots.half + about_as_near)
        both = self.covered(Rectangles.joined(spots, around))
        covered, nodes_around = both[:, : len(dislike)], both[1, len(dislike) :]
        rivals = np.maximum(nodes_around - 1, 0) * (spots.axis == 1)
        cost = dislike + _costs(covered) + _RIVAL * rivals
        k = cost.argmin()
        place = _place(spots, covered, k)._replace(rivals=rivals[k])
        if request.stand_off and k < RAY_SPOTS:
            start = place.centre - request.half.real * request.away
            place = place._replace(leader=start)
        return cost[k], place

    def _at_edge(self, request: LabelRequest, route: Route) -> tuple[float, Place]:
        """Its own edge is no obstacle, and any other that is near is a rival."""
        spots, dislike = edge_spots(request, route)
        around = spots._replace(half=spots.half + (1 + 1j) * 2 * request.radius)
        both = self.covered(Rectangles.joined(spots, around))
        covered, lines_around = both[:, : len(dislike)], both[0, len(dislike) :]
        own = around.overlaps(Rectangles.segments(route.line[:-1], route.line[1:]))
        rivals = np.maximum(lines_around - own.sum(axis=1), 0)
        covered[0] = np.minimum(covered[0], rivals)
        cost = dislike + _costs(covered) + _RIVAL_EDGES * np.sqrt(rivals)
        k = cost.argmin()
        return cost[k], _place(spots, covered, k)._replace(rivals=rivals[k])

    def _behind_leader(self, request: LabelRequest, limit: float) -> Place | None:
        """The best such place that is free, if it costs less than the limit."""
        spots, cost = far_spots(request)
        hopeful = cost + _WITH_LEADER < limit
        spots = spots.only(hopeful)
        covered = self.covered(spots)
        cost = cost[hopeful] + _WITH_LEADER + _costs(covered)
        hopeful = cost < min(limit, _ON_TEXT)
        if not hopeful.any():
            return None
        spots, covered = spots.only(hopeful), covered[:, hopeful]

        # The leader ends at the label's nearest point, and should cross no other.
        local = (request.point - spots.centre) * spots.axis.conj()
        wide, high = request.half.real, request.half.imag
        local = np.clip(local.real, -wide, wide) + 1j * np.clip(local.imag, -high, high)
        ends = spots.centre + local * spots.axis
        outwards = np.exp(1j * np.angle(ends - request.point))
        leaders = Rectangles.segments(request.point + request.radius * outwards, ends)
        _, nodes, texts = self.board.covered(leaders)
        cost = cost[hopeful] + _LEADER_ON_NODE * nodes + _LEADER_ON_TEXT * texts
        k = cost.argmin()
        best = _place(spots, covered, k)._replace(leader=ends[k])
        return best if cost[k] < limit else None

    def covered(self, spots: Rectangles) -> Floats:
        """As on the board, but leaving the page counts as a text."""
        covered = self.board.covered(spots)
        if self.scene.page is not None:
            (low, high), (left, bottom, right, top) = self.scene.page, spots.bounds()
            out = (left < low.real) | (right > high.real)
            covered[2] += out | (bottom < low.imag) | (top > high.imag)
        return covered


def _freedom(request: LabelRequest) -> tuple[bool, ...]:
    """Less for a label with fewer good spots."""
    return not request.inside, not request.turned, request.route is None


def _rectangle(request: LabelRequest, place: Place) -> Rectangles:
    return Rectangles(*np.array([[place.centre], [place.axis], [request.half]]))


def _place(spots: Rectangles, covered: Floats, k: np.intp) -> Place:
    lines, nodes, texts = covered[:, k]
    return Place(spots.centre[k], spots.axis[k], lines, nodes, texts)


def _costs(covered: Floats) -> Floats:
    lines, nodes, texts = covered
    costs: Floats = _ON_LINES * np.sqrt(lines) + _ON_NODE * nodes + _ON_TEXT * texts
    return costs
