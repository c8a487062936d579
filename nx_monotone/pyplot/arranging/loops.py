"""The size, side and shape of self-loops."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.labels.board import NODE, Rectangles
from nx_monotone.labels.placement import Placer, Scene

_SHARE, _LENGTHS = 0.45, (7, 24)
"""How far a loop stands out, as a share of the gap between nodes and in points."""
_WAYS = np.exp(2j * np.pi * np.arange(24) / 24)
_COVERING = np.array([1, 3, 100])
"""What a side costs for a line, for a node or another loop, and off the page."""
_ON_SIBLING = 30
"""And for the very way of another loop of its node; less, the further it turns."""


class Loops(NamedTuple):
    """Circles that leave their nodes at right angles."""

    point: Complexes
    node_radius: Floats
    label: Complexes
    """The half size of the label that sits on the node, or 0."""
    way: Complexes
    """A unit vector from the node to the loop's tip."""
    length: Floats
    """How far the tip stands out from the node and that label."""

    def only(self, chosen: Any) -> Loops:
        return Loops(*(column[chosen] for column in self))

    @property
    def tip(self) -> Floats:
        """Its distance from the node's centre."""
        label = Rectangles(self.point, self.way.conj(), self.label).reach().real
        tip: Floats = np.maximum(self.node_radius, 1.01 * label) + self.length
        return tip

    @property
    def radius(self) -> Floats:
        return (self.tip**2 - self.node_radius**2) / (2 * self.tip)

    @property
    def centre(self) -> Complexes:
        return self.point + (self.tip - self.radius) * self.way

    def boxes(self) -> Rectangles:
        """Round what stands out of each."""
        middle = self.point + (self.tip - self.length / 2) * self.way
        return Rectangles(middle, self.way, self.length / 2 + 1j * self.radius)

    def visible_angles(self, node_radii: Callable[[Complexes], Floats]) -> Floats:
        """A row for each: the degrees from its tip at which it shows and ends."""
        degrees = np.arange(-180, 181, 2)
        circle = (self.radius * self.way)[:, None] * np.exp(1j * np.radians(degrees))
        z, label = (self.centre - self.point)[:, None] + circle, self.label[:, None]
        shows: Bools = (np.abs(z.real) >= label.real) | (np.abs(z.imag) >= label.imag)
        shows &= np.abs(z) >= node_radii(z)
        first, last = shows.argmax(axis=1), -1 - shows[:, ::-1].argmax(axis=1)
        return np.column_stack([degrees[first], degrees[last]])


def loop_lengths(nodes: Ints, gap: float) -> Floats:
    """Shorter at a node that has more than two, to make room for all."""
    shortest, longest = _LENGTHS
    crowding = np.maximum(np.bincount(nodes)[nodes] / 2, 1)
    lengths: Floats = np.maximum(min(_SHARE * gap, longest) / crowding**0.5, shortest)
    return lengths


def free_sides(scene: Scene, loops: Loops, nodes: Ints) -> Complexes:
    """For each loop, the free way that is nearest to the one it has."""
    ways = loops.way.copy()
    if not len(ways):
        return ways
    placer = Placer(scene, len(ways))
    taken: dict[int, Floats] = defaultdict(lambda: np.zeros(len(_WAYS)))
    for i, v in enumerate(nodes.tolist()):
        turned = loops.only(np.full(len(_WAYS), i))._replace(way=ways[i] * _WAYS)
        boxes = turned.boxes()
        cost = _COVERING @ placer.covered(boxes) + (1 - _WAYS.real) / 4
        k = (cost + taken[v]).argmin()
        placer.board.add(boxes.only(slice(k, k + 1)), NODE)
        taken[v] += _ON_SIBLING * np.maximum((_WAYS / _WAYS[k]).real, 0) ** 4
        ways[i] = turned.way[k]
    return ways
