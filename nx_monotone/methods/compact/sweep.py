"""Draw a tree inside a given box, in one counter-clockwise sweep of directions.

Every edge of a branch points beyond the directions used before it, so siblings
get disjoint cones. The sweep succeeds if it ends within one turn and no branch of
the root takes more than half a turn; the drawing is then monotone.

Directions are (quadrant, x, y), with the vector turned back into the first
quadrant, x > 0 and y >= 0. The room round a vertex is its distance from the box's
right, top, left and bottom side.
"""

from __future__ import annotations

from bisect import bisect_right
from math import inf
from typing import NamedTuple, TypeAlias

from .branches import BY_NEED, Branch
from .farey import next_vector

Room: TypeAlias = list[int]
_AREA = 3.0
"""Twice the area per primitive vector, pi^2 / 3, a little rounded down."""


class Sweep(NamedTuple):
    turns: float
    """How far round it went. The drawing is valid if this is at most 1."""
    reach: Room
    """The room that the drawing takes round the root."""
    steps: list[int]
    """Vertex, quadrant, x and y of each branch, end to end."""


def sweep(tree: Branch, box: Room, patience: float) -> Sweep:
    """``patience`` is the area per unit of need in which to seek a short vector."""
    q, x, y = 0, 1, 0  # The last direction used.
    room, spare = box, box.copy()
    waiting, target = tree.children.copy(), None
    stack: list[tuple[list[Branch], Room, tuple[int, int] | None, int, int, int]] = []
    steps: list[int] = []
    half_turn = 0, 1, 0
    while waiting or stack:
        if not waiting:
            # A finished branch's cone must also hold its own vector.
            waiting, room, target, vq, vx, vy = stack.pop()
            if vq == q and vy * x > y * vx:
                q, x, y = (q, vx, vy) if vx else (q + 1, 1, 0)
            if vq < q:
                target = None
            if not stack and (q, y * half_turn[1]) > (half_turn[0], half_turn[2] * x):
                return Sweep(inf, box, [])
            continue
        if q > 5:
            return Sweep(inf, box, [])

        # The neediest branch aims for a short vector, and others fill the gap.
        wide, high = room[q & 3], room[q + 1 & 3]
        neediest = waiting[-1]
        if target is None or target[1] * x <= y * target[0]:
            target = _vector(neediest, x, y, wide, high, patience)
        filler = None
        if len(waiting) > 1 and (neediest.below or waiting[0].need < neediest.need):
            filler = _filler(waiting, target, x, y, wide, high, patience)
        if filler:
            index, vx, vy = filler
        elif target[0] or high >= neediest.height:
            index, (vx, vy), target = -1, target, None
        else:  # Nothing in this quadrant is short enough for it.
            q, x, y, target = q + 1, 1, 0, None
            continue

        _, vertex, edges, _, children, _ = waiting.pop(index)
        steps += vertex, q, vx, vy
        dx, dy = edges * vx, edges * vy
        if wide - dx < spare[q & 3]:
            spare[q & 3] = wide - dx
        if high - dy < spare[q + 1 & 3]:
            spare[q + 1 & 3] = high - dy
        if children:
            if not stack:
                half_turn = q + 2, x, y
            stack.append((waiting, room, target, q, vx, vy))
            waiting, room, target = children.copy(), room.copy(), None
            room[q & 3] -= dx
            room[q + 1 & 3] -= dy
            room[q + 2 & 3] += dx
            room[q + 3 & 3] += dy
        elif vx:
            # Along a fan of leaves, each vector follows from the two before it.
            if waiting and waiting[-1].height == 1 and x * vy - y * vx == 1:
                k = min((wide + x) // vx, (high + y) // vy)
                target = k * vx - x, k * vy - y
            x, y = vx, vy
        else:
            q, x, y, target = q + 1, 1, 0, None

    turns = (q + y / (x + y)) / 4
    return Sweep(turns, [side - left for side, left in zip(box, spare)], steps)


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
