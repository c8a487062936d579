"""A path is monotone exactly when its edges lie in one open half-plane."""

from __future__ import annotations

from typing import TypeAlias

from .exact import Drawing, Vector, angles

Darts: TypeAlias = list[list[tuple[int, int]]]
"""For each node, the head and the angle of every edge that leaves it."""


def darts(drawing: Drawing) -> tuple[Darts, dict[int, Vector], int]:
    """The darts of non-zero length, a vector for each of their angles, and pi.

    Any monotone path stays within angles ``a <= angle < a + pi``, where ``a`` is
    that of its most clockwise edge. So these angles name all the half-planes
    that need to be tried.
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
