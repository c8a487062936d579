"""Crossing-free drawings of an embedding, with each vertex amid its neighbours."""

from __future__ import annotations

from collections.abc import Iterator
from math import tau

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.methods.planar_stress.faces import Embedding, faces


def tutte_drawings(embedding: Embedding) -> Iterator[Complexes]:
    """The plain one, if it may work, and then one that does unless floats run out.

    If the graph is 3-connected, the plain one is strictly convex, and so monotone.
    """
    rotation, n = embedding.rotation, len(embedding.rotation)
    edges = [(v, w) for v, ring in rotation.items() for w in ring if v < w]
    found = faces(rotation)
    if all(len({v for v, _ in face}) == len(face) for face in found):
        yield _barycentric(n, edges, [v for v, _ in embedding.outer_face()])

    # Line every face with a ring of new vertices, one for each corner, round a hub.
    count = n
    for face in found:
        ring = list(range(count, count + len(face)))
        count += len(face)
        for (v, w), a, b in zip(face, ring, [*ring[1:], ring[0]]):
            edges += (a, v), (a, w), (a, b)
        if embedding.outer in face:
            rim = ring
        else:
            edges += [(count, a) for a in ring]
            count += 1
    yield _barycentric(count, edges, rim)[:n]


def _barycentric(n: int, edges: list[tuple[int, int]], rim: list[int]) -> Complexes:
    from scipy.sparse import csr_matrix, diags
    from scipy.sparse.linalg import spsolve

    tail, head = np.array(edges).T
    tails, heads = np.append(tail, head), np.append(head, tail)
    pinned = np.zeros(n, dtype=np.complex128)
    pinned[rim] = np.exp(1j * tau * np.arange(len(rim)) / len(rim))
    pulled = (pinned[tails] == 0).astype(np.float64)
    pull = csr_matrix((pulled, (tails, heads)), shape=(n, n))
    balance = diags(np.maximum(np.bincount(tails, pulled, n), 1.0)) - pull
    z: Complexes = spsolve(csr_matrix(balance), pinned)
    return z
