"""Draw a tree inside a box, in one counter-clockwise sweep of the directions.

The tree is first split into *branches*, which are chains of edges with one vector.
Every branch points beyond the directions used before it, so siblings get disjoint cones
of directions. The sweep succeeds if it ends within one turn and no branch of the root
takes more than half a turn; the drawing is then monotone.

The sweep plans with an estimate of the directions that a subtree needs. A box of side B
contains about B^2 directions. If a subtree of *rating* c gets (c / B)^2 of the circle,
that cone contains a vector of length about B / c for its first edge, and its children
can share the rest of B. That gives c = 1 + sqrt(sum of the children's c^2). A subtree's
*demand* is c^2.

A direction is a quadrant, counted from 0, and a vector (x, y) that is rotated back into
the first quadrant, so that x > 0 and y >= 0. One rule thus serves all four quadrants.
Throughout, ``width`` and ``height`` are the distances from the current vertex to the
two sides of the box that bound the current quadrant.
"""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from math import inf, sqrt
from operator import attrgetter
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_monotone._types import Ints
from nx_monotone.geometry.forest import Forest

_CHAIN_RATING = 0.4
"""An edge that only lengthens a chain reuses its vector, so it adds this to the rating
in place of 1. More would reserve directions that long chains do not use, and less would
leave them without a vector that is short enough.
"""

_BY_DEMAND = attrgetter("demand")

Distances: TypeAlias = list[int]
"""Distances run from a vertex to the box's right, top, left and bottom."""

_AREA_PER_VECTOR = 3.0
"""Twice the area that contains one primitive vector on average is pi^2 / 3. This is
that number rounded down, which lets slightly larger branches try to fill a gap.
"""

_LAST_QUADRANT = 5
"""A sweep may overrun by half a turn, which tells the search how far off it is."""

_SIDES = [[(q + i) % 4 for i in range(4)] for q in range(_LAST_QUADRANT + 1)]
"""For each quadrant, these index the `Distances` towards its +x, +y, -x and -y."""


class Branch(NamedTuple):
    """A branch is a chain of edges with one vector, and the branches at its end."""

    demand: float
    vertex: int
    """The first edge of the chain enters this vertex."""
    edges: int
    height: int
    """The longest path from the chain's start to a leaf has this many edges."""
    children: list[Branch]
    """They are sorted by increasing demand."""
    child_demand: float
    """The demands of the children add up to this."""


def as_branches(parent: list[int]) -> Branch:
    """Convert a parent list in preorder. The root becomes a branch without edges."""
    children: list[list[Branch]] = [[] for _ in parent]
    for v in range(len(parent) - 1, -1, -1):
        own = children.pop()
        if not own:
            branch = Branch(1, v, 1, 1, own, 0)
        elif len(own) == 1 and v:
            demand, _, edges, height, own, child_demand = own[0]
            demand = (_CHAIN_RATING + sqrt(demand)) ** 2
            branch = Branch(demand, v, edges + 1, height + 1, own, child_demand)
        else:
            own.sort(key=_BY_DEMAND)
            child_demand = height = 0
            for child in own:
                child_demand += child.demand
                if child.height > height:
                    height = child.height
            demand = (1 + sqrt(child_demand)) ** 2
            branch = Branch(demand, v, 1, height + 1, own, child_demand)
        if v:
            children[parent[v]].append(branch)
    return branch._replace(edges=0, height=branch.height - 1)


def balanced_roots(forest: Forest) -> Ints:
    """Find in each tree a vertex where no branch demands more than all the others."""
    parent, size = forest.parent.tolist(), forest.size.tolist()
    rating = [0.0] * len(forest)
    child_demand = rating.copy()
    largest_child = list(range(len(forest)))
    for v in range(len(forest) - 1, -1, -1):
        is_link = size[v] > 1 and size[v + 1] == size[v] - 1
        c = (_CHAIN_RATING if is_link else 1) + sqrt(child_demand[v])
        u = parent[v]
        if u != v:
            rating[v] = c
            child_demand[u] += c * c
            if c > rating[largest_child[u]]:
                largest_child[u] = v

    roots = forest.roots.tolist()
    for i, v in enumerate(roots):
        above = 0.0
        while (w := largest_child[v]) != v:
            others = max(child_demand[v] - rating[w] ** 2, 0)
            above = (1 if others > 0.5 else _CHAIN_RATING) + sqrt(others + above**2)
            if above >= rating[w]:
                break
            v = roots[i] = w
    return np.array(roots, dtype=np.int64)


class Steps(NamedTuple):
    """The lists give each branch's first vertex and the direction of its edges."""

    vertex: list[int]
    quadrant: list[int]
    x: list[int]
    y: list[int]


class Sweep(NamedTuple):
    """A sweep returns its directions, and how much angle and space they take."""

    turns: float
    """The sweep used this many full turns. The drawing is valid if it is at most 1."""
    reach: Distances
    """The drawing extends this far from the root."""
    steps: Steps


@dataclass(slots=True)
class _Fork:
    """A vertex's other branches wait here while the sweep is inside one of them."""

    waiting: list[Branch]
    clearance: Distances
    target: tuple[int, int] | None
    """The waiting branch with the largest demand aims for this vector."""
    entry: tuple[int, int, int]
    """The branch that the sweep is in has this direction."""


def sweep(tree: Branch, box: Distances, allowance: float) -> Sweep:
    """Assign a direction to every branch so that the tree stays inside the box.

    ``allowance`` sets the cone in which a branch looks for a short vector: twice the
    cone's area within the box is ``allowance`` times the branch's demand. A wider cone
    contains a shorter vector, but may skip more directions.
    """
    quadrant, x, y = 0, 1, 0  # This is the last direction used.
    clearance = box  # It is measured from the current vertex.
    spare = box.copy()  # It is the least clearance of any vertex so far.
    waiting, target = tree.children.copy(), None
    forks: list[_Fork] = []
    steps = vertices, quadrants, xs, ys = Steps([], [], [], [])
    half_turn = 0, 1, 0  # The current branch of the root must end before this.
    while waiting or forks:
        if not waiting:
            fork = forks.pop()
            waiting, clearance, target = fork.waiting, fork.clearance, fork.target
            # A finished branch's cone must also contain its own vector.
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

        # The largest branch aims for a short vector, and others fill the gap.
        plus_x, plus_y, minus_x, minus_y = _SIDES[quadrant]
        width, height = clearance[plus_x], clearance[plus_y]
        largest = waiting[-1]
        if target is None or target[1] * x <= y * target[0]:  # The sweep passed it.
            target = _vector(largest, x, y, width, height, allowance)
        filler = None
        if len(waiting) > 1 and (
            largest.child_demand or waiting[0].demand < largest.demand
        ):
            filler = _filler(waiting, target, x, y, width, height, allowance)
        if filler:
            index, vx, vy = filler
        elif target[0] or height >= largest.height:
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
        if width - dx < spare[plus_x]:
            spare[plus_x] = width - dx
        if height - dy < spare[plus_y]:
            spare[plus_y] = height - dy
        if children:
            if not forks:
                half_turn = quadrant + 2, x, y
            forks.append(_Fork(waiting, clearance, target, (quadrant, vx, vy)))
            waiting, clearance, target = children.copy(), clearance.copy(), None
            clearance[plus_x] -= dx
            clearance[plus_y] -= dy
            clearance[minus_x] += dx
            clearance[minus_y] += dy
        elif vx:
            # Along a fan of leaves, each vector follows from the two before it.
            if waiting and waiting[-1].height == 1 and x * vy - y * vx == 1:
                k = min((width + x) // vx, (height + y) // vy)
                target = k * vx - x, k * vy - y
            x, y = vx, vy
        else:  # (0, 1) is where the next quadrant begins.
            quadrant, x, y, target = quadrant + 1, 1, 0, None

    turns = (quadrant + y / (x + y)) / 4
    return Sweep(turns, [side - left for side, left in zip(box, spare)], steps)


def _is_beyond(a: tuple[int, int, int], b: tuple[int, int, int]) -> bool:
    """Return whether direction a is further counter-clockwise than b."""
    (a_quadrant, ax, ay), (b_quadrant, bx, by) = a, b
    return (a_quadrant, ay * bx) > (b_quadrant, by * ax)


def _vector(
    branch: Branch, x: int, y: int, width: int, height: int, allowance: float
) -> tuple[int, int]:
    """Return the vector after (x, y) for a branch, or (0, 1) if the quadrant has none.

    A chain that ends in a leaf takes the very next vector that fits. Any other branch
    takes the shortest one in the cone that it can expect to fill.
    """
    slope = 0.0
    if branch.child_demand:
        goal = _area(x, y, width, height) + allowance * branch.demand
        corner = width * height
        if goal < corner:
            slope = goal / (width * width)
        elif goal < 2 * corner:
            slope = height * height / (2 * corner - goal)
        elif height >= branch.height:
            return 0, 1
    return next_vector(x, y, width // branch.height, height // branch.height, slope)


def _filler(
    waiting: list[Branch],
    target: tuple[int, int],
    x: int,
    y: int,
    width: int,
    height: int,
    allowance: float,
) -> tuple[int, int, int] | None:
    """Return the index and vector of a waiting branch that fits before ``target``."""
    tx, ty = target
    blocked = not tx and height < waiting[-1].height
    gap = _area(tx, ty, width, height) - _area(x, y, width, height)
    if not blocked:
        gap -= waiting[-1].child_demand  # Its children can use part of the gap.
    vectors = gap / _AREA_PER_VECTOR
    fitting = bisect_right(waiting, vectors, 0, len(waiting) - 1, key=_BY_DEMAND) - 1
    if fitting < 0 and (gap <= 0 or waiting[0].child_demand):
        return None
    for index in (fitting, 0) if fitting > 0 else (0,):
        vx, vy = _vector(waiting[index], x, y, width, height, allowance)
        if vy * tx < ty * vx or (blocked and height >= waiting[index].height):
            return index, vx, vy
    return None


def _area(x: int, y: int, width: int, height: int) -> float:
    """Return twice the area of the box's first quadrant that is clockwise of (x, y)."""
    if x and y * width <= height * x:
        return width * width * y / x
    return 2 * width * height - height * height * x / y


def next_vector(
    x: int, y: int, width: int, height: int, max_slope: float
) -> tuple[int, int]:
    """Return a short grid vector counter-clockwise of (x, y), where x > 0 and y >= 0.

    This descends the Stern-Brocot tree towards (x, y), and returns the first vector
    whose slope is at most ``max_slope``, which is the shortest in that cone. If the
    descent leaves the box of ``width`` by ``height`` first, it returns the last vector
    inside, which is the Farey successor, or (0, 1) if there is none.
    """
    ax, ay, bx, by = 1, 0, 0, 1  # By angle, a <= (x, y) < b.
    below, above = y, x  # These are the cross products of (x, y) with a and b.
    while True:
        if below >= above:
            k = below // above
            ax += k * bx
            ay += k * by
            below -= k * above
        # Move b towards a, as far as (x, y) and the box allow.
        k = (width - bx) // ax
        if ay and (height - by) // ay < k:
            k = (height - by) // ay
        if k * below >= above:
            k = (above - 1) // below
        if k < 1 or height < 1:
            return bx, by
        if by + k * ay <= max_slope * (bx + k * ax):
            k = min(k, int((by - max_slope * bx) / (max_slope * ax - ay)) + 1)
            return bx + k * ax, by + k * ay
        bx += k * ax
        by += k * ay
        above -= k * below
