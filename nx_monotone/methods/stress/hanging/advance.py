"""Edges that must descend: an energy that asks for it, and a step that ensures it."""

from __future__ import annotations

import numpy as np

from ...._types import Complexes, Floats, Ints
from ....trees.forest import Forest
from ..network import sum_at
from .layers import Layers


class Advance:
    """The square of what each edge lacks of its ``drop``."""

    def __init__(self, upper: Ints, lower: Ints, drop: Floats, strength: float) -> None:
        self.upper, self.lower, self.drop = upper, lower, drop
        self.weight = strength / drop**2

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        lack = np.maximum(self.drop - (z[self.upper] - z[self.lower]).imag, 0)
        lift = 2j * self.weight * lack
        gradient = sum_at(self.lower, lift, len(z)) - sum_at(self.upper, lift, len(z))
        return float((self.weight * lack**2).sum()), gradient


def lowered(z: Complexes, tree: Forest, layers: Layers, least: Floats) -> Complexes:
    """Lengthen tree edges until each edge that must descend does so by its ``least``.

    No tree edge turns, so the drawing stays monotone.
    """
    parent = tree.by_node(tree.node[tree.parent])
    other = layers.descends & (layers.upper != parent[layers.lower])
    above: list[list[tuple[int, float]]] = [[] for _ in z]
    for u, v, drop in zip(
        *(a[other].tolist() for a in (layers.upper, layers.lower, least))
    ):
        above[v].append((u, drop))

    point, vector, parents = z.tolist(), (z - z[parent]).tolist(), parent.tolist()
    for v in layers.order[1:].tolist():
        point[v] = point[parents[v]] + vector[v]
        for u, drop in above[v]:
            if (lack := drop - (point[u] - point[v]).imag) > 0:
                point[v] -= vector[v] * lack / vector[v].imag
    return np.array(point)
