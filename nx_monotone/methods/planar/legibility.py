"""Choose among the drawings of a planar graph, and fit one into a square.

The root and the outer face are free choices. They are ranked by the size of the face,
and the resulting drawings are compared by the clearance between neighbouring edges.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from nx_monotone._types import Floats, Ints
from nx_monotone.geometry.points import angular_neighbours


def outer_corners(embedding: Any, nodes: Iterable[int]) -> list[tuple[int, int]]:
    """List the corners at which the tree could be rooted, the most promising first.

    A corner is a node and the index, in its rotation, of the edge after the corner.
    Corners are sorted by the size of their face and then by degree, both falling.
    """
    face_size: dict[tuple[int, int], int] = {}
    ranked = []
    for v in nodes:
        around = list(embedding.neighbors_cw_order(v))
        for i, w in enumerate(around):
            if (v, w) not in face_size:
                face = embedding.traverse_face(v, w)
                darts = zip(face, [*face[1:], v])
                face_size.update(dict.fromkeys(darts, len(face)))
            ranked.append((-face_size[v, w], -len(around), v, i + 1))
    return [(v, i) for _, _, v, i in sorted(ranked)]


def squared(xy: Ints) -> Floats:
    """Scale the height to the width. Paths stay monotone and edges uncrossed."""
    width, height = np.ptp(xy, axis=0)
    square: Floats = xy * np.array([1, width / height])
    return square


def clearance(xy: Ints, darts: Ints) -> float:
    """Return the harmonic mean of the gaps between neighbouring edges.

    The drawing is first fitted to a unit square. ``darts`` has a row (tail, head) for
    each direction of each edge.
    """
    point = (xy / np.ptp(xy, axis=0)) @ np.array([1, 1j])
    tail, head = darts.T
    edge = point[head] - point[tail]
    following = angular_neighbours(tail, edge)

    # At a sharp corner, the gap runs from the shorter edge's end to the longer edge.
    turn = edge[following] * edge.conj()
    shorter, longer = np.sort(np.abs([edge, edge[following]]), axis=0)
    gap = np.where((turn.real > 0) & (turn.imag > 0), turn.imag / longer, shorter)
    return float(1 / np.mean(1 / gap))
