"""Draw a network that has a hole: a cycle on a circle, with trees in cones outside it.

A *cone* is the interval of directions that the edges of a subtree take. No single tree
in disjoint cones can close a circle, so a large cycle would be drawn flat. Here a cycle
takes the place of the root. The cones of its trees are disjoint, follow the order of
the cycle, and each is within a right angle of the circle's radius through the tree's
root. A path runs in through one cone, along the shorter arc and out through another,
and so is monotone: it keeps advancing in some direction.
"""

from __future__ import annotations

from math import tau

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import (
    Forest,
    gather_from_below,
    prefix_sums,
    sums_from_above,
)
from nx_monotone.geometry.rounding import min_length
from nx_monotone.methods.engine.lbfgs import minimise
from nx_monotone.methods.engine.network import Network
from nx_monotone.methods.engine.objective import Objective

_FAN_SHARE = 0.45
"""A tree's edge turns this share of the way from the radius through its root to its
direction in an even fan of all leaves. The two directions are at most pi apart, so a
share below 0.5 keeps the edge within a right angle of the radius."""
_MIN_HOLE = 0.25
"""A layout has a hole if no vertex is within this share of a cycle's radius of its
centre. Smaller holes are not worth the distortion of the rest."""
_MAX_LOG_STRETCH = 2
"""The logarithm of an edge's stretch stays within plus and minus this, so that no edge
shrinks out of sight.
"""
_STEPS = 30
"""The descent on the lengths of the edges takes at most this many steps."""
_TOLERANCE = 1e-3
"""The descent on the lengths stops when steps gain less than this share of the
energy."""
_TINY = 1e-9
"""This is added to drawn lengths, since a shortest-path tree needs positive costs."""


def around_hole(objective: Objective, z: Complexes) -> Complexes | None:
    """Return a drawing round the hole in the layout z, rotated as z is.

    The result is None if z has no hole, or if rounding could break its cycle.
    """
    network = objective.network
    if network.is_tree:
        return None
    cycle = _wide_cycle(network, z, 0)
    z = z - z[cycle].mean()
    if np.abs(z).min() <= _MIN_HOLE * np.abs(z[cycle]).mean():
        return None
    # A search from the rim of the hole finds a tighter cycle round it.
    cycle = _wide_cycle(network, z, int(np.abs(z).argmin()))
    sides = network.lengths_between(np.roll(cycle, 1), cycle)
    # Rounding turns a side by rounding / side. The cycle stays convex only if that is
    # less than its turn at a corner, which is of the order of side / perimeter.
    if sides.min() ** 2 < network.rounding * sides.sum():
        return None
    bearing = tau * np.cumsum(sides) / sides.sum()
    bearing += np.angle(z[cycle] @ np.exp(-1j * bearing))
    forest = _trees_on(network, cycle, z)
    length = network.lengths_between(forest.node[forest.parent], forest.node)
    length[forest.roots] = sides.sum() / tau  # A root's vector is its radius.
    return _with_best_lengths(objective, forest, length * _directions(forest, bearing))


def _wide_cycle(network: Network, z: Complexes, root: int) -> Ints:
    """Return the vertices of a short cycle that encloses much area, counter-clockwise.

    Each edge outside the shortest-path tree from the root closes one cycle. Among those
    with at least half the greatest area, the one with the shortest round trip from the
    root is taken.
    """
    tails, heads = network.darts
    drawn = np.abs(z[heads] - z[tails]) + _TINY
    distance, parent = network.shortest_path_forest(drawn, root)
    # The shoelace formula, summed along the tree, gives twice the area of each cycle.
    swept = sums_from_above(parent, (z[parent].conj() * z).imag)
    area = swept[tails] + (z[tails].conj() * z[heads]).imag - swept[heads]
    area[(parent[tails] == heads) | (parent[heads] == tails)] = -np.inf
    # If rounding makes the greatest area negative, half of it would exclude all cycles.
    is_wide = area >= min(area.max() / 2, area.max())
    round_trip = distance[tails] + drawn + distance[heads]
    closing = np.where(is_wide, round_trip, np.inf).argmin()
    down, up = [tails[closing]], [heads[closing]]
    for path in down, up:
        while parent[path[-1]] >= 0:
            path.append(parent[path[-1]])
    shared = len(set(down) & set(up))
    return np.array(down[-shared::-1] + up[:-shared], dtype=np.int64)


def _trees_on(network: Network, cycle: Ints, z: Complexes) -> Forest:
    """Return the shortest-path forest from the cycle, with siblings ordered as in z."""
    parent = network.shortest_path_forest(np.tile(network.lengths, 2), cycle)[1]
    rank = np.angle((z - z[parent]) * z[parent].conj())
    rank[cycle] = np.arange(len(cycle))
    return Forest.from_parents(parent, rank)


def _directions(forest: Forest, bearing: Floats) -> Complexes:
    """Return a unit vector for the edge into each vertex, or for a root's radius.

    ``bearing`` has the angle of each root on the circle.
    """
    leaves_before = prefix_sums((forest.size == 1) & (forest.parent_or_none >= 0))
    middle = (leaves_before[:-1] + leaves_before[forest.end]) / 2
    radial = forest.spread(bearing)
    deviation = tau * middle / max(leaves_before[-1], 1) - radial
    # Both angles increase over one turn, so centring brings the two within pi.
    deviation -= (deviation.max() + deviation.min()) / 2
    deviation[forest.roots] = 0
    directions: Complexes = np.exp(1j * (radial + _FAN_SHARE * deviation))
    return directions


def _with_best_lengths(
    objective: Objective, forest: Forest, vector: Complexes
) -> Complexes:
    """Minimise the energy over the lengths of the vectors; all radii stay equal.

    ``vector`` has the edge into each vertex of the forest, or the radius to a root. The
    unknowns x are the logarithms of the stretches, which tanh keeps within bounds.
    """
    network, roots, parent = objective.network, forest.roots, forest.parent_or_none
    margin = _FAN_SHARE / network.n  # Rounding must turn no edge by more radians.
    min_stretch = min_length(network.rounding, margin) / np.abs(vector)
    curvature = objective.stress.curvature.mean() * forest.size * np.abs(vector) ** 2
    curvature[roots] = curvature[roots].mean()

    def points(x: Floats) -> Complexes:
        stretch = min_stretch + np.exp(_MAX_LOG_STRETCH * np.tanh(x / _MAX_LOG_STRETCH))
        return forest.by_node(sums_from_above(parent, vector * stretch))

    def energy(x: Floats) -> tuple[float, Floats]:
        value, gradient = objective.energy(points(x))
        force = gather_from_below(np.add, parent, gradient[forest.node])
        tanh = np.tanh(x / _MAX_LOG_STRETCH)
        stretch_by_x = np.exp(_MAX_LOG_STRETCH * tanh) * (1 - tanh**2)
        slope = (force * vector.conj()).real * stretch_by_x
        slope[roots] = slope[roots].mean()
        return value, slope

    x = np.zeros(network.n)
    return points(minimise(energy, x, lambda g: g / curvature, _STEPS, _TOLERANCE))
