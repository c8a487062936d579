"""Planar embeddings, their faces, and their pendant trees.

A *pendant tree* is attached to the rest of the graph by a single vertex. It can go into
any face at that vertex, so embeddings are chosen for the 2-core, which is the graph
without its pendant trees, and those are put back afterwards.
"""

from __future__ import annotations

from cmath import phase
from math import tau
from typing import Any, NamedTuple, TypeAlias

import networkx as nx

from nx_monotone._types import Complexes

Rotation: TypeAlias = dict[int, list[int]]
"""A rotation system: the neighbours of each vertex, in their cyclic order round it."""
Face: TypeAlias = list[tuple[int, int]]
"""The darts along the boundary of a face, in order. A dart is an edge with a direction,
written (tail, head)."""


class Embedding(NamedTuple):
    rotation: Rotation
    outer_dart: tuple[int, int]
    """One dart of the outer face."""

    def outer_face(self) -> Face:
        return next(face for face in faces(self.rotation) if self.outer_dart in face)


def faces(rotation: Rotation) -> list[Face]:
    next_dart = {
        (neighbours[i - 1], v): (v, w)
        for v, neighbours in rotation.items()
        for i, w in enumerate(neighbours)
    }
    found = []
    while next_dart:
        first, dart = next_dart.popitem()
        found.append([first])
        while dart != first:
            found[-1].append(dart)
            dart = next_dart.pop(dart)
    return found


def signed_area(face: Face, z: Complexes) -> float:
    """Return twice the signed area of the face in the drawing z.

    If z has the rotations counter-clockwise, only the outer face's area is positive.
    """
    return float(sum((z[u].conj() * z[v]).imag for u, v in face))


def planar_rotation(G: Any) -> Rotation | None:
    """Return a planar rotation system of G, or None if G is not planar."""
    embedding: Any = nx.check_planarity(G)[1]
    return None if embedding is None else embedding.get_data()


def remove_pendant_trees(G: Any) -> list[tuple[int, int]]:
    """Reduce G to its 2-core in place, and return the removed (child, parent) edges."""
    removed = []
    leaves = [v for v, degree in G.degree if degree == 1]
    for v in leaves:
        (parent,) = G[v]
        removed.append((v, parent))
        G.remove_node(v)
        if G.degree(parent) == 1:
            leaves.append(parent)
    return removed


def with_pendant_trees(
    core: Embedding,
    pendant_edges: list[tuple[int, int]],
    guide: Complexes,
    as_drawn: bool = False,
) -> Embedding:
    """Return the embedding with the pendant trees put back, in the guide's order.

    ``guide`` is a layout of the whole graph, and may have crossings. Of the faces at
    its root, a tree goes into the outer one, or else into the one furthest from the
    guide's centre. With ``as_drawn``, it goes into the one it points into in the guide.
    """
    rotation, centred = dict(core.rotation), guide - guide.mean()
    # The guide is mirrored if its orientation is opposite to that of the embedding.
    z = guide if signed_area(core.outer_face(), guide) > 0 else guide.conj()

    def outwardness(face: Face) -> tuple[bool, float]:
        return core.outer_dart in face, abs(centred[[v for v, _ in face]].mean())

    def angle(v: int, u: int, w: int) -> float:
        """Return the counter-clockwise angle at v from u to w."""
        return (phase(z[w] - z[v]) - phase(z[u] - z[v])) % tau

    # A corner of v is the gap between two consecutive edges, and is named by the
    # neighbour that follows it. The outermost face comes last, and so overwrites the
    # others.
    best_corner = dict(
        d for face in sorted(faces(rotation), key=outwardness) for d in face
    )
    children: dict[int, list[int]] = {}
    for v, parent in pendant_edges:
        children.setdefault(parent, []).append(v)
        rotation[v], best_corner[v] = [parent], parent
    for v in children:
        corners: dict[int, list[int]] = {w: [] for w in rotation[v]}
        for child in children[v]:
            drawn_in = min(corners, key=lambda w: angle(v, child, w))
            corners[drawn_in if as_drawn else best_corner[v]].append(child)
        neighbours = []
        for u, w in zip([rotation[v][-1], *corners], corners):
            # Angles are counted from the direction opposite to the corner's bisector.
            zero = angle(v, w, u) / 2
            neighbours += sorted(
                corners[w], key=lambda c: (angle(v, w, c) - zero) % tau
            )
            neighbours.append(w)
        rotation[v] = neighbours
    return Embedding(rotation, core.outer_dart)
