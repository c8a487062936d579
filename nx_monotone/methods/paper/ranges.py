"""Strategy 1: share a vertex's angle range among its children, by subtree size.

Angles are measured in octants (units of pi/4), so that the values on which the
lemmas branch are whole numbers.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nx_monotone._types import Floats, Ints
from nx_monotone.geometry.forest import Forest, prefix_sums

MAX_NODES = 12_000_000
"""Up to this size rounding cannot break monotonicity; see docs/algorithms.md."""

_LOG_ONE = 2.0**58
"""1 in the fixed point of logarithms; a path's sum is at most log(n), so below 32."""
_RANGE_ONE = 2.0**62
"""A root's whole range, in the fixed point of widths."""


class Ranges(NamedTuple):
    """The paper's (a1(u), a2(u)) for each vertex u: the edge into u lies within."""

    low: Floats
    high: Floats
    tolerance: Floats
    """A bound on the rounding error; closer values count as tied."""


def assign_angles(forest: Forest, octants: int) -> Ranges:
    """Give every root the range from 0 to ``octants``, and share it downwards.

    The paper divides each range in turn. But the leaves' ranges tile the root's,
    so a vertex's range runs from the total width of the leaves before its subtree
    to that of the leaves up to its end. Summing in integers makes ranges nest and
    abut exactly, whatever the rounding of each width.
    """
    width_before = prefix_sums(_leaf_widths(forest))
    tree_start = width_before[forest.root_of]
    tree_width = width_before[forest.end[forest.root_of]] - tree_start
    low = (width_before[:-1] - tree_start) / tree_width * octants
    high = (width_before[forest.end] - tree_start) / tree_width * octants

    # The error of exp and log, plus one unit of a logarithm for each ancestor.
    tolerance = 2.0**-44 + 2.0**-56 * forest.size[forest.root_of]
    for boundaries in low, high:
        _break_ties(boundaries, tolerance, octants)
    return Ranges(low, high, tolerance)


def _break_ties(boundary: Floats, tolerance: Floats, octants: int) -> None:
    """The tie rule: a boundary on a whole octant moves clockwise, unless a root's."""
    whole = np.rint(boundary)
    tied = (np.abs(boundary - whole) < tolerance) & (whole > 0) & (whole < octants)
    boundary[tied] = whole[tied] - 2 * tolerance[tied]


def _leaf_widths(forest: Forest) -> Ints:
    """Each leaf's part of its root's range, in fixed point; 0 for other vertices.

    A child v of u gets |T_v| / (|T_u| - 1) of u's range. A leaf's part is the product
    of these shares down its path, which we take as a sum of logarithms.
    """
    size = forest.size
    in_siblings = np.maximum(size[forest.parent] - 1 - size, 0)
    minus_log_share = np.rint(np.log1p(in_siblings / size) * _LOG_ONE).astype(np.int64)
    width = np.exp(forest.path_sums(minus_log_share) / -_LOG_ONE) * _RANGE_ONE
    return np.where(size == 1, width, 0).astype(np.int64)
