"""The trees that hang off a graph's cycles. They can go into any face they touch."""

from __future__ import annotations

from cmath import phase
from math import tau
from typing import Any

from nx_monotone._types import Complexes
from nx_monotone.methods.planar_stress.faces import Embedding, Face, area, faces


def strip_twigs(G: Any) -> list[tuple[int, int]]:
    """Remove leaves until there are none, and list each with its parent."""
    twigs = []
    leaves = [v for v, degree in G.degree if degree == 1]
    for v in leaves:
        (parent,) = G[v]
        twigs.append((v, parent))
        G.remove_node(v)
        if G.degree(parent) == 1:
            leaves.append(parent)
    return twigs


def hang_twigs(
    twigs: list[tuple[int, int]],
    embedding: Embedding,
    guide: Complexes,
    in_place: bool = False,
) -> None:
    """Put the twigs back, in the order in which the guide has them round each parent.

    Each goes into the outer face if it touches that, else into the one furthest out;
    or ``in_place``, into the one that it points into.
    """
    rotation, out = embedding.rotation, guide - guide.mean()
    z = guide if area(embedding.outer_face(), guide) > 0 else guide.conj()

    def rank(face: Face) -> tuple[bool, float]:
        return embedding.outer in face, abs(out[[v for v, _ in face]].mean())

    def turn(v: int, u: int, w: int) -> float:
        """Counter-clockwise round v, from u to w."""
        return (phase(z[w] - z[v]) - phase(z[u] - z[v])) % tau

    corner = dict(dart for face in sorted(faces(rotation), key=rank) for dart in face)
    children: dict[int, list[int]] = {}
    for v, parent in twigs:
        children.setdefault(parent, []).append(v)
        rotation[v], corner[v] = [parent], parent
    for v, below in children.items():
        before: dict[int, list[int]] = {w: [] for w in rotation[v]}
        for u in below:
            nearest = min(before, key=lambda w: turn(v, u, w))
            before[nearest if in_place else corner[v]].append(u)
        ring = []
        for u, w in zip([rotation[v][-1], *before], before):
            behind = turn(v, w, u) / 2  # From w to the far side of the corner.
            ring += [
                *sorted(before[w], key=lambda t: (turn(v, w, t) - behind) % tau),
                w,
            ]
        rotation[v] = ring
