"""Strategy 1: share a vertex's angle range among its children, by subtree size.

Angles are measured in octants (units of pi/4), so that the values on which the
lemmas branch are whole numbers.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._types import Floats, Ints
from ...trees.forest import Forest, prefix_sums

MAX_NODES = 12_000_000
"""Up to this size rounding cannot break monotonicity; see docs/algorithms.md."""

_LOG_ONE = 2.0**58
_RANGE_ONE = 2.0**62


class Ranges(NamedTuple):
    low: Floats
    high: Floats
    tolerance: Floats
    """A bound on the rounding error; closer values count as tied."""


def assign_angles(forest: Forest, octants: int) -> Ranges:
    """Give every root the range from 0 to ``octants``, and share it downwards.

    The leaves' ranges tile the root's, so every boundary is a prefix sum of their
    widths. Summing in integers makes ranges nest and abut exactly, whatever the
    rounding of each width.
    """
    before = prefix_sums(_leaf_widths(forest))
    start = before[forest.root_of]
    total = before[forest.end[forest.root_of]] - start
    tolerance = 2.0**-44 + 2.0**-56 * forest.size[forest.root_of]
    low = (before[:-1] - start) / total * octants
    high = (before[forest.end] - start) / total * octants

    # The tie rule: a boundary between siblings gives way clockwise.
    for boundary in low, high:
        whole = np.rint(boundary)
        tied = (np.abs(boundary - whole) < tolerance) & (whole > 0) & (whole < octants)
        boundary[tied] = whole[tied] - 2 * tolerance[tied]
    return Ranges(low, high, tolerance)


def _leaf_widths(forest: Forest) -> Ints:
    """Each leaf's part of its root's range, in fixed point; 0 for other vertices."""
    size = forest.size
    siblings = np.maximum(size[forest.parent] - 1 - size, 0)
    # A child gets size / (size + siblings) of its parent's range. The product
    # down a path is a sum of logarithms.
    loss = np.rint(np.log1p(siblings / size) * _LOG_ONE).astype(np.int64)
    width = np.exp(forest.path_sums(loss) / -_LOG_ONE) * _RANGE_ONE
    return np.where(size == 1, width, 0).astype(np.int64)
