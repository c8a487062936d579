"""Draw a tree inside a given box, in one counter-clockwise sweep of directions.

Every edge of a branch points beyond the directions used before it, so siblings
get disjoint cones. The sweep succeeds if it ends within one turn and no branch of
the root takes more than half a turn; the drawing is then monotone.

A direction is a quadrant, counted from 0, and a vector (x, y) that is turned back
into the first quadrant, x > 0 and y >= 0. So one rule serves all four quadrants.
"""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from math import inf
from typing import NamedTuple, TypeAlias

from nx_monotone.methods.compact.branches import BY_NEED, Branch
from nx_monotone.methods.compact.farey import next_vector

Room: TypeAlias = list[int]
"""The distances from a vertex to the box's right, top, left and bottom side."""
_AREA = 3.0
"""Twice the area per primitive vector, pi^2 / 3, a little rounded down."""
_LAST_QUADRANT = 5
"""A sweep may overrun by half a turn, which tells the search how far off it is."""
_SIDES = [[(q + i) % 4 for i in range(4)] for q in range(_LAST_QUADRANT + 1)]
"""For each quadrant, the sides of a `Room` towards its +x, +y, -x and -y."""


class Steps(NamedTuple):
    """For each branch: its first vertex, and the direction of its edges."""

    vertex: list[int]
    quadrant: list[int]
    x: list[int]
    y: list[int]


class Sweep(NamedTuple):
    turns: float
    """How far round it went. The drawing is valid if this is at most 1."""
    reach: Room
    """The room that the drawing takes round the root."""
    steps: Steps


@dataclass(slots=True)
class _Fork:
    """A vertex whose other branches wait while the sweep is inside one of them."""

    waiting: list[Branch]
    room: Room
    target: tuple[int, int] | None
    """The vector that the neediest waiting branch aims for."""
    entry: tuple[int, int, int]
    """The direction of the branch that the sweep is in."""


def sweep(tree: Branch, box: Room, patience: float) -> Sweep:
    """``patience`` is the area per unit of need in which to seek a short vector."""
    quadrant, x, y = 0, 1, 0  # The last direction used.
    room, spare = box, box.copy()  # Round the current vertex; the least anywhere.
    waiting, target = tree.children.copy(), None
    forks: list[_Fork] = []
    steps = vertices, quadrants, xs, ys = Steps([], [], [], [])
    half_turn = 0, 1, 0  # Opposite to where the current branch of the root began.
    while waiting or forks:
        if not waiting:
            fork = forks.pop()
            waiting, room, target = fork.waiting, fork.room, fork.target
            # A finished branch's cone must also hold its own vector.
            entered, vx, vy = fork.entry
            if entered == quadrant and vy * x > y * vx:
                quadrant, x, y = (quadrant, vx, vy) if vx else (quadrant + 1, 1, 0)
            if entered < quadrant:
                target = None
            if not forks and _is_beyond((quadrant, x, y), half_turn):
                return Sweep(inf, box, steps)
            continue
        if quadrant > _LAST_QUADRANT:
            return Sweep(inf, box, steps)

        # The neediest branch aims for a short vector, and others fill the gap.
        plus_x, plus_y, minus_x, minus_y = _SIDES[quadrant]
        wide, high = room[plus_x], room[plus_y]
        neediest = waiting[-1]
        if target is None or target[1] * x <= y * target[0]:  # None, or passed.
            target = _vector(neediest, x, y, wide, high, patience)
        filler = None
        if len(waiting) > 1 and (neediest.below or waiting[0].need < neediest.need):
            filler = _filler(waiting, target, x, y, wide, high, patience)
        if filler:
            index, vx, vy = filler
        elif target[0] or high >= neediest.height:
            index, (vx, vy), target = -1, target, None
        else:  # Nothing in this quadrant is short enough for it.
            quadrant, x, y, target = quadrant + 1, 1, 0, None
            continue

        _, vertex, edges, _, children, _ = waiting.pop(index)
        vertices.append(vertex)
        quadrants.append(quadrant)
        xs.append(vx)
        ys.append(vy)
        dx, dy = edges * vx, edges * vy
        if wide - dx < spare[plus_x]:
            spare[plus_x] = wide - dx
        if high - dy < spare[plus_y]:
            spare[plus_y] = high - dy
        if children:
            if not forks:
                half_turn = quadrant + 2, x, y
            forks.append(_Fork(waiting, room, target, (quadrant, vx, vy)))
            waiting, room, target = children.copy(), room.copy(), None
            room[plus_x] -= dx
            room[plus_y] -= dy
            room[minus_x] += dx
            room[minus_y] += dy
        elif vx:
            # Along a fan of leaves, each vector follows from the two before it.
            if waiting and waiting[-1].height == 1 and x * vy - y * vx == 1:
                k = min((wide + x) // vx, (high + y) // vy)
                target = k * vx - x, k * vy - y
            x, y = vx, vy
        else:  # (0, 1) is where the next quadrant begins.
            quadrant, x, y, target = quadrant + 1, 1, 0, None

    turns = (quadrant + y / (x + y)) / 4
    return Sweep(turns, [side - left for side, left in zip(box, spare)], steps)


def _is_beyond(a: tuple[int, int, int], b: tuple[int, int, int]) -> bool:
    """Whether direction a is further counter-clockwise than b."""
    (a_quadrant, ax, ay), (b_quadrant, bx, by) = a, b
    return (a_quadrant, ay * bx) > (b_quadrant, by * ax)


def _vector(
    branch: Branch, x: int, y: int, wide: int, high: int, patience: float
) -> tuple[int, int]:
    """The vector after (x, y) for a branch; (0, 1) also if the quadrant has none.

    A chain to a leaf takes the very next that fits. Any other branch takes the
    shortest in the cone that it can expect to fill.
    """
    slope = 0.0
    if branch.below:
        goal, corner = _area(x, y, wide, high) + patience * branch.need, wide * high
        if goal < corner:
            slope = goal / (wide * wide)
        elif goal < 2 * corner:
            slope = high * high / (2 * corner - goal)
        elif high >= branch.height:
            return 0, 1
    return next_vector(x, y, wide // branch.height, high // branch.height, slope)


def _filler(
    waiting: list[Branch],
    target: tuple[int, int],
    x: int,
    y: int,
    wide: int,
    high: int,
    patience: float,
) -> tuple[int, int, int] | None:
    """The index and vector of a branch that fits before the neediest's target."""
    tx, ty = target
    blocked = not tx and high < waiting[-1].height
    gap = _area(tx, ty, wide, high) - _area(x, y, wide, high)
    if not blocked:
        gap -= waiting[-1].below  # Its own children can use a part of the gap.
    largest = bisect_right(waiting, gap / _AREA, 0, len(waiting) - 1, key=BY_NEED) - 1
    if largest < 0 and (gap <= 0 or waiting[0].below):
        return None
    for index in (largest, 0) if largest > 0 else (0,):
        vx, vy = _vector(waiting[index], x, y, wide, high, patience)
        if vy * tx < ty * vx or (blocked and high >= waiting[index].height):
            return index, vx, vy
    return None


def _area(x: int, y: int, wide: int, high: int) -> float:
    """Twice the area of the box's first quadrant that lies clockwise of (x, y)."""
    if x and y * wide <= high * x:
        return wide * wide * y / x
    return 2 * wide * high - high * high * x / y
