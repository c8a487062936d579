"""Lengths for a radial drawing: to a circle, or as the caller gives them."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.doubling import gather_from_below, sums_from_above
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.rounding import least_length, rounding_error

_CROWDING = 0.4
"""An edge's share of the radius goes with its number of leaves to minus this power.

At 0 the leaves of a fan crowd together; from about 0.5 the inner nodes do.
"""
_ZERO = 1e-3
"""How long a length of zero is drawn, beside the shortest positive one."""
_FIXED_ONE, _LOG_ONE = 2.0**36, 2.0**56
"""1 in the fixed points of shares and of logarithms, whose sums are exact."""


def within_circle(
    forest: Forest, parent: Ints, leaves: Ints, direction: Complexes
) -> Complexes:
    """Put the leaves on a circle whose area goes with the size of the tree."""
    size = forest.size
    share = np.rint(leaves**-_CROWDING * _FIXED_ONE).astype(np.int64)
    depth = forest.path_sums(share)
    below = gather_from_below(np.maximum, parent, depth) - depth

    # An edge takes its share, among the shares on the longest path below it, of
    # the radius that is left.
    inner = (size > 1) & (parent >= 0)
    odds = np.where(inner, share / np.maximum(below, 1), 0)
    spent = np.rint(np.log1p(odds) * _LOG_ONE).astype(np.int64)
    left = np.exp(forest.path_sums(spent) / -_LOG_ONE)
    points = sums_from_above(parent, direction * left * odds)

    # A leaf's edge runs from its parent's point to the unit circle.
    along = (points * direction.conj()).real
    reach = np.sqrt(along**2 + 1 - np.abs(points) ** 2) - along
    points += np.where(size == 1, reach * direction, 0)
    points *= np.sqrt(size[forest.root_of])
    return points


def drawable(forest: Forest, lengths: Floats, leaves: int, hangs: bool) -> Floats:
    """The caller's lengths, without zeros and with none too short for floats."""
    positive = lengths[lengths > 0]
    if not len(positive):
        return np.ones_like(lengths)
    shortest = shortest_drawable(forest, lengths, 1 / leaves, hangs)
    lengths = np.where(lengths > 0, lengths, _ZERO * positive.min())
    return np.maximum(lengths, shortest)


def shortest_drawable(
    forest: Forest, lengths: Floats, margin: float, hangs: bool
) -> float:
    """Rounding would turn a shorter edge by over ``margin``, beside these lengths."""
    radius = sums_from_above(forest.parent_or_none, lengths).max()
    trees_across = len(forest.roots) if hangs else np.sqrt(len(forest.roots))
    return least_length(rounding_error(radius * trees_across), margin)
