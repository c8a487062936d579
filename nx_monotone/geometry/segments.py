"""Find distances to segments, and crossings between them, in floating point.

Points are complex numbers. In a drawing z, edge i joins ``z[tail[i]]`` to
``z[head[i]]``. To search a drawing, vertices or edges that lie close together are taken
in batches, and matrix products compare each batch with all edges near its bounding box.
That keeps the cost per pair low even round a hub, where almost every pair is near.
"""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.geometry.points import near_batches

_NOISE = 4e-15
"""A point counts as on a line if its distance from it is at most this share of the
largest absolute value of any point. Rounding could put it on either side."""


def offsets(point: Complexes, segment: Complexes) -> tuple[Complexes, Floats]:
    """Return the vector to each point from the nearest point of its segment.

    The segment runs from 0 to ``segment``. The second result is the position of that
    nearest point along the segment, from 0 to 1.
    """
    along = np.minimum(np.maximum((point / (segment + 1e-100)).real, 0), 1)
    return point - along * segment, along


def segments_cross(a: Complexes, b: Complexes, c: Complexes, d: Complexes) -> Bools:
    """Return whether the segments a-b and c-d cross. A shared end does not count."""
    crossed: Bools = _separates(a, b, c, d) & _separates(c, d, a, b)
    crossed &= ((a != c) & (a != d)) & ((b != c) & (b != d))
    return crossed


def _separates(a: Complexes, b: Complexes, c: Complexes, d: Complexes) -> Bools:
    """Return whether c and d lie strictly on opposite sides of the line a-b."""
    normal = (b - a).conj()
    return ((c - a) * normal).imag * ((d - a) * normal).imag < 0


def near_edges(
    z: Complexes, tail: Ints, head: Ints, within: Floats, most: int | None = None
) -> tuple[Ints, Ints]:
    """Return the pairs of a vertex v and an edge that is nearer than ``within[v]``.

    The results are the vertices and the edges of the pairs. A vertex is never paired
    with its own edges. With ``most``, it keeps at most that many edges, the nearest;
    edges that tie with the first one left out are left out too.
    """
    extent = np.abs(z).max() or 1  # Squares must not overflow.
    z, within = z / extent, within / extent
    points, a, b = _homogeneous(z), z[tail], z[head]
    heading = _headings(b - a)
    lines, bisectors = _lines(a, heading), _lines((a + b) / 2, 1j * heading)
    half = np.abs(b - a) / 2
    corner = within * (1 + 1j)
    found = []
    for v, e in near_batches(z - corner, z + corner, a, b):
        # A squared distance has two terms: how far the vertex lies beyond the edge's
        # ends, and how far off its line. Computing them in place halves the time.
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
    is_not_incident = (v != tail[e]) & (v != head[e])
    return v[is_not_incident], e[is_not_incident]


def crossings(z: Complexes, tail: Ints, head: Ints) -> Ints:
    """Return the crossings as an array of the shape (4, crossings).

    A column holds the tail and head of one edge, then those of the other. Edges that
    only touch, or that cross by no more than a rounding error, are left out.
    """
    points, a, b = _homogeneous(z), z[tail], z[head]
    lines, noise = _lines(a, _headings(b - a)), _NOISE * np.abs(z).max()

    def separates(e: Ints, f: Ints) -> Bools:
        """Return a matrix of whether the line of edge e separates the ends of f."""
        first, second = lines[e] @ points[tail[f]].T, lines[e] @ points[head[f]].T
        separated: Bools = (first > noise) & (second < -noise)
        separated |= (first < -noise) & (second > noise)
        return separated

    # Each pair is reported once: by the earlier batch, or within a batch as e < f.
    found, is_pending = [], np.ones(len(tail), dtype=np.bool_)
    for e, f in near_batches(a, b, a, b):
        f = f[is_pending[f]]
        row, column = _true_at(separates(e, f) & separates(f, e).T)
        is_pending[e] = False
        once = is_pending[f[column]] | (e[row] < f[column])
        e, f = e[row[once]], f[column[once]]
        found.append([tail[e], head[e], tail[f], head[f]])
    return np.hstack(found)


def _homogeneous(z: Complexes) -> Floats:
    """Return the row (x, y, 1) for each point."""
    return np.array([z.real, z.imag, np.ones(len(z))]).T


def _headings(vector: Complexes) -> Complexes:
    """Return the unit vector along each vector, or 1 for a vector of length 0."""
    length = np.abs(vector)
    heading: Complexes = (vector + (length == 0)) / (length + (length == 0))
    return heading


def _lines(through: Complexes, heading: Complexes) -> Floats:
    """Return three coefficients for each line, given a point and a unit vector.

    Their dot product with a `_homogeneous` point is its signed distance from the line.
    """
    turn = heading.conj()
    return np.array([turn.imag, turn.real, -(through * turn).imag]).T


def _true_at(matrix: Bools) -> tuple[Ints, Ints]:
    """Return the same as ``np.nonzero(matrix)``, but several times more quickly."""
    return np.divmod(np.flatnonzero(matrix), max(matrix.shape[1], 1))
