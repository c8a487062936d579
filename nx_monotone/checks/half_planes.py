"""A path is monotone exactly when its edges lie in one open half-plane."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import TypeAlias

from nx_monotone.checks.exact import Drawing, Vector, angles

Darts: TypeAlias = list[list[tuple[int, int]]]
"""For each node, the head and the angle of every edge that leaves it."""

_BATCH = 8192
"""Half-planes to search at once, which bounds the memory for each node."""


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


class HalfPlanes:
    """Searches within a batch of half-planes at once, with one bit for each."""

    def __init__(self, leaving: Darts, rank: dict[int, int], batch: range) -> None:
        self.leaving = leaving
        self.all = everything = (1 << len(batch)) - 1
        # Angles come in opposite pairs, so each is in a run of half the half-planes:
        # those that start at it, or up to half a turn before.
        count, half = len(rank), len(rank) // 2

        def before(place: int) -> int:
            return everything if place >= len(batch) else (1 << max(place, 0)) - 1

        @cache
        def holding(angle: int) -> int:
            start = (rank[angle] + 1 - half - batch.start) % count
            bits = before(start + half) - before(start) + before(start - half)
            return everything if bits == everything else bits  # Share the big number.

        self.holding = holding

    @classmethod
    def batches(cls, leaving: Darts) -> Iterator[HalfPlanes]:
        angles = sorted({angle for row in leaving for _, angle in row})
        rank, every = {angle: i for i, angle in enumerate(angles)}, range(len(angles))
        return (cls(leaving, rank, every[i : i + _BATCH]) for i in every[::_BATCH])

    def levels(self, source: int) -> Iterator[dict[int, int]]:
        """After 0, 1, 2, ... edges: the half-planes that first reach each node then."""
        leaving, holding = self.leaving, self.holding
        unseen = [self.all] * len(leaving)
        unseen[source] = 0
        level = {source: self.all}
        while level:
            yield level
            previous, level = level, {}
            for u, arrived in previous.items():
                for v, angle in leaving[u]:
                    if (new := arrived & unseen[v]) and (new := new & holding(angle)):
                        unseen[v] ^= new
                        level[v] = level[v] | new if v in level else new
