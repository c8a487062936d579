"""Cones round a ring. No tree in cones can close a circle, but a polygon can be a root.

A cycle lies on a circle, and the other vertices hang from it in trees. Their cones are
disjoint, come in the order of the cycle, and lean by less than a right angle from the
radius. A path runs in through one cone, along the shorter arc, and out through another,
and so turns by less than pi.
"""

from __future__ import annotations

from math import pi, tau

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.doubling import gather_from_below, sums_from_above
from nx_monotone.geometry.forest import Forest, prefix_sums
from nx_monotone.geometry.rounding import least_length
from nx_monotone.methods.stress.descent import descend
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import Objective

_FAN = 0.45
"""How far a heading is from the radius, towards its place in an even fan of all the
leaves. Those two are at most pi apart, so below 0.5 no cone leans by a right angle."""
_HOLE = 0.25
"""Of a cycle's radius: what must be empty round its centre for a ring to be tried."""
_WIDEST = 2
"""The log of the most that an edge is stretched or shrunk by."""
_STEPS, _TOLERANCE = 30, 1e-3
_TINY = 1e-9


def round_ring(objective: Objective, z: Complexes) -> Complexes | None:
    """On the rim of z's hole, turned like z. None if it has none that floats keep."""
    network = objective.network
    if network.is_tree:
        return None
    ring = _wide_cycle(network, z, 0)
    z = z - z[ring].mean()
    if np.abs(z).min() <= _HOLE * np.abs(z[ring]).mean():
        return None
    ring = _wide_cycle(network, z, int(np.abs(z).argmin()))
    sides = network.lengths_between(np.roll(ring, 1), ring)
    if sides.min() ** 2 < network.rounding * sides.sum():
        return None
    bearing = tau * np.cumsum(sides) / sides.sum()
    bearing += np.angle(z[ring] @ np.exp(-1j * bearing))
    forest = _hung_from(network, ring, z)
    length = network.lengths_between(forest.node[forest.parent], forest.node)
    length[forest.roots] = sides.sum() / tau
    return _stretched(objective, forest, length * _headings(forest, bearing))


def _wide_cycle(network: Network, z: Complexes, root: int) -> Ints:
    """Two shortest paths in z from the root, closed by an edge, counter-clockwise.

    Of the cycles with at least half the greatest area, it is the shortest.
    """
    from scipy.sparse.csgraph import dijkstra

    tails, heads = network.darts
    drawn = np.abs(z[heads] - z[tails]) + _TINY
    far, before = dijkstra(network.matrix(drawn), True, root, return_predecessors=True)
    parent = np.maximum(before, -1)
    swept = sums_from_above(parent, (z[parent].conj() * z).imag)
    area = swept[tails] + (z[tails].conj() * z[heads]).imag - swept[heads]
    area[(parent[tails] == heads) | (parent[heads] == tails)] = -np.inf
    is_wide = area >= min(area.max() / 2, area.max())
    last = np.where(is_wide, far[tails] + drawn + far[heads], np.inf).argmin()
    down, up = [tails[last]], [heads[last]]
    for path in down, up:
        while parent[path[-1]] >= 0:
            path.append(parent[path[-1]])
    shared = len(set(down) & set(up))
    return np.array(down[-shared::-1] + up[:-shared], dtype=np.int64)


def _hung_from(network: Network, ring: Ints, z: Complexes) -> Forest:
    """Each vertex hangs from the nearest of the ring. Siblings go as they lie in z."""
    from scipy.sparse.csgraph import dijkstra

    matrix = network.length_matrix
    found = dijkstra(matrix, indices=ring, return_predecessors=True, min_only=True)
    parent = np.maximum(found[1], -1).astype(np.int64)
    rank = np.angle((z - z[parent]) * z[parent].conj())
    rank[ring] = np.arange(len(ring))
    return Forest.from_parents(parent, rank)


def _headings(forest: Forest, bearing: Floats) -> Complexes:
    """Of the edge into each vertex, or for a root of its radius, at ``bearing``."""
    before = prefix_sums((forest.size == 1) & (forest.parent_or_none >= 0))
    fan = pi * (before[:-1] + before[forest.end]) / max(before[-1], 1)
    radius = forest.spread(bearing)
    lean = fan - radius
    lean -= (lean.max() + lean.min()) / 2
    lean[forest.roots] = 0
    headings: Complexes = np.exp(1j * (radius + _FAN * lean))
    return headings


def _stretched(objective: Objective, forest: Forest, vector: Complexes) -> Complexes:
    """Lengths do not matter to a monotone path, as long as the radii stay equal."""
    network, roots, parent = objective.network, forest.roots, forest.parent_or_none
    shortest = least_length(network.rounding, _FAN / network.n) / np.abs(vector)
    stiffness = objective.stress.stiffness.mean() * forest.size * np.abs(vector) ** 2
    stiffness[roots] = stiffness[roots].mean()

    def points(x: Floats) -> Complexes:
        stretch = shortest + np.exp(_WIDEST * np.tanh(x / _WIDEST))
        return forest.by_node(sums_from_above(parent, vector * stretch))

    def energy(x: Floats) -> tuple[float, Floats]:
        value, gradient = objective.energy(points(x))
        pull = gather_from_below(np.add, parent, gradient[forest.node])
        share = np.tanh(x / _WIDEST)
        slope = (pull * vector.conj()).real * np.exp(_WIDEST * share) * (1 - share**2)
        slope[roots] = slope[roots].mean()
        return value, slope

    x = np.zeros(network.n)
    return points(descend(energy, x, lambda g: g / stiffness, _STEPS, _TOLERANCE))
