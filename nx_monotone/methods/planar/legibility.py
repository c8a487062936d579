"""Choose among the drawings of a planar graph, and fit one into a square."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from nx_monotone._types import Floats, Ints
from nx_monotone.geometry.points import angular_neighbours


def outer_corners(embedding: Any, nodes: Iterable[int]) -> list[tuple[int, int]]:
    """Places for the root, on the largest faces first, then by falling degree.

    A corner is a node, and the index in its rotation of the edge after the corner.
    """
    face_size: dict[tuple[int, int], int] = {}
    ranked = []
    for v in nodes:
        ring = list(embedding.neighbors_cw_order(v))
        for i, w in enumerate(ring):
            if (v, w) not in face_size:
                face = embedding.traverse_face(v, w)
                darts = zip(face, [*face[1:], v])
                face_size.update(dict.fromkeys(darts, len(face)))
            ranked.append((-face_size[v, w], -len(ring), v, i + 1))
    return [(v, i) for _, _, v, i in sorted(ranked)]


def squared(xy: Ints) -> Floats:
    """Scale the height to the width. Paths stay monotone and edges uncrossed."""
    width, height = np.ptp(xy, axis=0)
    square: Floats = xy * np.array([1, width / height])
    return square


def clearance(xy: Ints, darts: Ints) -> float:
    """The harmonic mean of the room between neighbouring edges, in a unit square.

    ``darts`` has a row for each direction of each edge.
    """
    point = (xy / np.ptp(xy, axis=0)) @ np.array([1, 1j])
    tail, head = darts.T
    edge = point[head] - point[tail]
    following = angular_neighbours(tail, edge)

    # At a sharp corner, the room is from the shorter edge's end to the longer edge.
    turn = edge[following] * edge.conj()
    shorter, longer = np.sort(np.abs([edge, edge[following]]), axis=0)
    room = np.where((turn.real > 0) & (turn.imag > 0), turn.imag / longer, shorter)
    return float(1 / np.mean(1 / room))
