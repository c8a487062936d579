"""Convert a drawing to Python integers, and order its edge directions exactly.

Every float is a fraction, so multiplying all coordinates by their common denominator
gives integers and changes no angle. The checks then need no tolerances.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from nx_monotone._types import Graph
from nx_monotone.inputs.positions import Point, Positions, graph_points

Vector: TypeAlias = tuple[int, int]
Darts: TypeAlias = list[list[tuple[int, int]]]
"""A dart is an edge in one direction. Each node lists its darts as (head, angle)."""


class ExactDrawing(NamedTuple):
    """This is a simple undirected graph with integer points, numbered in G's order."""

    number: dict[Any, int]
    points: list[Vector]
    """These are the positions times one common factor."""
    neighbours: list[list[int]]
    rounded: bool
    """This says whether any coordinate was a float."""

    def vector(self, u: int, v: int) -> Vector:
        (ux, uy), (vx, vy) = self.points[u], self.points[v]
        return vx - ux, vy - uy

    def edges(self) -> list[tuple[int, int]]:
        return [(u, v) for u, row in enumerate(self.neighbours) for v in row if u < v]

    def edge_count(self) -> int:
        return sum(map(len, self.neighbours)) // 2

    def breadth_first(self, start: int) -> tuple[list[int], list[int]]:
        """Return the nodes reached, in order, and each node's parent.

        The start is its own parent, and a node that is not reached has -1.
        """
        parent = [-1] * len(self.points)
        parent[start] = start
        order = [start]
        for u in order:
            for v in self.neighbours[u]:
                if parent[v] < 0:
                    parent[v] = u
                    order.append(v)
        return order, parent

    def distinct(self) -> bool:
        """Return whether no two nodes share a point."""
        return len(set(self.points)) == len(self.points)


def read_drawing(G: Graph, pos: Positions) -> ExactDrawing:
    """Read a drawing, without edge directions, self-loops and parallel edges."""
    points = graph_points(G, pos)
    number = {v: i for i, v in enumerate(G)}
    neighbours: list[list[int]] = [[] for _ in points]
    for v, adjacent in G.adjacency():
        i = number[v]
        row = neighbours[i] = [number[w] for w in adjacent]
        if v in adjacent:
            row.remove(i)
    if G.is_directed():
        for i, row in enumerate([row.copy() for row in neighbours]):
            for j in row:
                neighbours[j].append(i)
        neighbours = [list(dict.fromkeys(row)) for row in neighbours]
    rounded = any(type(x) is float or type(y) is float for x, y in points)
    return ExactDrawing(number, _integers(points), neighbours, rounded)


def _integers(points: list[Point]) -> list[Vector]:
    ratios = [c.as_integer_ratio() for point in points for c in point]
    denominators = {q for _, q in ratios}
    common = math.lcm(*denominators)
    factor = {q: common // q for q in denominators}
    values = [p * factor[q] for p, q in ratios]
    return list(zip(values[::2], values[1::2]))


def cross(a: Vector, b: Vector) -> int:
    return a[0] * b[1] - a[1] * b[0]


def dot(a: Vector, b: Vector) -> int:
    return a[0] * b[0] + a[1] * b[1]


def angles(vectors: Sequence[Vector]) -> tuple[list[int], int]:
    """Return integers that stand in for the angles of non-zero vectors, and for pi.

    They grow counter-clockwise from 0 on the positive x-axis. They are equal exactly
    where the directions are, and differ by "pi" exactly where those are opposite.
    """
    norms = [abs(x) + abs(y) for x, y in vectors]
    # Two fractions with these denominators differ by at least 2**-bits.
    bits = 2 * max(norms, default=1).bit_length()
    pi = 2 << bits
    return [
        (norm - x << bits) // norm
        if y > 0 or (y == 0 and x > 0)
        else (norm + x << bits) // norm + pi
        for (x, y), norm in zip(vectors, norms)
    ], pi


def darts(drawing: ExactDrawing) -> tuple[Darts, dict[int, Vector], int]:
    """Return the darts of non-zero length, a vector for each of their angles, and pi.

    The angles and pi are the integers of `angles`.
    """
    points = drawing.points
    edges = [(u, v) for u, v in drawing.edges() if points[u] != points[v]]
    edges += [(v, u) for u, v in edges]
    vectors = [drawing.vector(u, v) for u, v in edges]
    angle, pi = angles(vectors)
    leaving: Darts = [[] for _ in points]
    for (u, v), a in zip(edges, angle):
        leaving[u].append((v, a))
    return leaving, dict(zip(angle, vectors)), pi
