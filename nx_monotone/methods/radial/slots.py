"""Directions for a tree of boxes: each leaf's slot goes with its breadth."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.methods.radial.angles import (
    lay_round,
    neighbouring_siblings,
    unit_vectors,
)

_ROUNDS = 3
"""Breadths depend on directions, and directions on breadths."""
_USUAL_MARGIN = 64
"""The mean margin, in the whole units that `lay_round` takes."""


class Slots(NamedTuple):
    direction: Complexes
    spread: Floats
    """Half the angle of each vertex's cone."""
    clockwise: Floats
    counter: Floats
    """The angles from the direction to the wall on either side; 0 for no wall."""
    twins: Ints
    """The leaves whose next sibling is a leaf. Each one's wall is the other's edge."""


def slots_for(
    forest: Forest,
    leaves: Ints,
    half: Floats,
    direction: Complexes,
    boost: Floats,
    hangs: bool,
) -> Slots:
    """From the boxes' half sizes, guessed directions, and a factor for each leaf."""
    elder, younger = neighbouring_siblings(forest, hangs)
    twins = elder[
        (forest.size[elder] == 1) & (forest.size[younger] == 1) & (elder < younger)
    ]
    is_leaf = np.flatnonzero(forest.size == 1)
    first, last = is_leaf[np.searchsorted(is_leaf, forest.vertex)], forest.end - 1
    # The vertices of a chain that ends in a leaf share its ray; the top one needs room.
    at_fork = (leaves[forest.parent] > 1) | (forest.parent == forest.root_of)
    top = np.flatnonzero((leaves == 1) & at_fork & (forest.parent != forest.vertex))
    # Less than the room between leaves in the drawing of points is of no use.
    least = np.sqrt(forest.size[forest.root_of]) / leaves[forest.root_of]

    breadth = np.zeros(len(forest))
    for round_ in range(_ROUNDS):
        across = half[:, 0] * np.abs(direction.imag) + half[:, 1] * np.abs(
            direction.real
        )
        breadth += (np.maximum(across, least) - breadth) / (round_ + 1)
        # On the outer sides of a fan, the parent has already made most of the room.
        before = np.maximum(breadth - breadth[forest.parent], 0.3 * breadth)
        after = before.copy()
        after[elder], before[younger] = breadth[elder], breadth[younger]
        after[twins] = before[twins + 1] = (
            np.maximum(breadth[twins], breadth[twins + 1]) / 2
        )
        margins = np.zeros((2, len(forest)))
        margins[:, last[top]] = before[top], after[top]
        units = _in_units(forest, margins * boost, leaves)
        low, _, behind, beyond = lay_round(forest, units[0], units[1], hangs)
        angle = (low[first] + low[last]) / 2
        direction = unit_vectors(forest, angle)

    spread = (low[last] - low[first]) / 2
    clockwise, counter = np.zeros((2, len(forest)))
    elder, younger = elder[elder != younger], younger[elder != younger]
    counter[elder] = (spread + beyond[last])[elder]
    clockwise[younger] = (spread + behind[first])[younger]
    between = np.minimum(angle[twins + 1] - angle[twins], np.pi / 2)
    counter[twins] = clockwise[twins + 1] = between
    return Slots(direction, spread, clockwise, counter, twins)


def _in_units(forest: Forest, margins: Floats, leaves: Ints) -> Ints:
    """No box may starve the others of angle, nor be starved."""
    total = forest.spread(np.add.reduceat(margins.sum(axis=0), forest.roots))
    mean = np.where(total > 0, total, 1) / (2 * leaves[forest.root_of])
    units = np.rint(np.clip(margins / mean, 0.15, 6) * _USUAL_MARGIN) * (margins > 0)
    whole: Ints = units.astype(np.int64)
    return whole
