"""The places that one label could take, each with a cost for how well it would read."""

from __future__ import annotations

import cmath
from typing import Any, NamedTuple

import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.labels.board import Rectangles

RAY_SPOTS = 3
"""So many of a turned label's near spots are along its ray."""
_COMPASS = np.exp(2j * np.pi * np.arange(16) / 16)
_SLIDES = np.array([0.7, 1.5, 2.5, 4, 6, 9])
"""How far a label may go from its node behind a leader, in heights of the label."""
_SIDEWAYS = np.array([0, 0.5, -0.5, 1, -1, 2, -2])
_IN_LINE, _FARTHEST_SHIFT = 0.6, 16
"""In half heights: how far a turned label may shift without a leader, and with one."""
_LEADER_SLOPE = 0.6
"""How far out it then goes for each point of shift, so that leaders stay apart."""
_ALONG_EDGE = np.array([0, -0.1, 0.1, -0.2, 0.2, -0.3, 0.3])
"""How far an edge's label may go from the middle, as a share of the edge."""
_FREE_TO_HIDE, _HIDING = 0.3, 4
"""The share of its edge that a label on it may hide, and the cost of any more."""
_BESIDE_EDGE = 0.6
"""The cost of lying beside the edge, where a label could be taken for another's."""


class Route(NamedTuple):
    """The course of an edge."""

    line: Complexes
    """Evenly spaced points, from one node's centre to the other's."""
    start: float
    stop: float
    """The shares of it at which it leaves one node and enters the other."""

    def at(self, shares: Floats) -> Complexes:
        """Points of the part that shows, which runs from -0.5 to 0.5."""
        along = self.start + (shares + 0.5) * (self.stop - self.start)
        points: Complexes = np.interp(
            along, np.linspace(0, 1, len(self.line)), self.line
        )
        return points


class LabelRequest(NamedTuple):
    """One label that is to be placed. `first_choices` fills it with arrays."""

    point: complex
    radius: float
    """Of its node."""
    half: complex
    """Half its width, plus i times half its height."""
    away: complex
    """A unit vector into the widest gap between the node's edges."""
    inside: bool = False
    """Whether it would rather sit in its node."""
    turned: bool = False
    """Whether it runs along `away`, as a leaf's may."""
    shift: float = 0
    """How far to the left of its ray a turned label goes, to let its neighbours in."""
    route: Route | None = None
    """Of the edge that it names, if it names one."""

    @property
    def stand_off(self) -> float:
        """The room for a leader, if it is shifted so far that it needs one."""
        needed = abs(self.shift) > _IN_LINE * self.half.imag
        room: float = np.maximum(2 * self.half.imag, _LEADER_SLOPE * abs(self.shift))
        return needed * room


def fanned_out(requests: list[LabelRequest]) -> list[LabelRequest]:
    """Shift the turned labels sideways, as little as gives each a line of its own."""
    turned = [i for i, request in enumerate(requests) if request.turned]
    turned.sort(key=lambda i: cmath.phase(requests[i].away))
    if len(turned) < 2:
        return requests
    from scipy.optimize import isotonic_regression

    point, _, half, away = np.array([requests[i][:4] for i in turned]).T
    step = (np.roll(point, -1) - point) * away.conj()  # To the next, along and across.
    spare = step.imag - 1.01 * (half + np.roll(half, -1)).imag
    length = 2 * np.where(step.real > 0, half, np.roll(half, -1)).real
    diverge = (np.roll(away, -1) * away.conj()).real < 0.9
    apart = diverge | (np.abs(step.real) > length) | (step.imag < 0)
    spare = np.where(apart, np.abs(step) + 4 * half.imag, spare)

    order = np.roll(np.arange(len(turned)), -1 - spare.argmax())  # Cut the ring there.
    slack = np.cumsum(spare[order]) - spare[order]
    shifts = isotonic_regression(slack).x - slack
    shifts[np.abs(shifts) > _FARTHEST_SHIFT * half.imag[order]] = 0  # No room there.
    requests = requests.copy()
    for k, shift in zip(order.tolist(), shifts.tolist()):
        requests[turned[k]] = requests[turned[k]]._replace(shift=shift)
    return requests


def first_choices(requests: list[LabelRequest]) -> Rectangles:
    """The upright box round the best spot of each, with room for a short leader."""
    if not requests:
        return Rectangles(*np.zeros((3, 0), dtype=np.complex128))
    columns: list[Any] = [
        np.array(column) for column in zip(*(r[:-1] for r in requests))
    ]
    each, none = LabelRequest(*columns), np.zeros(1)
    level = _beside(each, np.asarray(each.away), none)
    further: Any = each.radius + 2 * each.half.imag
    turned = _along_ray(each._replace(radius=further), none, none)
    centre = np.select(
        [each.inside, each.turned], [each.point, turned.centre], level.centre
    )
    return Rectangles.upright(centre, np.where(each.turned, turned.reach(), each.half))


def near_spots(request: LabelRequest) -> tuple[Rectangles, Floats]:
    """Touching the node. The first is the best, if nothing is in its way."""
    ways = _COMPASS * request.away
    spots, cost = _beside(request, ways, np.zeros(1)), 0.3 * (1 - _COMPASS.real)
    cost += 0.1 * np.abs(ways.real * ways.imag)
    if not request.turned:
        return spots, cost
    ray = _along_ray(request, np.zeros(1), np.array([0, 0.2, -0.2]))
    both = Rectangles(*(np.append(a, b) for a, b in zip(ray, spots)))
    return both, np.append([0, 0.2, 0.2], cost + 3)


def edge_spots(request: LabelRequest, route: Route) -> tuple[Rectangles, Floats]:
    """On the edge, and on both sides of it. `away` is across it."""
    stops, (a, b) = route.at(_ALONG_EDGE), route.at(np.array([-0.5, 0.5]))
    half, away = request.half, request.away
    aside = request.radius + half.real * abs(away.real) + half.imag * abs(away.imag)
    sides = np.array([0, 1, -1])[:, None]
    cost = 2 * np.abs(_ALONG_EDGE) + _BESIDE_EDGE * np.abs(sides) + 0.1 * (sides < 0)
    hidden = 2 / max(abs(away.imag) / half.real, abs(away.real) / half.imag)
    cost[0] += _HIDING * max(hidden / max(abs(b - a), 1) - _FREE_TO_HIDE, 0)
    centres = stops + sides * aside * away
    return Rectangles.upright(centres.ravel(), np.array(half)), cost.ravel()


def far_spots(request: LabelRequest) -> tuple[Rectangles, Floats]:
    """Further out, where a leader has to show whose label it is."""
    slides = 2 * request.half.imag * _SLIDES
    if not request.turned:
        cost = _SLIDES[:, None] / 2 + 0.5 * (1 - _COMPASS.real)
        return _beside(request, _COMPASS * request.away, slides), cost.ravel()
    slides = np.append(slides, 2 * request.half.real * np.array([1, 1.5, 2]))
    cost = slides[:, None] / (4 * request.half.imag) + np.abs(_SIDEWAYS)
    return _along_ray(request, slides, _SIDEWAYS), cost.ravel()


def _beside(request: LabelRequest, ways: Complexes, slides: Floats) -> Rectangles:
    """Level, with the side or corner that faces the node on a circle round it."""
    lean = np.clip(1.6 * ways.real, -1, 1), np.clip(1.6 * ways.imag, -1, 1)
    offset = request.half.real * lean[0] + 1j * request.half.imag * lean[1]
    centre = request.point + (request.radius + slides[:, None]) * ways + offset
    return Rectangles.upright(centre.ravel(), np.array(request.half))


def _along_ray(request: LabelRequest, slides: Floats, sideways: Floats) -> Rectangles:
    out = (
        request.radius
        + request.half.real
        + slides[:, None]
        + 2j * request.half.imag * sideways
    )
    out += 1j * request.shift + request.stand_off
    centre = request.point + out.ravel() * request.away
    upright = np.where(request.away.real > -1e-9, request.away, -request.away)
    return Rectangles(
        centre, np.full_like(centre, upright), np.full_like(centre, request.half)
    )
