"""Place labels one by one, each at its cheapest free spot."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._types import Complexes, Floats, Ints
from .board import LINE, NODE, TEXT, Board, Rectangles
from .spots import RAY_SPOTS, LabelRequest, far_spots, near_spots

_MOST_OBSTACLES = 3000
"""More nodes or edges than this are a background that no label could avoid."""
_LEADER = 4 * LINE
_ON_NODE, _ON_TEXT = 100, 10_000
"""What a spot costs for each node or text under it; lines cost about 1."""
_RIVAL = 2.5
_ROUNDS = 3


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


class Place(NamedTuple):
    centre: complex
    axis: complex = 1
    lines: float = 0
    nodes: float = 0
    texts: float = 0
    """How many of each it covers. Leaving the page counts as a text."""
    rivals: float = 0
    """How many other nodes it could be taken to belong to."""
    leader: complex | None = None
    """Where the line from its node ends, if it needs one."""


def place_all(scene: Scene, requests: Sequence[LabelRequest]) -> list[Place] | None:
    """A place for each that covers no text and no node, or None.

    Those that find none go first in the next round.
    """
    order = sorted(
        range(len(requests)),
        key=lambda i: (not requests[i].inside, not requests[i].turned),
    )
    for _ in range(_ROUNDS):
        placer, places, failed = Placer(scene, len(requests)), {}, []
        for i in order:
            place = placer.find(requests[i])
            if place.texts or place.nodes:
                failed.append(i)
                if len(failed) > 2 + min(len(requests) // 30, 8):
                    return None
            else:
                placer.take(requests[i], place)
                places[i] = place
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
    for request in requests:
        place = placer.find(request)
        if not place.texts:
            placer.take(request, place)
        places.append(place if force or not place.texts else None)
    return places


def away_from_edges(points: Complexes, edges: Ints) -> Complexes:
    """For each point, the middle of the widest gap between its edges, or 1."""
    tail, head = np.append(edges, edges[:, ::-1], axis=0).T
    angle = np.angle(points[head] - points[tail])
    order = np.lexsort((angle, tail))
    tail, angle = tail[order], angle[order]
    following = np.append(angle[1:], 0.0)[: len(angle)]
    last = np.diff(tail, append=-1) != 0
    following[last] = angle[np.searchsorted(tail, tail[last])] + 2 * np.pi
    widest_last = np.argsort(following - angle, kind="stable")
    away = np.ones_like(points)
    away[tail[widest_last]] = np.exp(0.5j * (angle + following))[widest_last]
    return away


class Placer:
    def __init__(self, scene: Scene, labels: int) -> None:
        self.scene = scene
        reserved = 0 if scene.reserved is None else len(scene.reserved.centre)
        self.board = Board(len(scene.points) + len(scene.edges) + reserved + 3 * labels)
        if len(scene.points) <= _MOST_OBSTACLES:
            # A square just inside the circle, so that a label can touch its own.
            squares = Rectangles.upright(scene.points, 0.7 * (1 + 1j) * scene.radii)
            self.board.add(squares, NODE)
        if len(scene.edges) <= _MOST_OBSTACLES:
            self.board.add(Rectangles.segments(*scene.points[scene.edges.T]), LINE)
        if scene.reserved is not None:
            self.board.add(scene.reserved, TEXT)

    def find(self, request: LabelRequest) -> Place:
        """The cheapest place, whatever it covers."""
        if request.inside:
            centred = Rectangles.upright(
                np.array([request.point]), np.array(request.half)
            )
            if not self._covered(centred)[2].any():
                return Place(request.point)
        spots, dislike = near_spots(request)
        covered = self._covered(spots)
        # A label that is about as near to another node would be taken for that one's.
        around = spots._replace(
            half=spots.half
            + (1 + 1j) * (0.3 * request.radius + 0.5 * request.half.imag)
        )
        rivals = np.maximum(self.board.covered(around)[1] - 1, 0) * (spots.axis == 1)
        cost = dislike + _costs(covered) + _RIVAL * rivals
        k = cost.argmin()
        lines, nodes, texts = covered[:, k]
        near = Place(spots.centre[k], spots.axis[k], lines, nodes, texts, rivals[k])
        if request.stand_off and k < RAY_SPOTS:
            near = near._replace(leader=near.centre - request.half.real * request.away)
        if not self.scene.leaders or cost[k] < _RIVAL:
            return near
        far_cost, far = self._behind_leader(request)
        return far if 1 + far_cost < cost[k] else near

    def take(self, request: LabelRequest, place: Place) -> int:
        """Put the label on the board; return its number there."""
        if place.leader is not None:
            ends = np.array([[request.point], [place.leader]])
            self.board.add(Rectangles.segments(*ends), _LEADER)
        self.board.add(
            Rectangles(*np.array([[place.centre], [place.axis], [request.half]])), TEXT
        )
        return self.board.count - 1

    def _behind_leader(self, request: LabelRequest) -> tuple[float, Place]:
        """The leader ends at the label's nearest point, and should cross no other."""
        spots, dislike = far_spots(request)
        local = (request.point - spots.centre) * spots.axis.conj()
        wide, high = request.half.real, request.half.imag
        local = np.clip(local.real, -wide, wide) + 1j * np.clip(local.imag, -high, high)
        ends = spots.centre + local * spots.axis
        starts = request.point + request.radius * np.exp(
            1j * np.angle(ends - request.point)
        )
        _, nodes, texts = self.board.covered(Rectangles.segments(starts, ends))
        covered = self._covered(spots)
        cost = dislike + _costs(covered) + 2 * nodes + 4 * texts
        k = cost.argmin()
        lines, nodes, texts = covered[:, k]
        return cost[k], Place(
            spots.centre[k], spots.axis[k], lines, nodes, texts, 0, ends[k]
        )

    def _covered(self, spots: Rectangles) -> Floats:
        covered = self.board.covered(spots)
        if self.scene.page is not None:
            low, high = self.scene.page
            reach = spots.reach()
            margins = np.array(
                [spots.centre - reach - low, high - spots.centre - reach]
            )
            covered[2] += np.minimum(margins.real, margins.imag).min(axis=0) < 0
        return covered


def _costs(covered: Floats) -> Floats:
    lines, nodes, texts = covered
    costs: Floats = 0.7 * np.sqrt(lines) + _ON_NODE * nodes + _ON_TEXT * texts
    return costs
