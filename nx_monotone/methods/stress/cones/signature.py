"""A drawing in cones carries its spanning tree in the lengths of its edges.

Directions alone do not tell which edges were the tree, and with any other tree a
drawing cannot stay put. Lengths do not matter to a monotone path, so each edge of the
tree is stretched to a power of 1.01. Moving, turning, mirroring and scaling keep that.
"""

from __future__ import annotations

from math import log

import numpy as np

from nx_monotone._types import Bools, Complexes
from nx_monotone.geometry.doubling import sums_from_above
from nx_monotone.geometry.forest import Forest
from nx_monotone.methods.stress.network import Network

_STEP = log(1.01)
"""Too fine to see, and coarse enough to outlast single precision."""
_NOISE = 10
"""Times the miss of a usual signed edge: the most that rounding can do to any."""
_BLURRED, _TOO_MANY = 0.02, 1.5
"""Of a step, and for each vertex. Chance gives a sparse graph a miss of 0.1 or more,
and a dense one 5 edges."""


def signed(tree: Forest, z: Complexes) -> Complexes:
    """With the root at 0."""
    vector = z[tree.node] - z[tree.node[tree.parent]]
    vector[1:] *= np.exp(-np.log(np.abs(vector[1:])) % _STEP)
    return tree.by_node(sums_from_above(tree.parent_or_none, vector))


def signed_edges(network: Network) -> Bools | None:
    """Of the given drawing, or None if that was not signed."""
    z = network.given
    assert z is not None
    length = np.abs(network.vectors(z))
    drawn = length > 0
    power, miss = np.log(length[drawn]), np.full(network.m, np.inf)
    half = min(len(power), int((~np.isnan(z)).sum())) // 2
    if not half:
        return None
    # The unit is not known, but half of the tree's edges agree on it more than others.
    phase = np.sort(power % _STEP)
    first = ((np.roll(phase, -half) - phase) % _STEP).argmin()
    unit = np.roll(phase, -half // 2)[first]
    miss[drawn] = np.abs((power - unit + _STEP / 2) % _STEP - _STEP / 2) * length[drawn]
    usual = np.partition(miss, half)[half]
    found: Bools = miss <= _NOISE * usual
    is_sharp = usual < _BLURRED * _STEP * np.median(length[drawn])
    return found if is_sharp and found.sum() < _TOO_MANY * network.n else None
