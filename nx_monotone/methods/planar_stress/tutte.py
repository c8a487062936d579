"""Tutte's barycentric drawings of a planar embedding.

The outer face is pinned to a circle, and every other vertex lies at the centroid of its
neighbours. If the graph is 3-connected, the result has no crossings and strictly convex
faces, and so it is monotone. Other graphs are first triangulated with extra vertices.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import tau

import numpy as np
from scipy.sparse import csr_matrix, diags
from scipy.sparse.linalg import spsolve

from nx_monotone._types import Complexes
from nx_monotone.methods.planar_stress.embedding import Embedding, faces


def tutte_drawings(embedding: Embedding) -> Iterator[Complexes]:
    """Yield the plain drawing if the graph is 2-connected, then the triangulated one.

    The first may be degenerate. The second is so only through rounding.
    """
    rotation, n = embedding.rotation, len(embedding.rotation)
    edges = [(v, w) for v, neighbours in rotation.items() for w in neighbours if v < w]
    all_faces = faces(rotation)
    if all(len({v for v, _ in face}) == len(face) for face in all_faces):
        yield _barycentric(n, edges, [v for v, _ in embedding.outer_face()])

    # Each face is lined with a cycle of new vertices, one for each of its darts. The
    # cycle in the outer face is pinned, and every other one gets a new centre.
    count = n
    for face in all_faces:
        lining = list(range(count, count + len(face)))
        count += len(face)
        for (v, w), a, b in zip(face, lining, [*lining[1:], lining[0]]):
            edges += (a, v), (a, w), (a, b)
        if embedding.outer_dart in face:
            boundary = lining
        else:
            edges += [(count, a) for a in lining]
            count += 1
    yield _barycentric(count, edges, boundary)[:n]


def _barycentric(
    n: int, edges: list[tuple[int, int]], boundary: list[int]
) -> Complexes:
    tail, head = np.array(edges).T
    tails, heads = np.append(tail, head), np.append(head, tail)
    pinned = np.zeros(n, dtype=np.complex128)
    pinned[boundary] = np.exp(1j * tau * np.arange(len(boundary)) / len(boundary))
    # A free vertex has its row of the Laplacian, and a pinned one that of the identity.
    is_free = (pinned[tails] == 0).astype(np.float64)
    adjacency = csr_matrix((is_free, (tails, heads)), shape=(n, n))
    system = diags(np.maximum(np.bincount(tails, is_free, n), 1.0)) - adjacency
    z: Complexes = spsolve(csr_matrix(system), pinned)
    return z
