"""Distances to segments, and crossings between them, in floats."""

from __future__ import annotations

import numpy as np

from .._types import Bools, Complexes, Floats, Ints
from .nearby import meeting_discs


def offsets(point: Complexes, segment: Complexes) -> tuple[Complexes, Floats]:
    """The vector to a point from a segment that starts at 0, and how far along."""
    along = np.minimum(np.maximum((point / (segment + 1e-100)).real, 0), 1)
    return point - along * segment, along


def cross(a: Complexes, b: Complexes, c: Complexes, d: Complexes) -> Bools:
    """Whether a-b and c-d cross properly. Segments that share an end do not."""
    crossed: Bools = _parts(a, b, c, d) & _parts(c, d, a, b)
    crossed &= (a != c) & (a != d) & (b != c) & (b != d)
    return crossed


def _parts(a: Complexes, b: Complexes, c: Complexes, d: Complexes) -> Bools:
    normal = (b - a).conj()
    return ((c - a) * normal).imag * ((d - a) * normal).imag < 0


def near_edges(
    z: Complexes, tail: Ints, head: Ints, within: Floats
) -> tuple[Ints, Ints]:
    """Each vertex with each foreign edge nearer than its entry in ``within``."""
    vector = z[head] - z[tail]
    found = []
    for v, e in meeting_discs(z, within, z[tail] + vector / 2, np.abs(vector) / 2):
        near = np.abs(offsets(z[v] - z[tail[e]], vector[e])[0]) < within[v]
        near &= (v != tail[e]) & (v != head[e])
        found.append([v[near], e[near]])
    v, e = np.hstack(found)
    return v, e


def crossings(z: Complexes, tail: Ints, head: Ints) -> Ints:
    """Four rows: the ends of the edges that cross."""
    middle, radius = (z[tail] + z[head]) / 2, np.abs(z[head] - z[tail]) / 2
    found = []
    for e, f in meeting_discs(middle, radius, middle, radius):
        e, f = e[e < f], f[e < f]
        ends = np.array([tail[e], head[e], tail[f], head[f]])
        found.append(ends[:, cross(*z[ends])])
    return np.hstack(found)
