"""Sums over a parent array in any order, by pointer doubling.

Roots have parent -1. Each round doubles the number of generations covered, so a
tree of depth d takes log2(d) array operations.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_monotone._types import Ints


def sums_from_above(parent: Ints, values: NDArray[Any]) -> NDArray[Any]:
    """Return each vertex's value plus those of all its ancestors."""
    sums = np.concatenate([values, [0]])
    for ancestor in _ancestors(parent):
        sums += sums[ancestor]
    return sums[:-1]


def gather_from_below(
    combine: np.ufunc, parent: Ints, values: NDArray[Any]
) -> NDArray[Any]:
    """Return each vertex's value combined with those of all its descendants."""
    totals = np.concatenate([values, [0]])
    for ancestor in _ancestors(parent):
        combine.at(totals, ancestor, totals.copy())
        totals[-1] = 0
    return totals[:-1]


def _ancestors(parent: Ints) -> Iterator[Ints]:
    """Yield the ancestors 1, 2, 4, ... generations up, with a last entry for -1."""
    ancestor = np.concatenate([parent, [-1]])
    while ancestor[ancestor.argmax()] >= 0:  # On small trees, argmax beats max.
        yield ancestor
        ancestor = ancestor[ancestor]
