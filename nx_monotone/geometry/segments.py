"""Distances to segments, and crossings between them, in floats.

Neighbouring things are taken in batches, and each batch is measured against all that
comes near it, as a matrix. So a pair costs little even round a hub, where all are near.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.geometry.points import kd_tree

_BATCH = 128
"""Half as many take twice the time on small graphs, and twice as many on meshes."""
_NOISE = 4e-15
"""Of the largest coordinate: a point that is nearer to a line may be on either side."""


def offsets(point: Complexes, segment: Complexes) -> tuple[Complexes, Floats]:
    """The vector to a point from a segment that starts at 0, and how far along."""
    along = np.minimum(np.maximum((point / (segment + 1e-100)).real, 0), 1)
    return point - along * segment, along


def cross(a: Complexes, b: Complexes, c: Complexes, d: Complexes) -> Bools:
    """Whether a-b and c-d cross properly. Segments that share an end do not."""
    crossed: Bools = _parts(a, b, c, d) & _parts(c, d, a, b)
    crossed &= ((a != c) & (a != d)) & ((b != c) & (b != d))
    return crossed


def _parts(a: Complexes, b: Complexes, c: Complexes, d: Complexes) -> Bools:
    normal = (b - a).conj()
    return ((c - a) * normal).imag * ((d - a) * normal).imag < 0


def near_edges(
    z: Complexes, tail: Ints, head: Ints, within: Floats, most: int | None = None
) -> tuple[Ints, Ints]:
    """Each vertex with each foreign edge nearer than its entry in ``within``.

    With ``most``, a vertex keeps only so many edges, the nearest.
    """
    extent = np.abs(z).max() or 1  # Squares must not overflow.
    z, within = z / extent, within / extent
    points, a, b = _homogeneous(z), z[tail], z[head]
    heading = _headings(b - a)
    lines, bisectors = _lines(a, heading), _lines((a + b) / 2, 1j * heading)
    half = np.abs(b - a) / 2
    corner = within * (1 + 1j)
    found = []
    for v, e in _batches(z - corner, z + corner, a, b):
        # The squared distances are computed in place, which halves the time.
        square = points[v] @ bisectors[e].T
        np.abs(square, out=square)
        square -= half[e]
        square *= square > 0
        square *= square
        square += np.square(points[v] @ lines[e].T)
        limit = within[v] ** 2
        if most is not None and len(e) > most:
            square[(v[:, None] == tail[e]) | (v[:, None] == head[e])] = np.inf
            limit = np.minimum(limit, np.partition(square, most)[:, most])
        row, column = _true_at(square < limit[:, None])
        found.append([v[row], e[column]])
    v, e = np.hstack(found)
    is_foreign = (v != tail[e]) & (v != head[e])
    return v[is_foreign], e[is_foreign]


def crossings(z: Complexes, tail: Ints, head: Ints) -> Ints:
    """Four rows: the ends of the edges that cross by more than rounding."""
    points, a, b = _homogeneous(z), z[tail], z[head]
    lines, noise = _lines(a, _headings(b - a)), _NOISE * np.abs(z).max()

    def parts(e: Ints, f: Ints) -> Bools:
        """Whether the line of each edge e has the ends of each f on different sides."""
        first, second = lines[e] @ points[tail[f]].T, lines[e] @ points[head[f]].T
        parted: Bools = (first > noise) & (second < -noise)
        parted |= (first < -noise) & (second > noise)
        return parted

    found, is_left = [], np.ones(len(tail), dtype=np.bool_)
    for e, f in _batches(a, b, a, b):
        f = f[is_left[f]]
        row, column = _true_at(parts(e, f) & parts(f, e).T)
        is_left[e] = False
        once = is_left[f[column]] | (e[row] < f[column])
        e, f = e[row[once]], f[column[once]]
        found.append([tail[e], head[e], tail[f], head[f]])
    return np.hstack(found)


def _batches(
    a: Complexes, b: Complexes, c: Complexes, d: Complexes
) -> Iterator[tuple[Ints, Ints]]:
    """Boxes with corners a and b, in batches, each with the near boxes c, d."""
    if len(a) <= _BATCH:
        yield np.arange(len(a)), np.arange(len(c))
        return
    (own_low, own_high), (low, high) = _boxes(a, b), _boxes(c, d)
    order = kd_tree(a + b).indices
    for first in range(0, len(a), _BATCH):
        batch = order[first : first + _BATCH]
        near = low <= own_high[:, batch].max(axis=1, keepdims=True)
        near &= high >= own_low[:, batch].min(axis=1, keepdims=True)
        yield batch, np.flatnonzero(near.all(axis=0))


def _boxes(a: Complexes, b: Complexes) -> tuple[Floats, Floats]:
    """The least and the greatest coordinates, in a row for x and one for y."""
    first, second = np.array([a.real, a.imag]), np.array([b.real, b.imag])
    return np.minimum(first, second), np.maximum(first, second)


def _homogeneous(z: Complexes) -> Floats:
    return np.array([z.real, z.imag, np.ones(len(z))]).T


def _headings(vector: Complexes) -> Complexes:
    """Of length 1, even for a vector of length 0."""
    length = np.abs(vector)
    heading: Complexes = (vector + (length == 0)) / (length + (length == 0))
    return heading


def _lines(through: Complexes, heading: Complexes) -> Floats:
    """A row for each line. Times a `_homogeneous` point, it is a signed distance."""
    turn = heading.conj()
    return np.array([turn.imag, turn.real, -(through * turn).imag]).T


def _true_at(matrix: Bools) -> tuple[Ints, Ints]:
    """Several times quicker than ``np.nonzero``."""
    return np.divmod(np.flatnonzero(matrix), max(matrix.shape[1], 1))
