"""A planar embedding, and its faces."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

import networkx as nx
import numpy as np

from nx_monotone._types import Complexes

Face: TypeAlias = list[tuple[int, int]]
"""Its darts, in order."""


class Embedding(NamedTuple):
    rotation: dict[int, list[int]]
    """The neighbours of each vertex, in their order round it."""
    outer: tuple[int, int]
    """A dart of the outer face."""

    def outer_face(self) -> Face:
        return next(face for face in faces(self.rotation) if self.outer in face)


def faces(rotation: dict[int, list[int]]) -> list[Face]:
    following = {
        (ring[i - 1], v): (v, w)
        for v, ring in rotation.items()
        for i, w in enumerate(ring)
    }
    found = []
    while following:
        first, dart = following.popitem()
        found.append([first])
        while dart != first:
            found[-1].append(dart)
            dart = following.pop(dart)
    return found


def area(face: Face, z: Complexes) -> float:
    """Twice that. It is positive for the outer face, if rings run counter-clockwise."""
    return float(sum((z[u].conj() * z[v]).imag for u, v in face))


def rotation_of(G: Any) -> dict[int, list[int]]:
    """Empty if G is not planar."""
    embedding: Any = nx.check_planarity(G)[1]
    return {} if embedding is None else embedding.get_data()


def rotation_as_drawn(
    core: Any, crossed: set[tuple[int, int]], z: Complexes
) -> dict[int, list[int]]:
    """Crossed edges are left out, unless they join two parts."""
    rotation: dict[int, list[int]] = {v: [] for v in core}
    parts: Any = nx.utils.UnionFind()
    for u, v in sorted(core.edges, key=crossed.__contains__):
        if (u, v) not in crossed or parts[u] != parts[v]:
            parts.union(u, v)
            rotation[u].append(v)
            rotation[v].append(u)
    for v, ring in rotation.items():
        ring[:] = [ring[i] for i in np.angle(z[ring] - z[v]).argsort()]
    return rotation
